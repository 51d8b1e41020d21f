"""The theorems' conditions for Beta yields, in closed form and without the solver."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special


@dataclass(frozen=True)
class BetaLine:
    """A Beta(a, b) yield at a service level. `a` and `b` may be arrays of shapes.

    `left` is always the number of periods left, from 2 up. Where Assumption 1 fails the
    coefficients are NaN, and no condition is met.
    """

    a: Any
    b: Any
    service_level: float

    @cached_property
    def mean(self) -> Any:
        return self.a / (self.a + self.b)

    @cached_property
    def q(self) -> Any:
        return special.betaincinv(self.a, self.b, 1 - self.service_level)

    @cached_property
    def kappa(self) -> Any:
        """κ = γq + M(q), which equals q(1 − ρ)."""
        return self.service_level * self.q + self.partial_mean(self.q)

    @cached_property
    def rho(self) -> Any:
        return 1 - self.kappa / self.q

    @cached_property
    def peak(self) -> Any:
        """The yield at which m(u) = u f(u) is largest."""
        return self.a / (self.a + np.maximum(self.b - 1, 0))

    def m(self, z: Any) -> Any:
        """m(z) = z f(z), the slope of M."""
        logarithm = special.xlogy(self.a, z) + special.xlog1py(self.b - 1, -z)
        return np.exp(logarithm - special.betaln(self.a, self.b))

    def partial_mean(self, z: Any) -> Any:
        """M(z), for z from 0 to 1."""
        return self.mean * special.betainc(self.a + 1, self.b, z)

    def eta(self, left: int) -> Any:
        """Lemma 1's η*."""
        eta = self._cutoff(self.q)
        for _ in range(left - 2):
            conditional_mean = self.partial_mean(eta) / special.betainc(self.a, self.b, eta)
            eta = self._cutoff(conditional_mean)
        return eta

    def beta(self, left: int) -> Any:
        """Lemma 2's β."""
        beta = self._cutoff(self.kappa / (1 - self.rho ** (left - 1)))
        return np.where(self.mean > self.q, beta, np.nan)

    def straight_part_clears_floor(self, left: int) -> Any:
        """Whether the proviso of Proposition 5 holds in the period with `left` periods left."""
        width = self.eta(2) / (self.eta(2) - self.q)  # (2d − y₁)/d
        return width * (1 - self.q / self.eta(left)) <= left - 1

    def proved_convex(self, left: int) -> Any:
        """Whether Theorem A covers the unconstrained release with up to `left` periods left."""
        return self.eta(left) <= self.peak

    def proved_not_convex(self) -> Any:
        """Whether the converse of Theorem A rules out convexity with three periods left."""
        return self.beta(3) > self.peak

    def threshold_ratio(self, left: int) -> Any:
        """r(η*) of Theorem B. By its corollary there is one threshold if this is at least 1 − γ."""
        eta = self.eta(left)
        return (eta - self.q) * self.m(eta) / (self.partial_mean(eta) - self.kappa)

    def proved_one_threshold(self, left: int) -> Any:
        """Whether the corollary of Theorem B covers every period with up to `left` left."""
        return self.threshold_ratio(left) >= 1 - self.service_level

    def _cutoff(self, partial_mean: Any) -> Any:
        """The z with M(z) = `partial_mean`."""
        return special.betaincinv(self.a + 1, self.b, partial_mean / self.mean)
