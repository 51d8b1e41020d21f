"""Text files as people save them give the clean file's lots."""

import csv
import io

import pytest
from example_files import BATCH_YIELD, CHEMICAL_PROCESS
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from readers import read_history

CLEAN = [0.875, 0.92, 0.726]
SAME_LOTS = {
    "bare": "87.5\n92\n72.6",
    "fractions": "yield\n.875\n0.92\n7.26E-01\n",
    "bare, decimal commas": "87,5\n92,0\n72,6\n",
    "bare, some decimal commas": "Yield\n87,5\n92\n72,6\n",
    "bare, fractions with commas": "0,875\n0,92\n0,726\n",
    "bare, quoted commas": '"87,5"\n"92"\n"72,6"\n',
    "bare, comma in the title": "Line 3, March\nyield\n87,5\n92,0\n72,6\n",
    "bare, unit after a comma": "Yield, %\n87,5\n92,0\n72,6\n",
    "bare, any name": "Result\n87.5\n92\n72.6\n",
    "bare, trailing delimiter": "yield,\n87.5,\n92,\n72.6,\n",
    "bare, with an average": "yield\n87,5\n92,0\n72,6\nAverage: 84,03\n",
    "bare, under two titles": "Yield report\nLine 12\n\n87.5\n92\n72.6\n",
    "bare, title and any name": "Yield report\n\nResult\n87.5\n92\n72.6\n",
    "bare, dated title": "Export date 01.05.2024, plant A\n\n87.5\n92\n72.6\n",
    "bare, footer": "yield\n87.5\n92\n72.6\n\nExported on Monday\n",
    "title over no header": "Yield report,\n11,87.5\n12,92\n13,72.6\n",
    "empty rows to the end": "lot,yield\na,87.5\nb,92\nc,72.6\n" + ",\n" * 600_000,
    "first time yield": "lot,First Time Yield\na,87.5\nb,92\nc,72.6\n",
    "yield as an amount": "Input (kg),Yield (kg)\n200,175\n100,92\n500,363\n",
    "amounts by a row of units": "lot,input,yield\n,kg,kg\na,200,175\nb,100,92\nc,500,363\n",
    "missing lots": "N/A\n87.5\nNA\n92\nn/a\n72.6\nNULL\n",
    "numbers of": "No. started,No. good,out of spec\n200,175,25\n100,92,8\n500,363,137\n",
    "percent signs": "yield\n87.5 %\n92%\n72,6\u202f%\n",
    "some percent signs": "yield\n87.5%\n92\n72.6\n",
    "three decimals": "lot;yield\na;87,500\nb;92,000\nc;72,600\n",
    "kept as text": 'lot,yield\na,\'87.5\nb,="92"\nc,７２.６\n',
    "old Mac line ends": "yield\r87.5\r92\r72.6\r",
    "declared delimiter": "sep=;\nlot;yield\na;87,5\nb;92\nc;72,6\n",
    "semicolons in notes": "yield,note\n87.5,a;b\n92,c;d\n72.6,e;f\n",
    "commas in notes": "note;yield\na, b;87.5\nc, d;92\ne, f;72.6\n",
    "note over two lines": 'yield,note\n87.5,"wet,\nredried"\n92,\n72.6,\n',
    "note past the header": "yield,lot\n87.5,a,reworked\n92,b\n72.6,c\n",
    "no header, named lots": "A1,87.5\nA2,92\nA3,72.6\n",
    "no header, numbered lots": "1,87.5\n2,92\n3,72.6\n",
    "unnamed index": ",yield\n0,87.5\n1,92\n2,72.6\n",
    "title that says yield": "Yield report, line A, March\n\nlot,YIELD\n1,87.5\n2,92\n3,72.6\n",
    "settings above": "Yield report\nLine,3\nMean yield,84\n\nlot,yield\n1,87.5\n2,92\n3,72.6\n",
    "units row": "lot,yield\n-,[%]\n1,87.5\n2,92\n3,72.6\n",
    "units row of dashes": "lot,yield\n-,-\n1,87.5\n2,92\n3,72.6\n",
    "repeated header": "lot,yield\n1,87.5\n2,92\nlot,yield\n3,72.6\n",
    "comments": "# exported\nyield\n87.5\n# new filter\n92\n72.6\n",
    "footer": "lot,yield\n1,87.5\n2,92\n3,72.6\n\nPage 1 of 1\n",
    "other columns about yield": "Yield loss,BatchYield,Yield note\n12.5,87.5,a\n8,92,\n27,72.6,\n",
    "subtotals": "lot,yield\na,87.5\nb,92\nMay total,89.75\nc,72.6\nGrand Total:,84\n",
    "monthly totals": "lot,yield\na,87.5\nb,92\nTotal May,89.9\nc,72.6\nTotal June,72.6\n",
    "pivot totals": "month,lot,in,out\n5,a,200,175\n5,b,100,92\n5,Total,300,267\n6,c,500,363",
    "unlabelled subtotal": "lot,in,out\na,200,175\nb,100,92\n,300,267\nc,500,363\n",
    "label above the average": "yield\n87.5\n92\n72.6\nAverage\n84.0\n",
    "target and count": "lot,yield\na,87.5\nb,92\nc,72.6\n\nTarget,95\nNumber of lots,3\n",
    "a product called Total": "item,yield\nTotal Care,87.5\nTotal Care,92\nTotal Care,72.6\n",
    "of theoretical": "lot,Yield (% of theoretical)\na,87.5\nb,92\nc,72.6\n",
    "pass rate": "lot,tested,Pass rate\na,40,87.5\nb,25,92\nc,500,72.6\n",
    "yield in grams": "input (g),yield (g)\n200,175\n100,92\n500,363\n",
    "lot size": "Lot size,Total cost,Good\n200,9,175\n100,9,92\n500,9,363\n",
    "completed": "Qty Started,Qty Completed,Qty Scrapped\n200,175,25\n100,92,8\n500,363,137\n",
    "statistics": "lot,yield\na,87.5\nb,92\nc,72.6\nMin,72.6\nMax,92\nStd dev,10.2\n",
    "label on the right": "yield,lot\n87.5,a\n92,b\n72.6,c\n84.1,Total\n",
    "unlabelled average": "lot,yield\na,87.5\nb,92\nc,72.6\n,84.0\n",
    "unlabelled average, bare": "87.5\n92\n72.6\n84.03333\n",
    "unlabelled average, apart": "87.5\n92\n72.6\n\n84.0\n",
    "weighted average": "lot,size,yield\na,10,87.5\nb,80,92\nc,10,72.6\n,100,89.6\n",
    "a lot noted as a total loss": "note,yield\nok,87.5\nok,92\ntotal loss,72.6\n",
    "an operator called Max": "operator,yield\nMax,87.5\nAnn,92\nMax,72.6\n",
    "lots graded average": "yield,grade\n87.5,average\n92,good\n72.6,average\n",
    "lots called SUM": "lot,yield\nSUM-1,87.5\nSUM-2,92\nSUM-3,72.6\n",
    "quantities": "Qty In,Qty Out\n200,175\n100,92\n500,363\n",
    "quantities, good first": "good in kg,released in kg\n175,200\n92,100\n363,500\n",
    "quantities and dates": "release date,released,good\n20240101,200,175\n1,100,92\n2,500,363\n",
    "quantities and rejects": "started,not ok,ok\n200,25,175\n100,8,92\n500,137,363\n",
    "thousands with commas": 'released,good\n"1,000",875\n100,92\n"2,000","1,452"\n',
    "thousands with points": "released;good\n1.000;875\n100;92\n2.000;1.452\n",
    "thousands with spaces": "released;good\n1 000;875\n100;92\n2\u00a0000;1'452\n",
    "exponents": "released,good\n2.000E+02,175\n100,9.200e1\n5.000E+02,363\n",
    "lakhs": "released\tgood\n2,00,000\t1,75,000\n100\t92\n1,000\t726\n",
    "kilograms": "released;good\n2;1,750\n12,5;11,5\n1,000;0,726\n",
    "nothing released": "released,good\n200,175\n0,0\n100,92\n500,363\n",
    "lot still running": "released,good\n200,175\n100,92\n500,363\n300,\n",
    "unlabelled sums": "lot,released,good\na,200,175\nb,100,92\nc,500,363\n,800,630\n",
}


@pytest.mark.parametrize("form", SAME_LOTS)
def test_form_gives_the_clean_lots(save, form):
    assert read_history(save(SAME_LOTS[form])).yields.tolist() == CLEAN


@pytest.mark.parametrize(
    ("text", "options", "yields"),
    [
        ("1,87\n2,92\n3,72\n", {}, [0.87, 0.92, 0.72]),
        ("yield,purity\n87,60\n92,61\n", {}, [0.87, 0.92]),
        ("yield\n0.98\n1,002\n0\n1\n", {}, [0.98, 1.002, 0, 1]),
        ("yield\n98\n100.2\n0\n100\n", {}, [0.98, 1.002, 0, 1]),
        ("yield\n0.85%\n85%\n", {}, [0.0085, 0.85]),
        ("yield\n0.85\n85\n", {"unit": "percent"}, [0.0085, 0.85]),
        ("yield\n0.85\n85%\n", {"unit": "fraction"}, [0.85, 0.85]),
        ("lot,yield\na,80\nb,90\nc,85\n", {}, [0.8, 0.9, 0.85]),
        ("released,good\n100,80\n100,80\n200,160\n", {}, [0.8] * 3),
        ("released,good\n" + "10,8\n" * 6 + "60,48\n", {}, [0.8] * 6),
        ("lot,released,good\n" + "a,10,8\n" * 6 + "Celkem,60,48\n", {}, [0.8] * 6),
        ("in,out,yield\n" + "10,8,80\n30,18,60\n" * 3 + "120,78,65\n", {}, [0.8, 0.6] * 3),
        ("released,good\n100,101\n100,0\n", {}, [1.01, 0]),
        ("released;good\n1.250;1\n", {"decimal": "point"}, [0.8]),
        ("released;good\n1.250;1\n", {"decimal": "comma"}, [0.0008]),
        ("a_yield,b_yield\n80,70\n", {"column": " B yield"}, [0.7]),
        ("lot,grade,yield\na,poor,80\nb,ok,90\nc,average,85\nd,ok,91", {}, [0.8, 0.9, 0.85, 0.91]),
        ("lot,loss,yield\na,some,80\nb,some,90\nc,total,0\nd,some,91", {}, [0.8, 0.9, 0, 0.91]),
        ("lot,2024\na,80\n", {"column": "2024"}, [0.8]),
        ("x,y,yield\n10,7,80\n", {"released": "X", "good": "y"}, [0.7]),
        ("released,yield\n50,43\n", {"good": "yield"}, [0.86]),
    ],
)
def test_close_calls(save, text, options, yields):
    assert read_history(save(text), **options).yields.tolist() == yields


def test_every_row_is_accounted_for(save):
    text = "Report\n\nlot,Yield\n,%\na,87.5\nb,\n,\nc,101\nTotal,94\n\n"
    history = read_history(save(text))
    assert (history.columns, history.unit, len(history.yields)) == (("Yield",), "percent", 2)
    assert history.skipped == {
        "above the header": [1],
        "empty row": [2, 7],
        "units": [4],
        "empty cell": [6],
        "total or summary": [9],
    }
    assert "above 100% in 1 of 2 lots, first in row 8" in history.warnings[0]


def test_a_good_quantity_headed_yield_gets_a_warning(save):
    amounts = save("released,yield\n60,55\n50,44\n90,80\n30,28\n75,66\n")
    assert "rises and falls with 'released'" in read_history(amounts).warnings[0]
    rates = save("released,yield\n160,92\n150,88\n190,89\n130,93\n175,88\n")
    assert read_history(rates).warnings == ()


def test_a_last_value_equal_to_the_mean_is_kept_with_a_warning(save):
    history = read_history(save("80.5\n89.5\n" * 6 + "85\n"))
    assert len(history.yields) == 13
    assert "Row 13" in history.warnings[0]


@pytest.mark.parametrize(
    ("encoding", "name", "named"),
    [
        ("cp1252", "Qualité", True),
        ("cp850", "Qualité", True),
        ("mac_roman", "Qualité", True),
        ("cp1252", "Ausbeute (Güte)", False),
        ("cp1250", "Wydajność", False),
        ("cp1251", "Выход", False),
        ("cp932", "歩留まり", False),
        ("gbk", "良率", False),
    ],
)
def test_legacy_code_pages_keep_the_name(save, encoding, name, named):
    path = save(f"lot;{name};size\na;87,5;1\nb;92;1\nc;72,6;1\n", encoding=encoding)
    history = read_history(path, column=name if named else None)
    assert (history.columns, history.yields.tolist()) == ((name,), CLEAN)


@settings(
    max_examples=300,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    permille=st.lists(st.integers(300, 1050), min_size=3, max_size=30),
    kind=st.sampled_from(["fraction", "percent", "signed", "quantities"]),
    delimiter=st.sampled_from(",;\t|"),
    comma=st.booleans(),
    encoding=st.sampled_from(["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    case=st.sampled_from([str.lower, str.upper, str.title]),
    extras=st.sets(st.sampled_from(["title", "gap", "total", "padding", "reversed"])),
)
def test_forms_combine(save, permille, kind, delimiter, comma, encoding, quoting, case, extras):
    def cells(value):
        written = {
            "fraction": [f"{value / 1000:.3f}"],
            "percent": [f"{value / 10:.1f}"],
            "signed": [f"{value / 10:.1f}\u00a0%"],
            "quantities": ["2,000", f"{2 * value:,}"],
        }[kind]
        return [cell.translate(str.maketrans(".,", ",.")) if comma else cell for cell in written]

    header = ["lot", "opérateur", *(["released", "good"] if kind == "quantities" else ["yield"])]
    rows = [list(map(case, header))]
    rows += [[str(i), "Zoë; days, late", *cells(value)] for i, value in enumerate(permille, 1)]
    if "total" in extras:
        rows.append([case("total"), "", *cells(777)])
    if "reversed" in extras:
        rows = [row[::-1] for row in rows]
    if "gap" in extras:
        rows.insert(2, [""] * len(header))
    if "title" in extras:
        rows[:0] = [["Yield of line 3, good lots"], []]
    if "padding" in extras:
        rows = [["", *row, "", ""] for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    history = read_history(save(text.getvalue(), encoding=encoding))
    assert history.yields.tolist() == pytest.approx([v / 1000 for v in permille], rel=1e-15)


@pytest.mark.parametrize(
    ("path", "lots", "mean"), [(BATCH_YIELD, 241, 0.75219087), (CHEMICAL_PROCESS, 176, 0.40176534)]
)
def test_real_histories_match_their_sources(path, lots, mean):
    history = read_history(path)
    assert (len(history.yields), history.unit, history.warnings) == (lots, "percent", ())
    assert history.yields.mean() == pytest.approx(mean, abs=1e-8)
