"""Equation (41) against a closed form and 60-digit arithmetic."""

import mpmath
import numpy as np
import pytest
from scipy import stats

import yieldlib as yl


@pytest.mark.parametrize(("a", "level"), [(1, 0.95), (2, 0.99), (0.3, 0.9), (20, 0.7)])
def test_power_yields_match_equation_40(a, level):
    found, rho = yl.limiting_coefficients(stats.beta(a, 1), level, 40), (1 - level) / (1 + a)
    assert len(found) == 39 * 40 // 2
    for (k, j), eta in found.items():
        start = (1 + a) / a * (1 - level) ** (1 / a) / sum(rho**i for i in range(j))
        assert eta == pytest.approx(start ** ((1 + a) ** -(41.0 - k - j)), abs=1e-9)


@pytest.mark.parametrize(
    ("a", "b", "level"), [(2, 2, 0.95), (2, 9, 0.99), (0.5, 0.5, 0.9), (30, 6, 0.8), (3, 0.4, 0.9)]
)
def test_beta_yields_match_high_precision(a, b, level):
    periods = 12
    found = yl.limiting_coefficients(stats.beta(a, b), level, periods)

    def cdf(z, shift=0):
        return mpmath.betainc(a + shift, b, 0, z, regularized=True)

    def inverse(target, shift, near):
        # In log(z / (1 - z)), so that a root near either end is found as well as any.
        start = mpmath.log(near / (1 - near + mpmath.mpf(1e-17)))
        odds = mpmath.log(target / (1 - target))
        return mpmath.sigmoid(
            mpmath.findroot(
                lambda t: mpmath.log(1 / cdf(mpmath.sigmoid(t), shift) - 1) + odds, start, tol=1e-40
            )
        )

    with mpmath.workdps(60):
        mean, risk = mpmath.mpf(a) / (a + b), 1 - mpmath.mpf(level)
        assured = inverse(risk, 0, stats.beta(a, b).ppf(1 - level))
        rho = risk - mean * cdf(assured, 1) / assured
        for j in 1, 2, 5:
            partial_mean = assured / sum(rho**i for i in range(j))
            for k in range(periods - j, 0, -1):
                eta = inverse(partial_mean / mean, 1, found[k, j])
                assert found[k, j] == pytest.approx(float(eta), abs=1e-9)
                partial_mean /= cdf(eta)


def test_a_scaled_yield_scales_the_coefficients():
    plain = yl.limiting_coefficients(stats.beta(2, 3), 0.9, 6)
    scaled = yl.limiting_coefficients(1.2 * stats.make_distribution(stats.beta)(a=2, b=3), 0.9, 6)
    assert dict(scaled) == pytest.approx({key: 1.2 * eta for key, eta in plain.items()}, abs=1e-9)


def test_a_failed_assumption_names_the_level_that_mends_it():
    with pytest.raises(ValueError, match=r"Assumption 1 fails.*above 0\.598122"):
        yl.limiting_coefficients(stats.beta(5, 1), 0.5, 4)


@pytest.mark.parametrize(
    "index", [(0, 1), (1, 0), (4, 1), (2, 3), (-1, 2), 1, np.s_[:, 0], np.s_[4, :]]
)
def test_an_index_outside_the_triangle_is_refused(index):
    with pytest.raises(KeyError, match="k \\+ j ≤ 4"):
        yl.limiting_coefficients(stats.beta(2, 2), 0.95, 4)[index]


def test_slices_and_arrays_use_the_reports_indices():
    found = yl.limiting_coefficients(stats.beta(2, 2), 0.95, 6)
    assert found[:, 1].tolist() == [found[k, 1] for k in range(1, 6)]
    assert found[:, 3].tolist() == [found[k, 3] for k in range(1, 4)]
    assert found[2, 2:4].tolist() == [found[2, 2], found[2, 3]]
    assert found[2, ::-1].tolist() == [found[2, j] for j in (4, 3, 2, 1)]
    assert found[-2:, 1].tolist() == [found[4, 1], found[5, 1]]
    square = np.asarray(found)
    expected = [[found.get((k, j), np.nan) for j in range(1, 6)] for k in range(1, 6)]
    np.testing.assert_array_equal(square, expected)
    np.testing.assert_array_equal(found[2:, :3], square[1:, :2])
    square[:] = found[:, 1][:] = 0
    assert min(found.values()) > 0
