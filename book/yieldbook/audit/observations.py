"""Margins of the claims of section 4, and of what section 5 reads from its tables."""

import numpy as np

from yieldbook.arrays import Array
from yieldbook.audit.cases import Case, Pair
from yieldbook.audit.margins import above, equal, least
from yieldbook.audit.yields import Humps, beta


def critical_level(humps: Humps) -> float:
    """Return 1 − F(μ), the service level above which Assumption 1 holds."""
    return float(1 - humps.cdf(humps.mean))


def worst_at_stated_shape(humps: Humps) -> float:
    return critical_level(beta(1, 1e6)) - critical_level(humps)


def is_log_concave_beta(humps: Humps) -> bool:
    return len(humps.rows) == 1 and min(humps.rows[0][1:]) >= 1


def true_coefficient(c: Case, edges: Array, k: int = 1) -> Array:
    """Return −1/slope of the free release between neighbouring `edges`."""
    return np.asarray(-np.diff(edges) / np.diff(c.policy.unconstrained_release(edges, k)))


def has_limiting_slopes(c: Case, up_to: int | None = None) -> float:
    """Each quarter of a segment, of those with j ≤ `up_to`, has the slope of the tables."""
    return least(
        equal(true_coefficient(c, np.linspace(part.left, part.right, 5), k), part.coefficient)
        for k in c.earlier
        for part in c.model.segments(k)
        if part.j <= (up_to or c.n)
    )


def period_adds_demand(c: Case) -> float:
    """With no stock, or a backlog, the horizon's last period adds d, give or take a tenth."""
    stock = np.array([-2, -1, 0]) * c.d
    added = (c.policy.release(stock, 1) - c.policy.release(stock, 2)) / c.d
    return float(0.1 - np.abs(added - 1).max())


def releases_more(pair: Pair, on_floor: bool = False) -> float:
    """Compare in every period: at all inventories, or only where `less` is `on_floor`."""
    margins = []
    for k in range(1, pair.less.n + 1):
        stock = pair.less.stock(k)
        if on_floor:
            stock = np.append(stock[stock < pair.less.policy.threshold(k)], -1e7 * pair.less.d)
        more, less = (case.policy.release(stock, k) for case in (pair.more, pair.less))
        margins.append(above(more, less, pair.less.d))
    return least(margins)
