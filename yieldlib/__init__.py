"""Optimal release policies for a production line with random yield."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._lots.policy import LotPolicy
from ._lots.solve import solve_lots
from ._simulate import Simulation, simulate
from ._solver.coefficients import limiting_coefficients
from ._solver.policy import Policy, solve
from ._solver.stationary import StationaryPolicy, solve_stationary
from ._yields.binomial import Binomial
from ._yields.empirical import Empirical

__all__ = [
    "Binomial",
    "Empirical",
    "LotPolicy",
    "Plan",
    "Plant",
    "Policy",
    "Simulation",
    "StationaryPolicy",
    "limiting_coefficients",
    "plan",
    "read_lots",
    "simulate",
    "solve",
    "solve_lots",
    "solve_stationary",
]

# The planner is a package of its own, which is loaded when one of its names is first used.
_PLANNER = {
    "plan": "yieldplan.api",
    "read_lots": "yieldplan.api",
    "Plan": "yieldplan.results",
    "Plant": "yieldplan.results",
}

if TYPE_CHECKING:
    from yieldplan.api import plan, read_lots
    from yieldplan.results import Plan, Plant
else:

    def __getattr__(name: str) -> object:
        if name not in _PLANNER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_PLANNER[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_PLANNER})
