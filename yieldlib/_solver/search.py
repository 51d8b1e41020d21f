"""The search for the best release, at many states at once."""

from collections.abc import Callable

import numpy as np

from .._checks import Array
from .expectation import BY_RELEASE, RELEASE, VALUE
from .objective import Flags, Objective

# Given the states and the planes on either side of their minima, says which are settled.
Settled = Callable[[Array, Array, Array], Flags]


def bracket(
    objective: Objective,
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
    least = objective.least_free(position) * (1 - 1e-7)
    trial = np.maximum(np.maximum(guess, least), floor)
    active, before = np.arange(position.size), low
    for attempt in range(300):
        planes = objective.planes(position, trial)
        rising = objective.rising(planes[BY_RELEASE])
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
                halve = attempt > 3 and attempt % 4 == 3
                trial = np.where(closed, _inside(low, high, secant, nudge, halve), trial)
        before = planes
        if done.any():
            found[0][:, active[done]], found[1][:, active[done]] = low[:, done], high[:, done]
            rest = np.flatnonzero(~done)
            low, high, before = low[:, rest], high[:, rest], before[:, rest]
            active, position, trial = active[rest], position[rest], trial[rest]
            floor, least, step = floor[rest], least[rest], step[rest]
    raise ValueError("tolerance cannot be met: the best release is lost in rounding; raise it")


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
