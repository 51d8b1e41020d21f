"""The criterion for the floor, and the measures of a long horizon."""

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl
from yieldbook.worth.boundary import crossing, margin, overshoot
from yieldbook.worth.horizon import period_costs, periods_that_matter, settled_mean


def test_the_margin_where_no_lot_overshoots_by_a_period():
    assert margin(stats.uniform(0.6, 0.4), 0.95) == pytest.approx(0.62 * 0.95 / 0.8, rel=1e-6)
    assert overshoot(stats.uniform(0.6, 0.4), 0.95) == 0


def test_the_overshoot_of_a_uniform_yield():
    # With q = 1/4, the terms are the integrals of 4u − 1 from 1/2 and from 3/4 up to 1.
    assert overshoot(stats.uniform(), 0.75) == pytest.approx(1 + 5 / 8)


@pytest.mark.parametrize(
    ("family", "level", "holding_cost"),
    [
        (lambda a: stats.beta(a, 2), 0.95, 0.05),
        (lambda a: stats.beta(a, 5), 0.8, 2.0),
        (lambda a: stats.uniform(a / (a + 10), 10 / (a + 10)), 0.9, 0.01),
    ],
)
def test_the_solver_changes_its_verdict_where_the_margin_does(family, level, holding_cost):
    edge = crossing(lambda a: margin(family(a), level), 0.5, 50)
    below, above = (
        yl.solve_stationary(family(a), 1, level, holding_cost=holding_cost, tolerance=1e-4)
        for a in (0.98 * edge, 1.02 * edge)
    )
    assert below.threshold() < 0.995
    assert (above.threshold(), above.reorder_point()) == pytest.approx((1, 1))


def test_a_large_overshoot_always_rules_the_floor_out():
    rng, ruled_out = np.random.default_rng(0), 0
    for a, b, level in rng.uniform([0.7, 0.7, 0.5], [8, 8, 0.995], (150, 3)):
        if overshoot(stats.beta(a, b), level) > level:
            ruled_out += 1
            assert margin(stats.beta(a, b), level) < 0, (a, b, level)
    assert ruled_out > 20


def test_a_crossing_is_found_or_missing():
    assert crossing(lambda x: x - 3, 1, 10) == pytest.approx(3, rel=1e-3)
    assert np.isnan(crossing(lambda x: x, 1, 10))


def test_the_periods_that_matter_agree_with_separate_solves():
    shape, stock, costs = stats.beta(4, 2), np.linspace(-1, 3, 21), {"holding_cost": 0.05}
    stationary = yl.solve_stationary(shape, 1, 0.9, tolerance=1e-3, **costs)
    policies = {n: yl.solve(shape, [1] * n, 0.9, **costs) for n in range(1, 9)}
    settled = stationary.release(stock)
    too_short = max(
        n
        for n, policy in policies.items()
        if (abs(policy.release(stock) - settled) > 0.01 * np.maximum(settled, 1)).any()
    )
    assert 1 < too_short < 8
    assert periods_that_matter(policies[8], stationary, stock, 0.01) == too_short + 1
    assert periods_that_matter(policies[too_short], stationary, stock, 0.01) is None
    assert periods_that_matter(policies[8], stationary, [20], 0.01) == 1


def test_period_costs_add_up_to_the_simulated_cost():
    run = yl.simulate(yl.solve(stats.beta(2, 2), [1] * 4, 0.8, holding_cost=0.3), runs=100)
    costs = period_costs(run, 0.3)
    assert costs.sum(axis=1) == pytest.approx(run.cost)
    assert settled_mean(costs) == pytest.approx((costs[:, 2] + costs[:, 3]) / 2)
