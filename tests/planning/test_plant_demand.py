"""The demand and the stock of several products."""

import datetime

import pandas as pd
import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from readers import read_demand, read_plant_demand, read_stock

CLEAN = {"007": (1200, 950, 1100), "7": (5, 0, 8)}
LONG = "product,week,demand\n007,1,1200\n007,2,950\n007,3,1100\n7,1,5\n7,2,0\n7,3,8\n"
WIDE = "product,Jan,Feb,Mar\n007,1200,950,1100\n7,5,0,8\n"
SAME_DEMAND = {
    "long": LONG,
    "wide": WIDE,
    "wide, numbered": WIDE.replace("Jan,Feb,Mar", "1,2,3"),
    "wide, worded": WIDE.replace("Jan,Feb,Mar", "Demand W51,Demand W52,Demand W1"),
    "wide, days": WIDE.replace("Jan,Feb,Mar", "23-Dec,30-Dec,6-Jan"),
    "wide, alphabetical": "product,Feb,Jan,Mar\n007,950,1200,1100\n7,0,5,8\n",
    "wide, totals": "Plan\n\nproduct,Jan,Feb,Mar,Total\n007,1200,950,1100,3250\n7,5,0,8,13\n"
    "Grand total,1205,950,1108,3263\n\nPrinted on Monday\n",
    "wide, unlabelled sums": WIDE + ",1205,950,1108\n",
    "wide, more columns": "Part no,text,price,Jan,Feb,Mar\n007,x,3,1200,950,1100\n7,y,4,5,0,8\n",
    "wide, from pandas": ",product,Jan,Feb,Mar\n0,007,1200,950,1100\n1,7,5,0,8\n",
    "wide, spaces": WIDE.replace(",", " "),
    "wide, thousands": "product;Jan;Feb;Mar\n007;1.200;950;1.100\n7;5,0;0;8\n",
    "long, subtotals": LONG.replace("7,1,5", "007 Total,,3250\n7,1,5")
    + "7,Total,13\nTotal,,3263\n",
    "long, unlabelled sums": LONG.replace("7,1,5", ",,3250\n7,1,5") + ",,13\n,,3263\n",
    "long, repeated header": LONG.replace("7,1,5", "product,week,demand\n7,1,5"),
    "long, unnamed dates": LONG.replace("week", "bucket")
    .replace(",1,", ",2025-01-31,")
    .replace(",2,", ",2025-02-28,")
    .replace(",3,", ",2025-03-31,"),
    "long, week start": LONG.replace("week,demand", "week start,qty"),
    "long, German": LONG.replace("product,week,demand", "Artikel,KW,Bedarf"),
    "long, New Year": "sku,month,qty\n007,Jan,950\n007,Dec,1200\n007,Feb,1100\n7,Feb,8\n7,Jan,0\n"
    "7,Dec,5\n",
    "long, years apart": "year,week,sku,lead time,qty\n2025,1,007,4,950\n2024,52,007,4,1200\n"
    "2025,2,007,4,1100\n2024,52,7,9,5\n2025,1,7,9,0\n2025,2,7,9,8\n",
}


def outcome(schedules):
    return {name: getattr(s, "demand", None) or str(s) for name, s in schedules.items()}


@pytest.mark.parametrize("form", SAME_DEMAND)
def test_form_gives_the_clean_demand(save, form):
    schedules = read_plant_demand(save(SAME_DEMAND[form]), "product")
    assert outcome(schedules) == CLEAN
    assert [schedule.warnings for schedule in schedules.values()] == [(), ()]


@pytest.mark.parametrize("form", SAME_DEMAND)
def test_several_products_are_never_one_schedule(save, form):
    with pytest.raises(ValueError, match=r"several products.*--by"):
        read_demand(save(SAME_DEMAND[form]))


@pytest.mark.parametrize(
    "text",
    [
        LONG.replace("product", "family"),
        WIDE.replace("product", "family"),
        "week,A,B\n1,100,5\n2,120,8\n",
        "week,demand\n1,100\n2,120\n1,5\n2,8\n",
        "family,month,demand\n" + "".join(f"{f},{m},5\n" for f in "AB" for m in range(1, 13)),
    ],
)
def test_products_under_any_heading_are_noticed(save, text):
    with pytest.raises(ValueError, match="--by"):
        read_demand(save(text))


def test_where_picks_a_product(save):
    assert read_demand(save(LONG), where=["shift=A", "Product=7"]).demand == CLEAN["7"]
    with pytest.raises(ValueError, match="no demand for '07', only for '007', '7'"):
        read_demand(save(WIDE), where=["product=07"])


MONDAY = datetime.date(2024, 12, 9)
CALENDARS = {
    "period": lambda k: k + 1,
    "fortnight": lambda k: MONDAY + datetime.timedelta(weeks=2 * k),
    "iso week": lambda k: f"{MONDAY + datetime.timedelta(weeks=k):%G-W%V}",
    "week": lambda k: f"{MONDAY + datetime.timedelta(weeks=k):%G%V}",
    "date": lambda k: f"{MONDAY + datetime.timedelta(weeks=k):%d/%m/%Y}",
    "us date": lambda k: f"{MONDAY + datetime.timedelta(weeks=k):%m/%d/%y}",
    "working day": lambda k: MONDAY + datetime.timedelta(k + 2 * (k // 5)),
    "month": lambda k: f"{pd.Period('2024-11') + k}",
    "month name": lambda k: (pd.Period("2024-11") + k).strftime("%b-%y"),
    "first day": lambda k: (pd.Period("2024-11") + k).strftime("01/%m/%Y"),
    "quarter": lambda k: (pd.Period("2024Q3") + k).strftime("Q%q %Y"),
}


@settings(
    max_examples=200,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.data(), st.sampled_from(sorted(CALENDARS)), st.integers(3, 15))
def test_rows_in_any_order_with_zeros_left_out(save, data, calendar, periods):
    def demand(least):
        draws = data.draw(st.lists(st.integers(least, 3), min_size=periods, max_size=periods))
        return (*draws, 9)

    truth = {"A": demand(1), "B": demand(0)}
    rows = [
        f"{name};{CALENDARS[calendar](k)};{value}\n"
        for name, values in truth.items()
        for k, value in enumerate(values)
        if value
    ]
    if calendar == "period":  # with no year, 12, 1, 2, ... 11 would run over New Year
        rows.sort()
    else:
        rows = data.draw(st.permutations(rows))
    schedules = read_plant_demand(save(f"sku;{calendar};demand\n" + "".join(rows)), "sku")
    assert outcome(schedules) == truth
    assert (bool(schedules["B"].warnings), schedules["A"].warnings) == (0 in truth["B"], ())


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("7,2,lots", "row 6: the demand 'lots' is not a number"),
        ("7,2,-1", "negative"),
        ("7,2,", "row 6.*empty"),
        ("7,2,5%", "% sign"),
        ("7,2,1e99", "over 1e"),
        ("7,2,1,200", "more cells than the header"),
        ("7,1,4", "row 6 repeats the period '1' of row 5"),
        ("7,soon,4", "'soon' does not fit"),
        ("7,,4", "'' does not fit"),
        ("7,222,4", "'222' does not fit"),
    ],
)
def test_a_bad_row_is_its_product_s_error_alone(save, row, message):
    schedules = read_plant_demand(save(LONG.replace("\n7,2,0", f"\n{row}")), "product")
    assert (schedules["007"].demand, schedules["007"].warnings) == (CLEAN["007"], ())
    with pytest.raises(ValueError, match=message):
        raise schedules["7"]


def test_rows_that_something_else_tells_apart_are_no_periods(save):
    found = outcome(read_plant_demand(save("sku,customer,qty\nA,x,1\nA,y,2\nB,x,3\n"), "sku"))
    assert "under 'period'" in found["A"] and found["B"] == (3,)


def test_a_mistyped_year_moves_no_other_product(save):
    text = "sku,month,qty\nA,2025-01,1\nA,2025-02,2\nB,2015-01,3\nB,2025-02,4\n"
    found = outcome(read_plant_demand(save(text), "sku"))
    assert found["A"] == (1, 2) and "'2015-01' does not fit" in found["B"]


@pytest.mark.parametrize(
    ("text", "demand", "note"),
    [
        ("sku,Jan,Feb,Mar,Q1,Apr\nA,1,2,3,6,4\n", (1, 2, 3, 4), "under 'Q1' were not read"),
        ("sku,Past due,Jan,Feb\nA,9,1,2\n", (1, 2), "under 'Past due' were not read"),
        ("sku,Jan,Feb,Apr\nA,1,2,4\n", (1, 2, 0, 4), "period 3; 0 was taken"),
        ("sku,Jan,Feb,Mar\nA,1,2,\n", (1, 2), "ends before 'Mar'"),
        ("sku,demand\nA,1\nB,7\nA,2\n", (1, 2), "file's order"),
        ("sku,period,demand\nA,spring,1\nA,autumn,2\n", (1, 2), "file's order"),
    ],
)
def test_what_is_assumed_is_said(save, text, demand, note):
    schedule = read_plant_demand(save(text), "sku")["A"]
    assert schedule.demand == demand
    assert [note in warning for warning in schedule.warnings] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("week,demand\n1,100\n", "no column names the products. Head one 'sku'"),
        ("sku,demand\n", "no products"),
        ("sku,spring,autumn\nA,1,2\n", "Which is the demand.*--demand-column"),
        ("sku,week,demand\nA,1,5\n,2,5\n", "row 3 names no product"),
        ("sku,Jan,Fbe,Mar\nA,1,2,3\n", "'Fbe' is unlike the periods"),
        ("sku,week,demand,forecast\nA,1,5,6\n", "'demand', 'forecast'"),
        ("sku,date,qty\nA,05/03/2025,3\nA,01/02/2025,1\nA,02/07/2025,2\n", "day or the month"),
    ],
)
def test_refusals(save, text, message):
    with pytest.raises(ValueError, match=message):
        read_plant_demand(save(text), "sku")


def test_a_name_with_total_in_it_is_a_product(save):
    text = "sku,Jan,Feb\nTotal Care,1,2\nBrand Total,3,4\n"
    assert list(read_plant_demand(save(text), "sku")) == ["Total Care", "Brand Total"]


def test_objects_as_sources():
    long = {
        "sku": ["007"] * 3 + ["7"] * 3,
        "week": [1, 2, 3] * 2,
        "qty": [1200, 950, 1100, 5, 0, 8],
    }
    wide = pd.DataFrame(long).pivot(index="sku", columns="week", values="qty")
    for source in (CLEAN, {"007": "1200 950 1100", 7: [5, 0, 8]}, long, pl.DataFrame(long), wide):
        assert outcome(read_plant_demand(source, "sku")) == CLEAN
    for source in ({"007": 4, 7: -2}, pd.Series({"007": 4, 7: -2})):
        assert read_stock(source, "sku") == {"007": 4, "7": -2}
    assert "'many'" in str(read_stock({"A": "many"}, "sku")["A"])
    with pytest.raises(ValueError, match="must be a file"):
        read_plant_demand("100,120", "sku")


def test_one_workbook_holds_lots_demand_and_stock(workbook):
    path = workbook(
        Lots=[["Part", "Date", "Qty", "Good"], [7, "2025-01-01", 10, 9]],
        Plan=[["Part", datetime.date(2025, 1, 1), datetime.date(2025, 2, 1)], [(7, "000"), 1, 2]],
        Stock=[["Part", "Safety stock", "On hand"], [(7, "000"), 3, 40], [7, 3, "=A1"]],
    )
    assert outcome(read_plant_demand(path, "Part")) == {"007": (1, 2)}
    stock = read_stock(path, "Part")
    assert stock["007"] == 40 and "no saved value" in str(stock["7"])


def test_the_history_s_names_tell_the_code_page(save):
    path = save("sku;demand\nIşık;5\n", encoding="cp1254")
    assert list(read_plant_demand(path, "sku", products=["Işık"])) == ["Işık"]


@pytest.mark.parametrize(
    ("rows", "stock"),
    [("40,40", 40), ("40,", 40), ("-5,-5", -5), ("40,35", "both give"), (",", "Write 0")],
)
def test_stock_beside_the_demand(save, rows, stock):
    path = save("sku,week,demand,stock\nA,1,5,{}\nA,2,6,{}\n".format(*rows.split(",")))
    schedule, alone = read_plant_demand(path, "sku")["A"], read_stock(path, "sku")["A"]
    if isinstance(stock, str):
        assert stock in str(schedule) and stock in str(alone)
    else:
        assert (schedule.demand, schedule.stock, alone) == ((5, 6), stock, stock)


def test_a_stock_file(save):
    text = "Stock list\nMaterial;Site;Qty\nA;1;1.200,5\nB;1;1.500\nC;1;5\nC;2;5\nTotal;;2.710,5\n"
    stock = read_stock(save(text), "code")
    assert (list(stock), stock["A"], stock["B"]) == (["A", "B", "C"], 1200.5, 1500)
    assert "rows 5 and 6 both give" in str(stock["C"])
    stock = read_stock(save("sku,stock\n---,---\nA,(5)\nB,5-\nC,\n"), "sku")
    assert (stock["A"], stock["B"], "Write 0" in str(stock["C"])) == (-5, -5, True)
    assert "--decimal" in str(read_stock(save("sku;stock\nA;1.500\n"), "sku")["A"])
    for wrong in (LONG, "product,safety stock\nA,5\n"):
        with pytest.raises(ValueError, match="Head one 'stock'"):
            read_stock(save(wrong), "product")


@pytest.mark.parametrize(
    "periods",
    [
        ("FY26 P12", "FY27 P01", "FY27 P02"),
        ("Q4 FY26", "Q1 FY27", "Q2 FY27"),
        ("w/c 28 Dec 2026", "w/c 4 Jan 2027", "w/c 11 Jan 2027"),
        ("Week ending 27/12/2026", "Week ending 03/01/2027", "Week ending 10/01/2027"),
        ("setembro", "outubro", "novembro"),
    ],
)
def test_periods_as_planners_label_them(save, periods):
    first, second, third = periods
    long = f"sku,period,demand\nA,{third},3\nA,{first},1\nA,{second},2\n"
    for text in (long, f"sku,{third},{first},{second}\nA,3,1,2\n"):
        schedule = read_plant_demand(save(text), "sku")["A"]
        assert (schedule.demand, schedule.warnings) == ((1, 2, 3), ())


@pytest.mark.parametrize(("heading", "letter"), [("plant", "P"), ("warehouse", "W"), ("line", "M")])
def test_codes_of_places_are_no_periods(save, heading, letter):
    path = save(f"sku,{heading},qty\nA,{letter}1,5\nA,{letter}2,6\n")
    assert "Add them up" in str(read_plant_demand(path, "sku")["A"])


def test_headings_that_were_never_calculated_lose_no_period(workbook):
    rows = [["sku", 1, "=B1+1", "=C1+1"], ["A", 100, 120, 90], ["B", 10, 20, 30]]
    with pytest.raises(ValueError, match=r"row 1: a heading is a formula.*recalculate"):
        read_plant_demand(workbook(Plan=rows), "sku")


@pytest.mark.parametrize("heading", ["QOH", "Unrestricted"])
def test_stock_as_erp_systems_head_it(save, heading):
    path = save(f"sku,{heading},Blocked,Value {heading}\nA,40,3,400\n")
    assert read_stock(path, "sku") == {"A": 40}


def test_a_pivot_table_names_no_column_of_products(save):
    text = "Sum of Qty,Column Labels\n" + WIDE.replace("product", "Row Labels")
    assert outcome(read_plant_demand(save(text), "sku")) == CLEAN
    assert read_demand(save("Row Labels,Sum of Qty\nJan,5\nFeb,6\n")).demand == (5, 6)
