"""Put the lots in order, oldest first."""

import numpy as np

from ..cells import Floats
from ..roles.columns import titles
from .history import Lots
from .records import Ints


def put_in_order(lots: Lots) -> None:
    """By date, unless the two readings of dates such as 01/02/2025 give different orders."""
    readings = [days[lots.rows] for days in lots.records.dates]
    orders = [_by_date(lots.rows, days) for days in readings if np.isfinite(days).sum() > 1]
    if orders and np.array_equal(orders[0], orders[-1]):
        lots.keep(orders[0])
    elif orders:
        lots.warn(
            f"The dates under {titles(lots.roles.labels['date'])} may have the day or the month "
            "first, so the lots were taken in the file's order. Write dates like 2025-03-31."
        )


def _by_date(rows: Ints, dates: Floats) -> Ints:
    """Lots of one date keep the file's direction, and a lot with no date its place."""
    known = np.isfinite(dates)
    days = dates[known]
    newest_first = np.sign(np.diff(days)).sum() < 0 and days[-1] < days[0]
    filled_down = days[np.maximum(np.cumsum(known) - 1, 0)]
    return np.lexsort((-rows if newest_first else rows, filled_down))
