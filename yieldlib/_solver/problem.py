"""A checked problem, in the solver's units and coordinates.

Quantities are in units of mean demand. The state is the *position*: inventory less all
remaining demand. A release moves it from y to y + U·Q, and demand does not move it. The
solver works with the *excess* X(y) = J(y) + y/μ, what is spent beyond the mean cost of the
missing good units, because that keeps its relative precision where J is nearly straight.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._yields.laws import Law, as_law
from .._yields.tails import EPS
from .rounding import SAME_MEAN


@dataclass(frozen=True)
class Problem:
    """The data of all periods, indexed from 0."""

    laws: tuple[Law, ...]
    demand: Array  # in the user's units
    service_levels: tuple[float, ...]
    assured: tuple[float, ...]  # q
    holding_cost: float
    discount: float
    tolerance: float
    unit: float  # mean demand, or 1 if there is none
    remaining: Array  # demand from each period on, in the user's units, and then 0
    prices: Array  # 1/μ, and then 0

    @classmethod
    def checked(
        cls,
        yield_rate: Any,
        demand: Any,
        service_level: Any,
        holding_cost: Any,
        discount: Any,
        tolerance: Any,
    ) -> "Problem":
        """Check the arguments of `solve`."""
        needs = _checks.demand(demand)
        levels = tuple(
            _checks.service_level(level)
            for level in _checks.per_period("service_level", service_level, needs.size)
        )
        holding, factor = _checks.costs(holding_cost, discount)
        width = _checks.tolerance(tolerance)
        yields = _checks.per_period("yield_rate", yield_rate, needs.size)
        distinct = {key: as_law(given) for key, given in {id(y): y for y in yields}.items()}
        laws = tuple(distinct[id(given)] for given in yields)
        assured = tuple(law.assured(level) for law, level in zip(laws, levels, strict=True))
        remaining = np.append(np.cumsum(needs[::-1])[::-1], 0.0)
        prices = np.append([1 / law.mean for law in laws], 0.0)
        # Means that differ by rounding alone must not make one period look cheaper.
        for k in range(needs.size - 1, 0, -1):
            if abs(prices[k - 1] - prices[k]) < SAME_MEAN * prices[k]:
                prices[k - 1] = prices[k]
        unit = float(needs.mean()) or 1.0
        return cls(laws, needs, levels, assured, holding, factor, width, unit, remaining, prices)

    @cached_property
    def carried(self) -> list[float]:
        """ρ: the share of a shortfall that the least release leaves open, on average."""
        pairs = list(zip(self.laws, self.assured, strict=True))
        distinct = {(law, q): float(law.lower.shortfall(q)) / q for law, q in set(pairs)}
        return [distinct[pair] for pair in pairs]

    @cached_property
    def discrete(self) -> bool:
        """Whether any period's yield has atoms."""
        return any(law.atoms for law in self.laws)

    @cached_property
    def scenarios(self) -> list[float]:
        """The number of ways in which yields can take each period to the last."""
        counts = [1.0]
        for law in self.laws[-2::-1]:
            counts.append(counts[-1] * (law.atoms.values.size if law.atoms else np.inf))
        return counts[::-1]

    @cached_property
    def eager(self) -> bool:
        """Whether ties go to the largest release: they do if waiting to the end costs more."""
        return self.laws[-1].mean > self.assured[-1] * (1 + SAME_MEAN)

    def repeats(self, k: int) -> bool:
        """Say whether period k has the same data as the one after it."""
        data = self.laws, self.assured, self.demand
        return k + 1 < self.demand.size and all(column[k] == column[k + 1] for column in data)

    def position(self, k: int, inventory: Array) -> Array:
        """Convert an inventory at the start of period k."""
        return np.asarray((inventory - self.remaining[k]) / self.unit)

    def covered(self, k: int) -> float:
        """Return the position at which inventory just covers the demand of period k."""
        return -float(self.remaining[k + 1]) / self.unit

    def scale(self, k: int) -> float:
        """Return the width of the range of positions in which period k has its features."""
        return max(float(self.remaining[k]) / self.unit, 1.0)

    def floor(self, k: int, inventory: Array) -> Array:
        """Return the least release that meets the service level, in the user's units."""
        demand, assured = self.demand[k], self.assured[k]
        least = np.maximum(demand - inventory, 0.0) / assured
        # A lot that yields exactly q must meet demand in floating point too.
        short = inventory + assured * least < demand
        return np.asarray(np.where(short, least * (1 + 2 * EPS), least))
