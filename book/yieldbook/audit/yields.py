"""Mixtures of Beta yields, with moments that owe nothing to the solver."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special, stats


@dataclass(frozen=True)
class Humps:
    """A yield that mixes Beta distributions, given as rows of (weight, a, b)."""

    rows: tuple[tuple[float, float, float], ...]

    def __str__(self) -> str:
        if len(self.rows) == 1:
            return "Beta({1:g}, {2:g})".format(*self.rows[0])
        return " + ".join(f"{w:g} Beta({a:g}, {b:g})" for w, a, b in self.rows)

    @property
    def mean(self) -> float:
        return sum(w * a / (a + b) for w, a, b in self.rows)

    @property
    def spread(self) -> float:
        """The standard deviation."""
        square = sum(w * a * (a + 1) / ((a + b) * (a + b + 1)) for w, a, b in self.rows)
        return float(np.sqrt(square - self.mean**2))

    def pdf(self, u: ArrayLike) -> Any:
        u = np.asarray(u, dtype=float)
        return sum(
            w * np.exp(special.xlogy(a - 1, u) + special.xlog1py(b - 1, -u) - special.betaln(a, b))
            for w, a, b in self.rows
        )

    def cdf(self, u: ArrayLike) -> Any:
        u = np.clip(u, 0.0, 1.0)
        return sum(w * special.betainc(a, b, u) for w, a, b in self.rows)

    def partial_mean(self, u: ArrayLike) -> Any:
        """Return M(u), the integral of the yield over the lots that give at most u."""
        u = np.clip(u, 0.0, 1.0)
        return sum(w * a / (a + b) * special.betainc(a + 1, b, u) for w, a, b in self.rows)

    def quantile(self, probability: float) -> float:
        return float(optimize.brentq(lambda u: self.cdf(u) - probability, 0, 1, xtol=1e-15))

    def cutoff(self, partial_mean: float) -> float:
        """Return the η with M(η) = `partial_mean`, or 1 if that is not below the mean."""
        if partial_mean >= self.partial_mean(1.0):
            return 1.0
        return float(
            optimize.brentq(lambda u: self.partial_mean(u) - partial_mean, 0, 1, xtol=1e-15)
        )

    def distribution(self) -> Any:
        """Return the yield as the SciPy object that `solve` takes."""
        if len(self.rows) == 1:
            return stats.beta(*self.rows[0][1:])
        parts = [_beta_family()(a=a, b=b) for _, a, b in self.rows]
        return stats.Mixture(parts, weights=[w for w, _, _ in self.rows])


@cache
def _beta_family() -> Any:
    return stats.make_distribution(stats.beta)


def beta(a: float, b: float) -> Humps:
    """Return a single Beta yield."""
    return Humps(((1.0, a, b),))


#: With three periods at a service level of 0.9, the optimal release is not convex.
TWO_HUMPS = Humps(((0.3, 5, 45), (0.7, 40, 10)))
#: With three periods at 0.9, the constraint binds on two separate intervals.
THREE_HUMPS = Humps(((0.09, 11, 89), (0.87, 44, 56), (0.04, 84, 16)))
#: With three periods at 0.95, the myopic release cuts the line of Proposition 5.
RARE_GOOD_LOTS = Humps(((0.98, 2000, 2000), (0.02, 40, 2)))
#: Assumption 1 fails at 0.95.
RARE_SCRAP = Humps(((0.04, 2, 18), (0.96, 900, 100)))
#: With three periods at 0.9, the unconstrained release is not convex deep in backlog.
NARROW_BETA = beta(40, 160)
#: Two yields with a mean of 0.779. The second has the larger variance, and at 0.95 the larger q.
EVEN_SPREAD = beta(12.464, 3.536)
RARE_POOR_LOTS = Humps(((0.03, 2, 18), (0.97, 80, 20)))
