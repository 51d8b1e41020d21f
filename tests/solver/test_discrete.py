"""Discrete yields against a linear programme over the whole scenario tree."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracles import assured_atom, tree_optimum, tree_solution

import yieldlib as yl


@st.composite
def atoms(draw):
    sizes = st.sampled_from([0, 1, 1.25]) | st.integers(5, 120).map(lambda n: n / 100)
    values = draw(st.lists(sizes, min_size=1, max_size=4, unique=True))
    return values, [draw(st.integers(1, 19)) for _ in values]


@settings(max_examples=80)
@given(
    periods=st.lists(
        st.tuples(atoms(), st.integers(0, 9), st.sampled_from([0.3, 0.5, 0.75, 0.9, 0.95])),
        min_size=1,
        max_size=4,
    ),
    same_yield=st.booleans(),
    inventory=st.floats(-20, 20).map(lambda x: round(x, 2)),
    holding_cost=st.sampled_from([0, 0, 0.01, 0.3]),
    discount=st.sampled_from([1, 1, 0.9]),
)
def test_bounds_enclose_the_tree_and_the_release_attains_it(
    periods, same_yield, inventory, holding_cost, discount
):
    yields, demand, levels = zip(*periods, strict=True)
    yields = yields[:1] * len(yields) if same_yield else yields
    assume(all(assured_atom(*y, level) for y, level in zip(yields, levels, strict=True)))
    costs = {"holding_cost": holding_cost, "discount": discount}
    policy = yl.solve([yl.Empirical(*y) for y in yields], demand, levels, **costs)
    for k in range(len(demand)):
        rest = yields[k:], demand[k:], levels[k:], inventory
        best = tree_optimum(*rest, **costs)
        size = max(best, np.mean(demand) or 1)
        lower, upper = policy.value_bounds(inventory, k + 1)
        assert lower - 1e-9 * size <= best <= upper + 1e-9 * size
        assert upper - lower <= 1e-6 * size
        followed = tree_optimum(*rest, **costs, first=policy.release(inventory, k + 1))
        assert followed - best <= 1e-9 * size
        assert policy.value(inventory, k + 1) == pytest.approx(best, abs=1e-9 * size)


@pytest.mark.parametrize("seed", range(12))
def test_a_small_tree_has_the_release_of_the_linear_programme(seed):
    # Yields at random leave no ties, so the programme has one answer.
    rng = np.random.default_rng(seed)
    periods, count = [(3, 16), (4, 5), (7, 2)][seed % 3]
    yields = [
        (rng.uniform(0.3, 1.1, count), rng.integers(1, 9, count).tolist()) for _ in range(periods)
    ]
    demand, levels = rng.integers(20, 150, periods), [0.8] * periods
    costs = {"holding_cost": [0.001, 0.03][seed % 2], "discount": 0.99}
    policy = yl.solve([yl.Empirical(*y) for y in yields], demand, levels, **costs)
    for inventory in -70, 0, 130:
        expected = tree_solution(yields, demand, levels, inventory, **costs)
        assert policy.release(inventory) == pytest.approx(expected.x[0], rel=1e-9, abs=1e-9)
        assert policy.value(inventory) == pytest.approx(expected.fun, rel=1e-10)


@pytest.mark.parametrize("lots", [5, 300, 400_000])
@pytest.mark.parametrize("periods", [3, 12])
def test_a_release_that_rests_on_a_kink_is_exact(lots, periods):
    # Most lots are whole, and then a release of 310 lasts exactly three periods. One more unit
    # would be held through the long pause, while one fewer would be missed at a dear time.
    sample = np.minimum(np.linspace(0.9, 1.4, lots), 1)
    dear = yl.Empirical([0.3, 0.35])
    yields = [yl.Empirical(sample), dear, dear] + [yl.Empirical([1.0])] * (periods - 3)
    policy = yl.solve(yields, [100, 120, 90, *range(60, 57 + periods)], 0.9, holding_cost=0.9)
    assert policy.release([0, 7, 10.5]) == pytest.approx([310, 303, 299.5], rel=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_a_floor_that_rests_on_a_kink_still_binds(seed):
    # The worse lot just meets demand, and any more would be held at a loss.
    rng = np.random.default_rng(seed)
    demand, law = rng.uniform(0.2, 2, 3), yl.Empirical(rng.uniform(0.8, 1.1, 2))
    assert yl.solve(law, demand, 0.99, holding_cost=0.5).threshold() == demand[0]


def test_the_floor_of_a_large_sample_is_the_right_lot():
    for lots in 200_000, 400_000, 1_000_000:
        sample = np.linspace(0.5, 1, lots)
        law = yl.Empirical(sample)
        for level, rank in (0.95, lots // 20), (0.9, lots // 10):
            assert yl.solve(law, [1], level).release(0) == 1 / sample[rank]


def test_a_constant_yield_releases_demand_over_yield():
    policy = yl.solve(yl.Empirical([0.9]), [48_000] * 3, 0.95)
    assert policy.release(0) == pytest.approx(48_000 / 0.9, rel=1e-12)
    assert policy.value(0) == pytest.approx(3 * 48_000 / 0.9, rel=1e-6)


@pytest.mark.parametrize(("lots", "level", "rank"), [(20, 0.95, 2), (10, 0.9, 2), (100, 0.93, 8)])
def test_an_atom_exactly_at_the_risk_is_given_up(lots, level, rank):
    sample = np.linspace(0.5, 1, lots)
    assert yl.solve(yl.Empirical(sample), [1], level).release(0) == 1 / sample[rank - 1]
    assert yl.solve(yl.Empirical(sample), [1], level + 1e-9).release(0) == 1 / sample[rank - 2]


def test_too_many_lost_lots_name_the_level_that_can_be_reached():
    lossy = yl.Empirical([0, 0.8], [1, 9])
    with pytest.raises(ValueError, match=r"cannot be reached.*can be reached is 0\.9$"):
        yl.solve(lossy, [1, 1], 0.95)
    assert yl.solve(lossy, [1], 0.9).release(0) == 1.25


def test_a_release_table_with_a_jump_is_finished():
    sample = np.random.default_rng(0).beta(2, 2, 30)
    policy = yl.solve(yl.Empirical(sample), [1] * 12, 0.95)
    policy.release(0)
    assert policy._decisions(0)._table[1].size < 10_000


@pytest.mark.parametrize("values", [[0.25, 0.5], [0.5, 0.6, 0.75], [0.6, 0.75, 0.9]])
def test_a_long_flat_horizon_at_a_low_service_level_keeps_its_bounds(values):
    policy = yl.solve(yl.Empirical(values), [1] * 52, 0.1)
    cost = yl.simulate(policy, runs=20_000, seed=1).cost
    assert policy.value(0) == pytest.approx(cost.mean(), abs=4 * cost.std() / 20_000**0.5)
