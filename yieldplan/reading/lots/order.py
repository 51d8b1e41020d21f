"""Put the lots in order, oldest first."""

import re
from itertools import pairwise

import numpy as np

from ..cells import Floats
from ..options import NO_COLUMN
from ..roles.columns import Column, mostly, ranked, titles
from ..table import label
from .history import Lots
from .records import Ints

_SEARCHED = 1_000  # rows
_EVIDENCE = 9  # steps from one number to the next


def put_in_order(lots: Lots) -> None:
    """By date, if 01/02/2025 leaves no doubt. With no dates, reverse a file that counts down."""
    dated, asked = lots.roles.labels.get("date", ()), lots.records.options.date is not None
    readings = {name: days[lots.rows] for name, days in lots.records.dates.items()}
    orders = {
        name: _by_date(lots.rows, days)
        for name, days in readings.items()
        if np.isfinite(days).sum() > 1
    }
    lots.settled["date"] = NO_COLUMN
    if orders:
        (name, order), *others = orders.items()
        if all(np.array_equal(order, other) for _, other in others):
            lots.settled |= {"date": dated[0].handle, "date_order": name}
            lots.keep(order)
        else:
            lots.warn(
                f"The dates under {titles(dated)} can be read in several ways, so the lots were "
                "taken in the file's order. Give "
                f"{' or '.join(f'--date-order {n}' for n in orders)}."
            )
    elif asked and dated:
        lots.settled["date"] = dated[0].handle
        _by_numbers(lots, dated[0])
    elif not asked:
        for column in ranked(lots.roles.unused, "date", "lot"):
            if len(falls := _falls(lots, column)) >= _EVIDENCE and mostly(falls):
                lots.settled["date"] = column.handle
                lots.keep(np.arange(len(lots.rows))[::-1])
                return


def _numbers(lots: Lots, column: Column, rows: Ints) -> list[list[int]]:
    cells = [label(lots.records.cell(row, column)) for row in rows.tolist()]
    return [[int(digits) for digits in re.findall(r"\d{1,18}", cell)] for cell in cells]


def _falls(lots: Lots, column: Column) -> list[bool]:
    """For each change in the numbers of lots or of weeks, whether it is a fall."""
    numbers = _numbers(lots, column, lots.rows[:_SEARCHED])
    return [then < one for one, then in pairwise(numbers) if one != then]


def _by_numbers(lots: Lots, column: Column) -> None:
    """Order by lot or week numbers. If they nearly always rise or fall, the rest are new years."""
    numbers, falls = _numbers(lots, column, lots.rows), _falls(lots, column)
    if not any(numbers) or lots.records.options.date_order in lots.records.dates:
        raise ValueError(
            f"{column.title} holds no dates to sort by. Check --date and --date-order."
        )
    if mostly(falls):
        lots.keep(np.arange(len(numbers))[::-1])
    elif not mostly([not fall for fall in falls]):
        lots.keep(np.array(sorted(range(len(numbers)), key=numbers.__getitem__)))


def _by_date(rows: Ints, dates: Floats) -> Ints:
    """Lots of one date keep the file's direction, and a lot with no date its place."""
    known = np.isfinite(dates)
    days = dates[known]
    newest_first = np.sign(np.diff(days)).sum() < 0 and days[-1] < days[0]
    filled_down = days[np.maximum(np.cumsum(known) - 1, 0)]
    return np.lexsort((-rows if newest_first else rows, filled_down))
