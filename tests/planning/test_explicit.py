"""The options that settle a guess, and `yieldlib lots`, which shows what was read."""

import csv
import datetime
import io
import pickle
import shlex
import struct
import zipfile

import numpy as np
import openpyxl
import pytest
from readers import read_demand, read_plant_demand

import yieldlib as yl
from yieldlib._cli import main

GOOD = np.random.default_rng(5).integers(150, 199, 30).tolist()
YIELDS = [good / 200 for good in GOOD]
DAYS = [datetime.date(2025, 2, 3) + datetime.timedelta(3 * k) for k in range(30)]


def table(header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]) + "\n"


def yields(source, **options):
    lots = yl.read_lots(source, **options)
    assert yl.read_lots(source, **lots.options).yields.tolist() == lots.yields.tolist()
    return lots.yields.tolist()


def test_a_heading_wins_over_a_letter(save):
    path = save("Week 7\n" + table("Grade,C,B", "BC" * 15, [200] * 30, GOOD))
    assert yields(path, released="C", good="B") == YIELDS
    assert yields(path, released="C", good="B", where="A=B") == YIELDS[::2]
    assert yields(path, released="B", good="C", where="A=B", header_row=2) != YIELDS[::2]
    with pytest.raises(ValueError, match="no column 'F'"):
        yl.read_lots(path, column="F")


@pytest.mark.parametrize("name", ["Qté d'entrée", "in=out", "-x", "a\tb", "$(x) `y`", "x" * 90])
def test_the_printed_options_survive_a_shell(save, capsys, name):
    path = save(table(f'Lot,"Input {name}",Good', range(30), [200] * 30, GOOD))
    assert main(["lots", str(path), "--released", "B", "--good", "C"]) == 0
    printed = shlex.split(capsys.readouterr().out.splitlines()[-1])
    assert main(["lots", str(path), *printed, "--csv"]) == 0
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert [float(row["yield"]) for row in rows] == YIELDS and rows[0]["row"] == "2"


def test_each_part_of_a_stack_finds_its_own_header(save, workbook):
    may = [["May"], [], ["Input", "Good"], *([200, g] for g in GOOD[:10]), [2000, sum(GOOD[:10])]]
    june = [["OK", "Note", "Started"], *([g, "x", 200] for g in GOOD[10:20])]
    book = workbook(**{"Notes": [["Words"]], "May": may, "June": june, "July": [["Input", "Good"]]})
    rest = save(table("Good,Input", GOOD[20:], [200] * 10))
    assert yields([book, rest], sheets="*") == YIELDS
    assert yields(book, sheets=["June", "M*", "may"]) == YIELDS[:20]
    lots = yl.read_lots(book, sheets="*")
    assert lots.rows[9:11] == (13, 2)
    assert lots.skipped["total or average of the rows above in 'May'"] == [14]
    assert yl.plan([book, rest], 100, sheets="*").release == yl.plan(YIELDS, 100).release


@pytest.mark.parametrize(
    ("second", "options", "message"),
    [
        ("Input,Good\n200,9o\n200,190\n", {}, "row 2 of 'b.csv': the quantity '9o'"),
        ("Lot,Yield\na,0.9\nb,0.8\n", {}, "no column like"),
        ("x,y\n1,2\n", {"released": "Input", "good": "Good"}, "b.csv': there is no column 'Input'"),
        ("Input,Good\n200,190\n", {"sheets": "May"}, "no sheet matches"),
        (None, {}, "given twice"),
    ],
)
def test_a_stack_is_refused_with_the_part(save, second, options, message):
    first = save(table("Input,Good", [200] * 30, GOOD), "a.csv")
    with pytest.raises(ValueError, match=message):
        yl.read_lots([first, save(second, "b.csv") if second else first], **options)


def test_a_refusal_lists_a_screenful_of_bad_cells_and_skip_bad_leaves_them_out(save):
    path = save(table("Input,Good", [200] * 55, [*GOOD, *["9o"] * 23, -1, 1900]))
    with pytest.raises(ValueError, match=r"(?s)25 rows.*row 51:.*\n  and 5 more.\n.*--skip-bad"):
        yl.read_lots(path)
    lots = yl.read_lots(path, skip_bad=True)
    assert lots.yields.tolist() == YIELDS and lots.skipped["bad cell"] == list(range(32, 57))
    assert "row 32" in lots.warnings[0]


@pytest.mark.parametrize("idle", ["0,0,0", "0,0,#DIV/0!", ",,#DIV/0!", ",,0", "0,,"])
@pytest.mark.parametrize("options", [{}, {"loss": "C"}, {"released": "A", "scrap": "B"}])
def test_an_idle_day_is_never_a_lot(save, idle, options):
    lost = [200 - good for good in GOOD]
    text = table("Checked,Rejected,Reject %", [200] * 30, lost, [x / 2 for x in lost])
    assert yields(save(f"{text}{idle}\n"), **options) == pytest.approx(YIELDS)


def test_a_reject_rate_that_is_not_the_only_loss_gets_a_warning(save):
    sizes = [200 + 10 * (k % 7) for k in range(30)]
    kept = [size - 5 - k % 11 - 12 for k, size in enumerate(sizes)]
    path = save(
        table("Ontvangen,Vrij,Af,Reject %", sizes, kept, [5] * 30, [500 / s for s in sizes])
    )
    assert "--released 'Ontvangen' --good 'Vrij'" in yl.read_lots(path).warnings[0]
    path = save(table("Rec. Qty,Accepted,Rejected", sizes, kept, [5] * 30))
    assert "--released 'Rec. Qty' --good 'Accepted'" in yl.read_lots(path).warnings[0]


def test_subtotals_with_unknown_labels_get_advice_that_removes_them(save):
    rows = []
    for week in range(6):
        rows += [f"L{k},200,{GOOD[k]}" for k in range(5 * week, 5 * week + 5)]
        rows.append(f"Wk{week},1000,{sum(GOOD[5 * week : 5 * week + 5])}")
    path = save("\n".join(["Run,Input,Good", *rows]))
    (warning,) = yl.read_lots(path).warnings
    assert yields(path, where=shlex.split(warning.partition("--where")[2].rstrip("."))) == YIELDS


def test_a_blank_status_stays_blank_and_none_ignores_the_column(save):
    path = save(
        table("State,Input,Good", ["Done", *[""] * 9, "Open", *[""] * 19], [200] * 30, GOOD)
    )
    assert yields(path) == yields(path, status="A") == YIELDS[:10] + YIELDS[11:]
    assert yields(path, status="none") == YIELDS


@pytest.mark.parametrize("form", ["%y-%m-%d", "%y/%m/%d", "%d.%m.%y", "%d/%m/%y", "%m/%d/%y"])
def test_dates_with_short_years_put_the_lots_in_order(save, form):
    order = np.random.default_rng(0).permutation(30)
    days = [DAYS[k].strftime(form) for k in order]
    path = save(table("Date,Yield", days, np.array(YIELDS)[order]))
    assert yields(path) == YIELDS
    assert yields(path, date="none") == np.array(YIELDS)[order].tolist()


def test_the_order_of_a_date_and_its_column_can_be_named(save):
    path = save("Made,Week,Yield\n02/01/25,3,0.2\n01/03/25,1,0.3\n03/02/25,2,0.4\n")
    assert "--date-order" in yl.read_lots(path).warnings[0]
    assert yields(path, date_order="dmy") == [0.2, 0.4, 0.3]
    assert yields(path, date_order="mdy") == [0.3, 0.2, 0.4]
    assert yields(path, date_order="ymd") == [0.3, 0.2, 0.4]
    assert yields(path, date="Week") == [0.3, 0.4, 0.2]
    demand = save("Date,Demand\n02/01/25,1\n01/03/25,2\n04/02/25,3\n", "demand.csv")
    assert read_demand(demand, date_order="mdy").demand == (2, 1, 3)


def test_an_encoding_is_obeyed_and_a_doubtful_one_is_named(save):
    path = save(table("Lot,Rendement écrêté", range(30), YIELDS), encoding="cp850")
    assert "--encoding" in yl.read_lots(path).warnings[0]
    assert yl.read_lots(path, encoding="cp850").options["column"] == "Rendement écrêté"
    with pytest.raises(ValueError, match="not in utf-8"):
        yl.read_lots(path, encoding="utf-8")
    for name in "nonsense", "rot13", "hex":
        with pytest.raises(ValueError, match="must name an encoding"):
            yl.read_lots(path, encoding=name)


@pytest.mark.parametrize("name", ["Firm", "c"])
def test_the_column_of_demand_can_be_named(save, name):
    path = save("Plan for May\nWeek,Forecast,Firm,Orders\n2,1,20,5\n1,2,10,6\n")
    assert read_demand(path, demand_column=name).demand == (10, 20)
    path = save("Item,Week,Firm,Forecast\nA,1,10,1\nA,2,20,2\nB,1,30,3\n")
    assert read_plant_demand(path, "Item", demand_column=name)["A"].demand == (10, 20)
    assert read_demand(save("7,1,10\n9,5,20\n8,2,15\n"), demand_column="C").demand == (10, 20, 15)


def test_a_stray_cell_spoils_only_its_own_sheet(workbook):
    book = openpyxl.load_workbook(path := workbook(Lots=[["Yield"], *zip(YIELDS)], Old=[[1]]))
    book["Old"]["A1048576"] = 1
    book.save(path)
    assert yields(path) == YIELDS and "'Old' was not read" in yl.read_lots(path).warnings[0]
    assert yl.read_lots(path, sheet="Lots").warnings == ()
    with pytest.raises(ValueError, match=r"sheet 'Old'.*over the limit"):
        yl.read_lots(path, sheets="*")


def write_xlsb(path, last_row):
    def record(kind, body=b""):
        return (
            bytes([kind] if kind < 128 else [kind % 128 + 128, kind // 128])
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, last_row, 0, 0)) + record(145)
    for row, value in enumerate(["Yield", *YIELDS]):
        cell = (5, struct.pack("<d", value)) if row else (6, text(value))
        sheet += record(0, struct.pack("<I13x", row)) + record(cell[0], bytes(8) + cell[1])
    listed = record(156, struct.pack("<2I", 0, 1) + text("rId1") + text("Lots"))
    link = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'.format
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}".format
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("_rels/.rels", link("rId1", kind("officeDocument"), "xl/workbook.bin"))
        book.writestr(
            "xl/workbook.bin", record(131) + record(143) + listed + record(144) + record(132)
        )
        book.writestr(
            "xl/_rels/workbook.bin.rels", link("rId1", kind("worksheet"), "worksheets/a.bin")
        )
        book.writestr("xl/worksheets/a.bin", sheet + record(146) + record(130))
    return path


def test_xlsb_is_read_with_a_warning_and_within_the_limits(tmp_path):
    lots = yl.read_lots(write_xlsb(tmp_path / "a.xlsb", 30))
    assert lots.yields.tolist() == YIELDS and "only the values" in lots.warnings[0]
    with pytest.raises(ValueError, match="over the limit"):
        yl.read_lots(write_xlsb(tmp_path / "a.xlsb", 10**8))


def test_no_warning_advises_a_filter_on_a_counter_or_on_the_numerator(save):
    kept = [7, 8, 9, 10, 10, 9] * 10
    text = table("No.,Kept,Yield %", [*range(1, 7)] * 10, kept, [10 * good for good in kept])
    assert yl.read_lots(save(text)).warnings == ()
    assert "--where" in yl.read_lots(save(text.replace("No.", "Machine"))).warnings[0]


@pytest.mark.parametrize(
    ("repeated", "way"),
    [("--yield 0.9 --yield 0.5", "multiply"), ("--yield 0.5 --demand 7 --demand 100", "one")],
)
def test_a_repeated_option_keeps_its_last_value_and_warns(capsys, repeated, way):
    assert main(["plan", "--demand", "100", *repeated.split()]) == 0
    out = capsys.readouterr().out
    assert "Release today: 200" in out and "only the last value" in out and way in out


def test_where_the_reading_stops_the_table_is_still_shown(save, capsys):
    assert main(["lots", str(save("x,y\n3,\x1b[2J\n4,5\n"))]) == 1
    out, err = capsys.readouterr()
    assert [line.split() for line in out.splitlines()[1:4]] == [
        ["A", "B"],
        ["1", "x", "y"],
        ["2", "3", r"\x1b[2J"],
    ]
    assert "--released" in err


def test_lots_that_were_read_show_as_text_and_can_be_planned(save):
    path = save(table("<b>$x$,Input,Good", ["<script>"] * 30, [200] * 30, GOOD))
    lots = pickle.loads(pickle.dumps(yl.read_lots(path)))
    assert "<script>" not in lots._repr_html_() and "&lt;b&gt;$x$" in lots._repr_html_()
    assert str(yl.plan(lots, [100, 90])) == str(yl.plan(path, [100, 90]))
    with pytest.raises(ValueError, match="already read"):
        yl.plan(lots, 100, good="Input")
    with pytest.raises(TypeError, match="unexpected keyword argument 'fit'"):
        yl.read_lots(path, fit="beta")
