"""The expectation of a sum of hinges, which needs only the cdf F and the partial mean M."""

import numpy as np

from .._checks import Array
from .._yields.laws import Law
from .._yields.tails import tabulated
from . import tuning


class Hinges:
    """The sum of w·(t - y - U·Q)⁺ over hinges at rising t, in expectation.

    With a `sign` of -1, t, y and U are all negated, and the hinges open to the right.
    """

    def __init__(self, law: Law, sign: int, breaks: Array, weights: Array) -> None:
        self._sign, self._breaks = sign, sign * breaks
        self._tail = law.lower if sign > 0 else law.upper
        self._affine = np.array([self._breaks, np.ones(breaks.size)]).T
        # Two products with a vector are twice as fast as one with a matrix of two rows.
        self._weights = np.array([[weights], [weights * self._breaks]])
        self._beyond = np.zeros((2, breaks.size + 1, 1))
        self._beyond[:, :-1, 0] = self._weights[:, 0, ::-1].cumsum(axis=1)[:, ::-1]

    def sums(self, position: Array, release: Array, cells: int = 0, precision: float = 0) -> Array:
        """Return the value, its two slopes and its error, from a table if that has `cells`."""
        tail, breaks, start = self._tail, self._breaks, self._sign * position
        whole, error = tail.whole, 0.0
        if cells:
            table, bare, worst = tabulated(tail, cells)
            # If the table's worst error is within `precision`, half of the work is spared.
            if worst * self._beyond[0, 0, 0] < precision:
                table, whole, error = bare, bare[-1], worst * self._beyond[0, 0, 0]
            # Row 1 is at the least yield, and half a row more rounds to the nearest.
            scale = cells / (tail.high - tail.low)
            to_row = np.array([scale / release, 1.5 - scale * (tail.low + start / release)])
            extent = np.abs(to_row).max() * max(-breaks[0], breaks[-1], 1)
            overflows = 2 * extent > np.iinfo(np.intp).max
        parts, (runs, first, last) = [], self._blocks(start, release)
        for states, a, b in zip(map(slice, runs, runs[1:]), first, last, strict=True):
            if cells:
                rows = self._affine[a:b] @ to_row[:, states]
                rows = rows.clip(0, len(table)) if overflows else rows
                moments = table.take(rows.astype(np.intp), axis=0, mode="clip")
            else:
                moments = tail.moments((breaks[a:b, None] - start[states]) / release[states])
            moments = moments.reshape(b - a, moments.shape[1] * whole.size)
            parts.append(self._weights[..., a:b] @ moments)
        total = np.concatenate(parts, axis=2).reshape(2, start.size, whole.size)
        if min(last) < breaks.size:
            total += self._beyond.take(np.repeat(last, np.diff(runs)), axis=1) * whole
        probability, mean, *errors = total[0].T
        value = total[1, :, 0] - start * probability - release * mean
        if errors:
            value, error = value - release * errors[0], errors[0] + errors[1]
        return np.array([value, -self._sign * probability, -mean, error * release])

    def _blocks(self, start: Array, release: Array) -> tuple[list[int], list[int], list[int]]:
        """Cut the states into runs, and give each the first and last of the hinges in its reach.

        No yield opens a hinge before the first, and every yield opens those from the last.
        """
        tail, breaks = self._tail, self._breaks
        if start.size * breaks.size <= tuning.BLOCK:
            return [0, start.size], [0], [breaks.size]
        first = breaks.searchsorted(start + tail.low * release)
        last = breaks.searchsorted(start + tail.high * release, "right")
        work = (last - first + breaks.size // tuning.BLOCK_SPREAD + 1).cumsum() // tuning.BLOCK
        runs = [0, *(np.flatnonzero(work[1:] > work[:-1]) + 1).tolist()]
        first, last = np.minimum.reduceat(first, runs), np.maximum.reduceat(last, runs)
        return [*runs, start.size], first.tolist(), last.tolist()
