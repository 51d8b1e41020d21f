"""Where the myopic policy is optimal in the long run, found without the solver.

Demand and the holding cost are 1. Follow the myopic policy for ever, and let φ(x) be what one more
unit adds to all holding costs when a period ends with x. With V = U/q − 1, a shortfall s leaves sV,
so

    φ(x) = ⌈x⌉⁺ − c(s),    c(s) = E[V φ(sV)],

where s is the shortfall at the next release: 1 − x if x ≤ 0, and otherwise ⌈x⌉ − x.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize

from yieldbook.arrays import Array

# Shortfalls at which c is found. A larger one than the last takes a long run of poor lots.
_SHORTFALLS = np.concatenate([np.linspace(0, 2, 41), np.geomspace(2.1, 12, 20)])
_SLICES = 1000


def margin(yield_rate: Any, service_level: float) -> float:
    """The least holding cost that a good unit made above the myopic policy adds, at any inventory.

    That is E[U φ(sV)] / μ at a shortfall s, and φ(x) where there is none. The myopic policy is
    optimal exactly when the margin is not negative.
    """
    assured = yield_rate.ppf(1 - service_level)
    low, high = yield_rate.support()
    edges = np.union1d(np.linspace(low, high, _SLICES + 1), [assured])
    yields, mass = (edges[:-1] + edges[1:]) / 2, np.diff(yield_rate.cdf(edges))
    surplus = yields / assured - 1
    stock = np.maximum(_SHORTFALLS, 1e-9)[:, None] * surplus
    held = np.maximum(np.ceil(stock), 0)
    next_shortfall = np.maximum(held, 1) - stock
    system = np.eye(_SHORTFALLS.size) + _expectation(next_shortfall, surplus * mass)
    saving = np.linalg.solve(system, held @ (surplus * mass))
    added = held - np.interp(next_shortfall, _SHORTFALLS, saving)
    when_short = (added @ (yields * mass)).min() / (yields @ mass)
    return float(min(when_short, 1 - saving[_SHORTFALLS <= 1].max()))


def _expectation(shortfall: Array, weights: Array) -> Array:
    """The matrix that takes c on the grid to the weighted sum of c over each row of `shortfall`."""
    size = _SHORTFALLS.size
    place = np.interp(shortfall, _SHORTFALLS, np.arange(size))
    left = np.minimum(place.astype(int), size - 2)
    index = (left + size * np.arange(size)[:, None]).ravel()
    lower = np.bincount(index, ((left + 1 - place) * weights).ravel(), size**2)
    upper = np.bincount(index + 1, ((place - left) * weights).ravel(), size**2)
    return np.asarray(lower + upper, dtype=float).reshape(size, size)


def overshoot(yield_rate: Any, service_level: float) -> float:
    """The sum over j ≥ 2 of E[V; U > jq]. The myopic policy is not optimal if this is above γ."""
    assured, top = yield_rate.ppf(1 - service_level), yield_rate.support()[1]
    multiples = assured * np.arange(2, top / assured)
    edges = np.union1d(np.linspace(0, top, _SLICES + 1), multiples)
    surplus = (edges[:-1] + edges[1:]) / 2 / assured - 1
    return float(np.maximum(np.floor(surplus), 0) * surplus @ np.diff(yield_rate.cdf(edges)))


def crossing(test: Callable[[float], float], low: float, high: float) -> float:
    """Where `test` changes sign between `low` and `high`, or NaN if it does not."""
    if test(low) * test(high) > 0:
        return np.nan
    return float(
        np.exp(optimize.brentq(lambda x: test(np.exp(x)), *np.log([low, high]), xtol=1e-4))
    )
