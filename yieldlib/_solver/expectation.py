"""The expectation E H(y + U·Q) of a convex piecewise-linear H, and its two derivatives.

There are several ways to compute it. Tuning chooses among them, and each reports its own error.
"""

from typing import NamedTuple

import numpy as np

from .._checks import Array
from .._yields.laws import Law
from .._yields.tails import tabulated
from . import tuning
from .convex import Envelope
from .rounding import ROUNDING, flush


class Planes(NamedTuple):
    """At each (y, Q), a plane that lies below the expectation everywhere, and nearly touches."""

    position: Array
    release: Array
    value: Array
    by_position: Array
    by_release: Array
    error: Array  # at (y, Q) the expectation is at most value + error


class Hinges:
    """The sum of w·(t - y - U·Q)⁺ over hinges at rising t, in expectation.

    With a `sign` of -1, t, y and U are all negated, and the hinges open to the right.
    """

    def __init__(self, law: Law, sign: int, breaks: Array, weights: Array) -> None:
        self._sign, self._tail, self._breaks = (
            sign,
            law.lower if sign > 0 else law.upper,
            sign * breaks,
        )
        self._affine = np.array([self._breaks, np.ones(breaks.size)]).T
        # Two products with a vector are twice as fast as one with a matrix of two rows.
        self._weights = np.array([[weights], [weights * self._breaks]])
        self._beyond = np.zeros((2, breaks.size + 1, 1))
        self._beyond[:, :-1, 0] = self._weights[:, 0, ::-1].cumsum(axis=1)[:, ::-1]

    def sums(
        self, position: Array, release: Array, cells: int = 0, precision: float = 0.0
    ) -> Array:
        """Return the value, its two slopes and its error, from a table if that has `cells`."""
        tail, breaks, start = self._tail, self._breaks, self._sign * position
        whole, error = tail.whole, 0.0
        if cells:
            table, bare, worst = tabulated(tail, cells)
            # If the table's worst error is good enough for all, half the work is spared.
            if worst * self._beyond[0, 0, 0] < precision:
                table, whole, error = bare, bare[-1], worst * self._beyond[0, 0, 0]
            # Row 1 is at the least yield, and half a row more rounds to the nearest.
            scale = cells / (tail.high - tail.low)
            to_row = np.array([scale / release, 1.5 - scale * (tail.low + start / release)])
            overflows = np.abs(to_row).max() * max(-breaks[0], breaks[-1], 1) > 2.0**61
        # For a run of states, hinges before `first` are never reached and those from `last` always.
        count = max(tuning.BLOCK // whole.size // breaks.size, tuning.BLOCK_STATES)
        runs, first, last = [0], [0], [breaks.size]
        if start.size > count:
            runs = list(range(0, start.size, count))
            first = breaks.searchsorted(
                np.minimum.reduceat(start + tail.low * release, runs)
            ).tolist()
            last = breaks.searchsorted(
                np.maximum.reduceat(start + tail.high * release, runs), "right"
            ).tolist()
        total = np.empty((2, 1, start.size * whole.size))
        for run, a, b in zip(runs, first, last, strict=True):
            states = slice(run, run + count)
            if cells:
                rows = self._affine[a:b] @ to_row[:, states]
                rows = rows.clip(0, len(table)) if overflows else rows
                moments = table.take(rows.astype(np.intp), axis=0, mode="clip")
            else:
                moments = tail.moments((breaks[a:b, None] - start[states]) / release[states])
            width = moments.shape[1] * whole.size
            total[..., run * whole.size :][..., :width] = self._weights[..., a:b] @ moments.reshape(
                b - a, width
            )
        total = total.reshape(2, start.size, whole.size)
        if min(last) < breaks.size:
            total += self._beyond[:, np.repeat(last, count)[: start.size]] * whole
        probability, mean, *errors = total[0].T
        value = total[1, :, 0] - start * probability - release * mean
        if errors:
            value, error = value - release * errors[0], errors[0] + errors[1]
        return np.array([value, -self._sign * probability, -mean, error * release])


class Expectation:
    """Planes below (y, Q) ↦ E H(y + U·Q).

    H is written as its flattest line plus hinges that open away from it. Every term is then
    small where H is flat, and none has to cancel another. A table of `cells` rows stands in for
    the yield's moments, unless it errs by more than `precision` for each unit released.
    """

    def __init__(
        self, curve: Envelope, law: Law, scale: float, precision: float, cells: int, sharp: bool
    ) -> None:
        self._curve, self._law, self._precision, self._sharp = curve, law, precision, sharp
        breaks, slopes = curve.breaks, curve.slopes
        affordable = max(
            breaks.size / tuning.ATOM_COST, tuning.SMOOTH_ATOMS * sharp, tuning.FEW_HINGES
        )
        self._by_atoms = law.atoms is not None and law.atoms.values.size <= affordable
        self._groups: list[tuple[int, Hinges]] = []
        if self._by_atoms:
            return
        near = int(breaks.searchsorted(-tuning.FAR * scale))
        self._line = line = near + int(np.abs(slopes[near:]).argmin())
        weights, index = slopes[1:] - slopes[:-1], np.arange(breaks.size)
        heavy = sharp & (
            weights > (tuning.HEAVY_ATOMS if law.atoms else tuning.HEAVY) * np.abs(slopes[1:])
        )
        # A table needs rows that are further apart than rounding.
        heavy |= law.lower.high - law.lower.low < cells * ROUNDING * law.lower.high
        for sign, side in (1, index[:line]), (-1, index[line:][::-1]):
            exact = heavy[side] | (side.size <= tuning.FEW_HINGES)
            for size, chosen in (0, side[exact]), (cells, side[~exact]):
                if chosen.size:
                    self._groups.append((size, Hinges(law, sign, breaks[chosen], weights[chosen])))

    def __call__(self, position: Array, release: Array) -> Array:
        """Return the rows of `Planes`, for positive releases."""
        sums = self._over_atoms if self._by_atoms else self._over_hinges
        value, by_position, by_release, error, *sizes = sums(position, release)
        # Far out, a small value is what remains of vast terms.
        rounding = ROUNDING * (np.abs(value) + sizes[0] * np.abs(position) + sizes[1] * release)
        by_release, error = flush(by_release, sizes[1]), error + 2 * rounding
        return np.array([position, release, value - rounding, by_position, by_release, error])

    def _over_hinges(self, position: Array, release: Array) -> Array:
        """Return the value, its two slopes, its error, and the size of the terms of each slope."""
        curve, line, mean = self._curve, self._line, self._law.mean
        slope = curve.slopes[line]
        total = np.empty((6, position.size))
        total.T[:] = 0, slope, slope * mean, 0, abs(slope), abs(slope) * mean
        total[0] = curve.heights[line] + slope * (position + mean * release - curve.points[line])
        parts = [
            hinges.sums(position, release, cells, self._precision * (not self._sharp))
            for cells, hinges in self._groups
        ]
        total[4:] += sum(np.abs(sums[1:3]) for sums in parts)
        allowed = self._precision * release * (np.minimum(total[5], 1) if self._sharp else 1)
        for (cells, hinges), sums in zip(self._groups, parts, strict=True):
            if cells and (rough := sums[3] > allowed).any():
                sums[:, rough] = hinges.sums(position[rough], release[rough])
            total[:4] += sums
        return total

    def _over_atoms(self, position: Array, release: Array) -> Array:
        """Return the same as `_over_hinges`, by looking H up at every yield."""
        values, mass = self._law.source.values, self._law.source.probabilities
        weights = np.array([mass, mass * values])
        total, count = np.zeros((6, position.size)), tuning.BLOCK // 4 // values.size + 1
        for run in range(0, position.size, count):
            states = slice(run, run + count)
            height, slope = self._curve.at(position[states] + values[:, None] * release[states])
            total[0, states] = mass @ height
            total[1:3, states], total[4:, states] = weights @ slope, weights @ np.abs(slope)
        return total
