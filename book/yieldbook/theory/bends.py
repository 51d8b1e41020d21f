"""A search for wrong bends in the unconstrained release with three periods left. Demand is 1.

The waiver W of Lemma W is 0 with the weight F(η)/q, where η is the two-period η*. Otherwise it is
1 + q/(z − q), where z runs from q to η with the weight (z − q) f(z)/q². The weights sum to C.
"""

from typing import Any

import numpy as np
from scipy import special

from yieldbook.arrays import Array
from yieldbook.theory.shapes import BetaLine

#: The search runs from the end of the straight part to this many times as much missing demand.
REACH = 1000
#: A fall in the slope below this may be an error of quadrature.
NOISE = 1e-7
_NEWTON_STEPS = 20
_SOLVED = 1e-13


def slopes(line: BetaLine, missing: Array, nodes: int = 48) -> Array:
    """The slope of the unconstrained release at the inventories 3 − `missing`, by Proposition 6."""
    q, eta = line.q, line.eta(2)
    x = missing[:, None]
    # A waiver above x leaves nothing to make, so the integral over z begins at `start`.
    start = np.minimum(q + q / np.maximum(x - 1, q), eta)
    # The integrand varies on the scale of z − q, so the nodes are placed in its logarithm.
    points, weights = special.roots_legendre(nodes)
    span = np.log((eta - q) / (start - q))
    above = (start - q) * np.exp(span * (points + 1) / 2)
    z = q + above
    mass = above * line.m(z) / z / q**2 * above * span * weights / 2
    need = np.maximum(x - 1 - q / above, 0)

    beta, eta_three = line.beta(3), line.eta(3)
    atom = np.full_like(x, special.betainc(line.a, line.b, eta) / q)
    mass, need = np.hstack([atom, mass]), np.hstack([x, need])

    # Newton's method on the first-order condition.
    per_unit: Any = np.full_like(x, beta)  # x/Q, which lies between β and η*
    for _ in range(_NEWTON_STEPS):
        enough = need / x * per_unit
        rate = mass * line.m(enough)
        steepness = (rate * enough).sum(axis=1, keepdims=True)
        excess = (mass * line.partial_mean(enough)).sum(axis=1, keepdims=True) - 1
        if np.abs(excess).max() < _SOLVED:
            return np.asarray(-rate.sum(axis=1) / steepness[:, 0])
        per_unit = np.clip(per_unit * (1 - excess / steepness), beta, eta_three)
    raise ArithmeticError(f"the first-order condition was not solved for {line}")


def largest_fall(line: BetaLine, points: int = 40, nodes: int = 48) -> float:
    """The most that the slope is found to fall as inventory rises. Convexity makes this 0."""
    straight = 1 + line.q / (line.eta(2) - line.q)
    found = slopes(line, straight * np.geomspace(REACH, 1, points), nodes)
    return float(np.max(np.maximum.accumulate(found) - found))
