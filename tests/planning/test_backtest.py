"""A backtest works from running sums, and must give what refitting on each prefix gives."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

from yieldplan.fits import METHODS, fit_yield, lots_needed
from yieldplan.fits.backtest import MAX_ORIGINS, backtest


def refitted(released, good, level, method, origins, window=None):
    floors = {}
    for n in origins:
        past = slice(max(0, n - window) if window else 0, n)
        counts = {"released": released[past], "good": good[past]}
        try:
            fit = fit_yield(good[past] / released[past], level, method, **counts)
        except ValueError:
            continue
        if floor := fit.floor_at(int(released[n])):
            floors[n + 1] = floor
    return floors


def replayed(released, good, level, method, window=None):
    test = backtest(good / released, level, method, released=released, good=good, window=window)
    return dict(zip(test.lots.tolist(), test.floors, strict=True))


LOT = st.tuples(
    st.sampled_from([1, 10, 100, 10**6]), st.sampled_from([0, 0.9, 1]) | st.floats(0.3, 1)
)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(LOT, min_size=1, max_size=14), st.sampled_from([0.5, 0.8]), st.none() | st.just(5))
def test_each_floor_is_that_of_a_fit_on_the_earlier_lots(method, lots, level, window):
    released, yields = np.array(lots, dtype=float).T
    good, origins = np.round(released * yields), range(lots_needed(level), len(lots))
    expected = refitted(released, good, level, method, origins, window)
    assert replayed(released, good, level, method, window) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_long_history_is_tested_on_its_latest_lots(method):
    rng = np.random.default_rng(4)
    released = rng.integers(50, 300, 1500).astype(float)
    good = np.round(released * rng.beta(16, 4, 1500))
    found = replayed(released, good, 0.95, method)
    assert list(found) == list(range(1501 - MAX_ORIGINS, 1501))
    expected = refitted(released, good, 0.95, method, [500, 501, 1000, 1499])
    assert {lot: found[lot] for lot in expected} == pytest.approx(expected, rel=1e-9)


def test_backtest_by_hand():
    # At level 0.75 the floor is the worst of 3 to 6 lots, and the second worst of 7.
    yields = np.array([0.8, 0.7, 0.9, 0.6, 0.5, 0.5, 0.9, 0.55])
    result = backtest(yields, 0.75)
    assert result.lots.tolist() == [4, 5, 6, 7, 8]
    assert result.floors.tolist() == [0.7, 0.6, 0.5, 0.5, 0.5]
    assert (result.service, result.longest_miss) == (0.6, 2)
    assert result.interval == pytest.approx(stats.beta.ppf([0.025, 0.975], [3, 4], [3, 2]))
    assert repr(result.since(6)) == "Backtest of 3 lots, empirical fit: service 100.0%, material 2"
    assert result.plot(Figure().subplots()).texts[0].get_text() == "empirical planning yield"
    assert backtest(np.r_[0.1, yields], 0.75, window=3).floors.tolist()[:2] == [0.1, 0.7]
    assert np.isnan(backtest(yields[:3], 0.75).service)


@pytest.mark.parametrize("window", [0, -3, 2.5, "all"])
def test_a_window_is_a_number_of_lots(window):
    with pytest.raises((TypeError, ValueError), match="window must be"):
        backtest(np.full(30, 0.9), 0.95, window=window)
