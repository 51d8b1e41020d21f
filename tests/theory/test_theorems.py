"""The solver obeys each theorem of "When the report's picture is right" where it applies."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from scipy import stats

import yieldlib as yl
from yieldbook.audit import yields
from yieldbook.report.evidence import RELEASE, error, is_convex
from yieldbook.theory import bends, crossings
from yieldbook.theory.shapes import BetaLine

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=12,
    suppress_health_check=[HealthCheck.filter_too_much, HealthCheck.too_slow],
)
levels = st.sampled_from([0.8, 0.9, 0.95, 0.99])
horizons = st.integers(3, 5)


def tenths(low, high):
    return st.integers(round(10 * low), round(10 * high)).map(lambda count: count / 10)


def lines(a, b):
    return st.builds(BetaLine, tenths(*a), tenths(*b), levels)


def mixtures(a, b):
    def mix(weight, first, second):
        return yields.Humps(((weight, *first), (1 - weight, *second)))

    shapes = st.tuples(tenths(*a), tenths(*b))
    return st.builds(mix, tenths(0.1, 0.9), shapes, shapes)


def solved(line, periods):
    return yl.solve(stats.beta(line.a, line.b), [1] * periods, line.service_level)


def assert_convex(policy):
    # Long chords, since over a short one a slight bend is lost in the solver's error.
    for ends in combinations([-1, *np.geomspace(1, 1000, 10)], 2):
        stock = policy.periods - np.linspace(*ends, 3)
        assert is_convex(policy.unconstrained_release(stock), RELEASE, 1)
        assert is_convex(policy.release(stock), RELEASE, 1)


def assert_one_threshold(policy, q):
    for k in range(1, policy.periods):
        stock = np.linspace(policy.threshold(k), 1, 200)
        assert error(policy.release(stock, k), policy.unconstrained_release(stock, k), 1) < RELEASE
        below = stock[0] - np.geomspace(0.01, 100, 20)
        assert error(policy.release(below, k), (1 - below) / q, 1) < RELEASE


@seeded
@given(lines(a=(0.8, 3), b=(1, 6)), horizons)
def test_a_beta_yield_whose_m_peaks_beyond_eta_has_a_convex_release(line, periods):
    assume(line.proved_convex(periods))
    assert_convex(solved(line, periods))


@seeded
@given(mixtures(a=(0.8, 12), b=(1, 1)), levels, horizons)
def test_a_mixture_of_powers_has_a_convex_release(humps, level, periods):
    assume(humps.mean > humps.quantile(1 - level))
    assert_convex(yl.solve(humps.distribution(), [1] * periods, level))


@seeded
@given(lines(a=(20, 80), b=(5, 80)))
def test_the_release_bends_the_wrong_way_where_m_falls_at_beta(line):
    assume(line.proved_not_convex())
    # The slope ends at −1/β, so a convex release could nowhere be steeper.
    missing = np.geomspace(3, 1000, 12)
    steepest = np.max(
        np.diff(solved(line, 3).unconstrained_release(3 - missing)) / np.diff(missing)
    )
    assert steepest * line.beta(3) > 1 + RELEASE
    assert bends.largest_fall(line) > bends.NOISE


@seeded
@given(lines(a=(0.8, 12), b=(1, 12)), horizons)
def test_a_beta_yield_that_passes_at_one_point_has_one_threshold(line, periods):
    assume(line.proved_one_threshold(periods))
    assert crossings.passes(yields.beta(line.a, line.b), line.service_level, periods)
    assert_one_threshold(solved(line, periods), line.q)


@seeded
@given(mixtures(a=(1, 15), b=(1, 15)), levels)
def test_a_mixture_that_passes_the_test_has_one_threshold(humps, level):
    q = humps.quantile(1 - level)
    assume(humps.mean > q and crossings.passes(humps, level, 3))
    assert_one_threshold(yl.solve(humps.distribution(), [1] * 3, level), q)


def test_the_counter_examples_fail_both_the_conditions_and_the_checks():
    assert not crossings.passes(yields.THREE_HUMPS, 0.9, 3)
    twice = yl.solve(yields.THREE_HUMPS.distribution(), [1] * 3, 0.9)
    with pytest.raises(AssertionError):
        assert_one_threshold(twice, yields.THREE_HUMPS.quantile(0.1))
    narrow = BetaLine(40, 160, 0.9)
    assert not narrow.proved_convex(3)
    with pytest.raises(AssertionError):
        assert_convex(solved(narrow, 3))


@seeded
@given(lines(a=(0.8, 4), b=(1, 4)), st.integers(1, 3))
def test_the_coefficients_converge_at_the_stated_rates(line, column):
    shape = stats.beta(line.a, line.b)
    rate = (1 - line.mean) ** (1 / line.b)
    # Long enough to be near the limit, and short enough for 1 − η to keep its digits.
    periods = 8 + int(np.log(1e-4) / np.log(rate))
    eta = yl.limiting_coefficients(shape, line.service_level, periods)
    last, before = eta[1, column], eta[2, column]
    assert shape.sf(last) / shape.sf(before) == pytest.approx(1 - line.mean, rel=1e-3)
    assert (1 - last) / (1 - before) == pytest.approx(rate, rel=1e-3)
    steps = np.diff([eta[periods - j, j] for j in (3, 4, 5)])
    assert steps[1] / steps[0] == pytest.approx(line.rho, rel=1e-2)


@seeded
@given(mixtures(a=(0.8, 30), b=(1, 30)), levels, horizons)
def test_the_free_release_lies_between_the_lines_of_proposition_6(humps, level, periods):
    assume(humps.mean > humps.quantile(1 - level))
    eta = yl.limiting_coefficients(humps.distribution(), level, periods)
    missing = np.geomspace(1, 1000, 15)
    policy = yl.solve(humps.distribution(), [1] * periods, level)
    free = policy.unconstrained_release(periods - missing)
    assert free[0] == pytest.approx(1 / eta[1, 1], rel=RELEASE)
    assert np.all(free <= missing / eta[1, periods - 1] * (1 + RELEASE))
    assert np.all(np.diff(free) >= np.diff(missing) / eta[1, 1] - 2 * RELEASE * free[1:])


@seeded
@given(lines(a=(0.8, 30), b=(1, 30)), horizons)
def test_the_policy_is_straight_where_the_proviso_of_proposition_5_holds(line, periods):
    assume(all(line.straight_part_clears_floor(left) for left in range(3, periods + 1)))
    policy = solved(line, periods)
    missing = np.linspace(0, 2 - policy.threshold(periods - 1), 20)
    assert error(policy.release(periods - missing), missing / line.eta(periods), 1) < RELEASE
