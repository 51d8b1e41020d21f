"""The expectation E H(y + U·Q) of a convex piecewise-linear H, and its two derivatives.

There are several ways to compute it. Tuning chooses among them, and each reports its own error.
"""

from typing import NamedTuple

import numpy as np

from .._checks import MAX_PERIODS, Array
from .._yields.laws import Law
from . import tuning
from .convex import Envelope
from .hinges import Hinges
from .rounding import FAR, ROUNDING, flush


class Planes(NamedTuple):
    """At each (y, Q), a plane that lies below the expectation everywhere, and nearly touches."""

    position: Array
    release: Array
    value: Array
    by_position: Array
    by_release: Array
    error: Array  # at (y, Q) the expectation is at most value + error


class Expectation:
    """Planes below (y, Q) ↦ E H(y + U·Q).

    H is written as its flattest line plus hinges that open away from it. Every term is then
    small where H is flat, and none has to cancel another. A table stands in for the yield's
    moments, unless it errs by more than `precision` for each unit released.
    """

    def __init__(self, curve: Envelope, law: Law, precision: float, cells: int, sharp: bool):
        self._curve, self._law, self._precision, self._sharp = curve, law, precision, sharp
        breaks, slopes = curve.breaks, curve.slopes
        few = tuning.SMOOTH_ATOMS if sharp else tuning.FEW_HINGES
        affordable = max(breaks.size / tuning.ATOM_COST, few)
        self._by_atoms = law.atoms is not None and law.atoms.values.size <= affordable
        # A line from beyond the longest horizon would make every value a difference of vast terms.
        near = int(breaks.searchsorted(-FAR * MAX_PERIODS))
        self._line = line = near + int(np.abs(slopes[near:]).argmin())
        weights, index = slopes[1:] - slopes[:-1], np.arange(breaks.size)
        turn = tuning.HEAVY_ATOMS if law.atoms else tuning.HEAVY
        heavy = sharp & (weights > turn * np.abs(slopes[1:]))
        # A table needs rows that are further apart than rounding.
        heavy |= law.lower.high - law.lower.low < cells * ROUNDING * law.lower.high
        self._groups: list[tuple[int, Hinges]] = []
        for sign, side in () if self._by_atoms else ((1, index[:line]), (-1, index[line:][::-1])):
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
        for cells, hinges in self._groups:
            sums = hinges.sums(position, release, cells, self._precision * (not self._sharp))
            if cells and (rough := sums[3] > self._precision * release).any():
                sums[:, rough] = hinges.sums(position[rough], release[rough])
            total[:4] += sums
            total[4:] += np.abs(sums[1:3])
        return total

    def _over_atoms(self, position: Array, release: Array) -> Array:
        """Return the same as `_over_hinges`, by looking H up at every yield."""
        values, mass = self._law.source.values, self._law.source.probabilities
        weights = np.array([mass, mass * values])
        total, count = np.zeros((6, position.size)), tuning.BLOCK // values.size + 1
        for run in range(0, position.size, count):
            states = slice(run, run + count)
            height, slope = self._curve.at(position[states] + values[:, None] * release[states])
            total[0, states] = mass @ height
            total[1:3, states], total[4:, states] = weights @ slope, weights @ np.abs(slope)
        return total
