"""Optimal release policies for a production line with random yield."""

from ._lots.policy import LotPolicy
from ._lots.solve import solve_lots
from ._planning.plan import plan
from ._planning.plant import Plant
from ._planning.result import Plan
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
    "simulate",
    "solve",
    "solve_lots",
    "solve_stationary",
]
