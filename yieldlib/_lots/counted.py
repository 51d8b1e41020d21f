"""Good units under a `Binomial` yield."""

import math
from typing import Any

import numpy as np
from scipy import special

from .._checks import Array
from .._yields.binomial import Binomial
from .good import NEGLIGIBLE, Counts, Good, grouped, passing

WIDE = 5_000  # with a step, the costs of a G with more likely values come from a Beta like it
# Tuning: neither changes a result.
LONGEST_WALK = 100_000  # for larger lots with a fixed chance, SciPy's quantile is quicker
AT_ONCE = 1_000_000  # chances that are computed in one array


class Counted(Good):
    """Units are good one by one, with a chance that is fixed or drawn from Beta(a, b).

    Both are one urn: after g good units and f failures, the next is good with the odds
    (a + growth·g) : (b + growth·f). A Beta has growth 1. A fixed p has odds p : 1 − p and growth 0.
    """

    def __init__(self, source: Binomial) -> None:
        self.name, self.mean = repr(source), source.mean()
        self.a, self.b = source._shape or (self.mean, 1 - self.mean)
        self.growth = 1 if source._shape else 0
        self._low = self._high = self.mean  # the range of p
        if self.growth:
            self._low = float(special.betaincinv(self.a, self.b, NEGLIGIBLE))
            self._high = float(1 - special.betaincinv(self.b, self.a, NEGLIGIBLE))
        self._walks: dict[float, Counts] = {}

    def assured(self, service_level: float) -> float:
        if self.growth:
            return float(special.betaincinv(self.a, self.b, 1 - service_level))
        return self.mean

    def at_least(self, counts: Counts, at_risk: int) -> Array:
        values, chances = self._distributions(np.array([at_risk]))
        reached = np.append(np.cumsum(chances[0, ::-1])[::-1], 0.0)
        return np.asarray(reached[np.searchsorted(values, counts)])

    def least_lots(self, counts: Counts, service_level: float) -> Counts:
        most = int(counts.max(initial=0))
        if not self.growth and most / self.mean > LONGEST_WALK:
            from scipy.stats import nbinom  # slow to import

            failures = nbinom.ppf(passing(service_level), counts.clip(1), self.mean)
            return np.where(counts > 0, counts + failures.astype(np.int64), 0)
        if most >= len(self._walks.get(service_level, ())):
            self._walks[service_level] = self._walk(most, passing(service_level))
        return self._walks[service_level][counts]

    def outcomes(self, at_risk: int, step: int, cells: int, exact: bool) -> tuple[Any, Array]:
        first, last = self._span(at_risk, at_risk)
        reached = self.at_least if exact or last - first < WIDE else self._nearly_at_least
        return grouped(first, last, step, cells, lambda counts: reached(counts, at_risk))

    def table(
        self, lots: Counts, step: int, cells: int, round_down: bool
    ) -> tuple[Array, int, Array]:
        first, last = self._span(int(lots[0]), int(lots[-1]))
        means = self.mean * lots.astype(np.float64)
        if step > 1 or lots.size * (last - first) > AT_ONCE:
            return means, *super().table(lots, step, cells, round_down)[1:]
        values, chances = self._distributions(lots)  # the same, for all lots at once
        likely = np.flatnonzero(chances.max(axis=0) > NEGLIGIBLE / values.size)
        kept = chances[:, likely[0] : likely[-1] + 1]
        first = int(values[likely[0]])
        return means, first, kept[:, : max(cells - first, 0)].copy()

    def sample(self, rng: np.random.Generator, at_risk: Counts) -> Counts:
        chance = rng.beta(self.a, self.b, at_risk.size) if self.growth else self.mean
        # How many numbers `binomial` draws depends on the lots, so it has a stream of its own.
        return np.asarray(rng.spawn(1)[0].binomial(at_risk, chance))

    def _span(self, least: int, most: int) -> tuple[int, int]:
        """Return the first and last likely value of G, in lots of `least` to `most` units."""
        first = math.floor(self._low * least - _stray(least, self._low))
        last = math.ceil(self._high * most + _stray(most, self._high))
        return max(first, 0), min(last, most)

    def _nearly_at_least(self, counts: Counts, at_risk: int) -> Array:
        """Return P(G ≥ m) as if G/n were a Beta of the same mean and variance."""
        size = (at_risk - 1) * (self.a + self.b) / (self.a + self.b + self.growth * at_risk)
        failing = 1 - (counts - 0.5) / at_risk
        return np.asarray(special.betainc(size * (1 - self.mean), size * self.mean, failing))

    def _distributions(self, lots: Counts) -> tuple[Counts, Array]:
        """Return the likely values of G in these rising lots, and a row of chances for each lot."""
        first, last = self._span(int(lots[0]), int(lots[-1]))
        good = np.arange(first, last, dtype=np.float64)
        failed = np.maximum(lots[:, None] - good, 1)
        # P(G = g + 1) / P(G = g). Factorials of large lots would lose digits.
        ratios = failed * ((self.a + self.growth * good) / (good + 1))
        ratios /= self.b + (failed - 1) if self.growth else self.b
        logs = np.zeros((lots.size, good.size + 1))
        np.cumsum(np.log(ratios), axis=1, out=logs[:, 1:])
        values = np.arange(first, last + 1)
        logs[values > lots[:, None]] = -np.inf
        chances = np.exp(logs - logs.max(axis=1, keepdims=True))
        return values, chances / chances.sum(axis=1, keepdims=True)

    def _walk(self, most: int, level: float) -> Counts:
        """Return the least lots for 0 to `most` good units, adding one unit at a time."""
        a, b, growth = self.a, self.b, self.growth
        lots = np.zeros(most + 1, dtype=np.int64)
        n, reached, one_short = 0, 0.0, 1.0  # P(G ≥ m) and P(G = m − 1) in a lot of n
        for m in range(1, most + 1):
            while reached < level:
                failed = n - (m - 1)
                urn = a + b + growth * n
                reached += one_short * (a + growth * (m - 1)) / urn
                one_short *= (n + 1) / (failed + 1) * (b + growth * failed) / urn
                n += 1
            lots[m] = n
            one_short *= (n - m + 1) / m * (a + growth * (m - 1)) / (b + growth * (n - m))
            reached -= one_short
        return lots


def _stray(at_risk: int, chance: float) -> float:
    """Return how far a binomial count can stray from its mean, by Bernstein's inequality."""
    odds = -math.log(NEGLIGIBLE)
    return odds / 3 + math.sqrt(odds**2 / 9 + 2 * odds * at_risk * chance * (1 - chance))
