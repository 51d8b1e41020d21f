"""Which rows are lots: statuses, repeated lot numbers, --where, --by, dates and other sources."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from plants import GOOD, LOTS, RELEASED, YIELDS, export
from readers import read_histories, read_history

from yieldplan.reading.lots import size_warnings


def assert_true_lots(history):
    assert history.yields == pytest.approx(YIELDS, abs=1e-5)
    assert history.warnings == ()


@pytest.mark.parametrize(
    ("name", "done", "others"),
    [
        ("System Status", "REL CNF DLV PRC GMPS", ["REL PCNF PDLV", "CRTD MANC", "REL PRT PRC"]),
        ("Systemstatus", "TABG TRÜC GLFT", ["FREI TRÜC", "EROF"]),
        ("State", "Done", ["In Progress", "Confirmed", "Draft", "Cancelled"]),
        ("Status", "Built", ["Released", "Planned", "Partially Built"]),
        ("Status", "Ended", ["Started", "Firm Planned", "Not completed"]),
        ("État", "Terminé", ["En cours", "Annulé"]),
        ("Estado", "Cerrada", ["En proceso", "Anulada"]),
        ("Situation", "Completed", ["Open", "Canceled"]),
        ("WO Status", "Closed", ["On Hold", "Void", "Suspended"]),
        ("Phase", "Done", ["WIP", "Canceled"]),
        ("Completed", "TRUE", ["FALSE"]),
        ("Storniert", "", ["X"]),
    ],
)
def test_open_and_cancelled_orders_are_left_out(save, name, done, others):
    extra = "".join(f"{i},{status},300,{40 * i}\n" for i, status in enumerate(others))
    header, row = f"Order,{name},Released,Good", f"{{n}},{done},{{r}},{{g}}"
    history = read_history(save(export(header, row, extra=extra)))
    assert_true_lots(history)
    assert sum(map(len, history.skipped.values())) == len(others)


def test_failed_and_approved_lots_stay(save):
    extra = "1,Rejected,300,0\n2,Cancelled,-,#DIV/0!\n"
    path = save(export("Batch,Status,In,Out", "{n},Released,{r},{g}", extra=extra))
    assert read_history(path).yields == pytest.approx([*YIELDS, 0])


def test_to_ask_for_a_status_overrules_it(save):
    path = save(export("Lot,Status,In,Out", "{n},Open,{r},{g}"))
    with pytest.raises(ValueError, match="--where 'Status=Open'"):
        read_history(path)
    assert_true_lots(read_history(path, where="Status=Open"))


@pytest.mark.parametrize(
    ("extra", "mention"),
    [
        ("1,Q7,300,10\n2,Done,300,280", "--where 'Status!=Q7'"),
        ("1,Rejected,300,280", "correct them to 0"),
        ("1,Done,300,100\n2,Done,300,0", "From row 42 on"),
    ],
)
def test_rows_that_may_be_no_finished_lots_get_a_warning(save, extra, mention):
    path = save(export("Lot,Status,In,Out", "{n},Done,{r},{g}", extra=extra))
    assert mention in " ".join(read_history(path).warnings)


def test_open_orders_with_no_status_get_a_warning(save):
    header, row = "Finished on,Order qty,Delivered", "{day},{r},{g}"
    path = save(export("Finish date,Order qty,Delivered", row, extra=",300,100"))
    assert "--where 'Finish date!='" in " ".join(read_history(path).warnings)
    assert_true_lots(read_history(path, where="Finish date!="))
    path = save(export(header, row, extra="2025-02-01,300,0"))
    assert "Nothing came of 1 of the orders, first in row 42" in read_history(path).warnings[0]


OPERATIONS = ["{n},10,{r},{a}", "{n},20,{a},{b}", "{n},30,{b},{g}"]
SEVERAL_ROWS = {
    "operations": ("Job,Operation,In,Out", OPERATIONS),
    "operations, last first": ("Job,Operation,In,Out", OPERATIONS[::-1]),
    "unknown names": ("İş,Adım,In,Out", OPERATIONS),
    "number written once": ("Job,Op,In,Out", ["{n},1,{r},{a}", ",2,{a},{b}", ",3,{b},{g}"]),
    "own numbers too": ("Order,Work order,In,Out", ["{n},a{n},{r},{a}", "{n},b{n},{a},{g}"]),
    "good and scrap": ("Lot,Op,Good,Scrap", ["{n},1,{a},{s1}", "{n},2,{b},{s2}", "{n},3,{g},{s3}"]),
    "order restated": ("Order,Op,Order qty,Good", ["{n},1,{r},{a}", "{n},2,{r},{g}"]),
    "order restated, no step": ("Order,Order qty,Good", ["{n},{r},{a}", "{n},{r},{g}"]),
    "scrap only": ("Order,Order qty,Scrap", ["{n},{r},{s1}", "{n},{r},{s2}", "{n},{r},{s3}"]),
    "rates": ("Lot,Step,Yield", ["{n},a,{y1:.4f}", "{n},b,{y2:.4f}", "{n},c,{y3:.4f}"]),
    "rate restated": ("Order,Reason,Yield", ["{n},dent,{y:.4f}", "{n},burr,{y:.4f}"]),
    "deliveries": ("Order,Order qty,Delivered", ["{n},{r},{g1}", "{n},{r},{g2}"]),
    "deliveries, unknown name": ("İş,Released,Good", ["{n},{r},{g1}", "{n},{r},{g2}"]),
    "wafers": ("Lot,Wafer,Gross die,Good die", ["{n},1,{r1},{g1}", "{n},2,{r2},{g2}"]),
    "rows twice": ("Lot,In,Out", ["{n},{r},{g}", "{n},{r},{g}"]),
    "shifts within operations": (
        "Order,Operation,Order qty,Good",
        ["{n},10,{r},{a}", "{n},20,{r},{g1}", "{n},20,{r},{g2}"],
    ),
}


@pytest.mark.parametrize("shape", SEVERAL_ROWS)
def test_repeated_lot_numbers_stop_the_plan_and_roll_up(save, shape):
    header, rows = SEVERAL_ROWS[shape]
    path, name = save(export(header, *rows)), header.split(",")[0]
    with pytest.raises(ValueError, match=f"--lot '{name}'"):
        read_history(path)
    assert_true_lots(read_history(path, lot=name))


@pytest.mark.parametrize(
    "lines",
    [
        ("Step,Yield", "cut,{y1:.1f}", "all,{y:.1f}"),
        ("In,Out", "{r},{a}", "{a},{g}"),
        ("Order,Order qty,Good", "{n},{r},{g2}", ",,{g1}"),
    ],
)
def test_rows_of_one_lot_with_no_lot_number_get_a_warning(save, lines):
    (warning,) = read_history(save(export(*lines))).warnings
    assert "--lot" in warning


def test_a_running_total_is_no_series_of_operations(save):
    path = save(export("Order,Order qty,Produced", "{n},{r},{g2}", "{n},{r},{g}"))
    with pytest.raises(ValueError, match="running total"):
        read_history(path, lot="Order")


def test_equal_parts_that_look_like_one_restated_quantity_get_a_warning(save):
    rows = "{n},1,150,{noise}", "{n},2,150,60"
    doubtful = read_history(save(export("Lot,Wafer,Input,Good", *rows)), lot="Lot")
    assert "'Tested'" in doubtful.warnings[0]
    settled = read_history(save(export("Lot,Wafer,Tested,Good", *rows)), lot="Lot")
    assert settled.yields == pytest.approx(doubtful.yields / 2)


def test_a_lot_that_has_not_been_through_every_operation_is_left_out(save):
    extra = "1,10,100,99\n2,10,100,98\n2,20,98,97\n2,30,97,\n"
    history = read_history(save(export("Job,Op,In,Out", *OPERATIONS, extra=extra)), lot="Job")
    assert_true_lots(history)
    assert sorted(row for rows in history.skipped.values() for row in rows) == [122, 123, 124, 125]
    assert np.array_equal([history.released, history.good], [RELEASED, GOOD])


def test_numbers_that_repeat_for_other_reasons(save):
    path = save(export("Batch,Order,Resin lot,In,Out", "{n},{noise},{noise},{r},{g}"))
    assert_true_lots(read_history(path))
    path = save(export("Batch,In,Out", "{noise},{r},{g}"))
    with pytest.raises(ValueError, match="--lot none"):
        read_history(path)
    assert_true_lots(read_history(path, lot="none"))


@pytest.mark.parametrize(
    "form",
    ["%Y-%m-%d", "%d.%m.%y", "%m/%d/%Y %I:%M %p", "%d/%m/%Y", "%d-%b-%y", '"%B %d, %Y"', "%Y%m%d"],
)
@pytest.mark.parametrize("order", [range(LOTS)[::-1], np.random.default_rng(1).permutation(LOTS)])
def test_dates_set_the_order(save, form, order):
    text = export(
        "Due date,Posting date,In,Out", f"2030-01-{{noise}},{{day:{form}}},{{r}},{{g}}", order=order
    )
    assert_true_lots(read_history(save(text)))


@pytest.mark.parametrize("order", [range(LOTS), range(LOTS)[::-1]])
@pytest.mark.parametrize("name", ["Batch", "Week"])
def test_with_no_dates_numbers_that_count_down_mean_newest_first(save, name, order):
    assert_true_lots(read_history(save(export(f"{name},In,Out", "{n},{r},{g}", order=order))))


def test_lots_of_one_day_keep_the_direction_of_the_file(save):
    path = save("when,yield\n2025-01-02,64\n2025-01-02,63\n,62\n2025-01-01,61\n2025-01-01,60\n")
    assert read_history(path).yields.tolist() == [0.6, 0.61, 0.62, 0.63, 0.64]


def test_dates_that_could_be_read_two_ways_leave_the_order_alone(save):
    history = read_history(save("date,yield\n01/03/25,60\n02/02/25,61\n03/01/25,62\n"))
    assert history.yields.tolist() == [0.6, 0.61, 0.62]
    assert "--date-order dmy or --date-order mdy" in history.warnings[0]


TABLE = """Item;Line;Size;Date;Yield
007;a;1.000,5;30.01.2025 08:00;60
7;A;900;31.01.2025 23:00;61
B=2;b;20;01.02.2025 00:00;62
B=2;;20;02.02.2025 09:00;63
"""


@pytest.mark.parametrize(
    ("where", "percent"),
    [
        ("item = 007", [60]),
        ("Item=B=2", [62, 63]),
        ("Line=A", [60, 61]),
        ("Line!=a", [62, 63]),
        ("Line=", [63]),
        (["Item=7", "Item=007"], [60, 61]),
        (["Size>20", "Size<1000"], [61]),
        ("Size=20.0", [62, 63]),
        ("Date<=2025-01-31", [60, 61]),
        ("Date>31.01.2025", [62, 63]),
        ("Date=2025-02-02", [63]),
        ("Date>=2025-01-31 23:30", [62, 63]),
        ({"Item": 7, "Line": ["a", "b"]}, [61]),
    ],
)
def test_where(save, where, percent):
    history = read_history(save(TABLE), where=where)
    assert (100 * history.yields).round().tolist() == percent
    assert len(history.skipped["left out by --where"]) == 4 - len(percent)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("Item", "must be like"),
        ("Plant=1", "no column 'Plant'"),
        ("Item=C", "no row has 'C'.*'007', '7', 'B=2'"),
        ("Line>a", "need numbers"),
        ("Size>1,000", "thousands separator"),
        ("Date>01/02/2025", "like 2025-03-31"),
        ("Date>2025", "like 2025-03-31"),
        ("Size>5000", "no row meets"),
    ],
)
def test_where_refusals(save, where, message):
    with pytest.raises(ValueError, match=message):
        read_history(save(TABLE), where=where)


def test_each_product_is_read_by_itself_but_in_the_unit_of_the_file(save):
    text = "Item,Scrap rate\nB,0.1\nA,5\nb,0.2\nC,oops\n,3\nTotal,2\n\nPage 1\n"
    histories = read_histories(save(text), by="Item")
    assert list(histories) == ["B", "A", "C"]
    assert histories["B"].yields.tolist() == [0.999, 0.998]
    assert histories["A"].skipped["nothing under 'Item'"] == [6]
    assert "row 5" in str(histories["C"])


@settings(max_examples=50, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.sampled_from("ABC"), st.integers(1, 50), st.integers(0, 9)), min_size=1)
)
def test_by_agrees_with_where_and_with_arithmetic(rows):
    table = dict(zip(["item", "good", "scrap"], zip(*rows, strict=True), strict=True))
    for name, history in read_histories(table, by="item").items():
        expected = [good / (good + scrap) for item, good, scrap in rows if item == name]
        alone = read_history(table, where={"item": name})
        assert history.yields.tolist() == alone.yields.tolist() == expected


def test_hidden_rows_get_a_warning(workbook):
    book = openpyxl.load_workbook(path := workbook(Lots=[["item", "yield"], ["A", 80], ["B", 90]]))
    book["Lots"].row_dimensions[3].hidden = True
    book.save(path)
    assert "hidden or filtered out in the sheet, first row 3" in read_history(path).warnings[0]
    assert read_history(path, where="item=A").warnings == ()


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_data_frame_reads_like_its_file(save, library):
    path = save(export("Date,Released,Good", "{day},{r},{g}", order=range(LOTS)[::-1]))
    assert_true_lots(read_history(pytest.importorskip(library).read_csv(path)))


def test_a_sequence_holds_fractions():
    history = read_history(iter([0.8, None, 1, np.nan, np.float32(0.5)]))
    assert (history.yields.tolist(), history.skipped) == ([0.8, 1, 0.5], {"missing value": [2, 4]})
    assert read_history(np.array([72.6]), unit="percent").yields.tolist() == [0.726]
    for values, message in [
        ([85], "fractions"),
        ([-1], "lot 1"),
        ([[0.5]], "lot 1"),
        ([], "no lots"),
    ]:
        with pytest.raises(ValueError, match=message):
            read_history(values)
    with pytest.raises(ValueError, match="--where needs a file"):
        read_history([0.8], where="a=1")


@pytest.mark.parametrize(
    ("trials", "release", "mention"),
    [
        ("", 300, None),
        ("", 110, None),
        ("4,4", 300, None),
        ("4,2\n5,3", 300, "--where 'In>=30'"),
        ("", 12, "--fit binomial"),
        ("", 9000, "far outside"),
        ("", 0, None),
    ],
)
def test_sizes_of_past_lots(save, trials, release, mention):
    history = read_history(save(export("In,Out", "{r},{g}", extra=trials)))
    warnings = " ".join(size_warnings(history, np.sort(history.yields)[1], release))
    assert mention in warnings if mention else not warnings
