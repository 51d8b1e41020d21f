"""The explorer's stops and curves."""

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl
from yieldbook.explorer.grid import LEFT, Curve, Setting, slider_stops


@pytest.mark.parametrize(
    "start",
    [
        Setting((2, 2), 0.95, 0.0, 8),
        Setting((0.5, 7), 0.6, 3.0, 2),
        Setting((90, 1), 0.999, 1e-5, 3),
    ],
)
def test_the_sliders_start_at_the_parameters_and_run_in_order(start):
    shapes, *others = stops = slider_stops(start)
    assert all(value in values for value, values in zip(start, stops, strict=True))
    assert others[1][0] == 0
    for values in [stats.beta.mean(*s) / stats.beta.std(*s) for s in shapes], *others:
        assert (np.diff(values) > 0).all()


@pytest.mark.parametrize(
    ("shape", "level", "cost"), [((1, 1), 0.99, 0.1), ((2, 2), 0.9, 0.0), ((8, 2), 0.95, 0.1)]
)
def test_a_later_period_draws_the_policy_of_a_shorter_horizon(shape, level, cost):
    long, short = (yl.solve(stats.beta(*shape), [1] * n, level, holding_cost=cost) for n in (7, 5))
    curve, stock = Curve.of(long, 3), np.linspace(LEFT, 7, 500)
    assert [curve.at(x) for x in stock] == pytest.approx(short.release(stock), rel=0.01, abs=0.01)
    assert curve.value == pytest.approx(short.value(0), rel=1e-5)
