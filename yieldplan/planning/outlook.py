"""What a plan leads to: a schedule, the chance of overtime, and releases for the likely stocks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yieldlib import simulate

from ..plumbing import Array

RUNS, LONG_LEAD_RUNS = 2_000, 400  # With a lead time of 2 or more, each state needs a search.
LOOKUP_PERIODS, LOOKUP_COLUMNS = 12, 6
_RARE = 0.01  # of the runs, at either end, which the look-up table need not span
_WIDTH_OF_95 = 1.96  # standard errors


@dataclass(frozen=True, eq=False)
class Outlook:
    """Means over simulated runs, by period."""

    runs: int
    release: Array
    stock: Array  # at the period's end
    service: Array
    overtime: Array
    cost: float
    cost_error: float
    inventories: Array  # of the look-up table
    releases: Array  # in it, with a row for each period from the second


def outlook(
    policy: Any, stock: float, in_progress: Sequence[float], lead_time: int, unit: float | None
) -> Outlook:
    """Simulate a policy. `unit` is that of a policy in whole lots."""
    runs = LONG_LEAD_RUNS if lead_time > 1 else RUNS
    run = simulate(policy, stock, runs, in_progress=in_progress)

    # A table by inventory cannot show the lots in progress, on which a long lead time depends.
    later = range(2, policy.periods + 1 - lead_time)[: LOOKUP_PERIODS if lead_time <= 1 else 0]
    inventories = np.zeros(0)
    if later or not lead_time:
        # With a lead time of 1, a period starts with the lot that has just arrived.
        starts = run.inventory[:, 2:] + policy.demand[1:] if lead_time else run.inventory[:, 1:]
        low, high = np.quantile(starts[:, : len(later) or 1], [_RARE, 1 - _RARE], axis=0)
        inventories = _round_values(low.min(), high.max(), float(policy.demand.max()), unit)
    return Outlook(
        runs=runs,
        release=run.release.mean(axis=0),
        stock=run.inventory[:, 1:].mean(axis=0),
        service=run.met.mean(axis=0),
        overtime=run.overtime_chance,
        cost=float(run.cost.mean()),
        cost_error=float(_WIDTH_OF_95 * run.cost.std(ddof=1) / math.sqrt(runs)),
        inventories=inventories,
        releases=np.array([policy.release(inventories, k) for k in later], dtype=float),
    )


def _round_values(low: float, high: float, demand: float, unit: float | None) -> Array:
    """Round inventories that span a range. One that is certain gets a little room on both sides."""
    least = max((high - low) / LOOKUP_COLUMNS, demand / 100 or 1.0, unit or 0.0)
    power = 10.0 ** math.floor(math.log10(least))
    steps = (m * power for m in (1, 2, 2.5, 5, 10) if unit != 1 or m * power % 1 == 0)
    step = next(size for size in steps if size >= least)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    places = np.arange(first - (first == last), last + (first == last) + 1)
    return np.array([float(f"{step * place:.12g}") for place in places])


def whole_units(release: float) -> int:
    """Round up, but not for the rounding error that makes 57 / 0.57 exceed 100."""
    return math.ceil(release - min(release * 1e-12, 1e-3))
