"""Plans under batch rules and random demand, against arithmetic, enumeration and simulation."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import yieldlib as yl

TWENTY = np.arange(50, 90, 2) / 100  # the honest floor is 0.5; the sample's own quantile is 0.52


@pytest.mark.parametrize(
    ("rules", "release", "value"),
    [
        ({"minimum": 0}, 112, 112),
        ({"minimum": 150}, 150, 150),
        ({"multiple": 25}, 125, 125),
        ({"minimum": 130, "multiple": 25}, 150, 150),
        ({"setup_loss": 20}, 132, 132),
        ({"setup_loss": 20, "multiple": 25, "setup_cost": 7}, 150, 157),
        ({"capacity": 100}, 112, 112 + 100 * 12),
        ({"capacity": 100, "overtime_cost": 0}, 112, 112),
        ({"capacity": 100, "overtime_cost": 0.5, "multiple": 10}, 120, 130),
        ({"multiple": 25, "inventory": 100}, 0, 0),
        ({"multiple": 25, "inventory": -10}, 125, 125),
        ({"multiple": 12.5, "setup_cost": 3, "holding_cost": 2}, 112.5, 112.5 + 3 + 2 * 1.25),
        ({"multiple": 0.25, "setup_loss": 0.5}, 111.75, 111.75),
        ({"demand_sd": 0}, 112, 112),
    ],
)
def test_one_period_at_a_certain_yield(rules, release, value):
    plan = yl.plan(demand=100, yield_rate=0.9, **rules)
    assert (plan.release, plan.value) == (release, pytest.approx(value))


def decimals(most, least=1):
    return st.builds(lambda n, k: Fraction(n, 10**k), st.integers(least, most), st.integers(0, 4))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(decimals(9999), decimals(999, -999), decimals(999), decimals(999, 0), decimals(99, 0))
def test_any_decimals_give_the_least_release_that_keeps_the_rules(due, stock, batch, least, loss):
    rules = {"inventory": stock, "multiple": batch, "minimum": least, "setup_loss": loss}
    plan = yl.plan(TWENTY, float(due), **{name: float(value) for name, value in rules.items()})
    needed = max(2 * (due - stock) + loss, least)
    assert plan.release == (float(math.ceil(needed / batch) * batch) if due > stock else 0)


@pytest.mark.parametrize(
    ("demand", "rules", "release"),
    [
        (3e-7, {"multiple": 2.5e-7}, 7.5e-7),
        (1e-9, {"minimum": 100}, 100),
        (0.1 + 0.2, {"multiple": 0.1}, 0.6),
        (100 / 3, {"multiple": 12.5}, 75),
        (1e15, {"multiple": 3e14}, 2.1e15),
        (100, {"multiple": 7, "inventory": -1e6}, 2_000_201),
        (100, {"multiple": 7, "inventory": 1e13}, 0),
        (100, {"multiple": 7, "capacity": 1e15}, 203),
        (0, {"multiple": 0.5}, 0),
    ],
)
def test_tiny_and_huge_quantities(demand, rules, release):
    plan = yl.plan(TWENTY, [demand], **rules)
    assert plan.release == pytest.approx(release, rel=1e-14)
    assert "Release today" in str(plan)


def test_a_huge_odd_demand_keeps_the_rule_and_the_level():
    plan = yl.plan(TWENTY, 123_456_789_012_345, multiple=7)
    assert plan.release % 7 == 0 and 1 <= plan.release / 246_913_578_024_690 < 1 + 1e-6


def test_a_set_up_cost_in_kilograms_gives_the_best_of_all_production_patterns():
    demand, setup, holding = [12.5, 7.25, 20, 3.5], 6, 0.3

    def cost(first):  # Wagner and Whitin's recursion
        return min(
            (
                setup
                + sum(d * (2 + holding * k) for k, d in enumerate(demand[first:end]))
                + cost(end)
                for end in range(first + 1, len(demand) + 1)
            ),
            default=0,
        )

    plan = yl.plan(None, demand, yield_rate=0.5, setup_cost=setup, holding_cost=holding)
    assert plan.value == pytest.approx(cost(0))
    empty = plan.lookup["inventory"].index(0)
    assert (plan.release, plan.lookup["release"][2][empty]) == (39.5, 7)


@pytest.mark.parametrize("stock", [1.3, -400.5])
def test_the_policy_and_its_simulation_are_in_kilograms(stock):
    lots = np.linspace(0.6, 0.98, 39)
    rules = {"multiple": 2.5, "minimum": 5, "setup_cost": 4, "holding_cost": 0.1}
    plan = yl.plan(lots, [7.3, 9.1], inventory=stock, **rules)
    rng, runs = np.random.default_rng(1), 20_000
    left, cost = np.full(runs, stock), 0
    for period, due in enumerate(plan.demand, 1):
        release = plan.policy.release(left, period)
        assert not (release % 2.5).any() and release[release > 0].min() >= 5
        left = left + rng.choice(lots, runs) * release - due
        cost = cost + release + 4 * (release > 0) + 0.1 * left.clip(0)
        assert np.mean(left >= 0) > 0.945
    run = yl.simulate(plan.policy, stock, runs)
    assert [cost.mean(), run.cost.mean()] == pytest.approx([plan.value] * 2, rel=0.01)
    assert run.inventory[:, -1].mean() == pytest.approx(left.mean(), rel=0.03)
    assert plan.policy.demand == pytest.approx([7.3, 9.1])


def test_every_period_of_whole_lots_uses_the_honest_floor():
    plan = yl.plan(TWENTY, [100, 120, 90], holding_cost=5, multiple=1)
    assert [plan.policy.release(0, period) for period in (1, 2, 3)] == [200, 240, 180]


@pytest.mark.parametrize(("lots", "sd"), [(25, 4), (38, 10)])
def test_random_demand_keeps_the_level_on_average_over_histories(lots, sd):
    # A new lot is one more draw, so each lot in turn plays it: the mean is the promise itself.
    sample = np.append(np.linspace(0.85, 0.95, lots - 1), [0.3, 0.6])
    served = []
    for new, rate in enumerate(sample):
        release = yl.plan(np.delete(sample, new), 60, demand_sd=sd).release
        served.append(stats.norm.cdf(math.floor(rate * release) + 0.5, 60, sd))
    assert 0.95 <= np.mean(served) < 0.98


def test_barely_enough_lots_for_random_demand_get_a_warning():
    assert "margin is wide" in yl.plan(TWENTY[1:], 50, demand_sd=5).warnings[-1]


@pytest.mark.parametrize(
    ("demand", "sd", "release"),
    [(100, 10, 116), (100, "10%", 116), (2.5, 0.5, 3.325), (1e6, 1e5, 1_164_485), (0, 10, 0)],
)
def test_a_normal_demand_is_covered_to_its_quantile(demand, sd, release):
    plan = yl.plan(demand=demand, yield_rate=1, demand_sd=sd)
    assert release <= plan.release <= release + 3 * (plan.step or 0)


def test_values_by_period_build_ahead_of_a_closed_week():
    plan = yl.plan(None, [40, 40, 40], yield_rate=1, capacity="100,0,100", holding_cost=0.1)
    assert (plan.release, plan.value, plan.capacity_service) == (80, 124, None)
    plan = yl.plan(None, [40, 40], yield_rate=1, setup_cost=[0, 50], holding_cost=1)
    assert (plan.release, plan.value) == (80, 120)


@pytest.mark.parametrize(
    ("rules", "lot"), [({}, 103), ({"multiple": 2}, 102), ({"minimum": 104}, 0)]
)
def test_too_little_capacity_is_said_first(rules, lot):
    plan = yl.plan(demand=100, yield_rate=0.98, fit="binomial", capacity=103, **rules)
    reached = stats.binom.sf(99, lot, 0.98)
    assert plan.capacity_service == pytest.approx(reached)
    assert f"only {math.floor(1000 * reached) / 10}%" in plan.warnings[0]
    assert str(plan).startswith("Warning: Capacity is too low")


def test_the_level_that_capacity_reaches_counts_the_lot_not_yet_seen():
    # 15 of the 20 lots reach 100 / 167, and a new lot is one of 21.
    assert yl.plan(TWENTY, 100, capacity=167).capacity_service == pytest.approx(15 / 21)
    assert yl.plan(TWENTY, 100, capacity=200).capacity_service is None


@pytest.mark.parametrize("sd", [None, 0.02])
def test_a_stated_chance_for_each_unit(sd):
    plan = yl.plan(demand=100, yield_rate="98%", yield_sd=sd, fit="binomial")
    good = (lambda n: stats.betabinom(n, 47.04, 0.96)) if sd else (lambda n: stats.binom(n, 0.98))
    assert good(plan.release_units - 1).sf(99) < 0.95 <= good(plan.release_units).sf(99)
    assert sd or plan.release == 105


def test_a_set_up_loss_is_not_counted_twice():
    released = np.tile([50, 100, 200], 8)
    lots = {"released": released, "good": (released - 10) * 0.8}
    plan = yl.plan(lots, 80, setup_loss=10)
    assert (plan.release, plan.floor) == (110, 0.8)
    assert "lost 10 in setting up" in plan.warnings[0]
    for history, loss in (lots["good"] / released, 10), (lots, 30):
        plan = yl.plan(history, 80, setup_loss=loss)
        assert plan.release == 125 + loss and "counts it twice" in " ".join(plan.warnings)


def test_the_adaptive_floor_holds_under_batch_rules():
    lots = np.linspace(0.9, 0.7, 120) + np.random.default_rng(2).normal(0, 0.01, 120)
    floor = yl.plan(lots, 100, fit="adaptive").floor
    plan = yl.plan(lots, [100, 100], fit="adaptive", multiple=3, holding_cost=9)
    assert plan.release == 3 * math.ceil(100 / floor / 3)
    assert plan.policy.floor(0, 2) >= plan.release


def test_a_coarser_step_is_reported():
    plan = yl.plan(TWENTY, [48_001, 48_000], multiple=7, holding_cost=9)
    assert plan.step > 1 and 0 <= plan.step_error < 1e-2 * plan.value
    assert plan.release == 96_005 and "coarser step" in str(plan)
    assert yl.plan(TWENTY, 100, multiple=7).step is None
