"""A whole-unit policy, seen in the planner's own quantities."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .._plots import plot_policy
from .policy import LotPolicy

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROUNDING = 1e-15  # relative; in floating point, 0.29 holds only 28.999999999999996 hundredths


class ScaledPolicy(LotPolicy):
    """A policy that was solved in multiples of `unit`. Inventories are rounded down to them.

    `backlog` is the units of a deep backlog that were added to the demand of period 1.
    """

    def __init__(self, counted: LotPolicy, unit: Fraction, backlog: int) -> None:
        self._counted, self._unit, self._backlog = counted, unit, backlog

    @property
    def periods(self) -> int:
        return self._counted.periods

    @property
    def demand(self) -> Array:
        first = np.arange(self.periods) == 0
        return np.asarray(self._measure(self._counted.demand - self._backlog * first))

    @property
    def step(self) -> Any:
        return self._measure(self._counted.step)

    @property
    def error(self) -> float:
        return float(self._measure(self._counted.error))

    def release(self, inventory: ArrayLike, period: int = 1) -> Any:
        return self._measure(self._counted.release(self._stock(inventory, period), period))

    def value(self, inventory: ArrayLike, period: int = 1) -> Any:
        return self._measure(self._counted.value(self._stock(inventory, period), period))

    def floor(self, inventory: ArrayLike, period: int = 1) -> Any:
        return self._measure(self._counted.floor(self._stock(inventory, period), period))

    def service(self, inventory: ArrayLike, period: int = 1, *, release: Any = None) -> Any:
        units = None if release is None else self._count("release", release)
        return self._counted.service(self._stock(inventory, period), period, release=units)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        return plot_policy(self.release, self.periods, float(self.demand.max()), ax)

    def __repr__(self) -> str:
        moved = f", with a backlog of {self._backlog:,} in period 1's demand" * (self._backlog > 0)
        return f"Counted in units of {float(self._unit):g}{moved}:\n{self._counted!r}"

    def _play(
        self, k: int, inventory: Array, release: Array, rng: np.random.Generator
    ) -> tuple[Any, dict[str, Array], Any]:
        stock, units = self._stock(inventory, k + 1), self._count("release", release)
        left, costs, overtime = self._counted._play(k, stock, units, rng)
        return self._measure(left), {kind: self._measure(c) for kind, c in costs.items()}, overtime

    def _count(self, name: str, quantity: ArrayLike) -> Array:
        units = _checks.numbers_in(name, quantity) / float(self._unit)
        return np.asarray(np.floor(units + _ROUNDING * np.abs(units)))

    def _stock(self, inventory: ArrayLike, period: int) -> Array:
        return self._count("inventory", inventory) + self._backlog * (period == 1)

    def _measure(self, units: Any) -> Any:
        # Dividing last gives 0.3 for three tenths.
        return units * float(self._unit.numerator) / float(self._unit.denominator)
