"""Releases as a planner uses them: in whole units, and in a table by inventory."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._checks import Array

LOOKUP_PERIODS = 12


def lookup(
    policy: Any, demand: Sequence[float], stock: float, mean: float, floor: float
) -> tuple[Array, Array]:
    """Round inventories that span the likely ones, and the release at each from period 2."""
    later, reach = range(2, len(demand) + 1)[:LOOKUP_PERIODS], max(demand) or 1.0
    for period, due in enumerate(demand[: len(later)], 1):
        stock += mean * float(policy.release(stock, period)) - due
        reach = max(reach, 1.25 * stock)
    power = 10.0 ** math.floor(math.log10(reach / 6))
    step = next(m * power for m in (1, 2, 2.5, 5, 10) if m * power >= reach / 6)
    inventories = step * np.arange(-1.0, math.ceil(reach / step) + 1)
    releases = [
        _tidy(policy.release(inventories, k), (demand[k - 1] - inventories) / floor) for k in later
    ]
    return inventories, np.array(releases)


def _tidy(release: Array | float, least: Array | float) -> Array:
    """Give 310 for the solver's 310.0003, which would round up to 311, if 310 meets the floor."""
    whole = np.floor(release)
    near = release - whole <= np.minimum(3e-6 * whole, 0.05)
    return np.where(near & (whole >= least), whole, release)


def whole_units(release: float) -> int:
    """Round up, but not for the rounding error that makes 57 / 0.57 exceed 100."""
    return math.ceil(release - min(release * 1e-12, 1e-3))
