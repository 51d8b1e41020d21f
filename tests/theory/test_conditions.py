"""The theorems' conditions and the search for bends, against other routes to the same numbers."""

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl
from yieldbook.audit import yields
from yieldbook.audit.three_periods import ThreePeriods
from yieldbook.theory import bends, crossings
from yieldbook.theory.shapes import BetaLine

CASES = [(2, 2, 0.95), (10, 10, 0.9), (40, 160, 0.9), (3, 1, 0.99)]


@pytest.mark.parametrize(("a", "b", "level"), CASES)
def test_the_closed_forms_agree_with_the_package(a, b, level):
    line, eta = BetaLine(a, b, level), yl.limiting_coefficients(stats.beta(a, b), level, 6)
    assert (line.eta(6), line.beta(6)) == pytest.approx((eta[1, 1], eta[1, 5]), rel=1e-9)
    z = np.linspace(0, 1, 10_001)
    assert z[np.argmax(z * stats.beta.pdf(z, a, b))] == pytest.approx(line.peak, abs=1e-4)


@pytest.mark.parametrize(("a", "b", "level"), CASES)
def test_the_slopes_agree_with_differences_of_the_release(a, b, level):
    release = ThreePeriods(yields.beta(a, b), level, nodes=512).free_release
    missing, step = np.array([0.5, 3, 6, 20, 1000]), 1e-4
    measured = [(release(3 - x + step) - release(3 - x - step)) / (2 * step) for x in missing]
    assert bends.slopes(BetaLine(a, b, level), missing) == pytest.approx(measured, abs=bends.NOISE)


def test_the_ratio_of_a_uniform_yield():
    # With q = 0.2, κ = 0.18 and η* = √0.4, the ratio is 2z(z − 0.2)/(z² − 0.36).
    eta = np.sqrt(0.4)
    exact = 2 * eta * (eta - 0.2) / (0.4 - 0.36)
    assert BetaLine(1, 1, 0.8).threshold_ratio(2) == pytest.approx(exact)
    for side in crossings.sides(yields.beta(1, 1), 0.8, 2):
        z = side.yields
        assert side.ratio == pytest.approx(2 * z * (z - 0.2) / (z**2 - 0.36), rel=1e-6, abs=1e-12)


def test_nothing_is_proved_without_assumption_1():
    line = BetaLine(10, 10, 0.4)
    assert not (line.proved_convex(3) or line.proved_not_convex() or line.proved_one_threshold(3))


def test_theorem_a_always_covers_a_density_that_rises_without_bound():
    line = BetaLine(np.array([0.3, 2]), 0.5, 0.9)
    assert line.proved_convex(6).all() and not line.proved_not_convex().any()
