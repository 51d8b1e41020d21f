"""Margins of the claims about the shape of the policy: sections 3 and 6 of the report."""

import numpy as np

from yieldbook.arrays import Array
from yieldbook.audit.cases import Case
from yieldbook.audit.margins import above, convex, equal, least
from yieldbook.audit.three_periods import gauss

#: The backlog, in periods of demand, at which a limit is read.
FAR = 1e7


def two_period_policy(c: Case) -> float:
    stock, eta = np.append(c.stock(c.n - 1), 3 * c.d), c.humps.cutoff(c.q)
    stated = np.where(stock < c.y1, c.floor(stock), np.maximum(2 * c.d - stock, 0) / eta)
    found = c.policy.release(stock, c.n - 1)
    return least([equal(found, stated, c.d), eta - c.q, 1 - c.y1 / c.d])


def overproduces(c: Case, k: int) -> float:
    return above(c.policy.release(c.stock(k), k), c.remaining(k) - c.stock(k), c.d)


def _falls_faster_than_stock_rises(stock: Array, release: Array, unit: float) -> float:
    lowest_so_far = np.minimum.accumulate(release + stock)
    return above(lowest_so_far[:-1] - stock[1:], release[1:], unit)


def overproduces_increasingly(c: Case) -> float:
    stock = c.stock(c.n - 1)
    return _falls_faster_than_stock_rises(stock, c.policy.release(stock, c.n - 1), c.d)


def reorder_point(c: Case, k: int) -> float:
    return least([equal(c.policy.reorder_point(k), c.remaining(k), c.d), nothing_above(c, k)])


def nothing_above(c: Case, k: int) -> float:
    return equal(c.policy.release(c.remaining(k) + np.array([1e-9, 1, 100]) * c.d, k), 0, c.d)


def value_convex(c: Case, k: int) -> float:
    stock = np.append(c.stock(k), c.remaining(k) + np.arange(2) * c.d)
    return convex(stock, c.policy.value(stock, k), c.d)


def cost_convex(c: Case, k: int) -> float:
    """Proposition 3: the value, and equation (12) as a function of Q from an empty store."""
    sizes = np.linspace(0, 2 * c.policy.release(0, k), 15)
    u, weights = gauss(12)  # Any rule with positive weights keeps convexity.
    cost = sizes + c.policy.value(sizes[:, None] * u - c.d, k + 1) @ (weights * c.humps.pdf(u))
    return least([value_convex(c, k), convex(sizes, cost, c.d)])


def straight_part(c: Case, k: int) -> float:
    """Proposition 5, with the value (20)."""
    missing = np.linspace(0, 2 * c.d - c.y1, 41)
    price = np.prod([c.humps.cdf(c.eta[i, 1]) for i in range(k, c.n)]) / c.q
    release = equal(c.policy.release(c.remaining(k) - missing, k), missing / c.eta[k, 1], c.d)
    value = equal(c.policy.value(c.remaining(k) - missing, k), missing * price, c.d)
    return least([release, value])


def straight_part_above_floor(c: Case) -> float:
    """Proposition 5, from the last periods back to the first whose myopic release cuts the line."""
    margins, missing = [straight_part(c, c.n - 1)], 2 * c.d - c.y1
    for k in range(c.n - 2, 0, -1):
        if c.floor(np.array(c.remaining(k) - missing)) > missing / c.eta[k, 1]:
            break
        margins.append(straight_part(c, k))
    return least(margins)


def steeper_than_one(c: Case, k: int) -> float:
    free = c.policy.unconstrained_release(c.stock(k), k)
    return _falls_faster_than_stock_rises(c.stock(k), free, c.d)


def far_slope(c: Case, k: int) -> float:
    near, far = c.policy.unconstrained_release([-FAR * c.d, -2 * FAR * c.d], k)
    return equal((far - near) / (FAR * c.d), 1 / c.eta[k, c.n - k])


def far_price(c: Case, k: int) -> float:
    near, far = c.policy.value([-FAR * c.d, -2 * FAR * c.d], k)
    return equal((far - near) / (FAR * c.d), c.series(c.n - k + 1) / c.q)


def thresholds_in_order(c: Case, k: int) -> float:
    return above(c.d + c.policy.threshold(k + 1), c.policy.threshold(k), c.d)


def free_release_convex(c: Case, k: int) -> float:
    return convex(c.stock(k), c.policy.unconstrained_release(c.stock(k), k), c.d)


def release_convex(c: Case, k: int) -> float:
    return convex(c.stock(k), c.policy.release(c.stock(k), k), c.d)


def binds_below_threshold(c: Case, k: int) -> float:
    if not np.isfinite(c.policy.threshold(k)):
        return -1.0
    stock = c.policy.threshold(k) - np.geomspace(0.01, FAR, 60) * c.d
    return equal(c.policy.release(stock, k), c.floor(stock), c.d)


def slack_above_threshold(c: Case, k: int) -> float:
    stock = np.linspace(c.policy.threshold(k), c.d, 200)
    return equal(c.policy.release(stock, k), c.policy.unconstrained_release(stock, k), c.d)


def value_smooth(c: Case, k: int) -> float:
    """Compare the value's slopes on the two sides of each point where its formula changes."""
    thresholds = [c.policy.threshold(i) + (i - k) * c.d for i in range(k, c.n)]
    joints = np.append(thresholds, np.arange(1, c.n - k + 1) * c.d)
    step = 0.02 * (c.d - c.policy.threshold(c.n - 1))
    values = c.policy.value(joints[:, None] + step * np.arange(-2, 3), k)
    return equal(values[:, :3] @ [1, -4, 3] / step, values[:, 2:] @ [-3, 4, -1] / step)
