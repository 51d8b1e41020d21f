"""Rows in groups, and the patterns that their quantities make within a group."""

import numpy as np

from ..cells import Floats
from ..roles.columns import mostly
from .records import NO_LABEL, Ints, Mask

EVIDENCE = 6  # pairs of rows, for a pattern to be no coincidence
_LEAK = 0.03  # of one operation's output, which may be missing from the next one's input
_OVERRUN = 1.15  # the parts of a lot add up to no more than this times its quantity


class Groups:
    """Rows that agree in all keys. One with no label in the first key is a group of its own.

    `index` has each row's group, and `first` and `sizes` each group's first row and size.
    """

    def __init__(self, key: Ints, *more: Ints) -> None:
        key = np.where(key == NO_LABEL, -1 - np.arange(len(key)), key)
        for other in more:
            key = key * (other.max() + 2) + other + 1
        _, self.first, self.index = np.unique(key, return_index=True, return_inverse=True)
        self.sizes = np.bincount(self.index)
        self.repeat = len(self.first) < len(key)

    def sum(self, values: Floats | Mask) -> Floats:
        return np.bincount(self.index, values).astype(float)

    def reduce(self, function: np.ufunc, values: Floats) -> Floats:
        order = np.argsort(self.index, kind="stable")
        return np.asarray(function.reduceat(values[order], np.cumsum(self.sizes) - self.sizes))

    def neighbours(self, *by: Floats) -> tuple[Ints, Ints]:
        """Each row and the next of its group, in the order of the last of `by`, or the file's."""
        order = np.lexsort((*by, self.index))
        same = self.index[order][1:] == self.index[order][:-1]
        return order[:-1][same], order[1:][same]

    def are_chained(self, released: Floats, good: Floats, least: int = 1) -> bool:
        """Whether each row takes in what the one before gave out."""
        one, then = self.neighbours(-good, -released)
        follows = (released[then] <= good[one]) & (released[then] >= (1 - _LEAK) * good[one])
        telling = good[one] < released[one]
        return telling.sum() >= least and mostly(follows[telling])

    def restate(self, released: Floats) -> bool:
        """Whether every row of a group has the same quantity released."""
        one, then = self.neighbours()
        return mostly(released[one] == released[then])

    def are_parts(self, released: Floats, good: Floats) -> bool:
        """Whether the rows restate one quantity, and their good units together come from it."""
        fits = self.sum(good) <= _OVERRUN * released[self.first]
        return self.restate(released) and mostly(fits[self.sizes > 1])

    def dwindle(self, good: Floats, least: int = 1) -> bool:
        """Whether the good quantity only falls from row to row, or only rises (newest first)."""
        one, then = self.neighbours()
        share = np.mean(good[then] <= good[one]), np.mean(good[then] >= good[one])
        return len(one) >= least and bool(max(share) >= 0.95)
