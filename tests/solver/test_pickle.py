"""Every result pickles, so that a process pool can return it."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl


def local_class():
    class Rising(stats.rv_continuous):
        def _cdf(self, x):
            return x**3

        def _ppf(self, p):
            return p ** (1 / 3)

    return Rising(a=0, b=1)()


YIELDS = {
    "sample": yl.Empirical([0.5, 0.8, 0.9, 1]),
    "frozen": stats.beta(5, 2),
    "histogram": stats.rv_histogram(([1, 3, 9], [0.4, 0.6, 0.8, 1.0])),
    "mixture": stats.Mixture([stats.Uniform(a=0.4, b=0.5), stats.Uniform(a=0.8, b=1)]),
    # SciPy cannot pickle these two, and brings the third back with the wrong parameters.
    "local class": local_class(),
    "made": stats.make_distribution(stats.beta)(a=5, b=2),
    "truncated": stats.truncate(stats.Normal(mu=0.8, sigma=0.1), 0, 1),
}
STOCK = np.linspace(-3, 4, 29)


def copied(result):
    return pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize("law", YIELDS.values(), ids=YIELDS)
def test_a_copy_of_a_policy_answers_and_simulates_alike(law):
    policy = yl.solve(law, [1, 2, 1], 0.9, holding_cost=0.01)
    policy.release(0)
    copy = copied(copied(policy))
    assert repr(copy) == repr(policy)
    for period in 1, 2:
        np.testing.assert_array_equal(
            copy.value_bounds(STOCK, period), policy.value_bounds(STOCK, period)
        )
        assert copy.release(STOCK, period) == pytest.approx(policy.release(STOCK, period), 1e-12)
    cost = yl.simulate(copy, runs=5000).cost
    assert cost.mean() == pytest.approx(policy.value(0), abs=4 * cost.std() / 5000**0.5)
    assert not copy.demand.flags.writeable


@pytest.mark.parametrize("name", ["sample", "frozen", "made"])
def test_a_copy_of_a_stationary_policy_can_solve_a_longer_horizon(name):
    policy = yl.solve_stationary(YIELDS[name], 1, 0.9, discount=0.6, tolerance=1e-3)
    copy = copied(policy)
    assert copy.value([-30, 0]) == pytest.approx(policy.value([-30, 0]), rel=1e-12)
    assert repr(copy) == repr(policy)


def test_coefficients_and_simulations_pickle():
    coefficients = yl.limiting_coefficients(YIELDS["made"], 0.95, 5)
    assert copied(coefficients) == coefficients
    run = yl.simulate(yl.solve(YIELDS["made"], [1, 1], 0.9), runs=10)
    np.testing.assert_array_equal(copied(run).inventory, run.inventory)


def test_a_process_pool_returns_a_policy():
    solve = partial(yl.solve, stats.beta(2, 2), [100] * 3)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert pool.submit(solve, 0.9).result().release(0) == pytest.approx(solve(0.9).release(0))
