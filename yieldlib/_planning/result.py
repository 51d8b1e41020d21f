"""What `plan` returns for one product."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._checks import Array
from .lookup import lookup, whole_units

if TYPE_CHECKING:
    from .backtest import Backtest
    from .fit import Fit
    from .reading.lots import History


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Today's release, the policy behind it, and the evidence for trusting it.

    Every field of ``yieldlib plan --json`` is an attribute. Printing a plan gives the command's
    report.
    """

    release: float
    """The quantity to release today."""
    value: float
    """The expected cost of the whole schedule, where releasing a unit costs 1."""
    demand: tuple[float, ...]
    """The demand of each period, as it was read."""
    service_level: float
    """The probability of meeting each period's demand and backlog."""
    inventory: float
    """The good units in stock today."""
    holding_cost: float
    """The cost of a unit left at the end of a period."""
    policy: Any
    """The release for every period and inventory. `simulate` takes it."""
    warnings: tuple[str, ...]
    """Every doubt about the input or the model, in sentences."""
    _history: "History"
    _fit: "Fit"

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
        """The model of the yield; "constant" if a Beta was asked for and the yield is certain."""
        return self._fit.method

    @property
    def floor(self) -> float:
        """The yield that the next lot reaches at the service level, q."""
        return self._fit.floor

    @property
    def lots_below_floor(self) -> int:
        """How many past lots yielded less than the floor."""
        return int((self.yields < self.floor).sum())

    @property
    def lookup(self) -> dict[str, list[Any]]:
        """Round values of "inventory", and the "release" at each: one list a period, from 2."""
        inventories, releases = self._lookup
        return {"inventory": inventories.tolist(), "release": releases.tolist()}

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
        """How those columns were read: "percent", "fraction", "ppm" or "quantities"."""
        return self._history.unit

    @property
    def skipped(self) -> dict[str, list[int]]:
        """The numbers of the rows that were left out, by reason."""
        return {reason: list(rows) for reason, rows in self._history.skipped.items()}

    def backtest(self, fit: str | None = None, *, window: int | None = None) -> "Backtest":
        """Replay the history: set each lot's floor from earlier lots alone, and see if it held.

        Parameters
        ----------
        fit
            Another fit to try in place of the plan's own.
        window
            Use only this many of the latest lots for each floor.
        """
        from .backtest import backtest

        own = "beta" if self.fit == "constant" else self.fit
        return backtest(self.yields, self.service_level, fit or own, window=window)

    def __repr__(self) -> str:
        from .report import as_text

        return as_text(self)

    @cached_property
    def _lookup(self) -> tuple[Array, Array]:
        return lookup(self.policy, self.demand, self.inventory, self.yields.mean(), self.floor)
