"""Backward induction over the periods."""

from dataclasses import dataclass, replace

import numpy as np

from .._checks import Array
from .._progress import progress
from .good import Counts, spread
from .grid import Grid, check_size
from .line import Line
from .search import best_releases, random_floors
from .table import Table


@dataclass(frozen=True)
class Stage:
    """One period's solution on its grid."""

    inventory: Counts
    floors: Counts
    releases: Counts
    values: Array
    slope: float  # of the value above the grid, where stock is only held

    def value(self, inventory: Counts) -> Array:
        surplus = np.maximum(inventory - self.inventory[-1], 0)
        return np.asarray(np.interp(inventory, self.inventory, self.values) + self.slope * surplus)


def solve_stages(line: Line, grid: Grid) -> list[Stage]:
    """Solve every period, from the last to the first."""
    check_size(line, grid)
    table, zero = Table(line, grid), np.zeros(1, dtype=np.int64)
    stages = [Stage(zero, zero, zero, np.zeros(1), 0.0)]  # nothing is paid after the horizon
    for k in progress(range(len(line.periods))[::-1], "period"):
        period, inventory = line.periods[k], grid.inventories(k)
        if period.demand.known:
            floors = line.known_floors(k, inventory)
        else:
            floors = random_floors(period, inventory, table.blocks(period.good, round_down=True))
        ahead = _cost_ahead(line, k, inventory, grid.step, stages[-1])
        slope = line.holding_cost + line.discount * stages[-1].slope
        blocks = table.blocks(period.good)
        releases, values = best_releases(line, k, inventory, ahead, slope, floors, blocks)
        stages.append(Stage(inventory, floors, releases, values, slope))
        table.keep_only({earlier.good for earlier in line.periods[:k]})
    return stages[:0:-1]


def step_error(line: Line, grid: Grid, first: Stage) -> float:
    """Estimate the error of the first period's values, at inventories from 0 up.

    It is the most that they change when the step is doubled, plus the most that they change from
    one inventory of the grid to the next: nothing is known of a jump that lies between the two.
    Under random demand the second counts three times, because a floor rounds the inventory, the
    good units and the release to the safe side.
    """
    if grid.step == 1:
        return 0.0
    stride = (
        2 * grid.stride if grid.stride * line.periods[0].good.mean <= grid.step else grid.stride
    )
    rough = solve_stages(line, replace(grid, step=2 * grid.step, stride=stride))[0]
    doubled = np.abs(rough.values - first.value(rough.inventory))[rough.inventory > -2 * grid.step]
    across = np.abs(np.diff(first.values))[first.inventory[1:] > 0]
    roundings = 1 if all(period.demand.known for period in line.periods) else 3
    return float(doubled.max() + roundings * across.max(initial=0))


def _cost_ahead(line: Line, k: int, stock: Counts, step: int, following: Stage) -> Array:
    """Return W(y) = E[h·(y − D)⁺ + α·J(y − D)] for each stock y, J being the following value."""
    demand = line.periods[k].demand
    # Demand is moved to the points that lead from this period's grid to the following one.
    offset = (stock[-1] - following.inventory[-1]) % step - step
    first, chances = spread(demand.values - offset, demand.chances, step)
    least = offset + first * step
    left = np.arange(stock[0] - least - (chances.size - 1) * step, stock[-1] - least + 1, step)
    cost = line.holding_cost * np.maximum(left, 0) + line.discount * following.value(left)
    return np.convolve(cost, chances, "valid")
