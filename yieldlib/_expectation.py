"""The expectation E H(y + U·Q) of a convex piecewise-linear H, and its two derivatives."""

import numpy as np

from ._checks import Array
from ._convex import Envelope
from ._laws import Law
from ._tails import EPS, Tail

# Rows of the array that `Expectation` returns: a tangent plane at (y, Q), and how far the
# true expectation may lie below and above its value.
RELEASE, VALUE, BY_POSITION, BY_RELEASE, BELOW, ABOVE = range(6)

BLOCK = 24_000  # pairs of a state and a hinge that are handled at once, to stay in the cache
FEW = 24  # so few hinges do not repay a table


def flush(total: Array, size: Array) -> Array:
    """Set to zero a sum that is only the rounding error of terms of the given size."""
    return np.where(np.abs(total) > 16 * EPS * size + 1e-250, total, 0.0)


class Hinges:
    """The sum of w·(t - y - V·Q)⁺ over hinges at rising t, in expectation."""

    def __init__(self, tail: Tail, breaks: Array, weights: Array) -> None:
        self._tail, self._breaks = tail, breaks
        self._weights = np.array([weights, weights * breaks])

    def sums(self, start: Array, release: Array, cells: int = 0) -> Array:
        """Return the value, Σw·P, Σw·M and both errors, from a table if it has `cells`."""
        tail, breaks, count = self._tail, self._breaks, start.size
        if breaks.size * count <= BLOCK:
            total = self._block(start, release, 0, breaks.size, cells)
        else:
            # A hinge that no yield can reach is either idle or linear.
            first = breaks.searchsorted(start + tail.low * release)
            last = breaks.searchsorted(start + tail.high * release, side="right")
            whole = tail.moments(np.array(np.inf))
            total = np.empty((2, count, 4))
            done = 0
            while done < count:
                rows = slice(done, done + max(BLOCK // (last[done] - first[done] + 100), 8))
                a, b = int(first[rows].min()), int(last[rows].max())
                total[:, rows] = self._block(start[rows], release[rows], a, b, cells)
                total[:, rows] += self._weights[:, b:].sum(axis=1)[:, None, None] * whole
                done = rows.stop
        probability, mean, below, above = total[0].T
        value = total[1, :, 0] - start * probability - release * mean
        return np.array([value, probability, mean, below * release, above * release])

    def _block(self, start: Array, release: Array, a: int, b: int, cells: int) -> Array:
        tail = self._tail
        reach = self._breaks[a:b, None] - start
        if cells:
            scale = cells / (tail.high - tail.low)
            reach *= scale / release
            reach += 1.5 - tail.low * scale
            rows = reach.clip(0, cells + 2, out=reach).astype(np.intp)
            moments = tail.table(cells).take(rows, axis=0, mode="clip")
        else:
            moments = tail.moments(reach / release)
        total = self._weights[:, a:b] @ moments.reshape(b - a, 4 * start.size)
        return total.reshape(2, start.size, 4)


class Expectation:
    """Tangent planes of (y, Q) ↦ E H(y + U·Q).

    H is written as its flattest line plus hinges that open away from it. Every term is then
    small where H is flat, and none has to cancel another.
    """

    def __init__(self, curve: Envelope, law: Law, scale: float, precision: float) -> None:
        self._curve, self._law, self._precision = curve, law, precision
        self._cells = int(np.clip(2 ** np.round(np.log2(4 / np.sqrt(precision))), 2**14, 2**19))
        breaks, slopes = curve.breaks, curve.slopes
        self._by_atoms = law.atoms is not None and 4 * law.atoms.values.size <= breaks.size + FEW
        near = int(breaks.searchsorted(-1e3 * scale))
        self._line = line = near + int(np.abs(slopes[near:]).argmin())
        weights = slopes[1:] - slopes[:-1]
        # A hinge that changes the slope by much decides the release, so no table rounds it.
        heavy = weights > 0.25 * np.maximum(np.abs(slopes[1:]), np.abs(slopes[:-1]))
        if breaks.size <= FEW or law.lower.high - law.lower.low < 1e-9 * law.lower.high:
            heavy[:] = True
        self._groups: list[tuple[float, bool, Hinges]] = []
        index = np.arange(breaks.size)
        for sign, tail, side in (
            (1.0, law.lower, index[:line]),
            (-1.0, law.upper, index[line:][::-1]),
        ):
            for exact, chosen in (True, side[heavy[side]]), (False, side[~heavy[side]]):
                if chosen.size:
                    hinges = Hinges(tail, sign * breaks[chosen], weights[chosen])
                    self._groups.append((sign, exact, hinges))

    def __call__(self, position: Array, release: Array) -> Array:
        """Return one column of plane for each state and positive release."""
        if self._by_atoms:
            blocks = 1 + position.size * self._law.source.values.size // (4 * BLOCK)
            parts = zip(
                np.array_split(position, blocks), np.array_split(release, blocks), strict=True
            )
            return np.concatenate([self._over_atoms(*part) for part in parts], axis=1)
        planes, size = self._over_hinges(position, release, self._cells)
        rounding = planes[ABOVE] - planes[BELOW]
        rough = rounding > self._precision * release * np.minimum(size, 1)
        if rough.any():
            planes[:, rough] = self._over_hinges(position[rough], release[rough], 0)[0]
        return planes

    def _over_hinges(self, position: Array, release: Array, cells: int) -> tuple[Array, Array]:
        curve, line, mean = self._curve, self._line, self._law.mean
        slope = curve.slopes[line]
        planes = np.zeros((6, position.size))
        planes[RELEASE] = release
        planes[VALUE] = curve.heights[line] + slope * (
            position + mean * release - curve.points[line]
        )
        planes[BY_POSITION], planes[BY_RELEASE] = slope, slope * mean
        size = np.full(position.size, abs(slope) * mean)
        for sign, exact, hinges in self._groups:
            sums = hinges.sums(sign * position, release, 0 if exact else cells)
            size += np.abs(sums[2])
            sums[1] *= -sign
            sums[2] *= -1
            planes[VALUE:] += sums
        planes[BY_RELEASE] = flush(planes[BY_RELEASE], size)
        return planes, size

    def _over_atoms(self, position: Array, release: Array) -> Array:
        values, mass = self._law.source.values, self._law.source.probabilities
        height, slope = self._curve.at(position + values[:, None] * release)
        marginal = flush((mass * values) @ slope, (mass * values) @ np.abs(slope))
        exact = np.zeros(position.size)
        return np.array([release, mass @ height, mass @ slope, marginal, exact, exact])
