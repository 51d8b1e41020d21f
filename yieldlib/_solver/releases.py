"""One period's decisions: the free release as a table, the threshold and the reorder point."""

from functools import cached_property, partial

import numpy as np

from .._checks import Array
from .expectation import BY_RELEASE, RELEASE
from .objective import Flags, Objective
from .problem import Problem
from .search import bracket, root
from .stages import Stages

INTERPOLATION_ERROR = 6e-6  # allowed at the middle of a cell, which then becomes a knot itself
MAX_POINTS = 50_000


class Releases:
    """The decisions of period k, as functions of the position."""

    def __init__(self, problem: Problem, k: int, stages: Stages) -> None:
        self._problem, self._k, self._stages = problem, k, stages
        # The lower bound's kinks lie a rounding error away from the true ones.
        pivot, kinks = self._objective().pivot, -problem.remaining[k + 1 :] / problem.unit
        nearest = int(np.abs(kinks - pivot).argmin())
        on_kink = abs(kinks[nearest] - pivot) < 2e-6
        self._pivot = float(kinks[nearest]) if on_kink else pivot
        later = problem.remaining[k + 1 + nearest] if on_kink else -pivot * problem.unit
        covers_later = later < problem.remaining[k + 1]
        #: The inventory above which nothing is released.
        self.reorder_point = float(
            problem.remaining[k] - later if covers_later else problem.demand[k]
        )

    def free(self, position: Array) -> Array:
        """Return the best release when the service level is ignored."""
        if np.isinf(self._pivot):
            return np.zeros_like(position)
        distances, releases = self._table
        distance = np.maximum(self._pivot - position, 0.0)
        return np.asarray(
            np.interp(distance, distances, releases) * np.maximum(distance / distances[-1], 1)
        )

    @cached_property
    def threshold(self) -> float:
        """Return the position below which the floor is the best release everywhere."""
        objective, covered = self._objective(), self._problem.covered(self._k)
        if np.isinf(self._pivot):
            return covered
        grid = np.union1d(self._stages[self._k].position, self._pivot - self._table[0])
        grid = grid[grid < covered - 1e-9]
        if not objective.rising(objective.planes(grid[:1], objective.floor(grid[:1]))[BY_RELEASE]):
            return -np.inf
        right = covered
        for _ in range(7):
            slack = ~objective.rising(objective.planes(grid, objective.floor(grid))[BY_RELEASE])
            first = max(int(np.append(slack, True).argmax()), 1)
            left, right = grid[first - 1], float(np.append(grid, right)[first])
            if right - left < 1e-10 * max(abs(right), 1.0):
                break
            grid = np.linspace(left, right, 64, endpoint=False)
        return covered if covered - right < 1e-7 else right

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Tabulate the free release against the distance below the pivot."""
        stage, scale = self._stages[self._k], self._problem.scale(self._k)
        # A discrete yield's release zigzags, which a coarse start could step over. From a hundred
        # atoms, following it closely would take seconds; from ten thousand it is nearly smooth.
        atoms = self._problem.laws[self._k].atoms
        count = atoms.values.size if atoms else 0
        zigzag = 0 < count <= 10_000
        stride = 1 if zigzag else 16
        allowed = INTERPOLATION_ERROR * (10 if zigzag and count > 100 else 3 if count else 1)
        solve = partial(_solve, self._objective(), allowed / 2)
        distance = self._pivot - stage.position[::stride]
        distance = np.union1d(distance[distance > 1e-4], scale * np.geomspace(1e-4, 1e9, 40))
        guess = np.interp(self._pivot - distance, stage.position, stage.release)
        release = np.append(0.0, solve(distance, guess, np.full(distance.size, 0.01)))
        distance = np.append(0.0, distance)
        cells, before = np.arange(distance.size - 1), np.full(distance.size - 1, 0.01)
        while cells.size and distance.size < MAX_POINTS:
            middle = (distance[cells] + distance[cells + 1]) / 2
            guess = (release[cells] + release[cells + 1]) / 2
            found = solve(middle, guess, before / 2)
            size, error = np.maximum(found, 1.0), np.abs(found - guess) / found
            # A zigzag may cross its chord at the middle by chance, but seldom twice running.
            doubt = np.maximum(error, before / 4) if zigzag else error
            again = doubt * found > allowed * size
            again &= release[cells + 1] - release[cells] > 2 * allowed * size
            # A tie can make the release jump, and no cell is narrow enough to smooth that.
            again &= middle - distance[cells] > 1e-8 * np.maximum(middle, 1.0)
            distance = np.insert(distance, cells + 1, middle)
            release = np.insert(release, cells + 1, found)
            cells = ((cells + np.arange(cells.size))[again, None] + np.arange(2)).ravel()
            before = np.repeat(np.maximum(error[again], allowed), 2)
        return distance, np.maximum.accumulate(release)

    def _objective(self) -> Objective:
        """Build the objective afresh: one for each period would take more memory than the rest."""
        return Objective(self._problem, self._k, self._stages[self._k + 1].lower, sharp=True)


def _solve(
    objective: Objective, allowed: float, distance: Array, guess: Array, step: Array
) -> Array:
    """Find the free release to the relative error `allowed`."""

    def narrow(position: Array, low: Array, high: Array) -> Flags:
        return np.asarray(high[RELEASE] - low[RELEASE] < allowed * high[RELEASE])

    position, floor = objective.pivot - distance, np.zeros(distance.size)
    low, high = bracket(objective, position, floor, guess, step, narrow, 0.9 * allowed)
    least = distance / objective.problem.laws[objective.k].lower.high
    return np.maximum(root(low, high), least)
