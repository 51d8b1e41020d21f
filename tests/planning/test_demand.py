"""A demand schedule, typed or in a file."""

import calendar

import numpy as np
import pytest
from readers import read_demand


@pytest.mark.parametrize(
    ("typed", "demand"),
    [
        ("100,120,90", (100, 120, 90)),
        ("90,120,100", (90, 120, 100)),
        ("[100, 0, 1.5e3]", (100, 0, 1500)),
        ("100;120 90", (100, 120, 90)),
        ("0,100,", (0, 100)),
        ("1, 200", (1, 200)),
        ("48000", (48000,)),
        (100, (100,)),
        ([100, "120"], (100, 120)),
        (np.array([1.5, 2]), (1.5, 2)),
    ],
)
def test_typed(typed, demand):
    schedule = read_demand(typed)
    assert (schedule.demand, schedule.warnings) == (demand, ())


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("1,000", "thousands"),
        ("48,000", "thousands"),
        ("1,200,1,500", "thousands"),
        ("1,200, 950", "thousands"),
        ("1 000", "thousands"),
        ("100,5;120,5", "decimal commas"),
        ("100,,90", "period 2 is empty"),
        ("100,-5", "period 2"),
        ("nan", "period 1"),
        ("1e300", "period 1"),
        ("my demand.csv", "'my demand.csv' is neither.*file that exists"),
        ("", "0 periods"),
        ([], "0 periods"),
        ([1] * 1001, "1,001 periods"),
        (None, "neither a list"),
    ],
)
def test_typed_refusals(typed, message):
    with pytest.raises(ValueError, match=message):
        read_demand(typed)


@pytest.mark.parametrize(("typed", "demand"), [("12,500", (12, 500)), ("1,200,950", (1, 200, 950))])
def test_what_may_be_thousands_gets_a_warning(typed, demand):
    schedule = read_demand(typed)
    assert schedule.demand == demand
    assert f"{len(demand)} periods" in schedule.warnings[0]


def test_a_last_row_taken_for_a_total_is_announced(save):
    schedule = read_demand(save("10\n" * 6 + "60\n"))
    assert schedule.demand == (10,) * 6
    assert "Row 7 was left out: total" in schedule.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "1200\n950\n1100\n",
        "1200,950,1100\n",
        "1200 950 1100\n",
        "Demand\n1,200\n950\n\n1,100\n",
        '"1,200"\n950\n"1,100"\n',
        "Woche;Bedarf\n1;1.200\n2;950\n3;1.100\n;3.250\n",
        "period,demand,price\n1,1200,5\n2,950,5\n3,1100,5\nTotal,3250,\n",
        "week,widgets\n202401,1200\n202405,950\n202409,1100\n",
        "1,1200\n2,950\n3,1100\n",
        "Jan,1200\nFeb,950\nMar,1100\n",
        "[1200, 950, 1100]\n",
        "Part no,Stock,Jan,Feb,Mar\n4711,40,1200,950,1100\n",
        "week,expected demand,price\n1,1200,5\n2,950,5\n3,1100,5\n",
        "Jan,Feb,Mar\n1200,950,1100\n",
        "Jan,Feb,Mar,Total\n1200,950,1100,3250\n",
        "week,1,2,3\ndemand,1200,950,1100\n",
        "week 1,week 2,week 3\n1200,950,1100\n",
        "Demand plan\nweek,qty\n1,1200\n2,950\n3,1100\n",
    ],
)
def test_file_forms(save, text):
    assert read_demand(str(save(text, "demand.csv"))).demand == (1200, 950, 1100)


@pytest.mark.parametrize(
    ("text", "demand"),
    [
        ("100,120\n", (100, 120)),
        ("100,120,90\n", (100, 120, 90)),
        ("period,demand\n1,100\n", (100,)),
        ("period,widgets\n1,100\n", (100,)),
        ("week,demand\n1,100\n2,101\n3,102\n", (100, 101, 102)),
        ("week,widgets\n1,100\n2,101\n3,102\n", (100, 101, 102)),
        ("period,demand\n3,90\n1,100\n2,120\n", (100, 120, 90)),
        ("Nov,Dec,Jan\n1,2,4\n", (1, 2, 4)),
        ("Feb,Jan,Mar\n1,2,4\n", (2, 1, 4)),
        ("item,Jan,Feb\nDemand,100,120\nReceipts,5,7\n", (100, 120)),
        ("product,1,2\nA,100,120\n", (100, 120)),
        ("100\n100\n200\n", (100, 100, 200)),
        ("week,demand\n" + "w,10\n" * 6 + "w,60\n", (10,) * 6 + (60,)),
        ("demand\n100,5\n120\n", (100.5, 120)),
        ('demand\n"48,000"\n"52,000"\n', (48000, 52000)),
        ("demand\n1,200\n2,400\n1,200.5\n", (1200, 2400, 1200.5)),
    ],
)
def test_close_calls(save, text, demand):
    assert read_demand(save(text)).demand == demand


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("week,demand\n1,100\n2,\n3,90\n", "row 3 has no demand"),
        ("week,demand\n1,100\n2,NA\n3,90\n", "row 3"),
        ("week,demand\n1,100\n2,90\n3,#N/A\n", "row 4"),
        ("week,demand\n1,100\n1,20\n2,90\n", "row 3 repeats the period '1'"),
        ("product,stock\n7,40\n", "with --demand-column"),
        ("product,stock\nA,40\nB,5\n", "with --demand-column"),
        ("demand\n100\n-1\n", "row 3.*negative"),
        ("a,b\n100,7\n120,5\n", "with --demand-column"),
        ("yield\n87.5\n92\n", "with --demand-column"),
        ("week;demand\n1;1.200\n2;1.500\n", "row 2.*--decimal"),
        ("demand\n48,000\n52,000\n", "row 2.*--decimal"),
        ("48,000\n", "thousands"),
        ("about 1200\n950\n", "row 1.*'about 1200'"),
        ("1OO,120,90\n", "'1OO' is not a number"),
        ("100;N/A\n", "'N/A' is not a number"),
        ("week,demand\n1,\n2,\n", "no numbers under 'demand'"),
    ],
)
def test_file_refusals(save, text, message):
    with pytest.raises(ValueError, match=message):
        read_demand(save(text))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("demand\n100\n\n120\n", "Row 3 was left out: empty row"),
        ("period,demand\n3,90\n2,120\n1,100\n", "'period' is out of order"),
        ("week,demand\n1,100\n2,120\n4,90\n", "'week' in row 4 does not follow"),
        ("date,demand\n2024-02-01,100\n2024-01-01,120\n", "'date' is out of order"),
        ("month,demand\nJan,100\nFeb,120\nMar,90\nQ1,310\n", "Row 5 could be a total"),
        ("year,week,demand\n2024,52,100\n\n2025,1,120\n2025,2,90\n", None),
        ("date,demand\n2025-01-01,1\n2025-02-01,2\n2025-04-01,3\n", "row 4 does not follow"),
        ("date,demand\n01/01/25,1\n02/01/25,2\n04/01/25,3\n", "row 4 does not follow"),
        ("name,demand\nbolt,100\nnut,120\n", "'bolt', 'nut' were taken as periods of one"),
        ("line,demand\n21,100\n21,120\n22,5\n22,6\n", "'21', '22' were taken as periods"),
        ("line,week,demand\nA,1,9\nA,2,8\nB,3,5\nB,4,6\n", "'A', 'B' were taken as periods"),
        ("Mon,Tue,Wed\n5,6,7\n", None),
        ("date,demand\n2025-02-01,1\n2025-03-01,2\n", None),
        ("month,demand\n" + "".join(f"{m % 12 + 1},{m}\n" for m in range(6, 30)), None),
        ("week,day,demand\n1,Mon,5\n1,Tue,6\n2,Mon,7\n2,Tue,9\n", None),
        ("month,demand\nMay,100\nJune,120\n", None),
    ],
)
def test_periods_that_may_have_shifted_get_a_warning(save, text, note):
    warnings = read_demand(save(text)).warnings
    assert note in warnings[0] if note else not warnings


def test_the_decimal_option_settles_it(save):
    path = save("week;demand\n1;1.200\n2;1.500\n")
    assert read_demand(path, "comma").demand == (1200, 1500)
    assert read_demand(path, "point").demand == (1.2, 1.5)


@pytest.mark.parametrize(
    "text",
    [
        "year,month,demand\n2025,Nov,5\n2025,Dec,7\n2025,Jan,4\n2025,Feb,9\n",
        "year,week,demand\n2026,1,4\n2025,51,5\n2025,52,7\n2026,2,9\n",
        "Due,Year,Qty\n01.01.2025,2025,5\n02.01.2025,2025,7\n03.01.2025,2025,4\n04.01.2025,2025,9",
        "year,t,demand\n2025,0,5\n2025,1,7\n2025,2,4\n2025,3,9\n",
        "code,month,demand\nX0,Oct,5\nX1,Nov,7\nX2,Dec,4\nX3,Jan,9\n",
        "stock,2025-01-06,2025-01-13,2025-01-20,2025-01-27\n19,5,7,4,9\n",
        "Plan,Year,Jan,Feb,Mar,Apr\nbase,2025,5,7,4,9\n",
    ],
)
def test_a_year_a_code_or_a_stock_beside_the_periods(save, text):
    assert read_demand(save(text)).demand == (5, 7, 4, 9)


def test_fiscal_years_keep_their_order(save):
    months = [calendar.month_abbr[(9 + k) % 12 + 1] for k in range(24)]
    rows = "".join(f"{2025 + k // 12},{month},{k}\n" for k, month in enumerate(months))
    schedule = read_demand(save("year,month,demand\n" + rows))
    assert schedule.demand == tuple(range(24))
    assert ["fiscal" in warning for warning in schedule.warnings] == [True]


def test_a_row_of_quarters_may_run_into_a_second_year(save):
    assert read_demand(save("part,Q1,Q2,Q3,Q4,Q1\nA,5,7,4,9,6\n")).demand == (5, 7, 4, 9, 6)


def test_two_numbered_periods_over_their_demand_are_not_taken_for_decimals(save):
    with pytest.raises(ValueError, match="may be two cells"):
        read_demand(save("1,2\n468,408\n"), None)
