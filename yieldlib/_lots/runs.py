"""Runs of a whole-unit line in calendar time, for `simulate`."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array
from .good import Counts
from .policy import LotPolicy
from .states import States

Rule = Callable[[Array, int, Array], Array]  # of inventory, period and lots in progress


class Played(NamedTuple):
    """One period of every run."""

    release: Any
    left: Any
    costs: dict[str, Array]  # discounted
    overtime: Any


def play_lots(
    policy: LotPolicy,
    inventory: Array,
    in_progress: ArrayLike,
    rule: Rule | None,
    rng: np.random.Generator,
) -> Iterator[Played]:
    """Play each period in turn. A lot's yield is drawn at its release, and hidden until due."""
    line, measure = policy._line, policy._measure
    states, shape = policy._states(inventory, 1, in_progress)
    if shape != inventory.shape:
        raise ValueError("in_progress must be one list, or one for each run")
    # For each period, the good units that first serve its demand.
    arriving = np.zeros((line.lead_time + 1, inventory.size), dtype=np.int64)
    for wait, sizes in zip(states.waits, states.lots.T, strict=True):
        if sizes.any():
            arriving[wait] = line.good_of(0, wait).sample(rng, line.at_risk(sizes))

    for k, period in enumerate(line.periods):
        release = np.zeros(inventory.size, dtype=np.int64)
        if k in line.deciding and rule:
            release = _ask(policy, rule, states, inventory if k == 0 else measure(states.stock))
        elif k in line.deciding:
            release = policy._solved.decide(states).release
        arriving[-1] += period.good.sample(rng, line.at_risk(release))
        left = states.stock + arriving[0] - period.demand.sample(rng, inventory.size)

        costs = line.costs(k, release) | {"holding": line.holding_cost * np.maximum(left, 0)}
        if any(each.shortage_cost for each in line.periods):
            costs["shortage"] = period.shortage_cost * np.maximum(-left, 0)
        costs = {kind: measure(line.discount**k * cost) for kind, cost in costs.items()}
        yield Played(measure(release), measure(left), costs, release > period.capacity)

        # What arrives in the next period is counted before its decision.
        arriving[0] = 0
        arriving = np.roll(arriving, -1, axis=0)
        states = _next(states.with_lot(release, line.lead_time), left + arriving[0])
        arriving[0] = 0


def _next(states: States, stock: Counts) -> States:
    """Return the states of the next period, with the lots that are then still in progress."""
    going = [j for j, wait in enumerate(states.waits) if wait > 1]
    waits = tuple(states.waits[j] - 1 for j in going)
    return replace(states, k=states.k + 1, stock=stock, lots=states.lots[:, going], waits=waits)


def _ask(policy: LotPolicy, rule: Rule, states: States, inventory: Array) -> Counts:
    """Return the releases of a user's rule, which must keep the batch rules."""
    line = policy._line
    in_progress = np.zeros((inventory.size, line.lead_time + 1))
    for wait, sizes in zip(states.waits, states.lots.T, strict=True):
        in_progress[:, wait] += policy._measure(sizes)
    name = f"the release that rule returned in period {states.k + 1}"
    lots = policy._count(name, rule(inventory.astype(np.float64), states.k + 1, in_progress))
    if (broken := lots[(lots % line.multiple > 0) | ((lots > 0) & (lots < line.minimum))]).size:
        raise ValueError(
            f"{name} breaks the batch rules: return 0, or a multiple of {line.multiple:,} "
            f"that is at least {line.minimum:,}, not {broken[0]:,}"
        )
    return lots
