"""Exact policies against reference values, enumeration and arithmetic."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from enumeration import Enumeration
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import yieldlib as yl
from yieldlib._lots import table

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

# From a separate program's plain enumeration, good to 1e-8. The second case is Wagner and Whitin's
# example of 1958: their optimum of 864, plus 630 units of material.
REFERENCE = json.loads((Path(__file__).parent / "lots.json").read_text(encoding="utf-8"))
YIELDS = {
    "binomial": yl.Binomial(0.8),
    "beta-binomial": yl.Binomial(stats.beta(6, 0.8)),
    "beta": stats.beta(7, 2),
    "above one": stats.uniform(0.6, 0.7),
    "lots": yl.Empirical([0, 0.58, 0.9, 1.1], [1, 9, 20, 10]),
    "certain": yl.Binomial(1),
}
RULES = {
    "holding_cost": 0.15,
    "discount": 0.9,
    "minimum": 7,
    "multiple": 3,
    "capacity": 6,
    "setup_cost": 4.5,
    "setup_loss": 2,
}


def assert_agrees(yield_rate, demand, level, rules, inventories=(-9, -1, 0, 2, 5, 40)):
    with pytest.MonkeyPatch.context() as patch:
        # These lines would fit in one block, and the bound that ends the search would go untested.
        patch.setattr(table, "BLOCK_RELEASES", 3)
        policy = yl.solve_lots(yield_rate, demand, level, **rules)
        policy.value(min(inventories))
    plain = Enumeration(yield_rate, demand, level, **rules)
    assert policy.step == 1 and policy.error == 0
    for k in range(len(demand)):
        for stock in inventories:
            value, best = plain.best(k, stock)
            release, floor = policy.release(stock, k + 1), policy.floor(stock, k + 1)
            assert policy.value(stock, k + 1) == pytest.approx(value, rel=1e-9, abs=1e-9)
            # The two round differently, so costs that differ in the twelfth digit may swap.
            assert release == best or 0 < abs(plain.cost(k, stock, release) - value) < 1e-11 * value
            assert floor == next(q for q in range(release + 1) if plain.feasible(k, stock, q))
            assert plain.feasible(k, stock, release)
            service = plain.service(k, stock, release)
            assert policy.service(stock, k + 1) == pytest.approx(service, abs=1e-12)


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_the_reference_cases(case):
    build = {
        "binomial": yl.Binomial,
        "beta": lambda shape: stats.beta(*shape),
        "beta_binomial": lambda shape: yl.Binomial(stats.beta(*shape)),
        "values": lambda values: yl.Empirical(values, case["yield_rate"]["probabilities"]),
    }
    kind, parameters = next(iter(case["yield_rate"].items()))
    demand = [stats.poisson(d["poisson"]) if isinstance(d, dict) else d for d in case["demand"]]
    policy = yl.solve_lots(build[kind](parameters), demand, case["service_level"], **case["rules"])
    assert policy.value(case["inventory"]) == pytest.approx(case["value"], rel=0, abs=1e-7)
    assert policy.release(case["inventory"]).tolist() == [min(best) for best in case["release"]]


@pytest.mark.parametrize(("demand", "value"), [([40] * 8, 498.204904), ([200] * 12, 3137.939575)])
def test_the_benchmark_values(demand, value):
    policy = yl.solve_lots(yl.Binomial(0.85), demand, 0.95, setup_cost=80, holding_cost=0.02)
    assert policy.value(0) == pytest.approx(value, rel=0, abs=1e-6)


@pytest.mark.parametrize("name", YIELDS)
@pytest.mark.parametrize("rule", [None, *RULES])
def test_each_rule_with_each_yield(name, rule):
    assert_agrees(YIELDS[name], [4, 0, 7], 0.9, {rule: RULES[rule]} if rule else {})


@pytest.mark.parametrize("size", range(2, len(RULES) + 1))
def test_every_combination_of_rules(size):
    for names in combinations(RULES, size):
        rules = {name: RULES[name] for name in names} | {"overtime_cost": 1.5}
        assert_agrees(YIELDS["binomial"], [3, 6], 0.9, rules, inventories=(-2, 0, 4))


@pytest.mark.parametrize("name", YIELDS)
def test_random_demand_with_every_rule(name):
    demand = [stats.poisson(2), 3, stats.nbinom(2, 0.7, loc=1)]
    assert_agrees(YIELDS[name], demand, 0.9, RULES | {"overtime_cost": 0.5})


DEMANDS = st.integers(0, 7) | st.sampled_from(
    [stats.randint(0, 5), stats.binom(6, 0.3), stats.rv_discrete(values=([1, 8], [0.9, 0.1]))]
)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.data(), st.lists(DEMANDS, min_size=1, max_size=3))
def test_lines_in_which_everything_varies(data, demand):
    def each(options):
        return [data.draw(st.sampled_from(options)) for _ in demand]

    rules = {
        "holding_cost": data.draw(st.sampled_from([0, 0.05, 0.4])),
        "discount": data.draw(st.sampled_from([1, 0.6])),
        "minimum": data.draw(st.integers(0, 12)),
        "multiple": data.draw(st.integers(1, 5)),
        "overtime_cost": data.draw(st.sampled_from([0, 0.7, 5])),
        "setup_loss": data.draw(st.integers(0, 4)),
        "capacity": each([None, 0, 5, 11]),
        "setup_cost": each([0, 1.5, 20]),
    }
    assert_agrees(each(list(YIELDS.values())), demand, each([0.3, 0.8, 0.9, 0.95]), rules)


@pytest.mark.parametrize(
    ("yield_rate", "rules"),
    [
        # The next set-up is so dear that today's lot insures against its worst yield.
        (yl.Empirical([0.01, 1], [1, 49]), {"setup_cost": [0, 1e5]}),
        (yl.Binomial(stats.beta(2, 1)), {"capacity": [None, 0], "overtime_cost": 1e4}),
    ],
)
def test_the_search_reaches_a_best_release_far_above_all_demand(yield_rate, rules):
    assert yl.solve_lots(yield_rate, [1, 3], 0.9, **rules).release(0) > 50
    assert_agrees(yield_rate, [1, 3], 0.9, rules, inventories=[0])


@pytest.mark.parametrize("name", ["binomial", "beta", "lots"])
def test_deep_backlog_in_any_period(name):
    rules = {"holding_cost": 0.1, "setup_cost": 3, "multiple": 7}
    assert_agrees(YIELDS[name], [5, stats.randint(2, 6)], 0.9, rules, inventories=(0, -150))


@pytest.mark.parametrize("demand", [30, stats.poisson(30)])
def test_a_backlog_is_the_same_as_more_demand(demand):
    line = {"yield_rate": yl.Binomial(0.9), "service_level": 0.95, "holding_cost": 0.05}
    policy = yl.solve_lots(demand=[demand, 20, demand], **line)
    before = policy.value(np.arange(-5, 90)), policy.release(np.arange(-5, 90))
    shifted = yl.solve_lots(demand=[2520, demand], **line)
    assert policy.value(-2500, period=2) == pytest.approx(shifted.value(0), rel=1e-11)
    assert policy.release(-2500, period=2) == shifted.release(0)
    assert policy.value(np.arange(-5, 90)) == pytest.approx(before[0], rel=1e-10)
    assert (policy.release(np.arange(-5, 90)) == before[1]).all()


def test_stock_beyond_all_demand_is_only_held():
    policy = yl.solve_lots(yl.Binomial(0.9), [5, stats.poisson(3)], 0.9, holding_cost=0.5)
    assert policy.release(10**9) == 0
    assert policy.value(10**9) == pytest.approx(0.5 * (10**9 - 5 + 10**9 - 8), rel=1e-14)


@pytest.mark.parametrize(
    ("yield_rate", "demand", "level", "release"),
    [
        (yl.Empirical([0.29]), 29, 0.95, 100),
        (yl.Empirical([1 - 0.07]), 93, 0.95, 100),
        (yl.Empirical([0.5] + [1] * 19), 10, 0.95, 10),
        (yl.Empirical([0.5] + [1] * 19), 10, 0.95 + 1e-10, 20),
        (yl.Empirical(np.arange(5800, 15_800) / 20_000), 63, 0.95, 200),
        (yl.Binomial(0.95), 1, 0.95, 1),
        (yl.Binomial(0.95), 1, 0.95 + 1e-10, 2),
        (yl.Binomial(0.9), 1, 0.99, 2),
        (yl.Binomial(0.7), 2, 0.49, 2),
        (yl.Binomial(stats.beta(1, 1)), 1, 0.95, 19),
        (stats.uniform(), 7, 0.9, 70),
        (stats.uniform(), 7, 0.95, 140),
        (stats.beta(5, 0.01), 10, 0.5, 11),  # q rounds to 1, which is never reached
        (yl.Binomial(1), stats.randint(1, 21), 0.95, 19),
        (yl.Empirical([0.29]), stats.randint(11, 31), 0.95, 100),
    ],
)
def test_the_service_level_is_exact_at_ties(yield_rate, demand, level, release):
    assert yl.solve_lots(yield_rate, [demand], level).release(0) == release


def test_ties_go_to_the_smallest_release():
    policy = yl.solve_lots(yl.Empirical([0.1]), [30] * 4, 0.9)
    assert policy.release([0, 10, 30]).tolist() == [300, 200, 0]


@pytest.mark.parametrize("chance", [0.02, 0.98, 1 - 1e-15, stats.beta(45, 5), stats.beta(3, 0.1)])
def test_large_floors_against_scipy(chance):
    demand, level = 2500 if chance != 0.02 else 300, 0.99
    policy = yl.solve_lots(yl.Binomial(chance), [demand], level)
    for short in 1, demand // 7, demand:
        lots = policy.release(demand - short) - np.arange(2)
        if isinstance(chance, float):
            enough, one_fewer = stats.binom.sf(short - 1, lots, chance)
        else:
            enough, one_fewer = stats.betabinom.sf(short - 1, lots, *chance.args)
        assert enough >= level > one_fewer


def test_a_minimum_far_above_demand_is_held_to_the_end():
    law = yl.Binomial(stats.beta(3, 0.5))
    policy = yl.solve_lots(law, [1], 0.9, minimum=20_000, holding_cost=1)
    assert policy.value(0) == pytest.approx(20_000 * (1 + 3 / 3.5) - 1, rel=1e-12)
