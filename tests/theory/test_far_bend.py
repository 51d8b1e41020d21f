"""The converse of Theorem A, where the bend is too far out for floating-point arithmetic."""

from itertools import pairwise

import mpmath as mp
import pytest
from scipy import special

from yieldbook.theory import bends
from yieldbook.theory.shapes import BetaLine


def steepness_over_limit(line, missing):
    """The free release's slope over −1/β, with three periods left and whole shape parameters."""
    a, b = line.a, line.b

    def cdf(z, first=a):
        trials = first + b - 1
        terms = range(first, trials + 1)
        return sum(mp.binomial(trials, j) * z**j * (1 - z) ** (trials - j) for j in terms)

    def partial_mean(z):
        return cdf(z, a + 1) * a / (a + b)

    def m(z):
        return z**a * (1 - z) ** (b - 1) / mp.beta(a, b)

    q = mp.findroot(lambda z: 1 - cdf(z) - line.service_level, line.q)
    eta = mp.findroot(lambda z: partial_mean(z) - q, line.eta(2))
    rho = cdf(q) - partial_mean(q) / q
    beta = mp.findroot(lambda z: partial_mean(z) - q / (1 + rho), float(line.beta(3)))

    # Each waiver as its weight and the share of the missing demand that it leaves.
    waivers = [(cdf(eta) / q, 1)]
    for start, end in pairwise(mp.linspace(mp.log(q / (missing - 1)), mp.log(eta - q), 9)):
        for node, weight in zip(*special.roots_sh_legendre(16), strict=True):
            above = mp.exp(start + (end - start) * node)
            mass = (above / q) ** 2 * m(q + above) / (q + above) * (end - start) * weight
            waivers.append((mass, 1 - (1 + q / above) / missing))
    ratio = mp.findroot(lambda z: sum(w * partial_mean(z * left) for w, left in waivers) - 1, beta)
    rates = [(w * m(ratio * left), ratio * left) for w, left in waivers]
    return beta * sum(rate for rate, _ in rates) / sum(rate * z for rate, z in rates)


@pytest.mark.parametrize(("a", "b", "bent"), [(6, 8, True), (5, 8, False)])
def test_the_converse_is_right_where_the_search_sees_nothing(a, b, bent):
    line = BetaLine(a, b, 0.95)
    assert line.proved_not_convex() == bent
    assert bends.largest_fall(line) < bends.NOISE
    with mp.workdps(30):
        # A convex release only ever steepens as the backlog grows.
        near, far = (steepness_over_limit(line, mp.mpf(10) ** power) for power in (7, 8))
    assert (far < near) == bent
