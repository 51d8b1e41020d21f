"""Partial moments of a bounded random variable V, with relative precision in its lower tail.

The upper tail of a yield U is the lower tail of V = -U, so one kind of object serves both.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.interpolate import PPoly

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


DEGREE = 10
MAX_PANELS = 20_000
_NODES = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, DEGREE)).T
_TO_POWERS = np.array(
    [
        np.pad(Chebyshev.basis(i, [0, 1]).convert(kind=Polynomial).coef, (0, DEGREE - i))
        for i in range(DEGREE + 1)
    ]
)


class ContinuousTail(Tail):
    """A piecewise polynomial copy of a cdf, and its integral. The density is never used."""

    def __init__(self, cdf: Callable[[Array], Array], low: float, high: float) -> None:
        super().__init__(low, high)
        left, width, series, error = _panels(cdf, low, high)
        self._edges = np.append(left, high)
        self._index = np.arange(self._edges.size, dtype=np.float64)
        powers = series @ _TO_POWERS
        integral = powers * width[:, None] / np.arange(1, DEGREE + 2)
        terms = np.zeros((DEGREE + 2, left.size, 2))
        terms[:-1, :, 0] = powers.T
        terms[1:, :, 1] = integral.T
        terms[0, 1:, 1] = np.cumsum(integral.sum(axis=1))[:-1]
        # Each panel has unit width, so that a panel of width 1e-40 does not overflow.
        self._curves = PPoly(terms[::-1], self._index)
        self._error = np.append(0.0, np.cumsum(error * width))

    def moments(self, at: Array) -> Array:
        inside = np.minimum(np.maximum(at, self.low), self.high)
        place = np.interp(inside, self._edges, self._index)
        curves = self._curves(place)
        rows = np.empty((*np.shape(at), 4))
        rows[..., 0] = np.where(at >= self.high, 1.0, np.maximum(curves[..., 0], 0) * (place > 0))
        rows[..., 1] = inside * rows[..., 0] - np.maximum(curves[..., 1], 0)
        rows[..., 2] = rows[..., 3] = self._error[np.ceil(place).astype(np.intp)]
        return rows


def _panels(
    cdf: Callable[[Array], Array], low: float, high: float
) -> tuple[Array, Array, Array, Array]:
    """Split the range until a Chebyshev series fits the cdf on each panel.

    Returns each panel's left end, width, series and estimated error.
    """
    scale = max(abs(low), abs(high))
    edges = np.unique(np.linspace(low, high, 17))
    left, right, before = edges[:-1], edges[1:], np.ones(edges.size - 1)
    kept, count = [], 0
    while left.size:
        width = right - left
        heights = cdf(np.clip(left[:, None] + width[:, None] * _NODES, low, high))
        series = heights @ _TO_CHEBYSHEV
        error = np.abs(series[:, -2:]).sum(axis=1)
        top, rise = heights[:, -1], np.abs(heights[:, -1] - heights[:, 0])
        spacing = 8 * EPS * np.maximum(np.abs(left), np.abs(right))
        wanted = np.minimum(1e-14 * scale, 1e-10 * top * width) + spacing * rise + 1e-80 * scale
        # More panels cannot mend a noisy cdf, such as one computed as 1 - sf or by quadrature.
        noisy = (error < 2 * EPS) & (1 - (1 - heights) == heights).all(axis=1)
        noisy |= (error > before / 2) & (error < np.minimum(1e-8, 1e-5 * top))
        count += left.size
        done = (error * width <= wanted) | noisy | (width < 8 * spacing) | (count > MAX_PANELS)
        # A straight line is monotone where the series would ring.
        rough = error > 0.01 * rise
        series[rough] = 0.0
        series[rough, 0], series[rough, 1] = (top - rise / 2)[rough], rise[rough] / 2
        estimate = np.where(rough, rise, error)
        kept.append((left[done], width[done], series[done], estimate[done]))
        pieces = [
            np.unique(np.append(a + (b - a) * _cuts(a == low, b == high), b))
            for a, b in zip(left[~done], right[~done], strict=True)
        ]
        before = np.repeat(error[~done], [piece.size - 1 for piece in pieces])
        left = np.concatenate([[], *(piece[:-1] for piece in pieces)])
        right = np.concatenate([[], *(piece[1:] for piece in pieces)])
    left, width, series, error = (np.concatenate(part) for part in zip(*kept, strict=True))
    order = np.argsort(left)
    return left[order], width[order], series[order], error[order]


def _cuts(first: bool, last: bool) -> Array:
    """Say where to cut a panel: finely towards an end of the range, where densities blow up."""
    closing = 1.5 ** np.arange(-40.0, 0)
    if first:
        return np.append(0.0, closing)
    return np.append(0.0, 1 - closing[20:]) if last else np.arange(4) / 4
