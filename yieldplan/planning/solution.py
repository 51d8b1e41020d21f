"""The answer for one product."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from ..checks import choice
from ..fits import METHODS, Fit
from ..fits.backtest import Backtest, backtest
from ..options import Options
from ..plots import plot_plan
from ..plumbing import Array
from ..reading.lots import History
from .batches.solving import Batches
from .outlook import Outlook, whole_units

if TYPE_CHECKING:
    from matplotlib.axes import Axes


FEWEST_TESTED = 10  # lots, for a backtest to be worth a line of the printed plan


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """All that a `Plan` knows, which is what `output` puts into words."""

    release: float
    """The quantity to release today."""
    needed: float
    """The least release that meets the service level. The rest of `release` builds ahead."""
    value: float
    """The expected cost of the whole schedule, where releasing a unit costs 1. With a lead time
    of 2 or more, it is simulated, and the plan is near-optimal."""
    demand: tuple[float, ...]
    """The demand of each period, as it was read."""
    service_level: float
    """The probability of meeting each period's demand and backlog."""
    inventory: float
    """The good units in stock today."""
    in_progress: tuple[float, ...]
    """The lots in progress that were counted, by the period whose demand they first serve."""
    holding_cost: float
    """The cost of a unit left at the end of a period."""
    policy: Any
    """The release for every period and inventory. `simulate` takes it."""
    warnings: tuple[str, ...]
    """Every doubt about the input or the model, in sentences."""
    _history: History
    _options: Options
    _fit: Fit
    _batches: Batches | None
    _outlook: Outlook
    _urgent: int  # how many of the warnings come before all else

    @property
    def lead_time(self) -> int:
        """The number of periods that a lot takes. Today's release is for period 1 + `lead_time`."""
        return self._options.pipeline.lead_time

    @property
    def schedule(self) -> dict[str, list[float]]:
        """By period, the "demand", and the simulated "release", closing "stock" and "service"."""
        seen = self._outlook
        means = {"release": seen.release, "stock": seen.stock, "service": seen.service}
        return {"demand": list(self.demand), **{name: v.tolist() for name, v in means.items()}}

    @property
    def release_units(self) -> int:
        """Today's release, rounded up to a whole number."""
        return whole_units(self.release)

    @property
    def yields(self) -> Array:
        """The yields of the past lots as fractions, oldest first."""
        return self._history.yields

    @property
    def lots(self) -> int:
        """The number of past lots used."""
        return len(self.yields)

    @property
    def fit(self) -> str:
        """The model of the yield. It is "constant" where a stated yield or a Beta has no spread."""
        return self._fit.method

    @property
    def floor(self) -> float:
        """The planning yield q, which today's lot reaches at the service level."""
        loss = self._batches and self._batches.rules.setup_loss
        return self._fit.floor_at(round(self.release - (loss or 0)))

    @property
    def lots_below_floor(self) -> int:
        """How many past lots yielded less than the planning yield."""
        return int((self.yields < self.floor).sum())

    @property
    def lookup(self) -> dict[str, list[Any]]:
        """Round values of "inventory", and in "release" a list for each period from the second."""
        seen = self._outlook
        return {"inventory": seen.inventories.tolist(), "release": seen.releases.tolist()}

    @property
    def sheet(self) -> str | None:
        """The workbook's sheet that held the lots."""
        return self._history.sheet

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns that gave the yields."""
        return self._history.columns

    @property
    def unit(self) -> str | None:
        """How those columns were read, such as "percent", "ppm" or "quantities"."""
        return self._history.unit or None

    @property
    def roles(self) -> dict[str, tuple[str, ...]]:
        """The names of the columns that were used, by what they were taken to mean."""
        return dict(self._history.roles)

    @property
    def ignored(self) -> tuple[str, ...]:
        """The names of the other columns."""
        return self._history.ignored

    @property
    def skipped(self) -> dict[str, list[int]]:
        """The numbers of the rows that were left out, by reason."""
        return {reason: list(rows) for reason, rows in self._history.skipped.items()}

    @property
    def backtest_lots(self) -> int:
        """How many lots `backtest` tests; 0 where there are fewer than 10."""
        return len(self._test.lots) if self._test else 0

    @property
    def backtest_service(self) -> float | None:
        """The share of those lots that reached the planning yield which the earlier ones gave."""
        return self._test.service if self._test else None

    @property
    def capacity_service(self) -> float | None:
        """The service that today's capacity reaches, if it is below the level; otherwise None."""
        return self._batches.capacity_service if self._batches else None

    @property
    def counted_in(self) -> float | None:
        """The unit of a plan in whole lots, 1 for pieces. None under the report's model."""
        return self._batches.unit if self._batches else None

    @property
    def step(self) -> float | None:
        """The coarser step of inventory at which a large plan in whole lots was solved, or None."""
        return float(self.policy.step) if self._batches and self._batches.coarse else None

    @property
    def step_error(self) -> float | None:
        """An estimate of the error that this step causes in `value`."""
        return self._batches.step_error if self._batches else None

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the policy with a dot at today's release, and return the axes. Needs matplotlib."""
        today, whole = (self.inventory, self.release), self.counted_in == 1
        periods, scale = len(self.demand) - self.lead_time, max(self.demand) * (self.lead_time + 1)
        release = self.policy.release
        if self.in_progress:
            release = partial(release, in_progress=self.in_progress)
            periods = 1  # Later periods have other lots in progress.
        return plot_plan(release, periods, scale, today, ax, whole=whole)

    def backtest(self, fit: str | None = None, *, window: int | None = None) -> Backtest:
        """Replay the history: did each lot reach the planning yield that earlier lots gave?

        Parameters
        ----------
        fit
            Another fit to try in place of the plan's own.
        window
            Use only this many of the latest lots for each planning yield.
        """
        if not self.lots:
            raise ValueError("A backtest needs a history of lots, and this yield was stated.")
        lots, method = self._history, choice("fit", fit, METHODS) or self._options.fit
        released, good, level = lots.released, lots.good, self.service_level
        return backtest(lots.yields, level, method, released=released, good=good, window=window)

    @cached_property
    def _test(self) -> Backtest | None:
        test = self.backtest() if self.lots else None
        return test if test and len(test.lots) >= FEWEST_TESTED else None
