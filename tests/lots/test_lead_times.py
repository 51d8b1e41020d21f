"""Lead times, lots in progress and shortage costs, against enumeration in calendar time."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from calendar_time import CalendarTime
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from test_step import solve_with_step

import yieldlib as yl
from yieldlib._lots import caution, grid, service, table

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

# From a separate program's plain enumeration. The second case is one of R. Rossi's tests.
REFERENCE = json.loads((Path(__file__).parent / "lead-times.json").read_text(encoding="utf-8"))
YIELDS = [yl.Binomial(0.8), stats.beta(7, 2), yl.Empirical([0, 0.6, 1.1], [1, 9, 20])]
RULES = {"minimum": 5, "multiple": 2, "capacity": 4, "setup_cost": 2.5, "setup_loss": 1}
COSTS = {"holding_cost": 0.2, "discount": 0.9, "overtime_cost": 1.5, "unit_cost": 0.8}
quick = settings(max_examples=20, deadline=None, derandomize=True, database=None)


def problem(case):
    given = case["yield_rate"]
    if "values" in given:
        law = yl.Empirical(given["values"], given["probabilities"])
    else:
        law = stats.beta(*given["beta"]) if "beta" in given else yl.Binomial(given["binomial"])
    demand = [stats.poisson(d["poisson"]) if isinstance(d, dict) else d for d in case["demand"]]
    return law, demand, case["service_level"]


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_the_reference_cases(case):
    policy = yl.solve_lots(*problem(case), **case["rules"])
    for start in case["starts"]:
        stock, lots = start["inventory"], start["in_progress"]
        if "value" in start:
            assert policy.value(stock, in_progress=lots) == pytest.approx(start["value"], abs=1e-7)
            assert policy.release(stock, in_progress=lots) == min(start["release"])
        else:
            assert policy.floor(stock, in_progress=lots) == start["floor"]
            cost = yl.simulate(policy, stock, runs=40_000, in_progress=lots).cost
            assert abs(cost.mean() - start["rule"]) < 3.5 * cost.std() / cost.size**0.5


def assert_optimal(line, rules, states):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table, "BLOCK_RELEASES", 3)  # so that the bound has to end the search
        policy, plain = yl.solve_lots(*line, **rules), CalendarTime(*line, **rules)
        for k, stock, lots in states:
            best, release = plain.least(k, stock, lots), policy.release(stock, k + 1, lots)
            assert policy.value(stock, k + 1, lots) == pytest.approx(best, rel=1e-9, abs=1e-9)
            assert plain.step(k, stock, lots, release, plain.least) == pytest.approx(best, rel=1e-9)
            assert plain.may(k, stock, lots, release)
            floor = next(q for q in range(release + 1) if plain.may(k, stock, lots, q))
            assert policy.floor(stock, k + 1, lots) == floor


@pytest.mark.parametrize("lead_time", [0, 1])
@pytest.mark.parametrize("size", range(len(RULES) + 1))
def test_every_combination_of_batch_rules_is_exact(lead_time, size):
    lots = (3, 4)[: lead_time + 1]
    for names in combinations(RULES, size):
        rules = COSTS | {name: RULES[name] for name in names}
        rules |= {"lead_time": lead_time, "shortage_cost": 1.1}
        states = [(0, 0, ()), (0, -1, lots), (1, 2, lots), (2, 1, lots)]
        assert_optimal((YIELDS[0], [2, 3, 2], 0.8), rules, states)


@quick
@given(st.data(), st.integers(0, 1))
def test_lines_in_which_everything_varies_are_exact(data, lead_time):
    def each(*options):
        return [data.draw(st.sampled_from(options)) for _ in range(3)]

    line = each(*YIELDS), each(0, 3, stats.randint(0, 3)), each(None, 0.6, 0.9)
    rules = COSTS | {"lead_time": lead_time, "shortage_cost": each(0.3, 4), "setup_loss": 1}
    rules |= {"capacity": each(None, 2), "setup_cost": each(0, 2)}
    lots = tuple(each(0, 2, 6))[: lead_time + 1]
    assert_optimal(line, rules, [(k, stock, lots) for k in range(3) for stock in (-2, 1, 30)])


@quick
@given(st.data(), st.integers(2, 12), st.booleans(), st.booleans())
def test_any_lead_time_keeps_the_rules_and_the_level(data, lead_time, coarse, random):
    periods = lead_time + 2
    yields = [data.draw(st.sampled_from(YIELDS)) for _ in range(periods)]
    levels = [data.draw(st.sampled_from([0.8, 0.95])) for _ in range(periods)]
    line = yields, [stats.binom(40, 0.6) if random else 25] * periods, levels
    rules = COSTS | RULES | {"lead_time": lead_time, "capacity": 40, "minimum": 12}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(service, "FLOOR_CELLS", 20)
        policy = (solve_with_step if coarse else yl.solve_lots)(*line, **rules)
        plain, k = CalendarTime(*line, **rules), data.draw(st.integers(0, 1))
        lots = [data.draw(st.sampled_from([0, 7, 31])) for _ in range(lead_time + 1)]
        stock = np.array([-9, 0, 43, 2000])
        answers = (
            ask(stock, k + 1, lots) for ask in (policy.floor, policy.release, policy.service)
        )
        assert (policy.step > 1) == coarse
        for held, floor, release, chance in zip(stock, *answers, strict=True):
            assert plain.may(k, held, lots, floor) and plain.may(k, held, lots, release)
            assert coarse or not any(plain.may(k, held, lots, q) for q in range(floor)[-3:])
            assert chance == pytest.approx(plain.chance(k, held, lots, release), abs=1e-11)
            assert release == policy.release(held, k + 1, lots)


@pytest.mark.parametrize("lead_time", [0, 1, 2, 3])
def test_simulation_runs_in_calendar_time(lead_time):
    line = YIELDS[2], [2, stats.randint(1, 3), 2, 3, 1], 0.9
    rules = COSTS | {"lead_time": lead_time, "shortage_cost": 2, "setup_loss": 1}
    policy, lots = yl.solve_lots(*line, **rules), (3, 4, 5)[: max(lead_time, 1)]
    run = yl.simulate(policy, 1, runs=40_000, in_progress=lots)
    exact = CalendarTime(*line, **rules).follow(policy, 0, 1, lots)
    assert abs(run.cost.mean() - exact) < 3.5 * run.cost.std() / 200
    assert run.met[:, lead_time:].mean(axis=0).min() > 0.9 - 0.005
    assert not run.release[:, 5 - lead_time :].any() and run.cost_by_kind["shortage"].any()
    for period in range(1, lead_time + 1):
        chance = policy.service(1, in_progress=lots, for_period=period)
        assert run.met[:, period - 1].mean() == pytest.approx(chance, abs=0.01)

    def same(stock, period, in_progress):
        return policy.release(stock, period, in_progress)

    assert (yl.simulate(policy, 1, 40_000, rule=same, in_progress=lots).cost == run.cost).all()


@pytest.mark.parametrize(
    ("law", "rules", "least_saving"),
    [
        (yl.Empirical([0, 1], [1, 2]), {"holding_cost": 1}, 0.005),
        (stats.beta(4, 2), {"holding_cost": 0.5, "setup_cost": 15}, 0),
    ],
)
def test_the_charge_for_risk_is_kept_only_where_it_helps(monkeypatch, law, rules, least_saving):
    line = {"demand": [stats.poisson(8)] * 30, "lead_time": 4, "shortage_cost": 9} | rules
    ours = yl.solve_lots(law, **line)
    monkeypatch.setattr(caution, "SHARE", 0)
    costs = [yl.simulate(p, runs=1500).cost.mean() for p in (ours, yl.solve_lots(law, **line))]
    assert costs[0] <= (1 - least_saving) * costs[1]


def test_two_lots_that_arrive_together_keep_their_own_yields():
    policy = yl.solve_lots(yl.Empirical([0, 1], [1, 24]), [0, 0, 10, 0, 0], 0.95, lead_time=2)
    run = yl.simulate(policy, runs=40_000, in_progress=[0, 0, 5])
    assert run.met.mean(axis=0).min() > 0.95 - 0.004


@pytest.mark.parametrize("share", [1, 0.8])
@pytest.mark.parametrize("scale", [1, 7, 1000])
def test_a_certain_yield_stays_exact_above_the_exact_demand(share, scale):
    demand = scale * np.array([730, 580, 445, 650, 880])
    policy = yl.solve_lots(
        yl.Empirical([share]), demand, 0.95, setup_cost=100 * scale, holding_cost=0.1
    )
    best = [0.0] * 6  # Wagner and Whitin's recursion
    for k in range(5)[::-1]:
        best[k] = min(
            100 * scale
            + np.ceil(demand[k:end].sum() / share - 1e-9)
            + 0.1 * demand[k:end] @ np.arange(end - k)
            + best[end]
            for end in range(k + 1, 6)
        )
    assert policy.release(0) == np.ceil(1310 * scale / share)
    # Below a yield of 1, the optimum may also choose which lots to round up.
    assert policy.value(0) == pytest.approx(best[0], abs=1e-6 if share == 1 else 1)


def test_old_demand_needs_no_room_on_the_grid(monkeypatch):
    line = stats.beta(2, 2), [stats.randint(2, 6)] * 24, 0.95
    stock, short = np.arange(-12, 20), yl.solve_lots(*line, holding_cost=0.3)
    values = [short.value(stock, period) for period in (1, 9, 17)], short.value(-150, 20)
    monkeypatch.setattr(grid, "USUAL_DELAY", 24)
    whole = yl.solve_lots(*line, holding_cost=0.3)
    assert values[0] == pytest.approx(np.array([whole.value(stock, k) for k in (1, 9, 17)]), 1e-10)
    assert values[1] == pytest.approx(whole.value(-150, 20), rel=1e-10)


def test_lots_in_progress_broadcast():
    policy = yl.solve_lots(YIELDS[0], [9] * 4, 0.9, lead_time=2)
    lots = np.array([[0, 0], [4, 11], [0, 30]])
    table = policy.release([[0], [7]], in_progress=lots)
    assert table.tolist() == [[policy.release(i, 1, [*row, 0]) for row in lots] for i in (0, 7)]
    assert "Near-optimal" in repr(policy)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lead_time": -1}, "lead_time must be a whole number.*round"),
        ({"lead_time": 1.5}, "lead_time must be a whole number.*round"),
        ({"lead_time": 3}, "lead_time is 3.*at least 4 periods"),
        ({"service_level": None}, "service_level or a shortage_cost.*give one"),
        ({"unit_cost": 0}, "unit_cost and a holding_cost of 0, no release is too large"),
        ({"shortage_cost": [1, 2]}, "shortage_cost has 2 entries"),
        ({"shortage_cost": -1}, "shortage_cost must be from 0"),
        ({"demand": [stats.rv_discrete(values=([1, 2], [0.5, 0.49999]))]}, "add up to 0.99999"),
    ],
)
def test_bad_lines_are_refused_with_the_way_out(arguments, message):
    with pytest.raises(ValueError, match=message):
        yl.solve_lots(
            **{"yield_rate": YIELDS[0], "demand": [9] * 3, "service_level": 0.9} | arguments
        )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda policy: policy.value(0), "near-optimal.*simulate"),
        (lambda policy: policy.release(0, in_progress=[1] * 4), "4 entries.*allows 3"),
        (lambda policy: policy.release(0, in_progress=5), r"as in \[5\]"),
        (lambda policy: policy.floor(0, in_progress=[-1]), "in_progress must be at least 0"),
        (lambda policy: policy.floor([0, 1], in_progress=[[1]] * 3), "one for each inventory"),
        (lambda policy: yl.simulate(policy, rule=lambda stock, period: 1), "three arguments"),
        (lambda _: yl.simulate(yl.solve(YIELDS[1], [9], 0.9), in_progress=[1]), "solve_lots"),
    ],
)
def test_bad_questions_are_refused_with_the_way_out(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(yl.solve_lots(YIELDS[0], [9] * 3, 0.9, lead_time=2))
