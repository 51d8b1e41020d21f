"""One period's objective, as tangent planes in the state and the release."""

import numpy as np

from .._checks import Array
from .convex import Envelope
from .expectation import ABOVE, BELOW, BY_POSITION, BY_RELEASE, RELEASE, VALUE, Expectation, flush
from .problem import Problem

Flags = np.typing.NDArray[np.bool_]


class Objective:
    """The excess of period k as E H(y + U·Q), where H holds this period's cost and the rest.

    A `sharp` objective places its corners more exactly, as finding a release needs. `slack` is
    the error that may be made for each unit of backlog.
    """

    def __init__(
        self, problem: Problem, k: int, future: Envelope, sharp: bool = False, slack: float = 0.0
    ) -> None:
        self.problem, self.k = problem, k
        tilt = float(problem.prices[k] - problem.discount * problem.prices[k + 1])
        self.curve = future.transformed(
            problem.discount, tilt, problem.covered(k), problem.holding_cost
        )
        precision = min(0.06 * problem.tolerance, 6e-8)
        law = problem.laws[k]
        # A table's error falls with the square of its size, and a backlog magnifies it by 1/q.
        cells = np.sqrt(law.lower.high / problem.assured[k] / precision)
        cells = int(2 ** np.clip(np.ceil(np.log2(cells)), 17 if sharp and law.atoms else 14, 18))
        settings = law, problem.scale(k), precision, cells, sharp
        self._fine = Expectation(self.curve, *settings)
        # Where a backlog brings slack, a quarter of it buys a curve with far fewer hinges.
        self._coarse: list[tuple[float, float, Expectation]] = []
        curve = self.curve
        for backlog in (2, 16, 128) if slack else ():
            if curve.breaks.size > 1500:
                gap = slack * backlog / 4
                curve = self.curve.coarsened(gap)
                limit = problem.covered(k - 1) - backlog
                self._coarse.insert(0, (limit, gap, Expectation(curve, *settings)))
        # A slope too small to move the curve's heights, or about to underflow, counts as none.
        near = np.clip(np.append(self.curve.breaks, 0.0), problem.covered(k), 0.0)
        self._noise = 1e-13 * abs(float(self.curve.at(near)[0].min())) + 1e-200
        slopes = np.where(np.abs(self.curve.slopes) > self._noise, self.curve.slopes, 0.0)
        turning = int(self.rising(slopes).argmax())
        #: The position above which H rises, so that nothing is released by choice.
        self.pivot = float(self.curve.breaks[turning - 1]) if turning else -np.inf

    def planes(self, position: Array, release: Array) -> Array:
        """Return the tangent plane at each of some rising positions."""
        parts, start = [], 0
        for limit, gap, expectation in self._coarse:
            if (stop := int(position.searchsorted(limit))) > start:
                parts.append(expectation(position[start:stop], release[start:stop]))
                parts[-1][ABOVE] += gap
                start = stop
        if start < position.size:
            parts.append(self._fine(position[start:], release[start:]))
        planes = np.concatenate(parts, axis=1)
        size = np.abs(planes[BY_RELEASE])
        tie = size < self._noise * self.problem.laws[self.k].mean / 2
        if tie.any():
            # Levelled, the plane must also be lowered to stay below at a smaller release.
            planes[BELOW] += 2 * tie * size * release
            planes[BY_RELEASE, tie] = 0.0
        return planes

    def rising(self, marginal: Array) -> Flags:
        """Say where a larger release is not wanted."""
        return marginal > 0 if self.problem.eager else marginal >= 0

    def floor(self, position: Array) -> Array:
        """Return the least release that meets the service level."""
        shortfall = np.maximum(self.problem.covered(self.k) - position, 0.0)
        return shortfall / self.problem.assured[self.k]

    def least_free(self, position: Array) -> Array:
        """Return the release with which the best yield just reaches the pivot."""
        return np.maximum(self.pivot - position, 0.0) / self.problem.laws[self.k].lower.high

    def cut(self, low: Array, high: Array) -> tuple[Array, Array, Array, Array]:
        """Turn a bracket into a line that lies below the minimum at every state.

        Returns the line's height and slope, a feasible release, and how far that release's
        objective may lie above the line. Mixing the planes so that the release drops out
        gives the line; at a binding floor the constraint takes the place of the second plane.
        """
        spread = high[BY_RELEASE] - low[BY_RELEASE]
        bound = spread == 0
        spread[bound] = 1.0
        first = np.where(bound, 1.0, high[BY_RELEASE] / spread)
        second = np.where(bound, 0.0, -low[BY_RELEASE] / spread)
        across = high[VALUE] - high[BELOW] - high[BY_RELEASE] * (high[RELEASE] - low[RELEASE])
        height = first * (low[VALUE] - low[BELOW]) + second * across
        pull = -low[BY_RELEASE] / self.problem.assured[self.k]
        one, other = first * low[BY_POSITION], np.where(bound, pull, second * high[BY_POSITION])
        slope = flush(one + other, np.abs(one) + np.abs(other))
        ceilings = low[VALUE] + low[ABOVE], high[VALUE] + high[ABOVE]
        release = np.where(ceilings[0] <= ceilings[1], low[RELEASE], high[RELEASE])
        return height, slope, release, np.maximum(np.minimum(*ceilings) - height, 0.0)
