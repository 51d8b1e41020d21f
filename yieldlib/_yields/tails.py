"""Partial moments of a bounded random variable V, with relative precision in its lower tail.

The upper tail of a yield U is the lower tail of V = -U, so one kind of object serves both.
"""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._checks import Array

EPS = float(np.finfo(np.float64).eps)


class Tail(ABC):
    """The lower tail of V, which lies from `low` to `high`."""

    def __init__(self, low: float, high: float) -> None:
        self.low, self.high = low, high

    @abstractmethod
    def moments(self, at: Array) -> Array:
        """Return P(V ≤ z), E[V; V ≤ z] and two errors, along a new last axis.

        The moments give E(z - V)⁺ = z·P - E[V; V ≤ z]. The errors say how far the truth may
        lie below and above that.
        """

    @cached_property
    def whole(self) -> Array:
        """Return the `moments` of the whole range."""
        return self.moments(np.array(np.inf))

    def shortfall(self, at: Any) -> Any:
        """Return E(at - V)⁺, for a number or an array."""
        moments = self.moments(np.asarray(at))
        return at * moments[..., 0] - moments[..., 1]


@lru_cache(maxsize=4)  # both tails of two yields: a table for each period would fill the memory
def tabulated(tail: Tail, cells: int) -> tuple[Array, Array, float]:
    """Return `moments` on an even grid, with one more point beyond each end of the range.

    Using the nearest row replaces the convex E(z - V)⁺ with a tangent, which can only fall
    short, and half-way to a neighbour by at most half of what it does there.
    """
    step = (tail.high - tail.low) / cells
    grid = tail.low + step * np.arange(-1.0, cells + 2)
    rows = tail.moments(grid)
    mass = np.abs(np.diff(rows[:, 0]))
    ahead = np.clip(grid[1:] * mass - np.diff(rows[:, 1]), 0.0, step * mass)
    rows[1:-1, 3] += np.maximum(ahead[1:], (step * mass - ahead)[:-1]) / 2
    bare = np.column_stack([rows[:, 0], rows[:, 1] + rows[:, 2]])
    return rows, bare, float((rows[:, 2] + rows[:, 3]).max())


class DiscreteTail(Tail):
    """Running sums over atoms in rising order."""

    def __init__(self, values: Array, probabilities: Array) -> None:
        super().__init__(float(values[0]), float(values[-1]))
        self._values = values
        self._sums = np.zeros((values.size + 1, 4))
        self._sums[1:, 0] = _running_sum(probabilities)
        self._sums[1:, 1] = _running_sum(probabilities * values)

    def moments(self, at: Array) -> Array:
        return self._sums.take(self._values.searchsorted(at, side="right"), axis=0)


def _running_sum(terms: Array) -> Array:
    """Return cumulative sums that do not drift over a million terms.

    Each term is split into a multiple of the total's last place, and these add up with no
    rounding at all, and a remainder that is too small for its own rounding to matter.
    """
    place = np.spacing(2 * np.abs(terms).sum())
    whole = np.round(terms / place) * place
    return np.asarray(whole.cumsum() + (terms - whole).cumsum())
