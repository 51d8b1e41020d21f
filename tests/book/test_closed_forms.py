"""The closed forms against the numerical solution of equation (41), and against the print."""

import pytest
from scipy import stats

from yieldbook import closed_forms as closed
from yieldbook.printed import printed_tables
from yieldlib import limiting_coefficients

each_case = pytest.mark.parametrize(("a", "level"), [(1, 0.95), (3, 0.99), (0.5, 0.6), (7.5, 0.7)])


@each_case
def test_the_exact_forms_solve_equation_41(a, level):
    numerical = limiting_coefficients(stats.beta(a, 1), level, 9)
    for (k, j), expected in numerical.items():
        assert closed.eta(a, level, 9, k, j) == pytest.approx(expected, abs=1e-9)
    for i in range(1, 9):
        assert closed.eta_star(a, level, 9, i) == pytest.approx(numerical[i, 1], abs=1e-9)
        assert closed.beta(a, level, 9, i) == pytest.approx(numerical[i, 9 - i], abs=1e-9)
        assert closed.eta_first(a, level, 9, i) == pytest.approx(numerical[1, i], abs=1e-9)


@each_case
def test_the_limits_are_reached_on_a_long_horizon(a, level):
    numerical = limiting_coefficients(stats.beta(a, 1), level, 30)
    assert closed.beta_limit(a, level) == pytest.approx(numerical[1, 29], abs=1e-9)
    for j in range(22, 30):
        approximation = closed.eta_first_approximation(a, level, 30, j)
        assert approximation == pytest.approx(numerical[1, j], abs=1e-9)


def test_the_approximation_is_low_where_few_terms_are_summed():
    assert closed.eta_first_approximation(1, 0.95, 2, 1) == pytest.approx(0.0975**0.5)
    assert closed.eta_first(1, 0.95, 2, 1) == pytest.approx(0.1**0.5)


def test_equation_40_gives_table_7_to_its_last_digit():
    for (k, j), text in printed_tables()[7].cells.items():
        assert closed.eta(2, 0.95, 8, k, j) == pytest.approx(float(text), abs=1e-8)


def test_a_very_long_horizon_does_not_overflow():
    assert closed.eta(50, 0.95, 1000, 1, 1) == 1
