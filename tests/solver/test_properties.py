"""What must hold for every problem."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import yieldlib as yl
from yieldlib._solver import tuning

shapes = st.floats(0.7, 12).map(lambda x: round(x, 1))
betas = st.builds(stats.beta, shapes, shapes)
samples = st.lists(st.integers(20, 110).map(lambda n: n / 100), min_size=1, max_size=40)
problems = st.fixed_dictionaries(
    {
        "yield_rate": betas | samples.map(yl.Empirical),
        "demand": st.lists(st.integers(0, 200), min_size=1, max_size=5).filter(any),
        "service_level": st.sampled_from([0.3, 0.8, 0.9, 0.95, 0.98]),
        "holding_cost": st.sampled_from([0, 0, 0.002, 0.1]),
        "discount": st.sampled_from([1, 1, 0.95]),
    }
)


def inventories(problem):
    near = np.linspace(-1, 1.2, 221)
    return sum(problem["demand"]) * np.append(-np.geomspace(1e7, 1.1, 60), near)


@given(problems)
def test_the_service_constraint_holds_exactly(problem):
    policy, stock, law = yl.solve(**problem), inventories(problem), problem["yield_rate"]
    for k, demand in enumerate(problem["demand"], start=1):
        release = policy.release(stock, k)
        assert not release[stock >= policy.reorder_point(k)].any()
        if isinstance(law, yl.Empirical):
            met = law.probabilities @ (stock + law.values[:, None] * release >= demand)
        else:
            met = law.sf((demand - stock)[stock < demand] / release[stock < demand])
        assert (met >= problem["service_level"] - 1e-12).all()


@given(problems)
def test_the_value_is_convex_and_inside_narrow_bounds(problem):
    policy, stock = yl.solve(**problem), inventories(problem)
    for k in range(1, policy.periods + 1):
        value, (lower, upper) = policy.value(stock, k), policy.value_bounds(stock, k)
        size = np.maximum(value, np.mean(problem["demand"]))
        assert (lower <= value).all() and (value <= upper).all()
        assert (upper - lower <= 1e-6 * size).all()
        middle = policy.value((stock[:-1] + stock[1:]) / 2, k)
        assert (middle <= (value[:-1] + value[1:]) / 2 + 1e-9 * size[:-1]).all()


@given(problems, st.sampled_from([1e-6, 1e9]))
def test_scaling_demand_scales_the_answer(problem, factor):
    policy, stock, unit = yl.solve(**problem), inventories(problem), np.mean(problem["demand"])
    scaled = yl.solve(**problem | {"demand": factor * np.array(problem["demand"])})
    for name, error in ("value", 1e-6), ("release", 1e-4):
        expected = pytest.approx(getattr(policy, name)(stock), rel=error, abs=error * unit)
        assert getattr(scaled, name)(factor * stock) / factor == expected


@given(problems, st.sampled_from([1e-2, 1e-4, 1e-6]))
def test_bounds_nest_with_a_tighter_solve(problem, tolerance):
    loose, tight = (yl.solve(**problem, tolerance=t) for t in (tolerance, tolerance / 10))
    for k in {1, loose.periods}:
        outer, inner = (policy.value_bounds(inventories(problem), k) for policy in (loose, tight))
        assert (outer[0] <= inner[0]).all() and (inner[1] <= outer[1]).all()


@given(betas, st.sampled_from([0.8, 0.95, 0.99]), st.integers(2, 20))
def test_under_the_reports_assumptions_the_release_falls_and_covers_demand(law, level, periods):
    policy, stock = yl.solve(law, [1] * periods, level), np.linspace(-30, periods + 1, 2000)
    release = policy.release(stock)
    assert (np.diff(release) <= 0).all()
    assert (release >= periods - stock - 1e-12).all()
    below = stock < policy.threshold() - 1e-3
    assert release[below] == pytest.approx((1 - stock[below]) / law.ppf(1 - level), rel=1e-9)


def test_a_later_period_is_the_first_of_a_shorter_problem():
    demand, stock = [5, 0, 9, 2, 7], np.linspace(-300, 25, 326)
    long, short = (
        yl.solve(stats.beta(3, 2), d, 0.9, holding_cost=0.02) for d in (demand, demand[2:])
    )
    assert long.value(stock, 3) == pytest.approx(short.value(stock), rel=1e-6, abs=6e-6)
    assert long.release(stock, 3) == pytest.approx(short.release(stock), rel=1e-4, abs=6e-4)


def test_stages_dropped_to_save_memory_come_back_the_same(monkeypatch):
    def answers():
        policy = yl.solve(yl.Empirical([0.5, 0.8, 1]), [1] * 50, 0.6, holding_cost=0.1)
        found = [(policy.value(-2, k), policy.release(0.3, k)) for k in (50, 1, 18, 32, 33, 49)]
        return found, len(policy._stages._kept)

    expected, every = answers()
    monkeypatch.setattr(tuning, "KNOT_BUDGET", 0)
    found, kept = answers()
    assert found == expected and kept < every / 2


def test_importing_the_package_loads_no_plotting_or_notebook_library():
    code = "import sys, yieldlib; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numpy" in loaded
    assert not loaded & {"matplotlib", "IPython", "nbformat", "papermill", "python_calamine"}


def mixed_problem(seed):
    """Every feature at once, over longer horizons and wider ranges than `problems` has."""
    rng = np.random.default_rng(seed)
    periods = rng.choice([3, 6, 10])

    def law():
        shape = np.exp(rng.uniform(-0.3, 3, 2))
        narrow = stats.beta(*shape, rng.uniform(0.1, 0.9), 10 ** rng.uniform(-5, 0))
        sample = yl.Empirical(0.1 + rng.beta(5, 2, rng.choice([1, 3, 200])).round(2))
        return (stats.beta(*shape), narrow, sample)[rng.integers(3)]

    return {
        "yield_rate": [law() for _ in range(periods)],
        "demand": rng.lognormal(0, 1.5, periods) * (rng.random(periods) < 0.8),
        "service_level": rng.choice([0.05, 0.5, 0.9, 0.95], periods),
        "holding_cost": rng.choice([0, 1e-6, 0.01, 0.2]),
        "discount": rng.choice([1, 0.9, 0.3]),
    }


@pytest.mark.parametrize("seed", range(25))
def test_mixed_problems_are_solved_and_agree_with_simulation(seed):
    policy = yl.solve(**mixed_problem(seed))
    stock = policy.demand.sum() * np.linspace(-2, 1.1, 2000)
    value, (lower, upper) = policy.value(stock), policy.value_bounds(stock)
    assert (lower <= value).all() and (value <= upper).all()
    cost = yl.simulate(policy, runs=20_000, seed=seed).cost
    assert cost.mean() == pytest.approx(policy.value(0), rel=1e-6, abs=4 * cost.std() / 20_000**0.5)


def test_bounds_nest_deep_in_a_backlog_and_where_knots_are_reused():
    loose, tight = (
        yl.solve(stats.beta(2, 2), [1] * 36, 0.9, holding_cost=0.05, tolerance=tolerance)
        for tolerance in (1e-5, 1e-6)
    )
    stock = 30 - np.geomspace(1, 1e4, 500)
    for k in 1, 2, 9:
        outer, inner = loose.value_bounds(stock, k), tight.value_bounds(stock, k)
        assert (outer[0] <= inner[0]).all() and (inner[1] <= outer[1]).all()
        assert (inner[1] - inner[0] <= 1e-6 * inner[0]).all()
