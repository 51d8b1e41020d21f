"""Warnings about a plan itself: periods out of reach, capacity, and building far ahead."""

import math
from typing import Any

from ..options import Options
from ..plumbing import passing
from .batches.solving import Batches
from .outlook import whole_units

SMALL_HOLDING_COST = 0.02
_MUCH_LESS = 0.8  # of the release


def out_of_reach(
    policy: Any, stock: float, in_progress: tuple[float, ...], options: Options
) -> list[str]:
    """A warning about the periods before today's lot arrives, if any is below the service level."""
    periods, level = range(1, options.pipeline.lead_time + 1), options.service_level
    chances = {k: policy.service(stock, 1, in_progress, release=0, for_period=k) for k in periods}
    risks = [
        f"{_rounded_down(chance)} in period {k}"
        for k, chance in chances.items()
        if chance < passing(level)
    ]
    if not risks:
        return []
    return [
        f"Demand is at risk before today's release can arrive. The chance of meeting it is "
        f"{', '.join(risks)}. Only stock and lots in progress can serve those periods."
    ]


def _rounded_down(chance: float) -> str:
    """A percentage that never rounds up to the service level."""
    return f"{math.floor(1000 * chance + 1e-9) / 1000:.1%}"


def short_of_capacity(needed: float, level: float, batches: Batches) -> str:
    """The warning that today's service level needs overtime."""
    assert batches.rules.capacity and batches.capacity_service is not None
    return (
        f"Capacity is too low: today's service level of {100 * level:.10g}% needs a release of "
        f"{needed:,.12g}, and a capacity of {batches.rules.capacity[0]:,.12g} reaches only "
        f"{_rounded_down(batches.capacity_service)}. The plan uses overtime."
    )


def free_stock(release: float, with_holding: float) -> list[str]:
    """A warning if a small holding cost would cut the release by much."""
    if with_holding > _MUCH_LESS * release:
        return []
    shown = f"{whole_units(with_holding):,}" if release >= 100 else f"{with_holding:.4g}"
    return [
        "The plan builds far ahead because stock costs it nothing. With --holding-cost "
        f"{SMALL_HOLDING_COST:g}, which charges {SMALL_HOLDING_COST:.0%} of a unit's cost for each "
        f"period in stock, it would release {shown} today."
    ]
