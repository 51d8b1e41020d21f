"""The accuracy that releases need, which the value's tolerance alone does not give."""

from typing import Any

import numpy as np

from .._checks import Array
from . import tuning
from .problem import Problem
from .rounding import TINY


class Detail:
    """How closely a period's value must be known for earlier releases to come out right.

    A release balances the slope of J against the price of a good unit, so an error in J moves
    it by about that error divided by the distance between the two.
    """

    def __init__(self, problem: Problem, k: int, idle_from: float) -> None:
        self._empty, self._idle_from = problem.covered(k - 1), idle_from
        self._holding = problem.holding_cost / problem.discount
        # An earlier period buys for this one only if it is cheaper than all in between.
        prices, carrying, weight = [np.inf], 0.0, 1.0
        for price in problem.prices[:k][::-1][: tuning.LOOK_BACK].tolist():
            weight /= problem.discount
            carrying += problem.holding_cost * weight
            if price * weight + carrying < prices[-1]:
                prices.append(price * weight + carrying)
        self._offsets = np.array(prices)[:, None] - problem.prices[k]
        #: Whether a good unit costs the same in this period as in the one that would buy for it.
        self.flat = prices[-1] == problem.prices[k]
        atoms, self._fineness = problem.laws[k - 1].atoms, tuning.DETAIL
        self._smooth = atoms is None
        if atoms:
            # Few atoms average little of the error away.
            count = 1 / float(atoms.probabilities @ atoms.probabilities)
            self._fineness *= min(count / tuning.SMOOTH_ATOMS, 1) ** 2

    def __call__(self, position: Array, slope: Array, binds: Any = False) -> Array:
        """Return the gap allowed beside knots with these slopes; `binds` marks the floor."""
        backlog = self._empty - position
        slope = slope - self._holding * (backlog > 0)
        distance = np.abs(slope + self._offsets).min(axis=0) + TINY
        # Only a large lot comes from deep in backlog or reaches a large stock, and it averages.
        reach = np.maximum(np.maximum(backlog, position - self._idle_from), 1.0)
        if self.flat:
            reach = np.maximum(reach, self._smooth * tuning.DEEP * backlog)
            # A tiny distance is balanced by a far tail of the yield, which is steep.
            reach *= np.maximum(np.log10(tuning.TAIL / distance), 1.0) ** 2
        elif self._smooth:
            # Where the floor binds deep in backlog, it binds in the period before too.
            reach *= np.maximum(binds * backlog / tuning.DEEP, 1.0) ** 2
        return np.asarray(self._fineness * distance * reach)
