"""Whatever is proposed, the bounds hold: a bad proposal makes them wide, or is refused."""

import ast
import inspect

import numpy as np
import pytest
from oracles import tree_optimum, two_periods
from scipy import stats

import yieldlib as yl
from yieldlib._solver import certificate, stages, tuning
from yieldlib._solver.expectation import Planes

STOCK = np.array([-1e4, -40, -3, 0, 1.5, 4, 7, 11, 30])
TREE = [([0.3, 0.7, 1.0], [1, 3, 2])] * 4, [3, 0, 5, 2], [0.6, 0.9, 0.5, 0.8]


def careless(seed, rises=True):
    """A proposal of a few knots anywhere, with releases that are drawn and not searched for."""
    rng = np.random.default_rng(seed)

    class Careless:
        def __init__(self, objective, future, wanted):
            self.objective, self.future = objective, future

        def knots(self):
            objective = self.objective
            position = -np.sort(rng.lognormal(0, 2, rng.integers(4, 40)))[::-1]
            low = -position * rng.lognormal(0, 0.5, position.size)
            high = np.maximum(low * rng.lognormal(0, 0.5, position.size), objective.floor(position))
            while (
                rises and (falls := Planes(*objective.planes(position, high)).by_release < 0).any()
            ):
                high[falls] *= 1.5
            end = objective.idle_planes(np.zeros(1))
            planes = (np.hstack([objective.planes(position, q), end]) for q in (low, high))
            return certificate.knots_from(objective, self.future, *(Planes(*p) for p in planes))

    return Careless


@pytest.fixture
def any_width(monkeypatch):
    """Let a solve accept bounds however wide they are."""
    wanted = stages._wanted

    def vast(*arguments):
        shape = wanted(*arguments)
        return shape._replace(relative=1e12, absolute=1e13, slacks=1e12 + shape.slacks)

    monkeypatch.setattr(stages, "_wanted", vast)


def discrete_case(holding_cost, discount):
    costs = {"holding_cost": holding_cost, "discount": discount}
    truth = [tree_optimum(*TREE, stock, **costs) for stock in STOCK]
    return lambda: yl.solve([yl.Empirical(*y) for y in TREE[0]], *TREE[1:], **costs), truth


def continuous_case():
    law = stats.beta(2, 3)
    ends = law.cdf, 0, 1, law.ppf(0.1), [20, 15]
    return lambda: yl.solve(law, [20, 15], 0.9), [two_periods(*ends, x)[1] for x in STOCK]


@pytest.fixture(scope="module", params=[(0, 1), (0.2, 0.9), None], ids=str)
def case(request):
    """A problem, and its value at `STOCK` by a linear programme or by quadrature."""
    return discrete_case(*request.param) if request.param else continuous_case()


def widths(solve, truth):
    """Check that the bounds enclose the truth, and return their width; None if refused."""
    try:
        lower, upper = solve().value_bounds(STOCK)
    except ValueError as refusal:
        assert "tolerance" in str(refusal)
        return None
    assert (lower <= truth).all() and (truth <= upper).all()
    return ((upper - lower) / np.maximum(truth, 1)).max()


def test_bad_proposals_give_wide_bounds_that_hold(case, any_width, monkeypatch):
    found = []
    for seed in range(60):
        monkeypatch.setattr(stages, "Proposal", careless(seed, rises=seed % 6 > 0))
        found.append(widths(*case))
    wide = [width for width in found if width is not None]
    assert len(wide) > 20 and min(wide) > 1e-3


def test_at_a_real_tolerance_bad_proposals_are_refused(case, monkeypatch):
    for seed in range(10):
        monkeypatch.setattr(stages, "Proposal", careless(seed))
        assert widths(*case) is None


@pytest.mark.parametrize("costs", [{"holding_cost": 0.1}, {"discount": 0.8}])
def test_a_stationary_solve_refuses_bad_proposals_too(costs, monkeypatch):
    monkeypatch.setattr(stages, "Proposal", careless(0))
    with pytest.raises(ValueError, match="cannot be met"):
        yl.solve_stationary(stats.beta(5, 2), 1, 0.9, **costs)


def garble(monkeypatch, seed):
    """Move a third of the tuning constants by a large factor, but not the tolerance's shares."""
    rng = np.random.default_rng(seed)
    for name, value in list(vars(tuning).items()):
        if name.isupper() and name not in ("RELATIVE", "ABSOLUTE", "GROWTH") and rng.random() < 0.3:
            factor = rng.choice([0.2, 3])
            if type(value) is int:
                monkeypatch.setattr(tuning, name, max(int(value * factor), 3))
            elif type(value) is float:
                monkeypatch.setattr(tuning, name, value * factor)
    monkeypatch.setattr(tuning, "TABLE_BITS", (4, rng.integers(4, 14)))


@pytest.mark.parametrize("seed", range(4))
def test_bad_tuning_changes_no_bound(case, seed, monkeypatch):
    garble(monkeypatch, seed)
    assert (widths(*case) or 0) < 2e-5


@pytest.mark.parametrize("seed", range(4))
def test_bad_tuning_changes_no_stationary_cost(seed, monkeypatch):
    # A certain yield has a closed form: demand over yield, in every period.
    garble(monkeypatch, seed)
    policy = yl.solve_stationary(yl.Empirical([0.8]), 4, 0.9, holding_cost=0.1, discount=0.5)
    assert policy.value([-8, 0]) == pytest.approx([20, 10], rel=1e-5)


def test_the_allowance_carries_the_error_of_a_coarse_table(monkeypatch):
    def solve(tolerance):
        return yl.solve(stats.beta(2, 2), [3] * 4, 0.95, holding_cost=0.05, tolerance=tolerance)

    truth = solve(1e-7).value(STOCK)
    monkeypatch.setattr(tuning, "TABLE_BITS", (5, 5))
    monkeypatch.setattr(tuning, "TABLE_ERROR", 1e9)
    assert widths(lambda: solve(1e-6), truth) is None
    assert widths(lambda: solve(1e-2), truth) > 1e-3


def test_the_certificate_reads_no_tuning():
    tree = ast.parse(inspect.getsource(certificate))
    assert "tuning" not in {
        getattr(node, "name", getattr(node, "module", "")) for node in ast.walk(tree)
    }
    numbers = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert {number for number in numbers if isinstance(number, int | float)} == {0, 1}
