"""Knots of a convex function: where the sandwich between them is too thick, and where to add."""

from typing import NamedTuple

import numpy as np

from .._checks import Array


class Knots(NamedTuple):
    """At each position, a line below the function and a point above it."""

    position: Array
    height: Array
    slope: Array
    over: Array  # the function is at most height + over
    release: Array
    room: Array  # how thick the sandwich may be here, for the sake of the value
    detail: Array  # the same, for the sake of earlier periods' releases

    def take(
        self, index: np.typing.NDArray[np.intp] | np.typing.NDArray[np.bool_] | slice
    ) -> "Knots":
        return Knots(*(column[index] for column in self))

    def merged(self, other: "Knots") -> "Knots":
        columns = np.concatenate([np.array(self), np.array(other)], axis=1)
        return Knots(*columns[:, np.argsort(columns[0], kind="stable")])

    def gaps(self) -> tuple[Array, Array]:
        """Return, for each cell, the greatest gap between chord and lines, and how far along."""
        width = self.position[1:] - self.position[:-1]
        rise = self.height[1:] - self.height[:-1]
        at_right = np.maximum(rise - self.slope[:-1] * width, 0.0)
        at_left = np.maximum(self.slope[1:] * width - rise, 0.0)
        share = at_left / (at_left + at_right + 1e-300)
        return at_right * share, share

    def strain(self) -> tuple[Array, Array, Array]:
        """Return each cell's gap as a multiple of its room and of its detail, and its place."""
        gap, share = self.gaps()
        detail = gap / (np.maximum(self.detail[1:], self.detail[:-1]) + 1e-240)
        wide = np.diff(self.position) > 4e-6 * (1 + self.release[1:])
        return gap / between(self.room, share), detail * wide, share

    def thinned(self, fixed: float) -> "Knots":
        """Drop knots that neither the value nor the releases need, but not one at `fixed`."""
        knots, idle = self, 0
        for offset in range(40):
            start, size = offset % 2, knots.position.size
            value, detail, _ = knots.take(slice(start, None, 2)).strain()
            spare = np.flatnonzero(np.maximum(value, detail) < 0.9)
            keep = np.ones(size, dtype=bool)
            keep[start + 1 + 2 * spare] = False
            knots = knots.take(keep | (knots.position == fixed))
            idle += 10 * spare.size < size
            if idle == 2:
                break
        return knots


def between(column: Array, share: Array) -> Array:
    """Interpolate a column of knots at the given share of each cell."""
    return np.asarray(column[:-1] * (1 - share) + column[1:] * share)


def subdivide(position: Array, strain: Array, share: Array) -> Array:
    """Return new positions inside the cells whose strain exceeds 1.

    A smooth gap falls with the square of the width, and the knots crowd towards the end where
    the function bends more. A lopsided cell may hide a kink, so it gets few knots, one of them
    where its two lines cross: that finds a lone kink exactly.
    """
    cells = np.flatnonzero(strain > 1)
    corner = np.where(np.abs(share[cells] - 0.5) < 0.4999, share[cells], 0.5)
    wanted = np.ceil(1.05 * np.sqrt(np.minimum(strain[cells], 1e4)))
    kinked = (np.abs(corner - 0.5) > 0.15) | (wanted == 2)
    parts = np.where(kinked, np.minimum(wanted + wanted % 2, 6), wanted).astype(np.intp)
    warp = np.repeat((corner / (1 - corner)) ** np.where(kinked, 1.0, 0.75), parts - 1)
    cell, whole = np.repeat(cells, parts - 1), np.repeat(parts, parts - 1)
    rank = np.arange(1, cell.size + 1) - np.repeat(np.cumsum(parts - 1) - parts + 1, parts - 1)
    along = rank * warp / (rank * warp + whole - rank)
    left, right = position[cell], position[cell + 1]
    new = left + along * (right - left)
    return np.asarray(new[(new > left) & (new < right)])


def guess_release(knots: Knots, new: Array) -> tuple[Array, Array]:
    """Guess the release at new positions, and the relative error of that guess."""
    position, release = knots.position, knots.release
    cell = position.searchsorted(new) - 1
    slopes = np.diff(release) / np.diff(position)
    bends = np.zeros(position.size)
    bends[1:-1] = np.diff(slopes) / (position[2:] - position[:-2])
    left, right = bends[cell], bends[cell + 1]
    bend = np.where(left * right > 0, np.where(np.abs(left) < np.abs(right), left, right), 0.0)
    span = (new - position[cell]) * (new - position[cell + 1])
    guess = np.maximum(release[cell] + slopes[cell] * (new - position[cell]) + bend * span, 0.0)
    step = np.abs((left - right) * span) / (guess + 1e-9)
    return guess, np.clip(0.5 * step, 3e-4, 0.05)
