"""One period's decisions: the free release as a table, the threshold and the reorder point."""

from functools import cached_property

import numpy as np

from .._checks import Array
from . import tuning
from .expectation import Planes
from .objective import Flags, Objective
from .problem import Problem
from .stages import Stages
from .table import tabulate


class Releases:
    """The decisions of period k, as functions of the position."""

    def __init__(self, problem: Problem, k: int, stages: Stages) -> None:
        self._problem, self._k, self._stages = problem, k, stages
        # The lower bound's kinks lie a little away from the true ones.
        pivot, kinks = self._objective().pivot, -problem.remaining[k + 1 :] / problem.unit
        nearest = int(np.abs(kinks - pivot).argmin())
        on_kink = abs(kinks[nearest] - pivot) < tuning.ON_KINK
        self._pivot = float(kinks[nearest]) if on_kink else pivot
        later = problem.remaining[k + 1 + nearest] if on_kink else -pivot * problem.unit
        covers_later = later < problem.remaining[k + 1]
        #: The inventory above which nothing is released.
        self.reorder_point = float(
            problem.remaining[k] - later if covers_later else problem.demand[k]
        )
        # The table gives the release against the distance below the pivot. Each segment between
        # two edges is filled when it is first asked for.
        self._edges = np.append(0.0, problem.scale(k) * tuning.SEGMENTS)
        self._table = np.zeros(tuning.SEGMENTS.size, dtype=bool), np.zeros(1), np.zeros(1)

    def free(self, position: Array) -> Array:
        """Return the best release when the service level is ignored."""
        if np.isinf(self._pivot):
            return np.zeros_like(position)
        distance = np.maximum(self._pivot - position, 0.0)
        filled, distances, releases = self._table
        asked = np.zeros_like(filled)
        asked[self._edges[1:-1].searchsorted(distance[distance > 0])] = True
        if (missing := np.flatnonzero(asked & ~filled)).size:
            more = tabulate(self._objective(), self._stages[self._k], self._edges, missing)
            distances, first = np.unique(np.append(distances, more[0]), return_index=True)
            releases = np.maximum.accumulate(np.append(releases, more[1])[first])
            self._table = filled | asked, distances, releases
        beyond = np.maximum(distance / self._edges[-1], 1)
        return np.asarray(np.interp(distance, distances, releases) * beyond)

    @cached_property
    def threshold(self) -> float:
        """Return the position below which the floor is the best release everywhere."""
        objective, covered = self._objective(), self._problem.covered(self._k)
        if np.isinf(self._pivot):
            return covered

        def binds(position: Array) -> Flags:
            # An atom at q puts the floor itself on a kink, so look just above it.
            above = objective.floor(position - tuning.THRESHOLD_ERROR * (1 - position))
            return objective.rising(Planes(*objective.planes(position, above)).by_release)

        grid = np.union1d(self._stages[self._k].position, covered - self._edges)
        grid, right = grid[grid < covered - tuning.PINNED], covered
        if not binds(grid[:1]):
            return -np.inf
        while True:
            first = max(int(np.append(binds(grid), False).argmin()), 1)
            left, right = grid[first - 1], float(np.append(grid, right)[first])
            if right - left < tuning.THRESHOLD_ERROR * max(abs(right), 1.0):
                return covered if covered - right < tuning.ON_KINK else right
            grid = np.linspace(left, right, tuning.SECTIONS, endpoint=False)

    def _objective(self) -> Objective:
        """Build the objective afresh: one for each period would take more memory than the rest."""
        return Objective(self._problem, self._k, self._stages[self._k + 1].lower, sharp=True)
