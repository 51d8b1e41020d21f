"""A solved instance of the report's model, and the landmarks that the report gives its policy."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yieldbook.inside import checks
from yieldlib import Policy, limiting_coefficients

_SLICES = 2000


def check_parameters(*, periods: int = 2, service_level: float = 0.95, **positive: float) -> None:
    """Refuse, by name, a chapter's parameter that leaves nothing to draw."""
    checks.whole_number("periods", periods, 2, checks.MAX_PERIODS)
    checks.service_level(service_level)
    for name, value in positive.items():
        if checks.number(name, value) <= 0:
            raise ValueError(f"{name} must be above 0, not {value!r}")


@dataclass(frozen=True)
class Segment:
    """The inventories from `left` to `right`, to which the layout key assigns η_k^j."""

    j: int
    left: float
    right: float
    coefficient: float


@dataclass(frozen=True)
class Model:
    """A `policy` for constant demand, with the yield and service level that it was solved for.

    `yield_rate` is a frozen SciPy distribution on [0, 1].
    """

    policy: Policy
    yield_rate: Any
    service_level: float

    @property
    def n(self) -> int:
        return self.policy.periods

    @property
    def d(self) -> float:
        return float(self.policy.demand[0])

    @cached_property
    def q(self) -> float:
        return float(self.yield_rate.ppf(1 - self.service_level))

    @cached_property
    def rho(self) -> float:
        return 1 - self.service_level - self.partial_mean(self.q) / self.q

    @cached_property
    def eta(self) -> Mapping[tuple[int, int], float]:
        """The limiting coefficients, which need Assumption 1."""
        return limiting_coefficients(self.yield_rate, self.service_level, self.n)

    def partial_mean(self, z: float) -> float:
        """M(z), by quadrature."""
        return float(self.yield_rate.expect(ub=z, epsabs=1e-12, epsrel=1e-10))

    def floor(self, inventory: ArrayLike) -> Any:
        """The least release that meets the service level."""
        return np.maximum(self.d - np.asarray(inventory), 0) / self.q

    def y(self, j: int) -> float:
        """The threshold y_j of the period that has j more after it; y_0 is d."""
        return self.policy.threshold(self.n - j)

    def segments(self, k: int = 1) -> list[Segment]:
        """Row k of the layout key, from low inventory to high."""
        later = self.n - k
        edges = [self.y(j) + (later - j) * self.d for j in range(later + 1)]
        if edges != sorted(edges, reverse=True):
            raise ValueError(
                f"the intervals of the layout key overlap in period {k}: for this yield and "
                "service_level, a threshold lies more than d above the next period's"
            )
        return [Segment(j, edges[j], edges[j - 1], self.eta[k, j]) for j in range(later, 0, -1)]

    def objective(self, inventory: float, release: ArrayLike, period: int = 1) -> Any:
        """Equation (12), Q + E J*(I + UQ − d), by the midpoint rule over the yield."""
        sizes = np.asarray(release, dtype=float)
        if period == self.n:
            return sizes
        yields, weights = self._slices
        stock = inventory + sizes[..., None] * yields - self.d
        return sizes + self.policy.value(stock, period + 1) @ weights

    @cached_property
    def _slices(self) -> tuple[Any, Any]:
        """Slices of the yield that are thin both in width and in probability."""
        even = np.linspace(0, 1, _SLICES + 1)
        edges = np.union1d(even, self.yield_rate.ppf(even))
        return (edges[:-1] + edges[1:]) / 2, np.diff(self.yield_rate.cdf(edges))
