"""Answers that owe nothing to the solver."""

from fractions import Fraction

import numpy as np
from scipy import integrate, optimize, sparse


def assured_atom(values, weights, level):
    """The largest value reached with probability `level`, in exact arithmetic."""
    reached = 0
    for value, weight in sorted(zip(values, weights, strict=True), reverse=True):
        reached += Fraction(weight, sum(weights))
        if reached >= Fraction(str(level)):
            return value


def tree_optimum(*problem, **options):
    return tree_solution(*problem, **options).fun


def tree_solution(yields, demand, levels, inventory, holding_cost=0.0, discount=1.0, first=None):
    """The whole scenario tree as a linear programme, whose first variable is the first release.

    `yields` has (values, whole-number weights) for each period. `first` fixes the first release.
    """
    cost, bounds, entries, limits = [], [], [], []

    def variable(price, fixed=None):
        cost.append(price)
        bounds.append((0, None) if fixed is None else (fixed, fixed))
        return len(cost) - 1

    def at_most(terms, limit):
        entries.extend((len(limits), column, factor) for column, factor in terms.items())
        limits.append(limit)

    def node(k, chance, made, stock):
        # The inventory is `stock` plus the releases in `made`, each times its yield.
        if k == len(demand):
            return
        values, weights = yields[k]
        release = variable(chance * discount**k, first if k == 0 else None)
        worst = made | {release: assured_atom(values, weights, levels[k])}
        at_most({column: -u for column, u in worst.items()}, stock - demand[k])
        for value, weight in zip(values, weights, strict=True):
            reached, after = chance * weight / sum(weights), made | {release: value}
            held = variable(reached * discount**k * holding_cost)
            at_most(after | {held: -1}, demand[k] - stock)
            node(k + 1, reached, after, stock - demand[k])

    node(0, 1.0, {}, inventory)
    rows, columns, factors = zip(*entries, strict=True)
    matrix = sparse.csr_array((factors, (rows, columns)), shape=(len(limits), len(cost)))
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    result = optimize.linprog(cost, matrix, limits, bounds=bounds, method="highs", options=tight)
    assert result.success, result.message
    return result


def two_periods(cdf, low, high, assured, demand, inventory):
    """The release and value with two periods left and no holding cost, by quadrature."""
    missing = sum(demand) - inventory

    def cost(release):
        # E(z - U)⁺ is the integral of the cdf up to z.
        z = missing / release
        area = integrate.quad(cdf, low, np.clip(z, low, high), epsabs=1e-12, limit=200)[0]
        return release + release * (area + max(z - high, 0)) / assured

    floor = max((demand[0] - inventory) / assured, 1e-12)
    span = floor, floor + missing / assured
    best = optimize.minimize_scalar(cost, bounds=span, options={"xatol": 1e-10})
    return min((best.x, best.fun), (floor, cost(floor)), key=lambda pair: pair[1])
