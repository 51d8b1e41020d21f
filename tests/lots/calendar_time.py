"""Lead times by enumeration of the whole state, in calendar time. It shares no code with yieldlib.

A state is a period, the stock, and a tuple of the lots that arrive 0, 1, ... L periods later.
"""

import math
from functools import cache, reduce

import numpy as np
from enumeration import Enumeration, good_units


class CalendarTime(Enumeration):
    """Takes the arguments of `solve_lots`. Periods are indexed from 0."""

    def __init__(self, yield_rate, demand, service_level, **rules):
        super().__init__(yield_rate, demand, service_level, **rules)
        self.lead, self.unit = rules.get("lead_time", 0), rules.get("unit_cost", 1)
        self.shortages = np.broadcast_to(rules.get("shortage_cost", 0), len(demand))
        self.least, self.follow = cache(self._least), cache(self._follow)

    def good(self, k, wait, size):
        return good_units(self.yields[max(k + wait - self.lead, 0)], max(size - self.loss, 0))

    def chance(self, k, stock, lots, release):
        """That no backlog is left at the end of period k + L."""
        supply = [self.good(k, wait, size) for wait, size in enumerate(lots)]
        supply = reduce(np.convolve, supply, self.good(k, self.lead, release))
        tables = self.demands[k : k + self.lead + 1]
        due = reduce(np.convolve, [[t.get(d, 0) for d in range(max(t) + 1)] for t in tables])
        reached = np.append(np.cumsum(supply[::-1])[::-1], 0)
        return reached[np.clip(np.arange(len(due)) - stock, 0, supply.size)] @ due

    def may(self, k, stock, lots, release):
        if k + self.lead >= len(self.demands):
            return release == 0
        level = (self.levels[k + self.lead] or 0) - 1e-12
        return self.allowed(release) and self.chance(k, stock, lots, release) >= level

    def paid(self, k, release):
        return self._own_cost(k, release) + (self.unit - 1) * release

    def step(self, k, stock, lots, release, later):
        """The expected cost of period k and, by `later`, of the rest."""
        lots = (*lots, *[0] * (self.lead + 1 - len(lots)))
        arrivals = [self.good(k, wait, size) for wait, size in enumerate(lots[:2])]
        if self.lead <= 1:
            arrivals[self.lead] = np.convolve(arrivals[self.lead], self.good(k, self.lead, release))
        else:
            assert not lots[-1]
        now, then = (*arrivals, np.ones(1))[:2]
        going = (0, *lots[2:-1], release) if self.lead > 1 else ()
        cost = self.paid(k, release)
        for d, p in self.demands[k].items():
            for g in np.flatnonzero(now):
                left = stock + int(g) - d
                rest = sum(q * later(k + 1, left + h, going) for h, q in enumerate(then) if q)
                own = self.holding * max(left, 0) + self.shortages[k] * max(-left, 0)
                cost += p * now[g] * (own + self.discount * rest)
        return cost

    def _least(self, k, stock, lots):
        if k == len(self.demands):
            return 0.0
        if k + self.lead >= len(self.demands):
            return self.step(k, stock, lots, 0, self.least)
        best, release = math.inf, 0
        while self.paid(k, release) < best:  # no other cost is negative
            if self.may(k, stock, lots, release):
                best = min(best, self.step(k, stock, lots, release, self.least))
            release += 1
        return best

    def _follow(self, policy, k, stock, lots):
        """The exact cost of a policy."""
        if k == len(self.demands):
            return 0.0
        release = policy.release(stock, k + 1, in_progress=lots)
        return self.step(k, stock, lots, release, lambda *state: self.follow(policy, *state))
