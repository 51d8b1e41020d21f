"""One period's objective, and its minimum over the release at many states at once."""

from collections.abc import Callable

import numpy as np

from ._checks import Array
from ._convex import Envelope
from ._expectation import ABOVE, BELOW, BY_POSITION, BY_RELEASE, RELEASE, VALUE, Expectation, flush
from ._problem import Problem

Flags = np.typing.NDArray[np.bool_]
# Given the states and the planes on either side of their minima, says which are settled.
Settled = Callable[[Array, Array, Array], Flags]


class Objective:
    """The excess of period k as E H(y + U·Q), where H holds this period's cost and the rest."""

    def __init__(
        self, problem: Problem, k: int, future: Envelope, sharp: bool = False, slack: float = 0.0
    ) -> None:
        self.problem, self.k = problem, k
        self.tilt = float(problem.prices[k] - problem.discount * problem.prices[k + 1])
        self.curve = future.transformed(
            problem.discount, self.tilt, problem.covered(k), problem.holding_cost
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

    def bracket(
        self,
        position: Array,
        floor: Array,
        guess: Array,
        step: Array,
        settled: Settled,
        nudge: float,
    ) -> tuple[Array, Array]:
        """Return planes on either side of each minimum; both are the floor's if it binds.

        The search starts at `guess` and widens by the relative `step`. Within a bracket it moves
        by at least the relative `nudge`. Each state must lie below the pivot or have a positive
        floor.
        """
        found = np.empty((2, 6, position.size))
        if not position.size:
            return found[0], found[1]
        low, high = np.full_like(found, np.nan)
        least = self.least_free(position) * (1 - 1e-7)
        trial = np.maximum(np.maximum(guess, least), floor)
        active, before = np.arange(position.size), low
        for attempt in range(300):
            planes = self.planes(position, trial)
            rising = self.rising(planes[BY_RELEASE])
            done = rising & (trial <= floor)
            low, high = np.where(rising ^ done, low, planes), np.where(rising, planes, high)
            closed = low[RELEASE] < high[RELEASE]
            with np.errstate(all="ignore"):
                secant = root(before, planes)
                if closed.any():
                    done |= closed & settled(position, low, high)
                if done.all():
                    found[0][:, active], found[1][:, active] = low, high
                    return found[0], found[1]
                if not closed.all():
                    widening = np.minimum(step * 6.0 ** min(attempt, 30), 2.0**attempt)
                    stop = np.maximum(np.where(trial > least, least, 0.0), floor)
                    trial = _outside(trial, rising, secant, widening, stop)
                if closed.any():
                    trial = np.where(
                        closed, _inside(low, high, secant, nudge, attempt % 4 == 3 < attempt), trial
                    )
            before = planes
            if done.any():
                found[0][:, active[done]], found[1][:, active[done]] = low[:, done], high[:, done]
                rest = np.flatnonzero(~done)
                low, high, before = low[:, rest], high[:, rest], before[:, rest]
                active, position, trial = active[rest], position[rest], trial[rest]
                floor, least, step = floor[rest], least[rest], step[rest]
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


def root(one: Array, other: Array) -> Array:
    """Estimate where the marginal cost is zero, by a secant through two planes."""
    spread = other[BY_RELEASE] - one[BY_RELEASE]
    share = -one[BY_RELEASE] / np.where(spread == 0, np.inf, spread)
    return np.asarray(one[RELEASE] + share * (other[RELEASE] - one[RELEASE]))


def _outside(trial: Array, rising: Flags, secant: Array, widening: Array, stop: Array) -> Array:
    """Choose the next trial while all planes lie on one side: a little past the secant's root."""
    ahead = np.where(rising, trial / secant, secant / trial) - 1
    growth = 1 + np.where(ahead > 0, np.clip(1.2 * ahead, widening / 8, widening * 4), widening)
    return np.asarray(np.where(rising, np.maximum(trial / growth, stop), trial * growth))


def _inside(low: Array, high: Array, secant: Array, nudge: float, halve: bool) -> Array:
    """Choose the next trial in a bracket: by a cubic if it is smooth, else where tangents meet."""
    width = high[RELEASE] - low[RELEASE]
    spread = high[BY_RELEASE] - low[BY_RELEASE]
    linear = -low[BY_RELEASE] / spread
    corner = (high[BY_RELEASE] - (high[VALUE] - low[VALUE]) / width) / spread
    bend = 3 - 6 * corner
    lopsided = np.abs(bend)
    cubic = 2 * linear / (1 + bend + np.sqrt((1 + bend) ** 2 - 4 * bend * linear))
    # Beyond 3 the values are only rounding noise, and the slopes alone must do.
    share = np.where(lopsided < 1, cubic, np.where(lopsided < 3.006, corner, linear))
    if halve:
        share = np.where((lopsided > 0.6) & (lopsided < 3.006), corner, 0.5)
    else:
        latest = (secant - low[RELEASE]) / width
        share = np.where(
            (lopsided > 0.3) & (latest > 0) & (latest < 1) & (np.abs(latest - 0.5) > 0.45),
            latest,
            share,
        )
    # Stepping just past an end closes the bracket when that end is nearly the answer.
    margin = np.minimum(0.25 * width, 0.1 * width if halve else nudge * low[RELEASE])
    return np.asarray(low[RELEASE] + np.clip(share * width, margin, width - margin))
