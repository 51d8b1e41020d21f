"""Theorem D, the exact horizon under a holding cost, against the solver."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import yieldlib as yl
from yieldbook.audit.yields import TWO_HUMPS, beta
from yieldbook.worth.horizon import exact_horizon


def reorder_points(humps, level, h, periods):
    """By the number of periods left, from 1."""
    policy = yl.solve(humps.distribution(), [1] * periods, level, holding_cost=h, tolerance=1e-5)
    return np.array([policy.reorder_point(k) for k in range(periods, 0, -1)])


@pytest.mark.parametrize(
    ("shape", "level", "h", "horizon", "beyond"),
    [((2, 2), 0.95, 0.01, 8, 1.61), ((3, 1), 0.95, 0.01, 5, 1), ((1, 3), 0.99, 0.1, 11, 5.49)],
)
def test_known_horizons(shape, level, h, horizon, beyond):
    assert exact_horizon(beta(*shape), level, h) == horizon
    found = reorder_points(beta(*shape), level, h, horizon + 1)
    assert found[-2:] == pytest.approx([horizon, beyond], abs=0.01)


@settings(derandomize=True, deadline=None, max_examples=25)
@given(
    st.builds(beta, st.floats(1, 20), st.floats(1, 6)) | st.just(TWO_HUMPS),
    st.floats(0.4, 0.98),
    st.floats(0.005, 0.5),
)
def test_the_solver_builds_for_all_demand_just_up_to_the_exact_horizon(humps, level, h):
    horizon = exact_horizon(humps, level, h)
    # Close to a tie, both releases cost the same to the solver's tolerance.
    assume(exact_horizon(humps, level, 0.98 * h) == exact_horizon(humps, level, 1.02 * h) < 16)
    found, left = reorder_points(humps, level, h, horizon + 2), np.arange(1, horizon + 3)
    assert found[:horizon] == pytest.approx(left[:horizon], abs=1e-3)
    assert (found[horizon:] <= left[horizon:] - 1 + 1e-3).all()
