"""Bad input, the form of results, and the examples in the docstrings."""

import dataclasses
import doctest
import sys

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl

GOOD = {"yield_rate": stats.beta(2, 2), "demand": [1, 1, 1], "service_level": 0.95}
BAD = {
    "service_level": [0, 1, 95, np.nan, "0.95", None, [0.9, 0.9], [0.9, 0.9, 1]],
    "demand": [[], 5, [1, -1], [1, np.nan], [np.inf], [[1, 2]], "12", None, range(10**9)],
    "yield_rate": [
        stats.norm(0.8, 0.1),
        stats.expon(),
        stats.uniform(-0.1, 1),
        stats.Normal(mu=1, sigma=0.1),
        stats.beta(-1, 2),
        stats.beta([1, 2], 2),
        stats.beta,
        stats.binom(3, 0.5),
        0.9,
        [0.8, 0.9],
        [stats.beta(2, 2)] * 2,
        stats.beta(0.002, 1),
    ],
    "holding_cost": [-0.1, np.inf, [0.1]],
    "discount": [0, 1.1, np.nan],
    "tolerance": [0, -1e-6, 1e-15, 1, 1e-10],
}


@pytest.mark.parametrize(("name", "value"), [(name, v) for name in BAD for v in BAD[name]])
def test_a_bad_argument_is_named(name, value):
    with pytest.raises((TypeError, ValueError), match=name):
        yl.solve(**GOOD | {name: value})


def test_a_percentage_is_answered_with_the_fraction():
    with pytest.raises(ValueError, match=r"for 95% write 0\.95"):
        yl.solve(**GOOD | {"service_level": 95})


@pytest.mark.parametrize(
    ("values", "weights", "name"),
    [
        ([], None, "values"),
        ([0.5, -0.1], None, "values"),
        ([np.nan], None, "values"),
        (np.ones(1_000_001), None, "limit is 1,000,000"),
        ([0.5, 1], [1], "weights"),
        ([0.5, 1], [1, -1], "weights"),
        ([0.5, 1], [0, 0], "weights"),
    ],
)
def test_a_bad_sample_is_named(values, weights, name):
    with pytest.raises(ValueError, match=name):
        yl.Empirical(values, weights)


@pytest.fixture(scope="module")
def policy():
    return yl.solve(**GOOD)


@pytest.mark.parametrize("method", ["release", "unconstrained_release", "value", "value_bounds"])
def test_a_bad_period_or_inventory_is_named(policy, method):
    for period in 0, 4, -1, 1.5, True:
        with pytest.raises((TypeError, ValueError), match=r"period must.*1 to 3"):
            getattr(policy, method)(0, period)
    with pytest.raises(ValueError, match="inventory"):
        getattr(policy, method)([0, np.nan])


def test_results_take_the_shape_of_the_inventory(policy):
    assert type(policy.release(0)) is type(policy.value(np.int64(0))) is float
    assert policy.release(np.zeros((2, 3))).shape == policy.value(np.zeros((2, 3))).shape == (2, 3)
    assert policy.release([]).shape == (0,)


def test_results_are_frozen_and_do_not_share_the_callers_arrays():
    demand = np.ones(2)
    policy = yl.solve(stats.beta(2, 2), demand, 0.95)
    demand[:] = 5
    assert policy.reorder_point() == 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        policy.periods = 3
    with pytest.raises(ValueError, match="read-only"):
        policy.demand[0] = 3
    assert "beta(2, 2)" in repr(policy) and "7.388" in repr(policy)


def test_with_no_demand_only_a_backlog_is_made_good():
    policy = yl.solve(yl.Empirical([0.5]), [0, 0], 0.9)
    assert policy.release([-1, 0, 1]).tolist() == [2, 0, 0]
    assert policy.value([-1, 0, 1]) == pytest.approx([2, 0, 0])


@pytest.mark.parametrize(
    "name", ["Empirical", "limiting_coefficients", "simulate", "solve", "solve_stationary"]
)
def test_the_docstring_examples_run(name):
    result = doctest.testmod(sys.modules[getattr(yl, name).__module__])
    assert result.attempted and not result.failed
