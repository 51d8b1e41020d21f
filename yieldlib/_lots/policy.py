"""The policy in whole units, as the user sees it."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks
from .._checks import Array
from .._plots import plot_policy
from .counts import MAX_COUNT, counts
from .good import Counts
from .grid import check_lot
from .line import Line
from .recursion import step_error
from .states import Solved, States

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class LotPolicy:
    """The best releases and their cost, as `solve_lots` returns them.

    An `inventory` is a whole number or an array of them; a negative one is a backlog. It may be
    10,000 steps deeper than the mean demand of all earlier periods. The first question about a
    deep backlog solves the problem again on a wider range. Periods run from 1 to `periods`.

    ``in_progress[j]``, for j from 0 to the lead time, is a lot that is released and paid for,
    whose yield is not yet known, and which serves demand from `period` + j on. A shorter list is
    filled with zeros. An array has j as its last axis, and broadcasts against `inventory`.

    With a lead time of 2 or more, releases keep the batch rules and the service level exactly, but
    are only near-optimal: at 2, small test cases cost typically 2% more, and up to 8.3%.
    """

    def __init__(self, line: Line) -> None:
        self._line, self._solved = line, Solved(line)

    @property
    def periods(self) -> int:
        """The horizon, n."""
        return len(self._line.periods)

    @property
    def lead_time(self) -> int:
        """The number of periods that a lot takes, L."""
        return self._line.lead_time

    @property
    def demand(self) -> Array:
        """The mean demand of each period."""
        return np.array([period.demand.mean for period in self._line.periods])

    @property
    def step(self) -> int:
        """The distance between the inventories that were solved; 1 if none was left out.

        With a larger step, releases still keep the batch rules and the service level exactly, but
        may cost a little more than the best.
        """
        return self._measure(self._solved.grid.step)  # type: ignore[no-any-return]

    @cached_property
    def error(self) -> float:
        """An estimate of the error that the step causes in `value`; 0 if the step is 1.

        It is a cost, and applies to the worst inventory from 0 up in period 1. At most inventories
        the error is far smaller.
        """
        solved = self._solved
        return float(self._measure(step_error(self._line, solved.grid, solved.stages[0])))

    def release(self, inventory: ArrayLike, period: int = 1, in_progress: ArrayLike = ()) -> Any:
        """Return the best release: an integer, or an array of them."""
        states, shape = self._states(inventory, period, in_progress)
        return self._measure(_shaped(self._solved.decide(states).release, shape))

    def value(self, inventory: ArrayLike, period: int = 1, in_progress: ArrayLike = ()) -> Any:
        """Return J*, the least expected cost from the start of `period`, discounted to it.

        It includes holding and shortage in the periods that no release can reach any more.
        """
        if self.lead_time > 1:
            raise ValueError(
                f"with a lead_time of {self.lead_time} the policy is near-optimal, and has no "
                "exact value: use simulate(policy, inventory, in_progress=...).cost.mean()"
            )
        states, shape = self._states(inventory, period, in_progress)
        return self._measure(_shaped(self._solved.value(states), shape))

    def floor(self, inventory: ArrayLike, period: int = 1, in_progress: ArrayLike = ()) -> Any:
        """Return the least release that keeps the batch rules and meets the service level.

        With a step above 1, and random demand or lots in progress, it may be a few steps more
        than the least.
        """
        states, shape = self._states(inventory, period, in_progress)
        return self._measure(_shaped(self._solved.decide(states).floor, shape))

    def service(
        self,
        inventory: ArrayLike,
        period: int = 1,
        in_progress: ArrayLike = (),
        *,
        release: Any = None,
        for_period: int | None = None,
    ) -> Any:
        """Return the chance of meeting demand and backlog, with the best or a given release.

        It is that of the period in which the release arrives, or else of the last one.
        `for_period` asks about an earlier period, which only stock and lots in progress can serve.
        """
        states, shape = self._states(inventory, period, in_progress)
        last = min(period + self.lead_time, self.periods)
        if for_period is not None:
            last = _checks.whole_number("for_period", for_period, period, last)
        if release is None:
            lots = self._solved.decide(states).release
        else:
            given, places = self._count("release", release), np.arange(states.stock.size)
            try:
                places, given = np.broadcast_arrays(places.reshape(shape), given)
            except ValueError:
                raise ValueError("release must be one number, or one for each inventory") from None
            states, lots, shape = states[places.ravel()], given.ravel(), given.shape
        return _shaped(self._solved.service(states.with_lot(lots, self.lead_time), last - 1), shape)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the release against inventory, with no lot in progress. Needs matplotlib."""
        periods, scale = len(self._line.deciding), float(self.demand.max()) * (self.lead_time + 1)
        return plot_policy(self.release, periods, scale, ax, whole=self._measure(1) == 1)

    def __repr__(self) -> str:
        line, periods, step = self._line, self._line.periods, self._solved.grid.step
        rows = {
            "yield": {period.good.name for period in periods},
            "service level": {
                f"{p.service_level:g}" if p.service_level else "none" for p in periods
            },
            "mean demand": {f"{self.demand.mean():.6g}"},
            "holding cost": {f"{line.holding_cost:g}"},
            "discount": {f"{line.discount:g}"},
            "batches": {f"at least {line.round_up(1):,}, in multiples of {line.multiple:,}"},
            "capacity": {f"{period.capacity:,.0f}".replace("inf", "none") for period in periods},
            "set-up": {f"cost {p.setup_cost:g}, loss {line.setup_loss:,}" for p in periods},
        }
        if line.unit_cost != 1:
            rows["unit cost"] = {f"{line.unit_cost:g}"}
        if any(period.shortage_cost for period in periods):
            rows["shortage cost"] = {f"{period.shortage_cost:g}" for period in periods}
        if line.lead_time:
            rows["lead time"] = {str(line.lead_time)}
        rows["release at inventory 0"] = {f"{self.release(0):,}"}
        if line.lead_time > 1:
            kind, accuracy = "Near-optimal", f"step of {step:,}; simulate gives the cost"
        else:
            rows["value at inventory 0"] = {f"{self.value(0):,.1f}"}
            coarse = f"step of {step:,} units, estimated error of the value {self.error:,.1f}"
            kind, accuracy = "Optimal", coarse if step > 1 else "exact"
        title = f"{kind} policy in whole lots over {self.periods} period{'s' * (self.periods > 1)}"
        shown = (
            f"  {name:<24}{texts.pop() if len(texts) == 1 else 'varies by period'}"
            for name, texts in (rows | {"accuracy": {accuracy}}).items()
        )
        return "\n".join([title, *shown])

    def _states(
        self, inventory: ArrayLike, period: int, in_progress: ArrayLike
    ) -> tuple[States, tuple[int, ...]]:
        """Check a question, and return its states in a row, with the shape that they had."""
        k = _checks.whole_number("period", period, 1, self.periods) - 1
        stock, lots = self._stock(inventory, k), self._count("in_progress", in_progress)
        most = self.lead_time + 1
        if not lots.ndim:
            raise TypeError(f"in_progress must list the lots by period of arrival, as in [{lots}]")
        if lots.shape[-1] > most:
            raise ValueError(
                f"in_progress has {lots.shape[-1]:,} entries, but a lead_time of {most - 1} allows "
                f"{most}, one for each period up to the arrival of today's release: add up the "
                "lots that arrive together, or raise lead_time"
            )
        try:
            shape = np.broadcast_shapes(stock.shape, lots.shape[:-1])
        except ValueError:
            raise ValueError("in_progress must be one list, or one for each inventory") from None
        stock, waits = np.broadcast_to(stock, shape).ravel(), tuple(range(lots.shape[-1]))
        lots = np.broadcast_to(lots, (*shape, len(waits))).reshape(stock.size, len(waits))
        for wait in waits:
            check_lot(self._line.good_of(k, wait), lots[:, wait].max(initial=0), "in_progress")
        return States(k, stock, lots, waits), shape

    # `ScaledPolicy` changes these three.

    def _count(self, name: str, quantity: ArrayLike, least: int = 0) -> Counts:
        return counts(name, quantity, least)

    def _stock(self, inventory: ArrayLike, k: int) -> Counts:
        return self._count("inventory", inventory, -MAX_COUNT)

    def _measure(self, units: Any) -> Any:
        return units


def _shaped(answers: NDArray[Any], shape: tuple[int, ...]) -> Any:
    """Return the answers in the shape of the question, and a Python number for a single state."""
    return answers.reshape(shape) if shape else answers.item()
