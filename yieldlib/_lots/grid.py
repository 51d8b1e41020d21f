"""Which inventories and releases the recursion looks at, and the limits on their number."""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from scipy.special import logsumexp

from .._checks import MAX_PERIODS
from .counted import Counted
from .demand import Demand
from .good import Counts, Good
from .line import Line

EXACT_DEMAND = 3_000  # up to this total mean demand, the step is 1
EXACT_STATES = 20_000  # unless long tails of demand would need more inventories than this
COARSE_STATES = 3_000
CERTAIN_STATES = 10_000  # a certain yield is solved exactly if it needs no more inventories
MAX_BACKLOG = 10_000  # in steps
MAX_RELEASES = 500_000
MAX_MIXED_LOT = 3_000_000  # a Binomial of a Beta is summed unit by unit
MAX_LOT = 10**12
RARE = 1e-12  # the chance that a run leaves the grid
USUAL_DELAY = 3  # Tuning: periods of backlog, beyond the lead time, that need no second solve


@dataclass(frozen=True, eq=False)
class Grid:
    """Period k has the inventories `tops[k]`, `tops[k] − step`, ... down to `−depths[k] − backlog`.

    A stock of `tops[k]` covers all demand that is to come. `depths[k]` is the backlog that
    earlier demand can have left. A run that starts above `−starts[k] − backlog` stays on the grid.
    """

    step: int
    stride: int  # the distance between releases
    tops: Counts
    depths: Counts
    starts: Counts
    backlog: int

    def inventories(self, k: int) -> Counts:
        """Return the inventories of period k, in rising order."""
        cells = -(-(self.tops[k] + self.depths[k] + self.backlog) // self.step)
        return np.asarray(self.tops[k] - self.step * np.arange(cells, -1, -1))

    @property
    def cells(self) -> int:
        """A number of steps that spans the inventories of every period."""
        return int((self.tops + self.depths).max() + self.backlog) // self.step + 2


def first_grid(line: Line) -> Grid:
    """Choose the step, and leave room for a small backlog."""
    demands = [period.demand for period in line.periods]
    tops, depths = _most(demands[::-1])[:0:-1], _most(demands)[:-1]
    total, width = sum(demand.mean for demand in demands), int((tops + depths).max())
    step = 1
    if total > EXACT_DEMAND or width > EXACT_STATES:
        # A round step often divides the demands, and then the grid holds the points that matter.
        steps = (int(digits * 10**power) for power in count() for digits in (1, 2, 2.5, 4, 5))
        round_step = next(size for size in steps if size * COARSE_STATES >= width)
        step = _exact_step(line, width) or round_step
    batches = int(step / max(period.good.mean for period in line.periods) / line.multiple)
    stride = line.multiple * (max(batches, 1) if step > 1 else 1)
    backlog = int(total / max(len(demands), 10))
    return Grid(step, stride, tops, *_recent(line), backlog)


def _recent(line: Line) -> tuple[Counts, Counts]:
    """Return `Grid.depths` and `Grid.starts`.

    Each release clears the backlog with a chance of at least γ. So demand stays unmet for m more
    periods with a chance of at most (1 − γ)^m, and older demand needs no room on the grid.
    """
    demands = [period.demand for period in line.periods]
    earlier = np.cumsum([0, *(demand.mean for demand in demands[:-1])]).astype(np.int64)
    level, usual = min(map(line.level, line.deciding)), line.lead_time + USUAL_DELAY
    longest = usual + math.ceil(math.log(RARE) / math.log1p(-level)) if level else len(demands)
    since = (np.arange(len(demands)) - usual).clip(0) if longest < len(demands) else 0
    return _most(demands, longest)[:-1], earlier - earlier[since]


def least_divisor(number: int, least: float) -> int:
    """Return the least divisor of a number that is at least `least`, or else the number."""
    small = [size for size in range(1, math.isqrt(number) + 1) if number % size == 0]
    divisors = [*small, *(number // size for size in small)]
    return min((size for size in divisors if size >= least), default=number)


def _exact_step(line: Line, width: int) -> int | None:
    """Return a step that loses nothing: with no chance involved, one that divides all demand."""
    if not all(period.good.certain and period.demand.known for period in line.periods):
        return None
    demands = [int(period.demand.values[0]) for period in line.periods]
    limits = [int(period.capacity) for period in line.periods if period.capacity < np.inf]
    rules = [line.minimum, line.multiple if line.multiple > 1 else 0, line.setup_loss, *limits]
    for common in math.gcd(*demands, *rules), math.gcd(*demands):
        if common * CERTAIN_STATES >= width:
            return least_divisor(common, width / COARSE_STATES)
    return None


def check_size(line: Line, grid: Grid) -> None:
    """Refuse a problem whose floors need too many or too large releases."""
    for k in line.deciding:
        good, level = line.periods[k].good, line.level(k)
        short = int(line.due[k].values[-1] + grid.depths[k]) + grid.backlog
        assured = max(good.assured(level), 1e-300) if level else good.mean
        lot = max(short / assured, grid.cells * grid.step / good.mean)
        if lot > MAX_RELEASES * grid.stride:
            raise ValueError(
                f"yield_rate assures only {assured:.3g} of a lot at service_level "
                f"{level:g}, so period {k + 1} would search more than "
                f"{MAX_RELEASES:,} releases: lower the level, give a larger multiple, or use solve"
            )
        check_lot(
            good, max(lot, line.minimum, line.multiple), "demand, backlog, minimum or multiple"
        )


def check_lot(good: Good, lot: float, cause: str) -> None:
    """Refuse a lot that is too large for its kind of yield."""
    mixed = isinstance(good, Counted) and good.growth
    largest = MAX_MIXED_LOT if mixed else MAX_LOT
    if lot > largest:
        raise ValueError(
            f"{cause} calls for lots above {largest:,}, the limit for this yield_rate: "
            + ("give the Beta itself, without Binomial" if mixed else "count in larger units")
        )


def _most(demands: list[Demand], latest: int = MAX_PERIODS) -> Counts:
    """Return how great the total of the first 0, 1, 2... demands can be, but for a `RARE` chance.

    Only the `latest` few count in each total. By Chernoff's bound, a total passes
    (Σ log E exp(θD) − log RARE) / θ less often, for any θ > 0.
    """

    def totals(terms: list[Any]) -> Any:
        sums = np.cumsum([np.zeros_like(terms[0]), *terms], axis=0)
        return sums - sums[(np.arange(len(sums)) - latest).clip(0)]

    most = totals([demand.values[-1] for demand in demands])
    widest = max(np.ptp(demand.values) for demand in demands)
    if widest:
        rates = np.geomspace(0.1, 100, 20) / widest
        logs = {
            demand: [logsumexp(rate * demand.values, b=demand.chances) for rate in rates]
            for demand in set(demands)
        }
        bounds = (totals([logs[demand] for demand in demands])[1:] - np.log(RARE)) / rates
        largest = [demand.values[-1] for demand in demands]
        most[1:] = np.minimum(most[1:], np.maximum(np.ceil(bounds.min(axis=1)), largest))
    return np.asarray(most)
