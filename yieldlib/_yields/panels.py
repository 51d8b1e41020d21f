"""The partial moments of a continuous yield, from a copy of its cdf on polynomial panels."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.interpolate import PPoly

from .._checks import Array
from .tails import EPS, Tail

# Tuning: how closely the cdf is copied. Whatever misfit remains is estimated and reported.
DEGREE = 10  # a higher one would lose digits when turned into powers
FIRST_PANELS = 16  # enough for a smooth cdf, with no further call of it
MAX_PANELS = 20_000  # ends the splitting of a cdf that no polynomial fits
AREA_ERROR = 1e-14  # in a panel's integral, relative to the greatest yield: close to rounding
TAIL_ERROR = 1e-10  # relative to the cdf itself, so that a far tail keeps its digits
NEGLIGIBLE = 1e-80  # a tail so far out decides no release
NOISE, TAIL_NOISE = 1e-8, 1e-5  # the most, absolute and relative, that counts as a cdf's own noise
RINGING = 0.01  # a series that errs by this share of its rise may not be monotone
FEW_FLOATS = 8  # nodes closer than so many floats cannot be told apart
PARTS = 4  # of a panel that does not fit
CLOSING = 1.5 ** np.arange(-40.0, 0)  # cuts towards an end of the range, where densities blow up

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
    edges = np.unique(np.linspace(low, high, FIRST_PANELS + 1))
    left, right, before = edges[:-1], edges[1:], np.ones(edges.size - 1)
    kept, count = [], 0
    while left.size:
        width = right - left
        heights = cdf(np.clip(left[:, None] + width[:, None] * _NODES, low, high))
        series = heights @ _TO_CHEBYSHEV
        error = np.abs(series[:, -2:]).sum(axis=1)
        top, rise = heights[:, -1], np.abs(heights[:, -1] - heights[:, 0])
        spacing = FEW_FLOATS * EPS * np.maximum(np.abs(left), np.abs(right))
        wanted = np.minimum(AREA_ERROR * scale, TAIL_ERROR * top * width)
        wanted += spacing * rise + NEGLIGIBLE * scale
        # More panels cannot mend a noisy cdf, such as one computed as 1 - sf or by quadrature.
        noisy = (error < 2 * EPS) & (1 - (1 - heights) == heights).all(axis=1)
        noisy |= (error > before / 2) & (error < np.minimum(NOISE, TAIL_NOISE * top))
        count += left.size
        spent = (width < FEW_FLOATS * spacing) | (count > MAX_PANELS)
        done = (error * width <= wanted) | noisy | spent
        # A straight line is monotone where the series would ring.
        rough = error > RINGING * rise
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
    """Say where to cut a panel. At the far end the cdf is near 1, and half as many cuts do."""
    if first:
        return np.append(0.0, CLOSING)
    return np.append(0.0, 1 - CLOSING[CLOSING.size // 2 :]) if last else np.arange(PARTS) / PARTS
