"""The whole-unit model by plain enumeration. It shares no code with `solve_lots`."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
from scipy import stats

import yieldlib as yl


@cache
def good_units(yield_rate, n):
    """P(G = 0), P(G = 1), ... for n units at risk."""
    if n == 0:
        return np.ones(1)
    if isinstance(yield_rate, yl.Binomial):
        p = yield_rate.chance
        if isinstance(p, float):
            return stats.binom.pmf(np.arange(n + 1), n, p)
        return stats.betabinom.pmf(np.arange(n + 1), n, *p.args)
    if isinstance(yield_rate, yl.Empirical):
        chances = Counter()
        for share, chance in zip(yield_rate.values, yield_rate.probabilities, strict=True):
            chances[math.floor(Fraction(str(share)) * n)] += chance
        return np.array([chances[g] for g in range(max(chances) + 1)])
    return np.diff(yield_rate.cdf(np.arange(int(yield_rate.support()[1] * n) + 2) / n))


class Enumeration:
    """Takes the arguments of `solve_lots`. Periods are indexed from 0."""

    def __init__(self, yield_rate, demand, service_level, **rules):
        def each(given):
            return given if isinstance(given, list) else [given] * len(demand)

        self.yields, self.levels = each(yield_rate), each(service_level)
        self.demands = [{d: 1.0} if isinstance(d, int) else self._table(d) for d in demand]
        self.capacities = each(rules.get("capacity"))
        self.setups = each(rules.get("setup_cost", 0))
        self.holding, self.discount = rules.get("holding_cost", 0), rules.get("discount", 1)
        self.minimum, self.multiple = rules.get("minimum", 0), rules.get("multiple", 1)
        self.overtime, self.loss = rules.get("overtime_cost", 100), rules.get("setup_loss", 0)
        self._heights = cache(self._heights)
        self.best, self._after, self._met = cache(self._best), cache(self._after), cache(self._met)

    @staticmethod
    def _table(demand):
        return {d: p for d, p in enumerate(demand.pmf(np.arange(200))) if p > 1e-17}

    def allowed(self, release):
        return release == 0 or (release >= self.minimum and release % self.multiple == 0)

    def service(self, k, inventory, release):
        return self._expect(self._met, k, inventory, release)

    def feasible(self, k, inventory, release):
        level = self.levels[k] - 1e-12
        return self.allowed(release) and self.service(k, inventory, release) >= level

    def cost(self, k, inventory, release):
        return self._own_cost(k, release) + self._expect(self._after, k, inventory, release)

    def _best(self, k, inventory):
        """The least cost and the smallest release that has it."""
        if k == len(self.demands):
            return 0.0, 0
        best, release = (math.inf, None), 0
        while self._own_cost(k, release) < best[0]:  # no other cost is negative
            if self.feasible(k, inventory, release):
                cost = self.cost(k, inventory, release)
                best = (cost, release) if cost < best[0] * (1 - 1e-12) else best
            release += 1
        return best

    def _own_cost(self, k, release):
        over = 0 if self.capacities[k] is None else max(release - self.capacities[k], 0)
        return release + self.setups[k] * (release > 0) + self.overtime * over

    def _expect(self, function, k, inventory, release):
        chances = good_units(self.yields[k], max(release - self.loss, 0))
        size = 16 * (chances.size // 16 + 1)  # so that neighbouring releases share one array
        return chances @ self._heights(function, k, inventory, size)[: chances.size]

    def _heights(self, function, k, inventory, size):
        return np.array([function(k, inventory + g) for g in range(size)])

    def _met(self, k, stock):
        return sum(p for d, p in self.demands[k].items() if d <= stock)

    def _after(self, k, stock):
        return sum(
            p * (self.holding * max(stock - d, 0) + self.discount * self.best(k + 1, stock - d)[0])
            for d, p in self.demands[k].items()
        )
