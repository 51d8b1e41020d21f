"""The stages of all periods, kept within a memory budget."""

from .._progress import progress
from .bellman import END, Stage, step_back
from .problem import Problem

KNOT_BUDGET = 4_000_000  # a knot takes about 56 bytes
STRIDE = 16


class Stages:
    """Past the budget only every `STRIDE`-th stage is kept, and the rest are recomputed."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._kept = {problem.demand.size: END}
        self._block: dict[int, Stage] = {}
        self._exact: dict[int, Stage] = {}
        stage, knots = END, 0
        for k in progress(range(problem.demand.size)[::-1], "period"):
            stage = step_back(problem, k, stage)
            knots += stage.position.size
            if knots <= KNOT_BUDGET or k % STRIDE == 0 or k < STRIDE:
                self._kept[k] = stage

    def __getitem__(self, k: int) -> Stage:
        stage = self._kept.get(k) or self._block.get(k)
        if stage is None:
            start = min(j for j in self._kept if j > k)
            block = {start: self._kept[start]}
            for j in range(start - 1, k - k % STRIDE, -1):
                block[j] = step_back(self._problem, j, block[j + 1])
            stage, self._block = block[k], block
        return stage

    def exact(self, k: int) -> Stage:
        """Return the stage of period k with bounds that meet the tolerance everywhere."""
        stage = self._exact.get(k) or self[k]
        if stage.slack:
            stage = step_back(self._problem, k, self[k + 1], exact=True)
            self._exact = dict(list(self._exact.items())[-4 * STRIDE :]) | {k: stage}
        return stage
