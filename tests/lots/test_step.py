"""Policies on a coarser grid: against exact ones, against `solve`, and against SciPy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import yieldlib as yl
from yieldlib._lots import counted, grid

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

YIELDS = [
    yl.Binomial(0.85),
    yl.Binomial(stats.beta(45, 5)),
    stats.beta(16, 4),
    yl.Empirical([1.0]),
    yl.Empirical([0.5, 0.8, 0.93, 1.05], [1, 5, 10, 3]),
]
RULES = {
    "holding_cost": st.sampled_from([0.02, 0.3]),
    "minimum": st.integers(0, 200),
    "multiple": st.sampled_from([3, 12, 97]),
    "capacity": st.integers(100, 300),
    "setup_cost": st.sampled_from([20, 400]),
    "setup_loss": st.just(17),
}


def solve_with_step(*arguments, **rules):
    """Force a step on a problem that is small enough to solve exactly too."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grid, "EXACT_DEMAND", 0)
        patch.setattr(grid, "COARSE_STATES", 70)
        patch.setattr(counted, "WIDE", 100)
        return yl.solve_lots(*arguments, **rules)


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from(YIELDS),
    st.lists(st.integers(80, 200), min_size=1, max_size=3),
    st.booleans(),
    st.fixed_dictionaries({}, optional=RULES),
)
def test_a_step_keeps_the_rules_and_the_level_and_its_error_estimate(law, means, random, rules):
    demand = [stats.poisson(mean) for mean in means] if random else means
    exact = yl.solve_lots(law, demand, 0.95, **rules)
    coarse = solve_with_step(law, demand, 0.95, **rules)
    assert coarse.step > 1
    stock = np.arange(sum(means) + 30)
    assert np.abs(coarse.value(stock) - exact.value(stock)).max() <= coarse.error
    stock -= 8
    for period in range(1, len(means) + 1):
        release, floor = coarse.release(stock, period), coarse.floor(stock, period)
        assert (release >= floor).all() and (floor >= exact.floor(stock, period)).all()
        assert random or (floor == exact.floor(stock, period)).all()
        assert not (release % rules.get("multiple", 1)).any()
        assert (release[release > 0] >= rules.get("minimum", 0)).all()
    run = yl.simulate(coarse, runs=2000)
    assert run.cost.mean() - 4 * run.cost.std() / 2000**0.5 <= exact.value(0) + coarse.error


def test_a_large_line_with_no_rules_is_the_reports():
    line = stats.beta(16, 4), [48_000] * 12, 0.95
    whole, real = yl.solve_lots(*line), yl.solve(*line)
    stock = np.array([-3333, 0, 10_001, 250_123])
    for period in 1, 6, 12:
        assert whole.value(stock, period) == pytest.approx(real.value(stock, period), rel=1e-3)
    assert abs(whole.value(0) - real.value(0)) < whole.error < 1e-3 * real.value(0)
    assert (whole.floor(stock[:3]) == np.ceil((48_000 - stock[:3]) / line[0].ppf(0.05))).all()
    assert "step of 200 units, estimated error" in repr(whole)


def test_the_step_is_1_up_to_the_stated_demand():
    steps = [yl.solve_lots(yl.Binomial(0.9), [d], 0.95).step for d in (3000, 3001)]
    assert steps == [1, 2]


def test_a_large_order_gets_exactly_its_margin():
    policy = yl.solve_lots(yl.Binomial(0.98), [1_000_003], 0.95)
    lots = policy.release(17) - np.arange(2)
    enough, one_fewer = stats.binom.sf(1_000_003 - 17 - 1, lots, 0.98)
    assert enough >= 0.95 > one_fewer
    assert policy.service(17) == pytest.approx(enough, abs=1e-10)
    assert policy.value(17) == pytest.approx(lots[0], abs=1e-6)


def test_a_step_does_not_skip_the_release_that_fills_capacity():
    policy = solve_with_step(yl.Binomial(0.9), [300, 765], 0.95, capacity=611, multiple=2)
    assert policy.step > 2 and policy.release([0, 7]).tolist() == [610, 610]
