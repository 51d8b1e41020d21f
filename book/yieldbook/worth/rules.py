"""Rules of thumb for constant demand, in the form that `yieldlib.simulate` takes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, signal

from yieldbook.arrays import Array
from yieldlib import limiting_coefficients

Rule = Callable[[Array, int], Any]

_CELLS_PER_DEMAND = 200


def shortfall_over(planned_yield: float, demand: float) -> Rule:
    """Release what is missing for this period, divided by `planned_yield`."""
    return lambda inventory, period: np.maximum(demand - inventory, 0) / planned_yield


def fixed_plan(yield_rate: Any, demand: float, service_level: float, periods: int) -> Array:
    """Releases chosen at the start, with no stock, and never revised.

    Each is the least that, with those before it, covers the demand so far with probability
    `service_level`. The distribution of the output so far is carried on a grid.
    """
    output = np.arange(periods * _CELLS_PER_DEMAND + 1) / _CELLS_PER_DEMAND
    edges = np.append(0.0, output + 0.5 / _CELLS_PER_DEMAND)
    mass = np.where(output == 0, 1.0, 0.0)
    assured = float(yield_rate.ppf(1 - service_level))

    def excess_risk(release: float, period: int) -> float:
        missing = period - output[: period * _CELLS_PER_DEMAND]
        return float(mass[: missing.size] @ yield_rate.cdf(missing / release) - 1 + service_level)

    plan = np.empty(periods)
    for period in range(1, periods + 1):
        # Even with no output so far, all demand divided by q would be enough.
        release = optimize.brentq(excess_risk, 1e-9, 2 * period / assured, args=(period,))
        mass = signal.convolve(mass, np.diff(yield_rate.cdf(edges / release)))[: output.size]
        plan[period - 1] = release * demand
    return plan


def pieced_slopes(yield_rate: Any, demand: float, service_level: float, periods: int) -> Rule:
    """The broken line that the report's layout key suggests, raised to the myopic release.

    From the reorder point leftwards, segment j has the slope −1/η_k^j. The thresholds y_j that
    place the corners are where the lines of later periods cross the myopic release. Without
    Assumption 1 there are no coefficients, and the rule is the myopic release alone.
    """
    assured = float(yield_rate.ppf(1 - service_level))
    floor = shortfall_over(assured, demand)
    if yield_rate.mean() <= assured * (1 + 1e-12):
        return floor
    eta = limiting_coefficients(yield_rate, service_level, periods)
    thresholds: list[float] = []

    def free(inventory: Any, period: int) -> Any:
        later = periods - period
        release, right = 0.0, (later + 1) * demand
        for j in range(1, later + 1):
            left = min((later - j) * demand + thresholds[j - 1], right) if j < later else -np.inf
            release = release + (right - np.clip(inventory, left, right)) / eta[period, j]
            right = left
        return release

    def slack(inventory: float, period: int) -> float:
        return float(free(inventory, period) - (demand - inventory) / assured)

    for period in range(periods - 1, 1, -1):
        # No segment is steeper than the last, so the myopic release has overtaken the line by here.
        steepest = eta[period, periods - period]
        far = -2 * periods * demand * assured / (steepest - assured)
        thresholds.append(optimize.brentq(slack, far, demand, args=(period,), xtol=1e-12 * demand))
    return lambda inventory, period: np.maximum(floor(inventory, period), free(inventory, period))


def rules_of_thumb(
    yield_rate: Any, demand: float, service_level: float, periods: int
) -> dict[str, Rule]:
    """The four rivals of the optimal policy, by the names that the book gives them."""
    plan = fixed_plan(yield_rate, demand, service_level, periods)
    return {
        "Slopes": pieced_slopes(yield_rate, demand, service_level, periods),
        "Floor": shortfall_over(yield_rate.ppf(1 - service_level), demand),
        "Fixed plan": lambda inventory, period: plan[period - 1],
        "Mean yield": shortfall_over(yield_rate.mean(), demand),
    }
