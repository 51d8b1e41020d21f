"""The landmarks and comparisons of the chapters on the report, against exact results."""

import numpy as np
import pytest
from scipy import stats

from yieldbook.report.evidence import error, in_demands, is_convex, percent, rounded, trend
from yieldbook.report.model import Model, check_parameters
from yieldlib import solve


def solved(yield_rate, level, periods, demand=10):
    return Model(solve(yield_rate, [demand] * periods, level), yield_rate, level)


def test_the_landmarks_of_a_uniform_yield():
    model, eta = solved(stats.uniform(), 0.92, 3), 0.4
    assert (model.q, model.rho, model.partial_mean(0.6)) == pytest.approx((0.08, 0.04, 0.18))
    assert model.floor([-6, 10, 12]) == pytest.approx([200, 0, 0])
    assert (model.y(0), model.y(1)) == pytest.approx((10, 7.5), rel=1e-4)
    curved, straight = model.segments()
    assert (straight.j, straight.left, straight.right) == pytest.approx((1, 17.5, 30), rel=1e-4)
    assert (curved.j, curved.right) == (2, straight.left)
    assert straight.coefficient == pytest.approx(eta**0.5)
    assert curved.coefficient == pytest.approx(eta / 1.04**0.5)
    assert model.policy.unconstrained_release(curved.left) == pytest.approx(
        model.floor(curved.left), rel=1e-4
    )


@pytest.mark.parametrize(("a", "b"), [(1, 1), (0.5, 0.5), (30, 3), (1, 5)])
def test_the_objective_is_equation_10(a, b):
    model, sizes = solved(stats.beta(a, b), 0.95, 2), np.array([5.0, 30, 400])
    z = 17 / sizes
    shortfall = 17 * stats.beta.cdf(z, a, b) - sizes * a / (a + b) * stats.beta.cdf(z, a + 1, b)
    assert model.objective(3, sizes) == pytest.approx(sizes + shortfall / model.q, rel=1e-5)
    assert model.objective(3, sizes, period=2) == pytest.approx(sizes)


def test_a_key_whose_intervals_overlap_is_refused():
    beta = stats.make_distribution(stats.beta)
    narrow = stats.Mixture([beta(a=2000, b=2000), beta(a=40, b=2)], weights=[0.98, 0.02])
    with pytest.raises(ValueError, match="overlap in period 1"):
        solved(narrow, 0.95, 3).segments()


@pytest.mark.parametrize(
    ("name", "value"),
    [("periods", 1), ("periods", 2.5), ("demand", 0), ("a", np.nan), ("service_level", 95)],
)
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises((TypeError, ValueError), match=f"^{name} "):
        check_parameters(**{name: value})


def test_an_error_is_relative_to_the_larger_of_result_and_demand():
    assert error([1, 1010], [0, 1000], demand=50) == pytest.approx(0.02)
    assert error([1, 1030], [0, 1000], demand=50) == pytest.approx(0.03)
    assert not error([np.nan, 1], [1, 1], demand=1) < 1


def test_convexity_forgives_only_what_is_within_the_accuracy():
    assert is_convex([4, 1, 0, 1], 0, demand=1)
    assert is_convex([3, 2.0001, 1], 1e-4, demand=1)
    assert not is_convex([2.280014, 1.951599, 1.604164], 1e-4, demand=1)


@pytest.mark.parametrize(
    ("releases", "word"),
    [
        ([1, 1, 2], "rises"),
        ([3, 2, 2.00001], "falls"),
        ([5, 5.0001, 5], "stays level"),
        ([2, 1, 3], "goes both ways"),
    ],
)
def test_trends(releases, word):
    assert trend(releases, demand=1) == word


def test_digits():
    values = [1610.097, -2.1219, 0.5, 9.996, 0, 0.00012345]
    assert list(map(rounded, values)) == ["1,610", "−2.12", "0.500", "10.0", "0", "0.000123"]
    assert [in_demands(x, 100).split() for x in (-17, -0.01)] == [["−0.17", "d"], ["0.00", "d"]]
    assert [percent(1 - 0.95), percent(0.9995)] == ["5%", "99.95%"]
