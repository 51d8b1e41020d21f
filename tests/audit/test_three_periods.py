"""The route to the counter-examples, against a minimisation that uses no derivative."""

import numpy as np
import pytest
from scipy import integrate, optimize

from yieldbook.audit import search, yields
from yieldbook.audit.three_periods import ThreePeriods


def cost(humps, level, inventory):
    """The three-period cost as a function of the first release, with each loss integrated."""
    q = humps.quantile(1 - level)

    def two_periods(missing, release):
        z = missing / release
        return release + (missing * humps.cdf(z) - release * humps.partial_mean(z)) / q

    per_unit = optimize.minimize_scalar(
        lambda size: two_periods(1, size), bounds=(1, 1 / q), options={"xatol": 1e-10}
    ).x
    u = np.linspace(0, 1, 40_001)
    density = humps.pdf(u)

    def total(release):
        missing = np.maximum(3 - inventory - u * release, 1e-300)
        later = two_periods(missing, np.maximum(per_unit * missing, (missing - 1) / q))
        return release + integrate.trapezoid(later * density, u)

    return total


@pytest.mark.parametrize(("inventory", "known"), [(1.25, 2.280014), (1.5, 1.951599)])
def test_the_free_release_minimises_the_cost(inventory, known):
    found = ThreePeriods(yields.TWO_HUMPS, 0.9).free_release(inventory)
    best = optimize.minimize_scalar(cost(yields.TWO_HUMPS, 0.9, inventory), bounds=(1, 3))
    assert found == pytest.approx(best.x, abs=1e-4)
    assert found == pytest.approx(known, abs=1e-6)


@pytest.mark.parametrize(
    ("inventory", "binds"), [(-2, True), (-1.2, False), (-0.8, True), (-0.4, False)]
)
def test_the_constraint_binds_on_two_intervals(inventory, binds):
    problem = ThreePeriods(yields.THREE_HUMPS, 0.9)
    total, floor = cost(yields.THREE_HUMPS, 0.9, inventory), problem.floor(inventory)
    assert (total(1.005 * floor) > total(floor)) == binds
    assert (np.searchsorted(problem.switches(), inventory) % 2 == 0) == binds


def test_on_the_straight_part_the_two_terms_of_the_curvature_cancel():
    problem = ThreePeriods(yields.beta(2, 2), 0.95)
    kept, omitted = problem.curvature(2.0)
    assert kept == pytest.approx(-problem.free_release(2.0), rel=1e-4)  # −Q/(3 − I)²
    assert omitted == pytest.approx(-kept, rel=1e-4)


def test_the_search_counts_what_is_there():
    known = [yields.beta(2, 2), yields.THREE_HUMPS, yields.RARE_SCRAP]
    assert search.survey(known, 0.9) == search.Survey(tried=2, turns=1, several=1)


def test_assumption_1_is_needed():
    with pytest.raises(ValueError, match="Assumption 1"):
        ThreePeriods(yields.RARE_SCRAP, 0.95)
