"""The backward recursion: propose, certify, and keep the stages within a memory budget."""

import numpy as np

from .._progress import progress
from . import tuning
from .certificate import END, Allowance, NoProofError, Stage, certify
from .objective import Objective
from .problem import Problem
from .proposal import Proposal


def step_back(problem: Problem, k: int, future: Stage, lead: int) -> Stage:
    """Return the stage of period k, for a value that is shown `lead` periods before it."""
    objective, wanted = Objective(problem, k, future.lower), _wanted(problem, k, lead)
    try:
        stage = certify(objective, future, Proposal(objective, future, wanted).knots(), wanted)
        if not stage.allowance.relative <= wanted.relative * (1 + tuning.LEEWAY):
            raise NoProofError("the bounds are too wide")
    except NoProofError as reason:
        raise ValueError(
            f"tolerance {problem.tolerance:g} cannot be met in period {k + 1}, within "
            f"{tuning.MAX_KNOTS:,} knots and the accuracy of the yield's cdf: give a larger "
            "tolerance"
        ) from reason
    return stage


def _wanted(problem: Problem, k: int, lead: int) -> Allowance:
    """Share out the tolerance for period k.

    A period that meets its service level leaves on average at most the share ρ of what it lacks.
    So each period of `lead` lets a deeper backlog have a slack that is about 1/ρ times greater.
    """
    tolerance, done = min(problem.tolerance, tuning.LOOSEST), 1 - k / problem.demand.size
    relative = tolerance * tuning.RELATIVE * (1 - tuning.GROWTH * (1 - done))
    slacks, bends, factor = [], [], relative
    for j in range(k - 1, k - 1 - min(lead, tuning.SLACKS), -1):
        factor *= tuning.BACKLOG_SHARE / max(problem.carried[j], tuning.LEAST_CARRIED)
        slacks.append(factor / problem.assured[j])
        bends.append(problem.covered(j))
    absolute = tolerance * tuning.ABSOLUTE * done
    return Allowance(relative, absolute, np.array(slacks), np.array(bends))


class Stages:
    """Past the budget only every `STRIDE`-th stage is kept, and the rest are recomputed."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._kept = {problem.demand.size: END}
        self._block: dict[int, Stage] = {}
        self._shown: dict[int, Stage] = {}
        stage, knots = END, 0
        for k in progress(range(problem.demand.size)[::-1], "period"):
            stage = step_back(problem, k, stage, k)
            knots += stage.position.size
            if knots <= tuning.KNOT_BUDGET or k % tuning.STRIDE == 0 or k < tuning.STRIDE:
                self._kept[k] = stage

    def __getitem__(self, k: int) -> Stage:
        stage = self._kept.get(k) or self._block.get(k)
        if stage is None:
            start = min(j for j in self._kept if j > k)
            block = {start: self._kept[start]}
            for j in range(start - 1, k - k % tuning.STRIDE, -1):
                block[j] = step_back(self._problem, j, block[j + 1], j)
            stage, self._block = block[k], block
        return stage

    def shown(self, k: int) -> Stage:
        """Return the stage of period k with bounds that meet the tolerance everywhere."""
        stage = self._shown.get(k) or self._tightened(k, 0)
        self._shown = dict(list(self._shown.items())[-tuning.SHOWN_STAGES :]) | {k: stage}
        return stage

    def _tightened(self, k: int, lead: int) -> Stage:
        if self[k].allowance.slacks.size <= lead:
            return self[k]
        return step_back(self._problem, k, self._tightened(k + 1, lead + 1), lead)
