"""The report's equations (18) and (19), against second differences of the solver's value."""

import numpy as np
import pytest
from scipy import integrate

import yieldlib as yl
from yieldbook.audit.three_periods import ThreePeriods
from yieldbook.audit.yields import beta

HUMPS, LEVEL, STEP = beta(2, 2), 0.95, 0.02


@pytest.mark.parametrize("beyond_threshold", [-1.0, -0.3, 0.3, 0.8])
def test_the_curvature_of_the_value_needs_the_jump_at_the_reorder_point(beyond_threshold):
    policy = yl.solve(HUMPS.distribution(), [1] * 3, LEVEL, tolerance=1e-8)
    direct, stock = ThreePeriods(HUMPS, LEVEL), policy.threshold() + beyond_threshold
    near = stock + STEP * np.arange(-1, 2)
    low, release, high = (max(direct.free_release(i), direct.floor(i)) for i in near)
    slope = (high - low) / (2 * STEP)

    def weight(u):
        return (1 + u * slope) ** 2 * HUMPS.pdf(u)

    def curved(u):
        shortfall = 2 - stock - u * release
        return weight(u) * HUMPS.pdf(direct.q * (1 + 1 / shortfall)) / shortfall**3

    smooth = integrate.quad(curved, 0, (direct.y1 + 1 - stock) / release)[0]
    jump = HUMPS.cdf(direct.eta) / direct.q * weight((3 - stock) / release) / release
    measured = np.diff(policy.value(near), 2)[0] / STEP**2
    assert measured == pytest.approx(smooth + jump, rel=0.002)
    assert jump > 0.004 * measured  # so that it would be missed
