"""The optimal policy in whole units."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks
from .._checks import Array
from .._plots import plot_policy
from .between import Decision, decide
from .counts import MAX_COUNT, counts
from .good import Counts
from .grid import MAX_BACKLOG, first_grid
from .line import Line
from .recursion import solve_stages, step_error

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SPARE_STEPS = 500


class LotPolicy:
    """The optimal policy and its cost, as `solve_lots` returns them.

    An `inventory` is a whole number or an array of them; a negative one is a backlog. It may be
    10,000 steps deeper than the mean demand of all earlier periods. The first question about a
    deep backlog solves the problem again on a wider range. Periods run from 1 to `periods`.
    """

    def __init__(self, line: Line) -> None:
        grid = first_grid(line)
        self._line, self._solution = line, (grid, solve_stages(line, grid))
        self._error = step_error(line, grid, self._solution[1][0])

    @property
    def periods(self) -> int:
        """The horizon, n."""
        return len(self._line.periods)

    @property
    def demand(self) -> Array:
        """The mean demand of each period."""
        return np.array([period.demand.mean for period in self._line.periods])

    @property
    def step(self) -> int:
        """The distance between the inventories that were solved; 1 if the policy is exact.

        With a larger step, releases still keep the batch rules and the service level exactly, but
        may cost a little more than the best.
        """
        return self._solution[0].step

    @property
    def error(self) -> float:
        """An estimate of the error that the step causes in `value`; 0 if the policy is exact.

        It is a cost, and applies to the worst inventory from 0 up in period 1. At most inventories
        the error is far smaller.
        """
        return self._error

    def release(self, inventory: ArrayLike, period: int = 1) -> Any:
        """Return the optimal release: an integer, or an array of them."""
        return _plain(self._decide(inventory, period).release)

    def value(self, inventory: ArrayLike, period: int = 1) -> Any:
        """Return J*, the least expected cost from the start of `period`, discounted to it."""
        return _plain(self._decide(inventory, period).value)

    def floor(self, inventory: ArrayLike, period: int = 1) -> Any:
        """Return the least release that keeps the batch rules and meets the service level.

        With both random demand and a step above 1, it may be a few steps more than the least.
        """
        return _plain(self._decide(inventory, period).floor)

    def service(self, inventory: ArrayLike, period: int = 1, *, release: Any = None) -> Any:
        """Return the chance of meeting demand and backlog, with the optimal or a given release."""
        k, stock = self._index(period), counts("inventory", inventory, -MAX_COUNT)
        lots = self.release(stock, period) if release is None else counts("release", release)
        if np.ndim(lots) and stock.ndim and np.shape(lots) != stock.shape:
            raise ValueError("release must be one number, or one for each inventory")
        chance = np.vectorize(self._line.service, otypes=[float])
        return _plain(chance(k, stock, lots))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the release against inventory, for several periods. Needs matplotlib."""
        return plot_policy(self.release, self.periods, float(self.demand.max()), ax, whole=True)

    def __repr__(self) -> str:
        line, periods = self._line, self._line.periods
        rows = {
            "yield": {period.good.name for period in periods},
            "service level": {f"{period.service_level:g}" for period in periods},
            "mean demand": {f"{self.demand.mean():.6g}"},
            "holding cost": {f"{line.holding_cost:g}"},
            "discount": {f"{line.discount:g}"},
            "batches": {f"at least {line.round_up(1):,}, in multiples of {line.multiple:,}"},
            "capacity": {f"{period.capacity:,.0f}".replace("inf", "none") for period in periods},
            "set-up": {f"cost {p.setup_cost:g}, loss {line.setup_loss:,}" for p in periods},
            "release at inventory 0": {f"{self.release(0):,}"},
            "value at inventory 0": {f"{self.value(0):,.1f}"},
            "accuracy": {
                f"step of {self.step:,} units, estimated error of the value {self.error:,.1f}"
                if self.step > 1
                else "exact"
            },
        }
        title = f"Optimal policy in whole lots over {self.periods} period{'s' * (self.periods > 1)}"
        shown = (
            f"  {name:<24}{texts.pop() if len(texts) == 1 else 'varies by period'}"
            for name, texts in rows.items()
        )
        return "\n".join([title, *shown])

    def _play(
        self, k: int, inventory: Array, release: Array, rng: np.random.Generator
    ) -> tuple[Array, dict[str, Array], NDArray[np.bool_]]:
        """Run one period of `simulate`: return the stock left, discounted costs, and overtime."""
        line, period = self._line, self._line.periods[k]
        stock = counts("inventory", inventory, -MAX_COUNT)
        name = f"the release that rule returned in period {k + 1}"
        lots = counts(name, release)
        if (broken := lots[(lots % line.multiple > 0) | ((lots > 0) & (lots < line.minimum))]).size:
            raise ValueError(
                f"{name} breaks the batch rules: return 0, or a multiple of {line.multiple:,} "
                f"that is at least {line.minimum:,}, not {broken[0]:,}"
            )
        good = period.good.sample(rng, line.at_risk(lots))
        left = (stock + good - period.demand.sample(rng, stock.size)).astype(np.float64)
        costs = line.costs(k, lots) | {"holding": line.holding_cost * np.maximum(left, 0)}
        weight = line.discount**k
        return left, {kind: weight * cost for kind, cost in costs.items()}, lots > period.capacity

    def _index(self, period: int) -> int:
        return _checks.whole_number("period", period, 1, self.periods) - 1

    def _decide(self, inventory: ArrayLike, period: int) -> Decision:
        k, stock = self._index(period), counts("inventory", inventory, -MAX_COUNT)
        self._reach(k, stock)
        grid, stages = self._solution
        return decide(self._line, k, stages[k], grid.step, stock)

    def _reach(self, k: int, stock: Counts) -> None:
        """Widen the grid until it holds these inventories, and all that can follow from them."""
        grid, earlier = self._solution[0], int(self.demand[:k].sum())
        backlog, deepest = -int(stock.min(initial=0)) - earlier, MAX_BACKLOG * grid.step
        if backlog > deepest:
            raise ValueError(
                f"inventory must be at least {-deepest - earlier:,} in period {k + 1}, not "
                f"{stock.min():,}: add the backlog to that period's demand, and solve again"
            )
        if backlog > grid.backlog:
            # Room to spare, so that a series of ever deeper questions needs few solves.
            spare = min(backlog, SPARE_STEPS * grid.step)
            grid = replace(grid, backlog=min(backlog + spare, deepest))
            self._solution = grid, solve_stages(self._line, grid)


def _plain(result: NDArray[Any]) -> Any:
    """Return a Python number for a single inventory."""
    return result if result.ndim else result.item()
