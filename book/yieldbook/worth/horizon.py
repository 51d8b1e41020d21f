"""How a finite policy approaches the stationary one, and what a rule costs once it has settled."""

import numpy as np
from numpy.typing import ArrayLike

from yieldbook.arrays import Array
from yieldbook.report.evidence import error
from yieldlib import Policy, Simulation, StationaryPolicy


def periods_that_matter(
    policy: Policy, stationary: StationaryPolicy, inventory: ArrayLike, within: float
) -> int | None:
    """The shortest horizon from which on today's release is the stationary one at `inventory`.

    The later periods of `policy` stand for the shorter horizons. `within` is relative to the
    larger of release and demand. The answer is None if even the whole of `policy` is too short.
    """
    settled, demand = stationary.release(inventory), policy.demand[0]
    for period in range(1, policy.periods + 1):
        if error(policy.release(inventory, period), settled, demand) > within:
            return policy.periods - period + 2 if period > 1 else None
    return 1


def period_costs(run: Simulation, holding_cost: float) -> Array:
    """The cost of each run in each period, at any holding cost."""
    return np.asarray(run.release + holding_cost * np.maximum(run.inventory[:, 1:], 0))


def settled_mean(by_period: Array) -> Array:
    """Each run's mean over the second half of its periods, when its start is forgotten."""
    return np.asarray(by_period[:, by_period.shape[1] // 2 :].mean(axis=1))
