"""Margins of the claims of section 4, and of what section 5 reads from its tables."""

import numpy as np

from yieldbook.arrays import Array
from yieldbook.audit.cases import Case, Pair
from yieldbook.audit.margins import RELEASE_ERROR, above, least
from yieldbook.audit.structure import FAR
from yieldbook.audit.yields import Humps, beta
from yieldlib import Policy, simulate, solve

#: Our reading of "low inventory", in periods of demand: a backlog of two or one, or no stock.
LOW_STOCK = np.array([-2.0, -1.0, 0.0])
#: Our reading of "adds d": within this share of d.
LEEWAY = 0.1


def critical_level(humps: Humps) -> float:
    """Return 1 − F(μ), the service level above which Assumption 1 holds."""
    return float(1 - humps.cdf(humps.mean))


def worst_at_stated_shape(humps: Humps) -> float:
    return critical_level(beta(1, 1e6)) - critical_level(humps)


def true_coefficient(c: Case, edges: Array, k: int = 1) -> Array:
    """Return −1/slope of the unconstrained release between neighbouring `edges`."""
    return np.asarray(-np.diff(edges) / np.diff(c.policy.unconstrained_release(edges, k)))


def added_by_a_period(policy: Policy, stock: Array) -> Array:
    """Return what the last period of the horizon adds to the first release, in multiples of d."""
    return np.asarray((policy.release(stock, 1) - policy.release(stock, 2)) / policy.demand[0])


def _is_about_one(added: Array) -> float:
    return float(LEEWAY - np.abs(added - 1).max())


def adds_demand_quickly(c: Case) -> float:
    """At low inventory, one more period adds d by the end of the case's own horizon."""
    return _is_about_one(added_by_a_period(c.policy, LOW_STOCK * c.d))


def adds_demand_in_the_long_run(c: Case) -> float | None:
    """The same on a long horizon, at those low inventories where the constraint is slack."""
    stock = LOW_STOCK * c.d
    slack = c.long_policy.release(stock, 2) > c.floor(stock) * (1 + RELEASE_ERROR)
    return _is_about_one(added_by_a_period(c.long_policy, stock[slack])) if slack.any() else None


def releases_more(pair: Pair, on_floor: bool = False) -> float:
    """Compare in every period: at all inventories, or only where `less` is `on_floor`."""
    margins = []
    for k in range(1, pair.less.n + 1):
        stock = pair.less.stock(k)
        if on_floor:
            stock = np.append(stock[stock < pair.less.policy.threshold(k)], -FAR * pair.less.d)
        more, less = (case.policy.release(stock, k) for case in (pair.more, pair.less))
        margins.append(above(more, less, pair.less.d))
    return least(margins)


def releases_more_as_q_falls(pair: Pair) -> float | None:
    return releases_more(pair, on_floor=True) if pair.more.q < pair.less.q else None


def holding_loss(c: Case, holding_cost: float) -> float:
    """Return the share that the policy for free storage adds to the least cost, from no stock.

    Both policies are simulated on the same yields.
    """
    problem = c.humps.distribution(), [c.d] * c.n, c.level
    best, free = (solve(*problem, holding_cost=h, tolerance=1e-4) for h in (holding_cost, 0))
    least_cost, cost = (
        simulate(best, runs=10_000, seed=1, rule=rule).cost.mean() for rule in (None, free.release)
    )
    return float(cost / least_cost - 1)
