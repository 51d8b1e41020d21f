"""The printed tables are complete, and differ from equation (41) in three cells."""

import pytest

from yieldbook.printed import cases, printed_tables


def test_every_table_is_a_full_triangle():
    triangle = {(k, j) for k in range(1, 8) for j in range(1, 9 - k)}
    assert list(printed_tables()) == list(range(1, 19))
    assert all(set(table.cells) == triangle for table in printed_tables().values())


def test_the_cases_are_nine_shapes_at_two_levels():
    shapes = range(1, 4)
    assert sorted(cases()) == [(a, b, g) for a in shapes for b in shapes for g in (0.95, 0.99)]


def test_cells_keep_their_printed_digits():
    assert printed_tables()[11].cells[6, 1] == "0.32300"


def test_exactly_three_cells_disagree():
    found = {
        (number, *index): table.computed[index]
        for number, table in printed_tables().items()
        for index in table.mismatches
    }
    exact = {(9, 6, 1): 0.95654164, (14, 1, 2): 0.533533, (15, 5, 1): 0.891882}
    assert found == pytest.approx(exact, abs=1e-6)
