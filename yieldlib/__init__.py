"""Optimal release policies for a production line with random yield."""

from ._coefficients import limiting_coefficients
from ._empirical import Empirical
from ._policy import Policy, solve
from ._simulate import Simulation, simulate
from ._stationary import StationaryPolicy, solve_stationary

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
