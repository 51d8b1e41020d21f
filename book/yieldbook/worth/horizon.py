"""How the horizon matters under a holding cost, and what a rule costs once it has settled."""

import numpy as np
from numpy.typing import ArrayLike

from yieldbook.arrays import Array
from yieldbook.audit.yields import Humps
from yieldbook.report.evidence import error
from yieldlib import Policy, Simulation, StationaryPolicy


def exact_horizon(humps: Humps, service_level: float, h: float) -> int:
    """The longest horizon whose reorder point is all remaining demand, by Theorem D."""
    q, mean = humps.quantile(1 - service_level), humps.mean
    surplus = (mean - float(humps.partial_mean(q))) / q - service_level  # E(U/q − 1)⁺
    m, price = 1, 1 / q + h * surplus
    while price > 1 / mean + h:
        z = humps.cutoff((1 + (m + 1) * h * mean) / (price + m * h))
        m, price = m + 1, (price + m * h) * float(humps.cdf(z)) - (m + 1) * h
    return m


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
