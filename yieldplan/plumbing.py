"""The one place where the planner uses private names of `yieldlib`."""

from yieldlib._checks import MAX_PERIODS, MAX_SAMPLE, Array, whole_number
from yieldlib._lots.counts import MAX_COUNT
from yieldlib._lots.good import passing
from yieldlib._lots.scaled import ScaledPolicy
from yieldlib._plots import BLUE, RED, Release, axes_for, label_point, plot_policy
from yieldlib._progress import progress, silenced

__all__ = [
    "BLUE",
    "MAX_COUNT",
    "MAX_PERIODS",
    "MAX_SAMPLE",
    "RED",
    "Array",
    "Release",
    "ScaledPolicy",
    "axes_for",
    "label_point",
    "passing",
    "plot_policy",
    "progress",
    "silenced",
    "whole_number",
]
