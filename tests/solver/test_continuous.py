"""Continuous yields against quadrature and the report's propositions."""

import numpy as np
import pytest
from oracles import two_periods
from scipy import optimize, stats

import yieldlib as yl


class Hump(stats.rv_continuous):
    def _pdf(self, x):
        return 6 * x * (1 - x)


YIELDS = {
    "infinite at both ends": stats.beta(0.5, 0.5),
    "infinite at 1": stats.beta(2, 0.3),
    "above 1": stats.triang(0.7, 0.5, 0.6),
    "narrow": stats.uniform(0.9, 1e-4),
    "truncated": stats.truncnorm(-8, 2, 0.8, 0.1),
    "histogram": stats.rv_histogram(([1, 3, 9, 2], [0.2, 0.4, 0.6, 0.8, 1.0])),
    "density only": Hump(a=0, b=1)(),
    "new truncated": stats.truncate(stats.Normal(mu=0.8, sigma=0.1), 0, 1),
    "new mixture": stats.Mixture(
        [stats.Uniform(a=0.1, b=0.2), stats.Uniform(a=0.8, b=1.1)], weights=[0.2, 0.8]
    ),
}


@pytest.mark.parametrize("law", YIELDS.values(), ids=YIELDS)
def test_two_periods_match_quadrature(law):
    assured = optimize.brentq(lambda u: law.cdf(u) - 0.1, *law.support(), xtol=1e-14)
    policy = yl.solve(law, [3, 2], 0.9)
    for inventory in -4, 2.9, 4:
        release, value = two_periods(law.cdf, *law.support(), assured, [3, 2], inventory)
        lower, upper = policy.value_bounds(inventory)
        assert lower <= value <= upper
        assert policy.release(inventory) == pytest.approx(release, rel=1e-4)


def test_an_end_that_misses_zero_by_rounding_is_accepted():
    pairs = [(m / 100, s / 100) for m in range(50, 100, 5) for s in range(1, 31)]
    laws = [stats.truncnorm(-m / s, (1 - m) / s, loc=m, scale=s) for m, s in pairs]
    negative = [law for law in laws if law.support()[0] < 0]
    assert len(negative) > 5
    for law in negative[::4]:
        _, value = two_periods(law.cdf, 0, 1, law.ppf(0.05), [1, 1], 0)
        assert yl.solve(law, [1, 1], 0.95).value(0) == pytest.approx(value, rel=1e-6)
    with pytest.raises(ValueError, match="non-negative support"):
        yl.solve(stats.uniform(-1e-6, 1), [1], 0.95)


def test_a_gap_in_the_support_puts_the_assured_yield_at_its_far_end():
    assert yl.solve(YIELDS["new mixture"], [1], 0.8).release(0) == pytest.approx(1 / 0.8, rel=1e-9)


@pytest.mark.parametrize("law", [stats.uniform(0.9, 1e-12), stats.beta(9e9, 1e9)])
def test_a_nearly_constant_yield_costs_demand_over_yield(law):
    assert yl.solve(law, [1] * 4, 0.95).value(0) == pytest.approx(4 / 0.9, rel=1e-5)


@pytest.mark.parametrize("size", [0.23, 0.57, 0.9, 1.13])
def test_rounding_under_a_vast_backlog_does_not_lift_the_value_nearby(size):
    assert yl.solve(yl.Empirical([size]), [1] * 3, 0.3).value(0) == pytest.approx(3 / size, 1e-12)


def stars(a, b, level, count):
    """q and Lemma 1's coefficients, for 2, 3, ... periods left."""
    law, weighted = stats.beta(a, b), stats.beta(a + 1, b)
    partial_mean, found = law.ppf(1 - level), []
    for _ in range(count):
        found.append(weighted.ppf(partial_mean / law.mean()))
        partial_mean /= law.cdf(found[-1])
    return law.ppf(1 - level), found


@pytest.mark.parametrize(("a", "b", "level"), [(1, 1, 0.95), (2, 2, 0.95), (5, 2, 0.9)])
def test_proposition_1(a, b, level):
    assured, (eta,) = stars(a, b, level, 1)
    policy = yl.solve(stats.beta(a, b), [10, 10], level)
    stock = np.linspace(-100, 30, 261)
    expected = np.max([(10 - stock) / assured, (20 - stock) / eta, 0 * stock], axis=0)
    assert policy.release(stock) == pytest.approx(expected, rel=1e-5)
    assert policy.threshold() == pytest.approx(10 * (eta - 2 * assured) / (eta - assured), rel=1e-5)
    assert policy.threshold(2) == policy.reorder_point(2) == 10


@pytest.mark.parametrize(("a", "b", "level"), [(1, 1, 0.95), (2, 2, 0.99), (2, 5, 0.99)])
def test_propositions_4_and_5(a, b, level):
    _, etas = stars(a, b, level, 5)
    policy = yl.solve(stats.beta(a, b), [1] * 6, level)
    for k, left, eta in zip(range(5, 0, -1), range(2, 7), etas, strict=True):
        assert policy.reorder_point(k) == left
        assert not policy.release([left, left + 1e-9, 1e9], k).any()
        assert policy.value_bounds(left, k) == (0, 0)
        stock = np.linspace(left - 2 + policy.threshold(5), left, 20)
        assert policy.unconstrained_release(stock, k) == pytest.approx((left - stock) / eta, 1e-5)


@pytest.mark.parametrize("periods", [12, 20, 52, 200])
def test_a_flat_objective_still_gives_the_right_release(periods):
    policy = yl.solve(stats.beta(3, 1), [1] * periods, 0.95)
    assert policy.release(0) == pytest.approx(periods, abs=5e-4)


def test_a_backlog_of_a_million_periods_has_the_slope_of_equation_22():
    policy = yl.solve(stats.beta(2, 1), [1] * 5, 0.9)
    slope = sum((0.1 / 3) ** i for i in range(5)) / 0.1**0.5
    lower, upper = policy.value_bounds([-1e6, -1e15])
    assert (upper - lower <= 1e-6 * lower).all()
    assert lower[0] == pytest.approx(slope * 1e6, rel=5e-6)
    assert lower[1] <= slope * 1e15 <= upper[1]


@pytest.mark.parametrize("periods", [4, 20, 60])
@pytest.mark.parametrize(
    ("law", "level"),
    [(stats.beta(5, 1), 0.5), (stats.beta(2, 2), 0.2), (stats.uniform(0.8, 0.1), 0.45)],
)
def test_where_assumption_1_fails_nothing_is_released_ahead(law, level, periods):
    policy = yl.solve(law, [1] * periods, level)
    stock = np.linspace(-3, 25, 113)
    assert policy.release(stock) == pytest.approx(np.maximum(1 - stock, 0) / law.ppf(1 - level))
    assert policy.reorder_point() == 1


def test_on_the_edge_of_assumption_1_the_cost_is_continuous():
    below, edge, above = (
        yl.solve(stats.beta(2, 2), [1] * 8, level).value(0) for level in (0.4999, 0.5, 0.5001)
    )
    assert below <= edge * (1 + 1e-6) and edge <= above and above - below < 0.01


def test_the_reorder_point_is_where_one_more_unit_stops_paying():
    # A small release costs 1 + h·μ. It saves α·μ/q released units, each with its own leftover.
    law, assured = stats.beta(2, 2), stats.beta(2, 2).ppf(0.05)
    left = law.expect(lambda u: u - assured, lb=assured)
    even = optimize.brentq(lambda h: 1 + 0.5 * h - 0.3 * 0.5 * (1 + h * left) / assured, 0, 100)
    for holding_cost, expected in (0.999 * even, 7), (1.001 * even, 3):
        policy = yl.solve(law, [3, 4], 0.95, holding_cost=holding_cost, discount=0.3)
        assert policy.reorder_point() == expected
