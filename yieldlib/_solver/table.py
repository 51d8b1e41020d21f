"""One period's free release, tabulated against the distance below the pivot."""

import numpy as np
from numpy.typing import NDArray

from .._checks import Array
from . import tuning
from .certificate import Stage
from .expectation import Planes
from .objective import Flags, Objective
from .search import bracket, corner, secant


def tabulate(objective: Objective, stage: Stage, edges: Array, segments: NDArray[np.intp]) -> Array:
    """Return distances and releases that fill each segment, from `edges[i]` to `edges[i + 1]`.

    A cell is split until the release inside it is on the chord.
    """
    problem, k, zigzag = objective.problem, objective.k, objective.law.atoms is not None
    exact = objective.exact
    allowed = tuning.PINNED if exact else tuning.ZIGZAG_ERROR if zigzag else tuning.SMOOTH_ERROR

    # Zero inventory is the most asked for, so it is never interpolated.
    stride = 1 if zigzag else tuning.KNOT_STRIDE
    distance = objective.pivot - np.append(stage.position[::stride], problem.covered(k - 1))
    distance = distance[np.isin(edges.searchsorted(distance) - 1, segments) & (distance > edges[1])]
    distance = np.union1d(distance, edges[[segments, segments + 1]])
    guess = np.interp(objective.pivot - distance, stage.position, stage.release)
    points, before = np.zeros((3, distance.size)), np.full(distance.size, tuning.TABLE_STEP)
    start = int(distance[0] == 0)
    points[:, start:] = _solve(objective, allowed, distance[start:], guess[start:], before[start:])

    cells = np.flatnonzero(np.isin(edges.searchsorted(distance[1:]) - 1, segments))
    left, right, before = points[:, cells], points[:, cells + 1], before[cells]
    while left.size and points.shape[1] < tuning.MAX_POINTS:
        width, rise, turn = right - left
        # Where both ends rest on kinks, the release is likely to turn where their lines cross.
        with np.errstate(all="ignore"):
            share = (right[2] - rise / width) / turn
        share = np.where(np.abs(share - 0.5) < 0.5 - tuning.LEAST_TURN, share, 0.5)
        chord = left[1] + share * rise
        middle = _solve(objective, allowed, left[0] + share * width, chord, before / 2)
        points = np.hstack([points, middle])
        error, limit = np.abs(middle[1] - chord), allowed * np.maximum(middle[1], 1.0)
        # A zigzag may cross its chord by chance, so a halved cell keeps a quarter of the error.
        doubt = np.maximum(error, (zigzag and not exact) * before / 4 * chord)
        again = (doubt > limit) & (rise > 2 * limit)
        # A tie can make the release jump, and no cell is narrow enough to smooth that.
        again &= width > tuning.PINNED * np.maximum(left[0], 1.0)
        left = np.stack([left, middle], axis=2)[:, again].reshape(3, -1)
        right = np.stack([middle, right], axis=2)[:, again].reshape(3, -1)
        before = np.maximum(error / middle[1], allowed)[again].repeat(2)
    return points[:2]


def _solve(
    objective: Objective, allowed: float, distance: Array, guess: Array, step: Array
) -> Array:
    """Return the distance, the free release, and its slope if it rests on a kink."""
    law = objective.law
    # Few corners make few kinks, and then even the slightest is worth finding.
    few = objective.exact or objective.curve.breaks.size <= tuning.FEW_HINGES
    least_jump = 0.0 if few else tuning.KINK * law.mean

    def on_kink(low: Planes, high: Planes) -> Flags:
        size = np.abs(low.by_position) + np.abs(high.by_position)
        jumps: Flags = high.by_release - low.by_release > least_jump * size
        return jumps & (law.atoms is not None)

    def narrow(low: Planes, high: Planes) -> Flags:
        width = np.where(on_kink(low, high), tuning.PINNED, allowed / 2)
        return high.release - low.release < width * high.release

    position, no_floor = objective.pivot - distance, np.zeros(distance.size)
    low, high = (Planes(*p) for p in bracket(objective, position, no_floor, guess, step, narrow))
    with np.errstate(all="ignore"):
        share = np.fmin(np.fmax((corner if law.atoms else secant)(low, high), 0), 1)
        # Along a kink, the jumps of the two slopes keep their ratio: that of one atom's lot.
        slope = (high.by_position - low.by_position) / (high.by_release - low.by_release)
    release = low.release + share * (high.release - low.release)
    release = np.maximum(release, distance / law.lower.high)
    return np.array([distance, release, np.where(on_kink(low, high), slope, np.nan)])
