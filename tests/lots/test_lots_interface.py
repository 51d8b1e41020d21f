"""What `solve_lots` takes, returns and refuses, and its policies under `simulate`."""

import pickle

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl

GOOD = yl.Binomial(0.9)
RULES = {"holding_cost": 0.1, "discount": 0.95, "minimum": 20, "multiple": 4, "capacity": 36}
RULES |= {"overtime_cost": 2, "setup_cost": [9, 3, 9], "setup_loss": 3}


@pytest.mark.parametrize(
    "law",
    [GOOD, yl.Binomial(stats.beta(9, 2)), stats.beta(9, 2), yl.Empirical([0, 0.58, 1], [1, 9, 30])],
)
def test_simulation_has_the_value_and_the_service_of_a_pickled_policy(law):
    solved = yl.solve_lots(law, [stats.poisson(20), 15, stats.randint(20, 45)], 0.9, **RULES)
    policy, runs = pickle.loads(pickle.dumps(solved)), 40_000
    assert policy.value(-200) == solved.value(-200)
    run = yl.simulate(policy, inventory=-2, runs=runs, seed=1)
    assert abs(run.cost.mean() - policy.value(-2)) < 3.5 * run.cost.std() / runs**0.5
    for k in range(3):
        stock, times = np.unique(run.inventory[:, k], return_counts=True)
        promised = policy.service(stock, k + 1)
        assert promised.min() >= 0.9
        assert run.met[:, k].mean() == pytest.approx(promised @ times / runs, abs=0.005)
    assert (run.overtime_chance == (run.release > 36).mean(axis=0)).all()
    assert run.overtime_chance.max() > 0


def test_costs_by_kind_follow_the_arithmetic():
    policy = yl.solve_lots(yl.Empirical([0.29]), [20, 5, 30], 0.9, **RULES | {"multiple": 1})
    run = yl.simulate(policy, runs=2, rule=lambda stock, period: [103, 0, 36][period - 1])
    assert run.inventory[0].tolist() == [0, 9, 4, -17]
    assert run.met[0].tolist() == [True, True, False]
    expected = {
        "material": 103 + 0.95**2 * 36,
        "setup": 9 + 0.95**2 * 9,
        "overtime": 2 * 67,
        "holding": 0.9 + 0.95 * 0.4,
    }
    assert {kind: cost[0] for kind, cost in run.cost_by_kind.items()} == pytest.approx(expected)
    assert run.cost[0] == pytest.approx(sum(expected.values()))
    assert run.overtime_chance.tolist() == [1, 0, 0]
    assert "overtime" in repr(run)


def test_rules_face_the_same_demand():
    policy = yl.solve_lots(yl.Binomial(1 - 1e-12), [stats.poisson(9)] * 3, 0.9)
    small, large = (yl.simulate(policy, runs=50, rule=lambda *_, q=q: q) for q in (0, 500))
    assert (np.diff(large.inventory) - np.diff(small.inventory) == 500).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rule": lambda stock, period: 20.5}, "rule returned in period 1 must be a whole"),
        ({"rule": lambda stock, period: 22}, "multiple of 4 that is at least 20, not 22"),
        ({"rule": lambda stock, period: 16}, "batch rules"),
        ({"rule": lambda stock, period: 20, "inventory": 0.5}, "inventory must be a whole"),
    ],
)
def test_simulate_refuses_what_the_line_cannot_do(arguments, message):
    with pytest.raises(ValueError, match=message):
        yl.simulate(yl.solve_lots(GOOD, [9] * 3, 0.9, **RULES), runs=5, **arguments)


def test_results_have_the_shape_of_the_question():
    policy = yl.solve_lots(yl.Binomial(0.98), np.array([100.0]), 0.95, capacity=np.inf)
    assert type(policy.release(0.0)) is int and type(policy.value(0)) is float
    assert policy.release([[0], [40]]).tolist() == [[105], [63]]
    assert policy.value([]).shape == policy.service([]).shape == (0,)
    expected = stats.binom.sf(99, [0, 103, 105], 0.98)
    assert policy.service(0, release=[0, 103, 105]) == pytest.approx(expected, abs=1e-13)
    assert "Binomial(0.98)" in repr(policy) and "exact" in repr(policy)


@pytest.mark.parametrize(
    "demand",
    [
        *([stats.Binomial(n=2, p=0.5)] if hasattr(stats, "Binomial") else []),  # from SciPy 1.16
        stats.rv_discrete(values=([2, 0, 1], [0.25, 0.25, 0.5])),
        stats.rv_discrete(values=([5, 6, 7], [0.25, 0.5, 0.25]))(loc=-5),
    ],
)
def test_every_form_of_a_discrete_demand_means_the_same(demand):
    values = [yl.solve_lots(GOOD, [d, d], 0.9).value(0) for d in (demand, stats.binom(2, 0.5))]
    assert values[0] == pytest.approx(values[1], rel=1e-13)


def test_the_plots_show_whole_releases_and_the_runs():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    policy = yl.solve_lots(GOOD, [9] * 3, 0.9, **RULES)
    stock, release = policy.plot(figure.subplots()).lines[0].get_data()
    assert (release == policy.release(stock)).all()
    run = yl.simulate(policy, runs=11)
    median = run.plot(figure.subplots()).lines[-1].get_ydata()
    assert (median == np.median(run.inventory, axis=0)).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"demand": [10, 2.5]}, "demand in period 2 must be a whole number.*smaller unit"),
        ({"demand": [-1]}, "demand in period 1 must be at least 0"),
        ({"demand": [np.nan]}, "demand in period 1 must be finite"),
        ({"demand": ["9"]}, "demand in period 1 must be a number"),
        ({"demand": 10}, r"write \[10\] \* 8"),
        ({"demand": stats.poisson(3)}, "one entry per period"),
        ({"demand": []}, "from 1 to 1,000 periods"),
        ({"demand": [1] * 1001}, "from 1 to 1,000 periods"),
        ({"demand": [stats.norm(9, 1)]}, "continuous.*stats.poisson"),
        ({"demand": [stats.Normal(mu=9, sigma=1)]}, "continuous.*stats.poisson"),
        ({"demand": [stats.poisson]}, "lacks its parameters"),
        ({"demand": [stats.poisson(-1)]}, "invalid"),
        ({"demand": [stats.poisson([1, 2])]}, "one distribution for each period"),
        ({"demand": [stats.poisson(3, loc=0.5)]}, "fractional"),
        ({"demand": [stats.skellam(3, 2)]}, "can be negative"),
        ({"demand": [stats.zipf(1.5)]}, "shorter tail"),
        ({"demand": [stats.geom(1e-7)]}, "shorter tail"),
        ({"demand": [10**12] * 2}, "count in larger units"),
        ({"demand": [10**7], "yield_rate": yl.Binomial(stats.beta(9, 1))}, "the Beta itself"),
        ({"yield_rate": 0.9}, r"Binomial\(0.9\)"),
        ({"yield_rate": [GOOD]}, "yield_rate has 1 entries"),
        ({"yield_rate": stats.norm(0.9, 0.1)}, "truncate"),
        ({"yield_rate": yl.Binomial(1e-9)}, "lower the level"),
        ({"yield_rate": yl.Empirical([0, 1], [1, 4])}, "highest level that can be reached is 0.8"),
        (
            {"yield_rate": yl.Empirical([0, 1], [1, 9]), "demand": [stats.poisson(3)]},
            "cannot be reached.*lower the level",
        ),
        ({"service_level": 95}, "write 0.95"),
        ({"service_level": 1 - 1e-12}, "from both 0 and 1"),
        ({"minimum": -1}, "minimum must be at least 0"),
        ({"minimum": [1, 2]}, "minimum must be one number"),
        ({"multiple": 0}, "multiple must be at least 1"),
        ({"multiple": 2.5}, "multiple must be a whole"),
        ({"multiple": True}, "multiple must be a number"),
        ({"capacity": [5, 5.5]}, "capacity must be a whole"),
        ({"capacity": [5]}, "capacity has 1 entries"),
        ({"setup_loss": 0.1}, "setup_loss must be a whole"),
        ({"setup_cost": [1, -1]}, "setup_cost must be from 0"),
        ({"overtime_cost": np.inf}, "overtime_cost"),
        ({"holding_cost": -1}, "holding_cost"),
        ({"discount": 0}, "discount"),
    ],
)
def test_bad_input_is_refused_with_the_way_out(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        yl.solve_lots(**{"yield_rate": GOOD, "demand": [9, 9], "service_level": 0.9} | arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: yl.Binomial(0), "above 0 and at most 1"),
        (lambda _: yl.Binomial(98), "write 0.98"),
        (lambda _: yl.Binomial(stats.uniform()), "without Binomial"),
        (lambda _: yl.Binomial(stats.beta(2, 2, scale=0.9)), "no loc or scale"),
        (lambda _: yl.Binomial(stats.beta(-2, 2)), "positive a and b"),
        (lambda _: yl.solve(GOOD, [9], 0.9), "use solve_lots"),
        (lambda _: yl.solve_stationary(GOOD, 9, 0.9, holding_cost=0.1), "use solve_lots"),
        (lambda policy: policy.release(0.5), "inventory must be a whole"),
        (lambda policy: policy.value(0, period=3), "period must be from 1 to 2"),
        (lambda policy: policy.value(-10_010, period=2), "at least -10,009.*add the backlog"),
        (lambda policy: policy.service(0, release=-1), "release must be at least 0"),
        (lambda policy: policy.service([0, 1], release=[1, 2, 3]), "one for each inventory"),
    ],
)
def test_bad_questions_are_refused_with_the_way_out(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(yl.solve_lots(GOOD, [9, 9], 0.9))
