"""Put the lots in order, oldest first."""

import re
from itertools import pairwise

import numpy as np

from ..cells import Floats
from ..roles.columns import Column, mostly, ranked, titles
from ..table import label
from .history import Lots
from .records import Ints

_SEARCHED = 1_000  # rows
_EVIDENCE = 9  # steps from one number to the next


def put_in_order(lots: Lots) -> None:
    """By date, if 01/02/2025 leaves no doubt. With no dates, reverse a file that counts down."""
    readings = [days[lots.rows] for days in lots.records.dates]
    orders = [_by_date(lots.rows, days) for days in readings if np.isfinite(days).sum() > 1]
    if orders and np.array_equal(orders[0], orders[-1]):
        lots.keep(orders[0])
    elif orders:
        lots.warn(
            f"The dates under {titles(lots.roles.labels['date'])} may have the day or the month "
            "first, so the lots were taken in the file's order. Write dates like 2025-03-31."
        )
    elif any(_counts_down(lots, column) for column in ranked(lots.roles.unused, "date", "lot")):
        lots.keep(np.arange(len(lots.rows))[::-1])


def _counts_down(lots: Lots, column: Column) -> bool:
    """Whether the numbers of lots or of weeks fall from row to row, but for a new year or so."""
    cells = [label(lots.records.cell(row, column)) for row in lots.rows[:_SEARCHED].tolist()]
    numbers = [[int(digits) for digits in re.findall(r"\d{1,18}", cell)] for cell in cells]
    falls = [then < one for one, then in pairwise(numbers) if one != then]
    return len(falls) >= _EVIDENCE and mostly(falls)


def _by_date(rows: Ints, dates: Floats) -> Ints:
    """Lots of one date keep the file's direction, and a lot with no date its place."""
    known = np.isfinite(dates)
    days = dates[known]
    newest_first = np.sign(np.diff(days)).sum() < 0 and days[-1] < days[0]
    filled_down = days[np.maximum(np.cumsum(known) - 1, 0)]
    return np.lexsort((-rows if newest_first else rows, filled_down))
