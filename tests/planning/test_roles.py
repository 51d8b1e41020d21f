"""What a column means: exports in many words give the true yields, or say what is in doubt."""

import numpy as np
import pytest
from plants import GOOD, LOTS, RELEASED, YIELDS, export
from readers import read_history

# Each is a header and the template of its rows.
PLAIN = """
Order,Material,Order quantity (GMEIN),Delivered quantity (GMEIN),Unit|{n},M1,{r},{g},PC
Order,Total order quantity,Confirmed quantity (GMEIN),Confirmed scrap|{n},{r},{g},{s}
Order,Target quantity,Yield,Scrap,Rework|{n},{r},{g},{s},0
Order,Yield,Scrap|{n},{g},{s}
Order,Op. qty,Yield|{n},{r},{g}
AUFNR,MATNR,GAMNG,IGMNG,IASMG|{n},77,{r},{g},{s}
Auftrag;Sollmenge;Gutmenge;Ausschussmenge;Ausschussgrund|{n};{r};{g};{s};{noise}
Auftrag;Auftragsmenge;Gelieferte Menge|{n};{r};{g}
Datum;Stück i.O.;Stück n.i.O.|{day:%d.%m.%Y};{g};{s}
Charge;Einsatzmenge;Ausbeute (kg);Sollausbeute %|{n};{r};{g};95
Los;Geprüft;Fehlerhaft;Prüfer|{n};{r};{s};{noise}
Charge;Ausschussquote in %|{n};{loss:.4f}
Charge;Schwund [%];Plan-Schwund [%]|{n};{loss:.4f};5
N° OF;Qté lancée;Qté bonne;Qté rebutée|{n};{r};{g};{s}
Référence;Quantité à produire;Quantité produite|OF{n};{r};{g}
Lot;Pièces contrôlées;Pièces non conformes|{n};{r};{s}
Lot;Taux de rebut (%)|{n};{loss:.4f}
Lot;Rendement théorique;Rendement réel|{n};95;{y:.4f}
Orden;Cantidad planificada;Cantidad producida|{n};{r};{g}
Lote;Piezas buenas;Piezas defectuosas|{n};{g};{s}
Lote;% Merma|{n};{loss:.4f}
Lote;Semillas sembradas;Semillas germinadas|{n};{r};{g}
Name,Item To Manufacture,Qty To Manufacture,Manufactured Qty,Process Loss Qty|W{n},A,{r},{g},{s}
name,production_item,qty,produced_qty|W{n},A,{r},{g}
No.,Item No.,Quantity,Finished Quantity,Remaining Quantity,Scrap %|{n},A,{r},{g},{s},2
Production,Started quantity,Good quantity,Error quantity|P{n},{r},{g},{s}
Production,Quantity,Reported as finished|P{n},{r},{g}
Document Number,Item,Quantity,Built|WO{n},A,{r},{g}
Job,Start Quantity,Quantity Completed,Quantity Scrapped,Scrap Cost|{n},{r},{g},{s},{noise}
DocNum,PlannedQty,CmpltQty,RjctQty|{n},{r},{g},{s}
LOT_ID,QTYIN,QTYOUT|{n},{r},{g}
LotID,GOODQTY,SCRAPQTY|{n},{g},{s}
Lot,Gross Die,Good Die,Bin 7|{n},{r},{g},{noise}
Lot,Gross die,Net die|{n},{r},{g}
Variety,Seeds sown,Germinated,Days|Roma,{r},{g},{noise}
Tray,Germination %,Temperature|{n},{y:.4f},{noise}
Flock,Eggs set,Hatched|{n},{r},{g}
Batch,Raw weight (kg),Cooked weight (kg),Cook loss %|{n},{r},{g},{loss:.4f}
Batch,Input kg,Waste kg|{n},{r},{s}
Batch,Theoretical yield (kg),Actual yield (kg)|{n},{r},{g}
Batch,Theoretical Yield,Actual Yield|{n},{r},{g}
Batch,Batch size,Theoretical yield %,Actual yield %,LOD %|{n},{r},100,{y:.4f},{noise}
Batch,Yield after scrap %|{n},{y:.4f}
Shift date,Target count,Total count,Good count,Reject count|{day},{plan},{r},{g},{s}
Date,Planned qty,Good qty,Scrap qty|{day},{g},{g},{s}
Date,Planned,Produced,Good,Scrap|{day},{plan},{r},{g},{s}
Date,Total produced,Defective|{day},{r},{s}
Date,Input,Output,Rejects|{day},{r},{r},{s}
Lot,Lot size,Sample size,Defects|{n},{big},{r},{s}
Lot,Tested,Scrap cut,Scrap weld,Scrap paint,Total scrap|{n},{r},{s1},{s2},{s3},{s}
Lot,In,Good 1,Scrap 1,Good 2,Scrap 2,Good 3,Scrap 3|{n},{r},{a},{s1},{b},{s2},{g},{s3}
Lot,Cut yield,Weld yield,Paint yield,Final yield|{n},{y1:.4f},{y2:.4f},{y3:.4f},{y:.4f}
Lot,In,Out,Cut yield,Weld yield,Paint yield|{n},{r},{g},{y1:.4f},{y2:.4f},{y3:.4f}
Lot,Yield %,Input,Output|{n},85,{r},{g}
Lot,Std Yield,Yield|{n},85,{y:.4f}
Lot,Defect rate|{n},{share:.6f}
Lot,Scrap|{n},{loss:.4f}%
Lot,Rejects (ppm)|{n},"{ppm:,}"
Lot,Yield loss|{n},{loss:.4f}
Lot,Day shift yield|{n},{y:.4f}
Lot,Start,End,Qty,Good|{n},{day:%Y%m%d},{day:%Y%m%d},{r},{g}
Lot,Sown,Not germinated|{n},{r},{s}
Lot;Geprüft;Nicht gut|{n};{r};{s}
Sample,Size,Defective|{n},{r},{s}
Lot,Qty received,Qty accepted|{n},{r},{g}
Lot,Plan,OK,NG|{n},{plan},{g},{s}
Lot,Wafer qty,Gross die,Good die|{n},1,{r},{g}
Lot,Speed loss %,Quality %|{n},{noise},{y:.4f}
Lot,Input,Output,YTD yield|{n},{r},{g},{y1:.1f}
Lot,Input,Good,Trim loss %|{n},{r},{g},0.{noise}
Lot,Started (pcs),Good units,Batch comment|{n},{r},{g},ok {noise}
Lot,Giriş,İyi,Scrap|{n},{r},{g},{s}
ロット,投入数,良品数,不良数|{n},{r},{g},{s}
批号,不良率|{n},{loss:.4f}%
"""


def table(text):
    rows = [line.split("|") for line in text.strip().splitlines()]
    return pytest.mark.parametrize("case", rows, ids=lambda case: ascii(case[0])[:50])


@table(PLAIN)
def test_export_gives_the_true_yields_and_no_warning(save, case):
    history = read_history(save(export(*case[:2])))
    assert history.yields == pytest.approx(YIELDS, abs=1e-5)
    assert history.warnings == ()


# The third field is in the warning.
GUESSED = """
Parti,Giriş,İyi,Fire|{n},{r},{g},{s}|'Giriş' is the sum of 'İyi' and 'Fire'
Date,Units Produced,Defects|{day},{r},{s}|--good 'Units Produced' --scrap 'Defects'
Date,Planned,Produced,Rejected|{day},{plan},{r},{s}|taken to include 'Rejected'
Lot,Step 1 yield,Step 2 yield,Step 3 yield|{n},{y1:.4f},{y2:.4f},{y3:.4f}|multiplied
Lot,Yield,Measured yield|{n},85,{y:.4f}|'Yield' never varies
Lot,Yield %,Tested,Passed|{n},{y:.4f},{r},{a}|does not agree
"""


@table(GUESSED)
def test_a_guess_is_owned_up_to(save, case):
    history = read_history(save(export(*case[:2])))
    assert history.yields == pytest.approx(YIELDS, abs=1e-5)
    assert case[2] in " ".join(history.warnings)


STAGES = "{n},{y1:.4f},{y2:.4f},{y3:.4f}"


@pytest.mark.parametrize(
    ("header", "row", "advice", "options"),
    [
        ("Lot,Cut yield,Weld yield,Paint yield", STAGES, "'Weld yield' --stage 'Paint yield'",
         {"stage": ["Cut yield", "Weld yield", "Paint yield"]}),
        ("Lot,FPY,Final yield", "{n},{y1:.4f},{y:.4f}", "covers the whole lot",
         {"column": "Final yield"}),
        ("Lot,Good,Scrap A,Scrap B,Scrap C", "{n},{g},{s1},{s2},{s3}", "--scrap 'Scrap C'",
         {"scrap": ["Scrap A", "Scrap B", "Scrap C"]}),
        ("Lot,Cut in,Cut out,Weld in,Weld out", "{n},{r},{a},{a},{g}", "what first went in",
         {"released": "Cut in", "good": "Weld out"}),
        ("Parti,Fire oranı", "{n},{loss:.4f}", "loss with --loss", {"loss": "Fire oranı"}),
        ("Parti,Giriş,Fire", "{n},{r},{s}", "--scrap", {"released": "Giriş", "scrap": "Fire"}),
        ("Scrap", "{loss:.4f}", "--loss", {"loss": "Scrap"}),
        ("Defect level", "{ppm}", "--loss", {"loss": "Defect level", "unit": "ppm"}),
        ("Lot,Standard yield %,Giriş,İyi", "{n},85,{r},{g}", "planned figure",
         {"released": "Giriş", "good": "İyi"}),
    ],
)  # fmt: skip
def test_the_advice_in_a_refusal_leads_to_the_true_yields(save, header, row, advice, options):
    path = save(export(header, row))
    with pytest.raises(ValueError, match=advice):
        read_history(path)
    history = read_history(path, **options)
    assert history.yields == pytest.approx(YIELDS, abs=1e-5)
    assert history.warnings == ()


@pytest.mark.parametrize(
    ("header", "row", "options", "mention"),
    [
        ("Fire", "{share:.4f}", {}, "--loss"),
        ("Lot,Scrap %", "{n},{loss:.2f}", {"column": "Scrap %", "unit": "percent"}, "--loss"),
        ("Lot,Verim", "{n},{y:.2f}", {"loss": "Verim"}, "--column"),
        ("Giriş,Fire", "{r},{s}", {"released": "Giriş", "good": "Fire"}, "--scrap"),
        ("Lot,Scrap %", "{n},{share:.4f}", {}, "--unit fraction"),
        ("Released,Scrap", "{r},{loss:.2f}", {}, "--loss"),
        ("Lot,Yield,Giriş,İyi", "{n},85,{r},{g}", {}, "as a standard would"),
        ("In,No good", "{r},{s}", {}, "--scrap"),
        ("Cutting yield %,Welding %", "{y1:.2f},{y2:.2f}", {}, "one stage of several"),
        ("Started,Passed test 1,Shipped", "{r},{a},{g}", {}, "If 'Shipped' is what was good"),
        ("Order qty,Yield", "105,{y:.0f}", {}, "--good"),
        ("Input (g),Good (kg)", "{r}000,{g}", {}, "median yield of only 0.1%"),
        ("Input (kg),Output (lb)", "{r},{g}", {}, "different units"),
        ("In,Scrap %", "{r},{loss:.0f}", {"released": "In", "scrap": "Scrap %"}, "with --loss"),
        ("In,Yield %", "{r},{y:.0f}", {"released": "In", "good": "Yield %"}, "with --column"),
        ("In,Scrap", "{r},{g}", {"released": "In", "good": "Scrap"}, "--scrap"),
        ("Order qty,Good,Scrap", "{big},{g},{s}", {}, "do not add up"),
        ("Order qty,Tested,Passed", "{r},{a},{g}", {}, "If 'Order qty' is what first went in"),
    ],
)
def test_a_likely_misreading_gets_a_warning(save, header, row, options, mention):
    assert mention in " ".join(read_history(save(export(header, row)), **options).warnings)


@pytest.mark.parametrize("header", ["Started (pcs),Scrap (kg)", "Input t,Waste kg"])
def test_scrap_in_another_unit_is_refused(save, header):
    with pytest.raises(ValueError, match="different units"):
        read_history(save(export(header, "{r},{s}")))


@pytest.mark.parametrize("name", ["Yield loss %", "Waste", "Svinn"])
def test_losses_taken_for_yields_are_sent_to_loss_first(name):
    with pytest.raises(ValueError, match=r"percent\. If these are losses.* --loss"):
        read_history({name: [1.5, 4, 6]}, column=name)


def test_a_standard_for_each_product_gives_way_to_the_quantities():
    items = RELEASED % 400 == 0
    table = {
        "Item": np.where(items, "A", "B"),
        "Yield": 85 + 10 * items,
        "In": RELEASED,
        "Out": GOOD,
    }
    assert read_history(table).yields == pytest.approx(YIELDS)


def test_coarse_yields_are_no_standard():
    percent = np.resize([88, 90, 89, 89, 91], LOTS)
    history = read_history({"Yield": percent, "pH in": RELEASED / 50, "pH out": GOOD / 50})
    assert history.yields == pytest.approx(percent / 100)


def test_a_blank_in_a_column_of_scrap_is_zero_unless_zeros_are_written(save):
    assert read_history(save("in,scrap\n10,\n10,1\n10,-\n")).yields.tolist() == [1, 0.9, 1]
    history = read_history(save("in,scrap\n10,\n10,1\n10,0\n"))
    assert (history.yields.tolist(), history.skipped) == ([0.9, 1], {"empty cell": [2]})


def test_a_rare_blank_among_the_scrap_gets_a_warning(save):
    path = save(export("In,Scrap", "{r},{s}", extra="300,"))
    assert "--where 'Scrap!='" in " ".join(read_history(path).warnings)
    assert read_history(path, where="Scrap!=").yields == pytest.approx(YIELDS)


def test_the_history_says_what_each_column_was_used_as(save):
    header = "Lot,Date,Item,Status,Line,Released,Good,Yield %,Note"
    path = save(export(header, "{n},{day},A,Done,1,{r},{g},{y:.1f},"))
    history = read_history(path, where="Line=1")
    assert history.roles == {
        "yield": ("Yield %",),
        "released": ("Released",),
        "good": ("Good",),
        "lot": ("Lot",),
        "product": ("Item",),
        "status": ("Status",),
        "date": ("Date",),
        "filter": ("Line",),
    }
    assert (history.columns, history.ignored) == (("Yield %",), ("Note",))
    assert np.array_equal([history.released, history.good], [RELEASED, GOOD])
    assert len(history.yields) == LOTS


def test_a_name_that_arrives_as_a_number(workbook):
    months = [["lot", "2026.1", "2026.10", "2026.20"], ["a", 50, 60, 70]]
    path = workbook(**{"2026.1": months, "2026.10": months, "007": months})
    for options in ({"sheet": 2026.1, "column": "2026.1"}, {"sheet": 7, "column": 2026.1}):
        with pytest.raises(ValueError, match=r"'2026.1', '2026.10'.* -r "):
            read_history(path, **options)
    history = read_history(path, sheet=7, column=2026.2)
    assert (history.sheet, history.yields.tolist()) == ("007", [0.7])
    assert read_history(path, sheet="2026.10", column="2026.10").yields.tolist() == [0.6]


def test_a_sheet_of_yields_outranks_one_of_deliveries(workbook):
    orders = [["Ordered", "Delivered"], [10, 5], [10, 6]]
    history = read_history(workbook(Sales=orders, Lots=[["yield"], [80], [90]]))
    assert history.yields.tolist() == [0.8, 0.9]
    assert "'Sales'" in history.warnings[0]
