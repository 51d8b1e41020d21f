"""Margins: how much room a claim has on one case. A negative margin breaks it."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from yieldbook.arrays import Array
from yieldbook.report.evidence import RELEASE, VALUE

# A comparison has the solver's error on both sides.
RELEASE_ERROR, VALUE_ERROR = 2 * RELEASE, 2 * VALUE


def least(margins: Iterable[ArrayLike]) -> float:
    """Return the smallest of some numbers or arrays. A NaN among them is passed on."""
    return float(np.concatenate([np.ravel(margin) for margin in margins]).min())


def above(high: ArrayLike, low: ArrayLike, unit: float = 1.0) -> float:
    """Return the least excess of `high` over `low`, relative to the larger of them and `unit`."""
    scale = np.maximum(np.maximum(np.abs(high), np.abs(low)), unit)
    return float(np.min(np.subtract(high, low) / scale))


def equal(one: ArrayLike, other: ArrayLike, unit: float = 1.0) -> float:
    """Return minus the largest relative difference."""
    return least([above(one, other, unit), above(other, one, unit)])


def convex(x: Array, y: Array, unit: float = 1.0) -> float:
    """Return minus the greatest relative height of a point above a chord. `x` must rise."""
    hull: list[int] = []
    for i in range(x.size):
        while len(hull) > 1:
            left, middle = hull[-2:]
            if (y[middle] - y[left]) * (x[i] - x[left]) < (y[i] - y[left]) * (x[middle] - x[left]):
                break
            hull.pop()
        hull.append(i)
    return above(np.interp(x, x[hull], y[hull]), y, unit)
