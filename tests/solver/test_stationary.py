"""The infinite horizon against closed forms, long finite horizons and simulation."""

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl


def test_a_constant_yield_has_a_closed_form():
    law = yl.Empirical([0.8])
    assert yl.solve_stationary(law, 4, 0.9, holding_cost=0.1).average_cost == pytest.approx(5, 1e-5)
    policy = yl.solve_stationary(law, 4, 0.9, holding_cost=0.1, discount=0.5)
    # From 9 in stock, 5 and then 1 are held, and the third period lacks 3.
    expected = [10 + 8 / 0.8, 10, 0.5 + 0.5 * 0.1 + 0.25 * (3 / 0.8 + 5), 0.1 * 2 * 1e12]
    assert policy.value([-8, 0, 9, 1e12]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("law", "level", "holding_cost"), [(stats.beta(3, 2), 0.95, 0), (stats.beta(2, 2), 0.2, 0.1)]
)
def test_a_discounted_policy_is_that_of_a_long_horizon(law, level, holding_cost):
    costs = {"holding_cost": holding_cost, "discount": 0.7}
    policy = yl.solve_stationary(law, 10, level, **costs)
    finite = yl.solve(law, [10] * 45, level, **costs)
    stock = np.append([-3000, -200], np.linspace(-20, 90, 45))
    assert policy.horizon < 40
    assert policy.value(stock) == pytest.approx(finite.value(stock), rel=1e-5)
    assert policy.release(stock) == pytest.approx(finite.release(stock), rel=1e-4, abs=1e-3)
    assert policy.reorder_point() == pytest.approx(finite.reorder_point(), rel=1e-4)
    assert policy.threshold() == pytest.approx(finite.threshold(), rel=1e-4)


def test_with_atoms_the_release_and_value_solve_the_bellman_equation():
    # Here the objective is so flat that releases 0.3% apart cost the same to seven digits.
    yields = np.array([0.2, 1])
    policy = yl.solve_stationary(yl.Empirical(yields), 10, 0.9, holding_cost=0.02, discount=0.7)
    for stock in -5, 8, 10, 14, 30:
        others = max(10 - stock, 0) / 0.2 + np.linspace(0, 40, 401)
        release = np.append(policy.release(stock), others)
        after = stock + yields[:, None] * release - 10
        cost = release + (0.02 * np.maximum(after, 0) + 0.7 * policy.value(after)).mean(axis=0)
        assert cost[0] == pytest.approx(policy.value(stock), rel=1e-5)
        assert cost[0] <= cost.min() * (1 + 1e-6)


def test_the_average_cost_is_what_a_long_simulation_pays():
    law = stats.beta(2, 2)
    policy = yl.solve_stationary(law, 1, 0.95, holding_cost=0.05)
    rng, stock, paid = np.random.default_rng(1), np.zeros(4000), np.zeros(4000)
    for period in range(-100, 1000):
        release = policy.release(stock)
        stock += rng.beta(2, 2, stock.size) * release - 1
        paid += (period >= 0) * (release + 0.05 * np.maximum(stock, 0)) / 1000
    assert abs(paid.mean() - policy.average_cost) < 3 * paid.std() / paid.size**0.5 < 1e-3 * 3


def test_a_tiny_holding_cost_has_the_policy_of_a_large_one():
    law = stats.beta(2.65, 1)
    tiny, large = (
        yl.solve_stationary(law, 1, 0.9, holding_cost=cost, tolerance=1e-3) for cost in (1e-3, 1)
    )
    assert tiny.threshold() == large.threshold() == 1
    material = 1 / law.mean()
    assert tiny.average_cost - material == pytest.approx(
        (large.average_cost - material) / 1e3, 1e-2
    )


def test_the_error_of_the_finite_solves_does_not_keep_the_horizon_growing():
    policy = yl.solve_stationary(stats.beta(5.2, 1), 1, 0.99, holding_cost=1, tolerance=1e-3)
    assert policy.horizon < 60


def test_each_cost_is_refused_where_it_has_no_meaning():
    law = yl.Empirical([0.8, 1])
    with pytest.raises(ValueError, match="no one policy is best"):
        yl.solve_stationary(law, 1, 0.9)
    with pytest.raises(ValueError, match="use average_cost"):
        yl.solve_stationary(law, 1, 0.9, holding_cost=0.1).value(0)
    with pytest.raises(ValueError, match="use value"):
        _ = yl.solve_stationary(law, 1, 0.9, discount=0.9).average_cost


def test_what_needs_too_long_a_horizon_is_refused():
    with pytest.raises(ValueError, match="does not settle"):
        yl.solve_stationary(stats.beta(1, 1), 1, 0.9999, holding_cost=0.1)
    with pytest.raises(ValueError, match="so deep a backlog"):
        yl.solve_stationary(yl.Empirical([0.5, 1]), 1, 0.9, discount=0.999).value(-1e6)


@pytest.mark.parametrize("demand", [0, -1, [1, 1], np.nan])
def test_demand_must_be_one_positive_number(demand):
    with pytest.raises((TypeError, ValueError), match="demand must"):
        yl.solve_stationary(stats.beta(2, 2), demand, 0.9, discount=0.9)
