"""The rules of thumb and their comparison, against closed forms and the solver."""

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl
from yieldbook.worth.comparison import INTERVAL, Estimate, compare, recovery
from yieldbook.worth.rules import fixed_plan, pieced_slopes, rules_of_thumb, shortfall_over


def test_the_fixed_plan_for_a_uniform_yield():
    # While the risk comes from the flat part of the first lot, a later lot need only average d.
    assert fixed_plan(stats.uniform(), 10, 0.99, 3)[0] == pytest.approx(1000)
    assert fixed_plan(stats.uniform(), 10, 0.95, 2) == pytest.approx([200, 20], rel=1e-4)


@pytest.mark.parametrize(
    ("a", "b", "level"), [(2, 2, 0.95), (1, 3, 0.99), (45, 5, 0.8), (5, 1, 0.4)]
)
def test_the_fixed_plan_just_reaches_the_level_in_every_period(a, b, level):
    plan = fixed_plan(stats.beta(a, b), 7, level, 6)
    output = (np.random.default_rng(0).beta(a, b, (200_000, 6)) * plan).cumsum(axis=1)
    for met in (output >= 7 * np.arange(1, 7)).T:
        assert Estimate.of(met).agrees_with(level)


@pytest.mark.parametrize(("a", "b", "level"), [(1, 1, 0.95), (3, 2, 0.99), (5, 1, 0.9)])
def test_the_pieced_policy_is_the_optimum_where_the_report_proves_it(a, b, level):
    policy = yl.solve(stats.beta(a, b), [10] * 4, level)
    rule = pieced_slopes(stats.beta(a, b), 10, level, 4)
    for period, lowest in (1, 30), (2, 20), (3, -100), (4, -100):
        stock = np.linspace(lowest, 50, 61)
        assert rule(stock, period) == pytest.approx(policy.release(stock, period), 2e-4, 2e-3)


def test_the_pieced_policy_turns_where_the_layout_key_says():
    eta, q = yl.limiting_coefficients(stats.uniform(), 0.95, 4), 0.05
    y1 = (eta[3, 1] - 2 * q) / (eta[3, 1] - q)
    corner = (2 - y1) / eta[2, 1]
    y2 = (1 / q - corner - (1 + y1) / eta[2, 2]) / (1 / q - 1 / eta[2, 2])
    rule = pieced_slopes(stats.uniform(), 1, 0.95, 4)
    corners = np.array([4, 2 + y1, 1 + y2, 1])
    slopes = np.diff(rule(corners, 1)) / np.diff(corners)
    assert -1 / slopes == pytest.approx([eta[1, 1], eta[1, 2], eta[1, 3]])


def test_without_assumption_1_the_pieced_policy_is_the_floor():
    rule = pieced_slopes(stats.uniform(), 1, 0.4, 3)
    assert rule(np.array([-2.0, 0.4, 1.5]), 1) == pytest.approx([5, 1, 0])


def test_one_period_has_exact_costs_and_service():
    policy = yl.solve(stats.uniform(), [1], 0.9)
    outcomes = compare(policy, {"habit": shortfall_over(0.5, 1)}, runs=10_000, seed=0)
    assert outcomes["habit"].cost.mean == pytest.approx(2)
    assert outcomes["habit"].extra.mean == pytest.approx(-0.8)
    assert outcomes["habit"].service.agrees_with(0.5)
    assert not outcomes["habit"].service.at_least(0.9)
    assert outcomes["Optimal"].service.agrees_with(0.9)


def test_rules_meet_the_same_yields():
    policy = yl.solve(stats.beta(2, 2), [1] * 3, 0.9)
    assert compare(policy, {"same": policy.release}, 1000, seed=3)["same"].extra == Estimate(0, 0)


def test_intervals_cover_the_truth_as_often_as_they_claim():
    policy = yl.solve(stats.beta(2, 2), [1] * 4, 0.7)
    floor = rules_of_thumb(stats.beta(2, 2), 1, 0.7, 4)["Floor"]
    costs, recoveries = [], []
    for seed in range(400):
        cost = Estimate.of(yl.simulate(policy, runs=500, seed=seed).cost)
        costs.append(cost.agrees_with(policy.value(0), INTERVAL))
        run = yl.simulate(policy, runs=500, seed=seed, rule=floor)
        recoveries.append(recovery(run).agrees_with(0.7, INTERVAL))
    assert 0.91 < np.mean(costs) < 0.985
    assert 0.91 < np.mean(recoveries) < 0.985


def test_recovery_needs_a_miss():
    policy = yl.solve(stats.uniform(0.5, 0.5), [1, 1], 0.9)
    with pytest.raises(ValueError, match="no run missed"):
        recovery(yl.simulate(policy, runs=10, rule=lambda stock, period: 2))
