"""Simulation against the solver's value, and against arithmetic."""

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl

RAMP = [stats.beta(2, 3), stats.Uniform(a=0.4, b=1.1), yl.Empirical([0, 0.7, 1], [1, 9, 10])]


@pytest.mark.parametrize(
    ("yields", "demand", "levels", "costs"),
    [
        (stats.beta(2, 2), [100] * 8, 0.95, {}),
        (stats.beta(8, 2), [100] * 6, 0.9, {"holding_cost": 0.05}),
        (RAMP, [10, 0, 40], [0.9, 0.99, 0.95], {"holding_cost": 0.2, "discount": 0.9}),
    ],
)
def test_the_mean_cost_is_the_value_and_the_service_level_is_reached(yields, demand, levels, costs):
    policy, runs = yl.solve(yields, demand, levels, **costs), 200_000
    run = yl.simulate(policy, inventory=-5, runs=runs, seed=1)
    assert run.cost.shape == (runs,) and run.met.shape == (runs, len(demand))
    assert abs(run.cost.mean() - policy.value(-5)) < 3 * run.cost.std() / runs**0.5
    levels = np.array(levels)
    assert (run.met.mean(axis=0) >= levels - 3 * np.sqrt(levels * (1 - levels) / runs)).all()


def test_a_rule_on_a_constant_yield_follows_the_arithmetic():
    policy = yl.solve(yl.Empirical([0.5]), [4, 1, 9], 0.9, holding_cost=0.25, discount=0.5)
    run = yl.simulate(policy, inventory=1, runs=2, rule=lambda stock, period: 4 * period)
    assert run.inventory[0].tolist() == [1, -1, 2, -1]
    assert run.met[0].tolist() == [False, True, False]
    assert run.cost.tolist() == [4 + 0.5 * (8 + 0.25 * 2) + 0.25 * 12] * 2
    by_kind = {kind: cost[0] for kind, cost in run.cost_by_kind.items()}
    assert by_kind == {"material": 11, "setup": 0, "overtime": 0, "holding": 0.25}
    assert run.overtime_chance.tolist() == [0, 0, 0]


def test_rules_share_their_random_numbers_and_seeds_differ():
    policy = yl.solve(stats.beta(2, 2), [1] * 3, 0.95)

    def yields(size, seed):
        run = yl.simulate(policy, runs=50, seed=seed, rule=lambda stock, period: size)
        return (np.diff(run.inventory) + 1) / size

    assert yields(1, seed=3) == pytest.approx(yields(7, seed=3))
    assert yields(1, seed=3) != pytest.approx(yields(1, seed=4))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"runs": 0}, "runs"),
        ({"runs": 10**10}, "runs"),
        ({"seed": -1}, "seed"),
        ({"inventory": np.nan}, "inventory"),
        ({"rule": 3}, "rule"),
        ({"rule": lambda stock, period: stock - 1}, "period 1 is negative"),
        ({"rule": lambda stock, period: [1, 2]}, "one per run"),
        ({"rule": lambda stock, period: None}, "rule returned"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        yl.simulate(yl.solve(stats.beta(2, 2), [1], 0.9), **arguments)
