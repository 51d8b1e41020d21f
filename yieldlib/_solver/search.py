"""The search for the best release, at many positions at once."""

from collections.abc import Callable

import numpy as np

from .._checks import Array
from . import tuning
from .expectation import Planes
from .objective import Flags, Objective
from .rounding import NOISE

# Given the planes on either side of some minima, says which of them are close enough.
Settled = Callable[[Planes, Planes], Flags]


def bracket(
    objective: Objective, position: Array, floor: Array, guess: Array, step: Array, settled: Settled
) -> Array:
    """Return the rows of a low and a high plane around each minimum, or the floor's twice.

    The first trials lie the relative `step` to either side of `guess`. Each position must lie
    below the pivot or have a positive floor.
    """
    # Short of the pivot by more than rounding, the cost is sure to fall.
    short = objective.least_free(position * (1 - NOISE))
    least = np.maximum(floor, np.maximum(short, objective.least_free(position) / 2))
    guess = np.maximum(guess, least)
    # Where the floor is expected to bind, one plane is enough to show it.
    free = np.flatnonzero(guess > floor)
    trials = np.concatenate([np.maximum(guess / (1 + step), least), (guess * (1 + step))[free]])
    planes = objective.planes(np.concatenate([position, position[free]]), trials)
    found = np.array([planes[:, : position.size]] * 2)
    found[1][:, free] = planes[:, position.size :]
    # Each position keeps the two planes that are nearest to its minimum, on whichever side.
    active, pairs = np.arange(position.size), found
    for attempt in range(tuning.MAX_ROUNDS):
        low, high = Planes(*pairs[0]), Planes(*pairs[1])
        too_high, too_low = objective.rising(low.by_release), ~objective.rising(high.by_release)
        with np.errstate(all="ignore"):
            rest = ~np.where(too_high, low.release <= least, ~too_low & settled(low, high))
            if not rest.any():
                binds = objective.rising(Planes(*found[0]).by_release)
                np.copyto(found[1], found[0], where=binds)
                return found
            active, least, pairs = active[rest], least[rest], pairs[..., rest]
            low, high = Planes(*pairs[0]), Planes(*pairs[1])
            trials = _inside(low, high, objective.law.atoms is not None, attempt)
        if (too_high | too_low)[rest].any():
            spread = np.clip(high.release / low.release - 1, step[active], 1.0)
            ladder = 1 + tuning.LADDER[:, None] * spread
            trials = np.where(too_low[rest], high.release * ladder, trials)
            trials = np.where(too_high[rest], low.release / ladder, trials)
        planes = objective.planes(low.position.repeat(3), np.maximum(trials, least).T.ravel())
        found[..., active] = pairs = _nearest(objective, pairs, planes)
    raise ValueError("tolerance cannot be met: the best release is lost in rounding; raise it")


def secant(low: Planes, high: Planes) -> Array:
    """Return how far from `low` to `high` the minimum is, if the marginal cost is straight."""
    return low.by_release / (low.by_release - high.by_release)


def corner(low: Planes, high: Planes) -> Array:
    """Return how far from `low` to `high` they meet: at the minimum, if that is a lone kink."""
    chord = (high.value - low.value) / (high.release - low.release)
    return (high.by_release - chord) / (high.by_release - low.by_release)


def _inside(low: Planes, high: Planes, kinks: bool, attempt: int) -> Array:
    """Return three trials in a bracket: two close around the likely minimum, and a best guess."""
    width, root, kink = high.release - low.release, secant(low, high), corner(low, high)
    # The cubic through both values and slopes does better than the secant, if it is convex.
    bend = 3 - 6 * kink
    smooth = np.abs(bend) < 1
    cubic = 2 * root / (1 + bend + np.sqrt((1 + bend) ** 2 - 4 * bend * root))
    root = np.where(smooth, cubic, root)
    # Just inside an end, a trial closes the bracket if that end is a kink.
    margin = np.minimum(tuning.PINNED * low.release / width, 1) / 2
    best = np.fmin(np.fmax(np.where(smooth & (not kinks), root, kink), margin), 1 - margin)
    # The secant errs by about the product of its distances from the ends.
    doubt = np.maximum(root * (1 - root) * width / high.release / 2, tuning.LEAST_DOUBT)
    shares = [np.maximum(root - doubt, doubt / 2), np.minimum(root + doubt, 1 - doubt / 2), best]
    if attempt % tuning.PATIENT_ROUNDS == tuning.PATIENT_ROUNDS - 1:
        shares[0][:], shares[1][:] = 1 / 3, 2 / 3
    return np.asarray(low.release + width * np.array(shares))


def _nearest(objective: Objective, pairs: Array, new: Array) -> Array:
    """Of two old planes and three new at each position, keep the two around the first rise."""
    planes = np.concatenate([pairs.transpose(1, 2, 0), new.reshape(len(new), -1, 3)], axis=2)
    states, tried = np.arange(planes.shape[1]), Planes(*planes)
    order = tried.release.argsort(axis=1).T
    rising = objective.rising(tried.by_release[states, order])
    rising[-1] = True
    first = np.maximum(rising.argmax(axis=0), 1)
    return planes[:, states, order[[first - 1, first], states]].transpose(1, 0, 2)
