"""The chance that stock, lots in progress and a release cover a demand, and the least such release.

Good units are counted in multiples of a `unit`, and rounded down. So a chance is exact if the unit
is 1, and is never overstated.
"""

import numpy as np

from .._checks import Array
from .demand import Demand
from .good import Counts, convolve, passing
from .grid import least_divisor
from .line import Line
from .positions import Lot, lot_chances

FLOOR_CELLS = 2_000  # with a step, the demand that a release must cover has about so many units


def floor_unit(line: Line, step: int) -> int:
    """Return the unit in which floors are found. It divides the step."""
    return least_divisor(step, max(due.mean for due in line.due) / FLOOR_CELLS)


def risks(demand: Demand, stock: Counts, lots: list[Lot], unit: int) -> Array:
    """Return P(I + Z + g·unit < D), with a row for each state and a column for each g from 0.

    Beyond the last column there is no risk.
    """
    cells = max(int(demand.values[-1] - stock.min()), 0) // unit + 1
    # The columns run backwards here, which turns a sum over Z into a convolution.
    risk = 1 - demand.covered_by(stock[:, None] + unit * np.arange(cells)[::-1])
    for lot in lots:
        risk = convolve(risk, lot_chances(lot, unit, cells, round_down=True)[1])[:, :cells]
    return risk[:, ::-1]


def least_releases(line: Line, k: int, stock: Counts, lots: list[Lot], unit: int) -> Counts:
    """Return the least feasible release of each state, by bisection."""
    floors = np.zeros(stock.size, dtype=np.int64)
    if not line.level(k):
        return floors
    allowed = 1 - passing(line.level(k))
    risk = risks(line.due[k], stock, lots, unit)
    short = np.flatnonzero(risk[:, 0] > allowed)
    risk, smallest = risk[short], line.round_up(1)

    # A release is `smallest` plus a number of multiples. Zero stands for the number −1.
    too_few, enough = np.full(short.size, -1), np.full(short.size, -1)
    while (open_ := np.flatnonzero(enough != too_few + 1)).size:
        low, high = too_few[open_], enough[open_]
        trial = np.where(high < 0, 2 * low + 2, (low + high) // 2)  # doubles until one is enough
        lot = Lot(line.periods[k].good, line.at_risk(smallest + line.multiple * trial))
        chances = lot_chances(lot, unit, risk.shape[1], round_down=True)[1]
        feasible = np.einsum("sg,sg->s", chances, risk[open_, : chances.shape[1]]) <= allowed
        enough[open_[feasible]] = trial[feasible]
        too_few[open_[~feasible]] = trial[~feasible]
    floors[short] = smallest + line.multiple * enough
    return floors
