"""A whole-unit policy, seen in the planner's own quantities."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .counts import counts
from .good import Counts
from .policy import LotPolicy

_ROUNDING = 1e-15  # relative; in floating point, 0.29 holds only 28.999999999999996 hundredths


class ScaledPolicy(LotPolicy):
    """A policy that was solved in multiples of `unit`. Quantities are rounded down to them.

    `backlog` is the units of a deep backlog that were added to the demand of period 1.
    """

    def __init__(self, counted: LotPolicy, unit: Fraction, backlog: int) -> None:
        self._line, self._solved = counted._line, counted._solved
        self._counted, self._unit, self._backlog = counted, unit, backlog

    @property
    def demand(self) -> Array:
        first = np.arange(self.periods) == 0
        return np.asarray(self._measure(self._counted.demand - self._backlog * first))

    def __repr__(self) -> str:
        moved = f", with a backlog of {self._backlog:,} in period 1's demand" * (self._backlog > 0)
        return f"Counted in units of {float(self._unit):g}{moved}:\n{self._counted!r}"

    def _count(self, name: str, quantity: ArrayLike, least: int = 0) -> Counts:
        units = _checks.numbers_in(name, quantity) / float(self._unit)
        return counts(name, np.floor(units + _ROUNDING * np.abs(units)), least)

    def _stock(self, inventory: ArrayLike, k: int) -> Counts:
        return super()._stock(inventory, k) + self._backlog * (k == 0)

    def _measure(self, units: Any) -> Any:
        # Dividing last gives 0.3 for three tenths.
        return units * float(self._unit.numerator) / float(self._unit.denominator)
