"""The expectation E H(y + U·Q) of a convex piecewise-linear H, and its two derivatives."""

import threading
from collections.abc import Iterator

import numpy as np

from .._checks import Array
from .._yields.laws import Law
from .._yields.tails import EPS, Tail
from .convex import Envelope

# Rows of the array that `Expectation` returns: a tangent plane at (y, Q), and how far the
# true expectation may lie below and above its value.
RELEASE, VALUE, BY_POSITION, BY_RELEASE, BELOW, ABOVE = range(6)

BLOCK = 12_000  # pairs of a state and a hinge that are handled at once, to stay in the cache
FEW = 8  # so few hinges do not repay a table


def flush(total: Array, size: Array | float) -> Array:
    """Set to zero a sum that is only the rounding error of terms of the given size."""
    return np.where(np.abs(total) > 16 * EPS * size + 1e-250, total, 0.0)


class _Scratch(threading.local):
    """Work arrays. Fresh ones of this size would cost more in page faults than in arithmetic."""

    def __init__(self) -> None:
        self.floats, self.rows = np.empty(4 * BLOCK), np.empty(BLOCK, dtype=np.intp)


_scratch = _Scratch()


class Hinges:
    """The sum of w·(t - y - V·Q)⁺ over hinges at rising t, in expectation."""

    def __init__(self, tail: Tail, breaks: Array, weights: Array) -> None:
        self._tail, self._breaks = tail, breaks
        self._weights = np.array([weights, weights * breaks])
        self._affine = np.column_stack([breaks, np.ones(breaks.size)])
        self._beyond = np.zeros((2, breaks.size + 1))
        self._beyond[:, :-1] = self._weights[:, ::-1].cumsum(axis=1)[:, ::-1]

    def sums(self, start: Array, release: Array, cells: int = 0) -> Array:
        """Return the value, Σw·P, Σw·M and both errors, from a table if it has `cells`."""
        tail, breaks, count = self._tail, self._breaks, start.size
        if cells:
            table, scale = tail.table(cells), cells / (tail.high - tail.low)
            rate = scale / release
            to_row = np.array([rate, 1.5 - tail.low * scale - start * rate])
            # A row number that overflowed an integer would wrap to the wrong end.
            wild = rate.max() * (max(-breaks[0], breaks[-1]) + np.abs(start).max()) > 1e18
        total = np.zeros((2, count, 4))
        for states, a, b, last in self._blocks(start, release):
            if not cells:
                moments = tail.moments((breaks[a:b, None] - start[states]) / release[states])
            else:
                moments = _look_up(table, self._affine[a:b], to_row[:, states], wild)
            width = 4 * moments.shape[1]
            total[:, states] += (self._weights[:, a:b] @ moments.reshape(b - a, width)).reshape(
                2, -1, 4
            )
            if last and b < breaks.size:
                total[:, states] += self._beyond[:, b, None, None] * tail.whole
        probability, mean, below, above = total[0].T
        value = total[1, :, 0] - start * probability - release * mean
        return np.array([value, probability, mean, below * release, above * release])

    def _blocks(self, start: Array, release: Array) -> Iterator[tuple[slice, int, int, bool]]:
        """Yield runs of states, a range of hinges for each, and whether it is their last.

        A hinge that no yield can reach is idle if it lies before the ranges, and linear if after.
        """
        breaks, tail = self._breaks, self._tail
        if breaks.size * start.size <= BLOCK:
            yield slice(None), 0, breaks.size, True
            return
        first = breaks.searchsorted(start + tail.low * release).tolist()
        last = breaks.searchsorted(start + tail.high * release, side="right").tolist()
        done = 0
        while done < start.size:
            count = max(BLOCK // (last[done] - first[done] + 8), 8)
            while True:
                states = slice(done, min(done + count, start.size))
                a, b = min(first[states]), max(last[states])
                if count == 8 or (states.stop - done) * (b - a) <= BLOCK:
                    break
                count = max(BLOCK // (b - a), count // 2, 8)
            stride = BLOCK // (states.stop - done)
            for left in range(a, max(b, a + 1), stride):
                yield states, left, min(left + stride, b), left + stride >= b
            done = states.stop


def _look_up(table: Array, hinges: Array, to_row: Array, wild: bool) -> Array:
    """Return the row of the table for each hinge and state, in the scratch arrays."""
    shape = len(hinges), to_row.shape[1]
    size = shape[0] * shape[1]
    reach = np.matmul(hinges, to_row, out=_scratch.floats[:size].reshape(shape))
    rows = _scratch.rows[:size].reshape(shape)
    np.copyto(rows, reach.clip(0, len(table)) if wild else reach, casting="unsafe")
    return table.take(rows, 0, _scratch.floats[: 4 * size].reshape(*shape, 4), "clip")


class Expectation:
    """Tangent planes of (y, Q) ↦ E H(y + U·Q).

    H is written as its flattest line plus hinges that open away from it. Every term is then
    small where H is flat, and none has to cancel another.
    """

    def __init__(
        self, curve: Envelope, law: Law, scale: float, precision: float, cells: int, sharp: bool
    ) -> None:
        self._curve, self._law, self._precision = curve, law, precision
        breaks, slopes = curve.breaks, curve.slopes
        # A search for each atom takes as long as the table does for four hinges, but is exact.
        affordable = max((breaks.size + FEW) / 4, 100 * sharp)
        self._by_atoms = law.atoms is not None and law.atoms.values.size <= affordable
        near = int(breaks.searchsorted(-1e3 * scale))
        self._line = line = near + int(np.abs(slopes[near:]).argmin())
        weights = slopes[1:] - slopes[:-1]
        # A hinge that changes the slope by much decides the release, so no table rounds it.
        heavy = sharp & (weights > 0.25 * np.maximum(np.abs(slopes[1:]), np.abs(slopes[:-1])))
        if breaks.size <= FEW or law.lower.high - law.lower.low < 1e-9 * law.lower.high:
            heavy[:] = True
        self._groups: list[tuple[float, int, Hinges]] = []
        index = np.arange(breaks.size)
        for sign, tail, side in (
            (1.0, law.lower, index[:line]),
            (-1.0, law.upper, index[line:][::-1]),
        ):
            for exact, chosen in (True, side[heavy[side]]), (False, side[~heavy[side]]):
                if chosen.size:
                    hinges = Hinges(tail, sign * breaks[chosen], weights[chosen])
                    self._groups.append((sign, 0 if exact else cells, hinges))

    def __call__(self, position: Array, release: Array) -> Array:
        """Return one column of plane for each state and positive release."""
        if self._by_atoms:
            blocks = 1 + position.size * self._law.source.values.size // (4 * BLOCK)
            parts = zip(
                np.array_split(position, blocks), np.array_split(release, blocks), strict=True
            )
            return np.concatenate([self._over_atoms(*part) for part in parts], axis=1)
        return self._over_hinges(position, release)

    def _over_hinges(self, position: Array, release: Array) -> Array:
        curve, line, mean = self._curve, self._line, self._law.mean
        slope = curve.slopes[line]
        planes = np.zeros((6, position.size))
        planes[RELEASE] = release
        planes[VALUE] = curve.heights[line] + slope * (
            position + mean * release - curve.points[line]
        )
        planes[BY_POSITION], planes[BY_RELEASE] = slope, slope * mean
        parts = [hinges.sums(sign * position, release, n) for sign, n, hinges in self._groups]
        size = abs(slope) * mean + sum(np.abs(sums[2]) for sums in parts)
        allowed = self._precision * release * np.minimum(size, 1)
        for (sign, cells, hinges), sums in zip(self._groups, parts, strict=True):
            if cells and (rough := sums[4] - sums[3] > allowed).any():
                sums[:, rough] = hinges.sums(sign * position[rough], release[rough])
            sums[1] *= -sign
            sums[2] *= -1
            planes[VALUE:] += sums
        planes[BY_RELEASE] = flush(planes[BY_RELEASE], size)
        return planes

    def _over_atoms(self, position: Array, release: Array) -> Array:
        values, mass = self._law.source.values, self._law.source.probabilities
        height, slope = self._curve.at(position + values[:, None] * release)
        marginal = flush((mass * values) @ slope, (mass * values) @ np.abs(slope))
        exact = np.zeros(position.size)
        return np.array([release, mass @ height, mass @ slope, marginal, exact, exact])
