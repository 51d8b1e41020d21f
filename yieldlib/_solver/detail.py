"""The accuracy that releases need, which the value's tolerance alone does not give."""

import numpy as np

from .._checks import Array
from .problem import Problem


class Detail:
    """How closely a period's value must be known for earlier releases to come out right.

    A release balances the slope of J against the price of a good unit, so an error in J moves
    it by about that error divided by the distance between the two.
    """

    def __init__(self, problem: Problem, k: int, idle_from: float) -> None:
        self._idle_from, self._empty = idle_from, problem.covered(k - 1)
        self._backlog_shift = problem.holding_cost / problem.discount
        # An earlier period buys for this one only if it is cheaper than all in between.
        prices: list[float] = []
        carrying, weight = 0.0, 1.0
        for j in range(k - 1, max(k - 53, -1), -1):
            weight /= problem.discount
            carrying += problem.holding_cost * weight
            price = problem.prices[j] * weight + carrying
            if not prices or price < prices[-1]:
                prices.append(price)
            if len(prices) == 8 or weight > 1e6:
                break
        self._offsets = np.array(prices) - problem.prices[k]
        self._flat = self._offsets.size == 1 and self._offsets[0] == 0
        # Few atoms average little of the error away.
        atoms = problem.laws[k - 1].atoms
        smooth = min(1.0, 0.01 / float(np.sum(atoms.probabilities**2))) if atoms else 1.0
        self._fineness = 1e-5 * smooth**2

    def __call__(self, position: Array, slope: Array, release: Array) -> Array:
        if not self._offsets.size:
            return np.full(position.size, np.inf)
        slope = slope - self._backlog_shift * (position < self._empty)
        distance = np.abs(slope + self._offsets[:, None]).min(axis=0) + 1e-250
        reach = np.maximum(np.maximum(self._empty - position, position - self._idle_from), 1.0)
        if self._flat:
            # A tiny distance is balanced by a far tail of the yield, which is steep.
            reach = np.maximum(reach, release) * np.maximum(-np.log10(distance) - 2, 1.0) ** 2
        return np.asarray(self._fineness * distance * reach)
