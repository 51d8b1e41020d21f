"""Backward induction over the periods, on the inventory position.

With a lead time L, the release of period k first affects the stock at the end of period k + L.
That period's cost is therefore charged to period k:

    W_k(y) = α^L E e_(k+L)(y − D_k − … − D_(k+L)) + α E J_(k+1)(y − D_k)
    J_k(x) = min over feasible Q of c(Q) + E W_k(x + G)

This takes each yield as known by the next decision, which is true if L ≤ 1.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .._checks import Array
from .._progress import progress
from .demand import Demand
from .good import Counts, spread
from .grid import Grid, check_size
from .line import Line
from .positions import OnGrid
from .search import best_releases, random_floors
from .table import Table


@dataclass(frozen=True)
class Stage:
    """One period's solution on its grid."""

    inventory: Counts
    floors: Counts
    releases: Counts
    values: Array  # J
    ahead: Array  # W
    slope: float  # of both above the grid, where stock is only held

    def value(self, inventory: Counts) -> Array:
        surplus = np.maximum(inventory - self.inventory[-1], 0)
        return np.asarray(np.interp(inventory, self.inventory, self.values) + self.slope * surplus)


def solve_stages(line: Line, grid: Grid, table: Table) -> list[Stage]:
    """Solve every period that can release, from the last to the first."""
    check_size(line, grid)
    zero, weight = np.zeros(1, dtype=np.int64), line.discount**line.lead_time
    stages = [Stage(zero, zero, zero, np.zeros(1), np.zeros(1), 0.0)]  # nothing is paid after that
    for k in progress(line.deciding[::-1], "period"):
        good, due, level = line.periods[k].good, line.due[k], line.level(k)
        inventory, following = grid.inventories(k), stages[-1]
        if not level:
            floors = np.zeros_like(inventory)
        elif due.known:
            floors = line.known_floors(k, inventory)
        else:
            floors = random_floors(due, level, inventory, table.blocks(good, round_down=True))

        top = following.inventory[-1]
        later = less_demand(following.value, line.periods[k].demand, inventory, grid.step, top)
        stock_cost = partial(line.stock_cost, k + line.lead_time)
        own = less_demand(stock_cost, due, inventory, grid.step, 0 if line.lead_time else top)
        ahead = weight * own + line.discount * later
        slope = weight * line.holding_cost + line.discount * following.slope

        releases, values = best_releases(
            line, k, inventory, ahead, slope, floors, table.blocks(good), OnGrid(inventory)
        )
        stages.append(Stage(inventory, floors, releases, values, ahead, slope))
        table.keep_only({earlier.good for earlier in line.periods[: k or 1]})
    return stages[:0:-1]


def less_demand(
    function: Callable[[Counts], Array], demand: Demand, stock: Counts, step: int, knot: int
) -> Array:
    """Return E f(y − D) for each stock y of a grid.

    f is taken as linear between `knot` and the points that lie whole steps from it.
    """
    offset = (stock[-1] - knot) % step - step
    first, chances = spread(demand.values - offset, demand.chances, step)
    least = offset + first * step
    left = np.arange(stock[0] - least - (chances.size - 1) * step, stock[-1] - least + 1, step)
    return np.convolve(function(left), chances, "valid")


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
    wider = replace(grid, step=2 * grid.step, stride=stride)
    rough = solve_stages(line, wider, Table(line, wider))[0]
    doubled = np.abs(rough.values - first.value(rough.inventory))[rough.inventory > -2 * grid.step]
    across = np.abs(np.diff(first.values))[first.inventory[1:] > 0]
    roundings = 1 if all(period.demand.known for period in line.periods) else 3
    return float(doubled.max() + roundings * across.max(initial=0))
