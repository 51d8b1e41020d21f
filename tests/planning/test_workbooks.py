"""xlsx workbooks: number formats, error cells and several sheets."""

import datetime

import openpyxl
import pytest
from readers import read_demand, read_history

CLEAN = [0.875, 0.92, 0.726]
LOTS = [["lot", "yield"], ["a", 87.5], ["b", 92], ["c", 72.6]]
DEMAND = [["week", "demand"], [1, 100], [2, 1.234]]


@pytest.mark.parametrize("unit", [None, "percent"])
@pytest.mark.parametrize(
    "cells",
    [
        [87.5, "92", "72,6 %"],
        [(0.875, "0.00%"), (0.92, "0%"), (0.726, "0.0 %")],
        [(0.875, "0.0%"), 92, "72.6%"],
        [(87.5, '0.0"%"'), (92, "0\\%"), 72.6],
    ],
)
def test_cells_mean_what_they_show(workbook, cells, unit):
    rows = [[], [None, "Yield report"], [None, "Date", "Yield %"]]
    rows += [[None, datetime.date(2024, 5, day), cell] for day, cell in enumerate(cells, 1)]
    rows += [[None, None, (None, "0%")], [None, "Average", "=AVERAGE(C4:C6)"]]
    history = read_history(workbook(Lots=rows), unit=unit)
    assert (history.yields.tolist(), history.unit) == (CLEAN, "percent")
    assert history.skipped["total or summary"] == [8]


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("#DIV/0!", "#DIV/0!"),
        (True, "True"),
        (datetime.date(2024, 5, 8), "2024-05-08"),
        (-3, "-3"),
    ],
)
def test_bad_cell_is_refused_with_its_row(workbook, cell, shown):
    with pytest.raises(ValueError, match=f"row 6: the yield '{shown}'"):
        read_history(workbook(Lots=[[], *LOTS, ["d", cell]]))


def test_formulas_never_calculated_give_way_to_quantities(workbook):
    rows = [["released", "good", "yield"], [200, 175, "=B2/A2"], [1.25, 1, "=B3/A3"]]
    assert read_history(workbook(Lots=rows)).yields.tolist() == [0.875, 0.8]


def test_each_reader_finds_its_sheet(workbook):
    path = workbook(
        Cover=[["Mean yield"], [84]], Empty=[], Plan=DEMAND, Lots=LOTS, Old=LOTS, hidden=["Old"]
    )
    history = read_history(path)
    assert (history.sheet, history.yields.tolist()) == ("Lots", CLEAN)
    assert read_demand(path).demand == (100, 1.234)


def test_two_sheets_of_lots_need_a_choice(workbook):
    path = workbook(May=LOTS, June=[["yield"], [50], [60]])
    with pytest.raises(ValueError, match=r"'May', 'June'.*--sheet"):
        read_history(path)
    with pytest.raises(ValueError, match=r"no sheet 'July'.*'May', 'June'"):
        read_history(path, sheet="July")
    assert read_history(path, sheet="june").yields.tolist() == [0.5, 0.6]


@pytest.mark.parametrize(("stray", "limit"), [("A600000", "rows"), ("XFD90000", "cells")])
def test_a_stray_cell_far_away_is_refused_before_it_fills_memory(workbook, stray, limit):
    book = openpyxl.load_workbook(path := workbook(Lots=LOTS))
    book["Lots"][stray] = 1
    book.save(path)
    with pytest.raises(ValueError, match=f"over the limit of .* {limit}"):
        read_history(path)
