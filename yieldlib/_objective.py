"""One period's objective, and its minimum over the release at many states at once."""

from collections.abc import Callable

import numpy as np

from ._checks import Array
from ._convex import Envelope
from ._expectation import ABOVE, BELOW, BY_POSITION, BY_RELEASE, RELEASE, VALUE, Expectation, flush
from ._problem import Problem

# Given the states and the planes on either side of their minima, says which are settled.
Settled = Callable[[Array, Array, Array], Array]


class Objective:
    """The excess of period k as E H(y + U·Q), where H holds this period's cost and the rest."""

    def __init__(self, problem: Problem, k: int, future: Envelope) -> None:
        self.problem, self.k = problem, k
        self.tilt = float(problem.prices[k] - problem.discount * problem.prices[k + 1])
        self.curve = future.transformed(
            problem.discount, self.tilt, problem.covered(k), problem.holding_cost
        )
        precision = min(0.06 * problem.tolerance, 6e-8)
        self.planes = Expectation(self.curve, problem.laws[k], problem.scale(k), precision)
        turning = int(self.rising(self.curve.slopes).argmax())
        #: The position above which H rises, so that nothing is released by choice.
        self.pivot = float(self.curve.breaks[turning - 1]) if turning else -np.inf

    def rising(self, marginal: Array) -> np.typing.NDArray[np.bool_]:
        """Say where a larger release is not wanted."""
        return marginal > 0 if self.problem.eager else marginal >= 0

    def floor(self, position: Array) -> Array:
        """Return the least release that meets the service level."""
        shortfall = np.maximum(self.problem.covered(self.k) - position, 0.0)
        return shortfall / self.problem.assured[self.k]

    def least_free(self, position: Array) -> Array:
        """Return the release with which the best yield just reaches the pivot."""
        return np.maximum(self.pivot - position, 0.0) / self.problem.laws[self.k].lower.high

    def bracket(
        self, position: Array, floor: Array, guess: Array, step: Array, settled: Settled
    ) -> tuple[Array, Array]:
        """Return planes on either side of each minimum; both are the floor's if it binds.

        The search starts at `guess` and widens by the relative `step`. Each state must lie
        below the pivot or have a positive floor.
        """
        sides = np.full((2, 6, position.size), np.nan)
        least = self.least_free(position) * (1 - 1e-7)
        trial = np.maximum(np.maximum(guess, least), floor)
        active = np.arange(position.size)
        for attempt in range(300):
            planes = self.planes(position[active], trial)
            rising = self.rising(planes[BY_RELEASE])
            sides[rising.astype(np.intp), :, active] = planes.T
            bound = rising & (trial <= floor[active])
            sides[0][:, active[bound]] = planes[:, bound]
            active, trial, rising = active[~bound], trial[~bound], rising[~bound]
            growth = 1 + np.minimum(step[active] * 6.0 ** min(attempt, 30), 2.0**attempt)
            stop = np.where(trial > least[active], least[active], 0.0)
            back = np.maximum(np.maximum(trial / growth, stop), floor[active])
            trial = np.where(rising, back, trial * growth)
            closed = ~np.isnan(sides[0, RELEASE, active] + sides[1, RELEASE, active])
            if closed.any():
                low, high = sides[:, :, active[closed]]
                trial[closed] = _inside(low, high, halve=attempt % 4 == 3)
                unsettled = ~closed
                unsettled[closed] = ~settled(position[active[closed]], low, high).astype(bool)
                active, trial = active[unsettled], trial[unsettled]
            if not active.size:
                return sides[0], sides[1]
        raise ValueError("tolerance cannot be met: the best release is lost in rounding; raise it")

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


def root(low: Array, high: Array) -> Array:
    """Estimate where the marginal cost is zero, by a secant across the bracket."""
    spread = high[BY_RELEASE] - low[BY_RELEASE]
    share = -low[BY_RELEASE] / np.where(spread > 0, spread, np.inf)
    return np.asarray(low[RELEASE] + share * (high[RELEASE] - low[RELEASE]))


def _inside(low: Array, high: Array, halve: bool) -> Array:
    """Choose the next trial: a secant where the objective is smooth, else where tangents meet."""
    width = high[RELEASE] - low[RELEASE]
    spread = high[BY_RELEASE] - low[BY_RELEASE]
    secant = -low[BY_RELEASE] / spread
    with np.errstate(all="ignore"):
        corner = (high[BY_RELEASE] - (high[VALUE] - low[VALUE]) / width) / spread
    lopsided = np.abs(corner - 0.5)
    share = np.where((lopsided > 0.1) & (lopsided < 0.501), corner, 0.5 if halve else secant)
    # Stepping just past an end closes the bracket when that end is nearly the answer.
    margin = np.minimum(0.25 * width, 3e-7 * low[RELEASE] if not halve else 0.1 * width)
    return np.asarray(low[RELEASE] + np.clip(share * width, margin, width - margin))
