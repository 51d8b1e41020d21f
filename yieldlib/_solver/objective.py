"""Step 1 of the proof: planes that lie below one period's cost, at any position and release."""

import numpy as np

from .._checks import Array
from . import tuning
from .convex import Envelope
from .expectation import Expectation
from .problem import Problem
from .rounding import NOISE, TINY

Flags = np.typing.NDArray[np.bool_]


class Objective:
    """The excess of period k as E H(y + U·Q), where H holds this period's cost and `future`.

    A `sharp` objective places its corners exactly, as finding a release needs.
    """

    def __init__(self, problem: Problem, k: int, future: Envelope, sharp: bool = False) -> None:
        self.problem, self.k, self.law = problem, k, problem.laws[k]
        self.assured, self.covered = problem.assured[k], problem.covered(k)
        #: Whether the tree of scenarios is small enough for every kink to be found.
        self.exact = problem.scenarios[k] <= tuning.SMALL_TREE
        tilt = float(problem.prices[k] - problem.discount * problem.prices[k + 1])
        self.curve = future.transformed(problem.discount, tilt, self.covered, problem.holding_cost)

        precision = tuning.TABLE_ERROR * min(problem.tolerance, tuning.TABLE_TOLERANCE)
        # A table's error falls with the square of its size. It grows with the turn of H's slope,
        # which is about 1/q, or half of the whole turn on each side of the flattest line.
        turn = max(1 / self.assured, (self.curve.slopes[-1] - self.curve.slopes[0]) / 2)
        bits = np.ceil(np.log2(self.law.lower.high * turn / precision) / 2)
        cells = 0 if self.exact else int(2 ** np.clip(bits, *tuning.TABLE_BITS))
        self._expectation = Expectation(self.curve, self.law, precision, cells, sharp)

        near = np.clip(np.append(self.curve.breaks, 0.0), self.covered, 0.0)
        self._flat = NOISE * abs(float(self.curve.at(near)[0].min())) + TINY
        slopes = np.where(np.abs(self.curve.slopes) > self._flat, self.curve.slopes, 0.0)
        turning = int(self.rising(slopes).argmax())
        #: The position above which H rises, so that nothing is released by choice.
        self.pivot = float(self.curve.breaks[turning - 1]) if turning else -np.inf

    def planes(self, position: Array, release: Array) -> Array:
        """Return the rows of `Planes` for positive releases. Rising positions are fastest."""
        return self._levelled(self._expectation(position, release))

    def idle_planes(self, position: Array) -> Array:
        """Return the same for no release: the lines of H itself."""
        value, slope = self.curve.at(position)
        slope[position == 0] = self.curve.slopes[-1]
        zero = np.zeros(position.size)
        return self._levelled(np.array([position, zero, value, slope, slope * self.law.mean, zero]))

    def _levelled(self, rows: Array) -> Array:
        """Count a marginal cost as none if it is too small to move the curve's heights."""
        _, release, value, _, by_release, error = rows
        if (tie := np.abs(by_release) <= self._flat * self.law.mean).any():
            # Levelled, the plane must also be lowered to stay below at a smaller release.
            lowered = tie * np.abs(by_release) * release
            value -= lowered
            error += lowered
            by_release[tie] = 0.0
        return rows

    def rising(self, marginal: Array) -> Flags:
        """Say where a larger release is not wanted."""
        return marginal > 0 if self.problem.eager else marginal >= 0

    def floor(self, position: Array) -> Array:
        """Return the least release that meets the service level."""
        return np.maximum(self.covered - position, 0.0) / self.assured

    def least_free(self, position: Array) -> Array:
        """Return the release with which the best yield just reaches the pivot."""
        return np.maximum(self.pivot - position, 0.0) / self.law.lower.high
