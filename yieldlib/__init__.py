"""Optimal release policies for a production line with random yield."""

from ._solver.coefficients import limiting_coefficients
from ._yields.empirical import Empirical
from ._solver.policy import Policy, solve
from ._simulate import Simulation, simulate
from ._solver.stationary import StationaryPolicy, solve_stationary

__all__ = [
    "Empirical",
    "Policy",
    "Simulation",
    "StationaryPolicy",
    "limiting_coefficients",
    "simulate",
    "solve",
    "solve_stationary",
]
