"""Estimate a beta-binomial from counts: how far lots differ, beyond what chance explains.

A lot of n units has a share of bad ones with variance m(1 − m)(ρ + (1 − ρ)/n), where m is
the mean share and ρ the correlation between two units of one lot. Each lot weighs the inverse.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..plumbing import Array

_PRIOR = 0.5  # Jeffreys's half a bad and half a good unit, so that flawless lots leave a margin
_CORRELATIONS = 1e-9, 0.99  # the range searched; its foot also bounds the Beta's size
_BISECTIONS = 26
_MOST_SUSPECTED = 0.2  # the margin for few lots takes ρ no higher: the Beta would pile up at 0
_LEAST_TAIL = 0.6  # at a level of 0.5 the two quantiles in `_correlation` are both 0


@dataclass(frozen=True, eq=False)
class _Sums:
    """Sums over lots, with a row for each length of history and a column for each class of size.

    Sizes within a factor of 2 share a weight, so the cost does not grow with the history.
    """

    lots: Array
    inverse_size: Array  # the mean of 1/n
    bad: Array  # the mean share of bad units
    bad_squared: Array  # the mean of its square

    @classmethod
    def of(cls, released: Array, good: Array, first: int) -> "_Sums":
        """The sums of the first n lots, for n from `first` to all of them."""
        classes, which = np.unique(np.floor(np.log2(released)), return_inverse=True)
        member, bad = np.eye(len(classes))[which[first:]], (released - good) / released

        def running(values: Array) -> Array:
            start = np.bincount(which[:first], values[:first], len(classes))
            return np.cumsum(np.vstack([start, member * values[first:, None]]), axis=0)

        lots = running(np.ones(len(released)))
        return cls(lots, *(running(x) / np.maximum(lots, 1) for x in (1 / released, bad, bad**2)))

    def pooled(self, correlation: Array) -> tuple[Array, Array, Array]:
        """Each lot's weight, in independent units; their total; and the mean share of bad units."""
        weight = (self.lots > 0) / (correlation + (1 - correlation) * self.inverse_size)
        total = _rows(self.lots * weight)
        return weight, total, _rows(self.lots * weight * self.bad) / total


def _rows(terms: Array) -> Array:
    return np.asarray(terms.sum(axis=1, keepdims=True))


def _correlation(sums: _Sums, service_level: float) -> Array:
    """The ρ at which the lots scatter as much as the model says, with a margin for few lots.

    The margin is that of Student's prediction limit: the scatter found is multiplied by the
    squared ratio of the t quantile to the normal one.
    """
    tail = max(service_level, _LEAST_TAIL)
    low, high = (np.full((len(sums.lots), 1), end) for end in _CORRELATIONS)
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        weight, total, mean = sums.pooled(middle)
        found = weight * (sums.bad_squared - 2 * mean * sums.bad + mean**2)
        expected = mean * (1 - mean) * (1 - weight / total)
        # A small lot says little about ρ, and a lot of one unit nothing.
        say = weight * (1 - sums.inverse_size)
        voices = _rows(sums.lots * say) ** 2 / np.maximum(_rows(sums.lots * say**2), 1e-300)
        margin = (special.stdtrit(np.maximum(voices - 1, 1), tail) / special.ndtri(tail)) ** 2
        margin = np.where(middle < _MOST_SUSPECTED, margin, 1)
        more = _rows(sums.lots * say * (margin * found - expected)) > 0
        low, high = np.where(more, middle, low), np.where(more, high, middle)
    return low


def shapes(released: Array, good: Array, service_level: float, first: int) -> tuple[Array, Array]:
    """The Beta of the next lot's chance, from the first n lots, for n from `first` to all."""
    sums = _Sums.of(released, good, first)
    correlation = _correlation(sums, service_level)
    _, total, mean = sums.pooled(correlation)
    units = np.cumsum(released)[first - 1 :, None]
    bad = (units * mean + _PRIOR) / (units + 2 * _PRIOR)
    # The mean is uncertain too, which widens the Beta just as more correlation would.
    size = 1 / (correlation + (1 - correlation) / (total + 2 * _PRIOR + 1)) - 1
    return ((1 - bad) * size).ravel(), (bad * size).ravel()
