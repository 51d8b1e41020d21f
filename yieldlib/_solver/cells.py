"""The cells between knots: how far apart the bounds are in each, and where to cut it."""

import numpy as np

from .._checks import Array
from . import tuning
from .certificate import Knots
from .rounding import TINY


def gaps(knots: Knots) -> tuple[Array, Array]:
    """Return, for each cell, the greatest gap between chord and tangents, and how far along."""
    width = knots.position[1:] - knots.position[:-1]
    rise = knots.height[1:] - knots.height[:-1]
    at_right = np.maximum(rise - knots.slope[:-1] * width, 0.0)
    at_left = np.maximum(knots.slope[1:] * width - rise, 0.0)
    share = at_left / (at_left + at_right + TINY)
    return at_right * share, share


def subdivide(position: Array, strain: Array, share: Array, most: int) -> Array:
    """Cut each cell whose gap is `strain` times too wide into at `most` so many parts.

    A smooth gap falls with the square of the width. The knots crowd towards the end where the
    function bends more, with the middle one where the tangents cross, as a lone kink would be.
    """
    cells = np.flatnonzero(strain > 1)
    if not cells.size:
        return position[:0]
    corner = np.where(np.abs(share[cells] - 0.5) < 0.5 - tuning.PINNED, share[cells], 0.5)
    wanted = (tuning.OVERSHOOT + tuning.LOPSIDED * (corner - 0.5) ** 2) * np.sqrt(strain[cells])
    cuts = np.minimum(wanted, most - 1).astype(np.intp)
    cell, parts, odds = (
        cells.repeat(cuts),
        cuts.repeat(cuts) + 1,
        (corner / (1 - corner)).repeat(cuts),
    )
    rank = np.arange(1, cell.size + 1) - cell.searchsorted(cell)
    left, right = position[cell], position[cell + 1]
    new = left + (right - left) * rank * odds / (rank * odds + parts - rank)
    return np.asarray(new[(new > np.maximum(left, np.append(-np.inf, new[:-1]))) & (new < right)])


def interpolate(position: Array, release: Array, new: Array) -> tuple[Array, Array]:
    """Guess the release at new positions by a parabola, and the relative error of that guess."""
    cell = position[1:-1].searchsorted(new)
    slopes = (release[1:] - release[:-1]) / (position[1:] - position[:-1])
    bends = np.zeros(position.size)
    bends[1:-1] = (slopes[1:] - slopes[:-1]) / (position[2:] - position[:-2])
    # The lesser of the bends at a cell's two ends is the one that no kink has spoilt.
    left, right = bends[cell], bends[cell + 1]
    along, span = new - position[cell], (new - position[cell]) * (new - position[cell + 1])
    guess = (
        release[cell]
        + slopes[cell] * along
        + np.where(np.abs(left) < np.abs(right), left, right) * span
    )
    step = np.abs((left - right) * span) / (2 * np.abs(guess) + TINY)
    return guess, np.minimum(step + tuning.LEAST_STEP, 1.0)
