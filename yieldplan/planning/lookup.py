"""Releases as a planner uses them: in whole units, and in a table by inventory."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..plumbing import Array

LOOKUP_PERIODS = 12


def lookup(
    policy: Any, demand: Sequence[float], stock: float, mean: float, unit: float | None
) -> tuple[Array, Array]:
    """Round inventories that span the likely ones, and the release at each from period 2.

    `mean` is the mean yield, and `unit` that of a policy in whole lots.
    """
    later, reach = range(2, len(demand) + 1)[:LOOKUP_PERIODS], max(demand) or unit or 1.0
    for period, due in enumerate(demand[: len(later)], 1):
        stock += mean * float(policy.release(round(stock) if unit == 1 else stock, period)) - due
        reach = max(reach, 1.25 * stock)
    if unit:  # One batch may hold far more than all demand.
        reach = max(min(reach, 1.25 * sum(demand)), 6 * unit)
    power = 10.0 ** math.floor(math.log10(reach / 6))
    steps = (m * power for m in (1, 2, 2.5, 5, 10) if unit != 1 or m * power % 1 == 0)
    step = next(size for size in steps if size >= reach / 6)
    inventories = step * np.arange(-1.0, math.ceil(reach / step) + 1)
    return inventories, np.array([policy.release(inventories, k) for k in later], dtype=float)


def whole_units(release: float) -> int:
    """Round up, but not for the rounding error that makes 57 / 0.57 exceed 100."""
    return math.ceil(release - min(release * 1e-12, 1e-3))
