"""Good units under a yield of `solve`: G = ⌊U·n⌋."""

from typing import Any

import numpy as np

from .._checks import Array
from .._yields.laws import as_law, describe
from .good import GROUPS, NEGLIGIBLE, Counts, Good, grouped, passing

# In floating point 0.29 × 100 is 28.999999999999996, which must count as 29.
NUDGE, RELATIVE_NUDGE = 1e-9, 1 + 1e-15


def whole(quantity: Array) -> Counts:
    """Round down, but not for a rounding error."""
    return np.floor(quantity * RELATIVE_NUDGE + NUDGE).astype(np.int64)


def _needed(counts: Counts) -> Array:
    """Return the least quantities that `whole` turns into these counts."""
    return (counts - NUDGE) / RELATIVE_NUDGE


class Proportional(Good):
    """One share U of the whole lot is good."""

    def __init__(self, source: Any) -> None:
        self.law = as_law(source)
        self.name, self.mean = describe(source), self.law.mean
        self.certain = bool(self.law.atoms and self.law.atoms.values.size == 1)
        self.lost = float(self.law.lower.moments(np.array(0.0))[0])
        shares = np.linspace(self.law.lower.low, self.law.lower.high, GROUPS)
        reached = self._reached(shares[1:-1])
        self._low = shares[np.sum(reached >= 1 - NEGLIGIBLE)]
        self._high = shares[1 + np.sum(reached > NEGLIGIBLE)]

    def assured(self, service_level: float) -> float:
        return self.law.assured(service_level)

    def at_least(self, counts: Counts, at_risk: int | Counts) -> Array:
        needed = _needed(counts) if self.law.atoms else counts
        reached = self._reached(needed / np.maximum(at_risk, 1))
        return np.where(counts <= 0, 1.0, reached * (at_risk > 0))

    def least_lots(self, counts: Counts, service_level: float) -> Counts:
        lots = np.ceil(_needed(counts) / self.assured(service_level)).clip(0).astype(np.int64)
        # Where a density is steep, q rounded to a float may be reached too seldom.
        return lots + (self.at_least(counts, lots) < passing(service_level))

    def outcomes(self, at_risk: int, step: int, cells: int, exact: bool) -> tuple[Any, Array]:
        atoms = self.law.atoms
        if atoms and atoms.values.size <= GROUPS:
            return whole(atoms.values * at_risk), atoms.probabilities
        first, last = int(self._low * at_risk), int(self._high * at_risk) + 1
        return grouped(first, last, step, cells, lambda counts: self.at_least(counts, at_risk))

    def sample(self, rng: np.random.Generator, at_risk: Counts) -> Counts:
        return whole(self.law.sample(rng, at_risk.size) * at_risk)

    def _reached(self, shares: Array) -> Array:
        """Return P(U ≥ u)."""
        if self.law.atoms:
            return 1 - self.law.lower.moments(np.nextafter(shares, -np.inf))[..., 0]
        return np.asarray(1 - self.law.cdf(shares))  # type: ignore[attr-defined]
