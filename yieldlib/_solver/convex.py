"""Convex piecewise-linear functions, held as the greatest of some lines."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .rounding import FAR


@dataclass(frozen=True)
class Envelope:
    """Line i passes through (points[i], heights[i]) and is on top up to breaks[i].

    Each line keeps a point near where it is used, so that tiny heights keep their precision.
    """

    points: Array
    heights: Array
    slopes: Array
    breaks: Array

    @classmethod
    def of_lines(cls, points: Array, heights: Array, slopes: Array) -> "Envelope":
        """Return the upper envelope of lines, which drops those that are nowhere on top."""
        if (slopes[1:] < slopes[:-1]).any():
            order = np.argsort(slopes, kind="stable")
            points, heights, slopes = points[order], heights[order], slopes[order]
        while True:
            turn = slopes[1:] - slopes[:-1]
            # Work from the point nearer to 0: the other may be a billion times further out.
            base = np.where(np.abs(points[1:]) < np.abs(points[:-1]), points[1:], points[:-1])
            lead = heights[:-1] + slopes[:-1] * (base - points[:-1])
            lead -= heights[1:] + slopes[1:] * (base - points[1:])
            hidden = np.zeros(slopes.size, dtype=bool)
            if turn.all():
                breaks = base + lead / turn
                hidden[1:-1] = breaks[1:] <= breaks[:-1]
                if not hidden.any():
                    return cls(points, heights, slopes, breaks)._anchored()
            else:
                parallel = np.flatnonzero(turn == 0)
                hidden[parallel + (lead[parallel] > 0)] = True
            points, heights, slopes = points[~hidden], heights[~hidden], slopes[~hidden]

    def _anchored(self) -> "Envelope":
        """Move each far point to its line's right end, where its rounding would be felt."""
        far = np.flatnonzero(self.points[:-1] < FAR * (self.breaks - 1))
        if not far.size:
            return self
        points, heights = self.points.copy(), self.heights.copy()
        points[far], heights[far] = self.breaks[far], self.at(self.breaks[far])[0]
        return Envelope(points, heights, self.slopes, self.breaks)

    def at(self, where: Array) -> tuple[Array, Array]:
        """Return the height and the right-hand slope."""
        line = self.breaks.searchsorted(where, side="right")
        slope = self.slopes[line]
        return self.heights[line] + slope * (where - self.points[line]), slope

    def transformed(self, factor: float, tilt: float, kink: float, turn: float) -> "Envelope":
        """Return the function x ↦ factor·f(x) + tilt·x + turn·(x - kink)⁺."""
        points, breaks = self.points, self.breaks
        heights, slopes = factor * self.heights + tilt * points, factor * self.slopes + tilt
        if turn:
            cut = int(breaks.searchsorted(kink))
            raised = heights[cut:] + turn * (points[cut:] - kink)
            heights = np.concatenate([heights[: cut + 1], raised])
            slopes = np.concatenate([slopes[: cut + 1], slopes[cut:] + turn])
            points = np.concatenate([points[: cut + 1], points[cut:]])
            breaks = np.concatenate([breaks[:cut], [kink], breaks[cut:]])
        return Envelope(points, heights, slopes, breaks)
