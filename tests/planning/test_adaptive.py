"""The adaptive fit keeps its promise on moving yields, from the past alone, at a fair price."""

import time

import numpy as np
import pytest
from example_files import CHEMICAL_PROCESS
from hypothesis import given, settings
from hypothesis import strategies as st
from readers import read_history
from scipy import signal

import yieldlib as yl
from yieldplan.fits import adaptive, fit_yield
from yieldplan.fits.backtest import backtest

KINDS = "falling", "stepped", "ramping", "seasonal", "autocorrelated", "independent"


def series(kind, seed, lots=600):
    """The fit's constants were chosen on other draws, with other noise."""
    rng, along = np.random.default_rng([2026, seed]), np.linspace(0, 1, lots)
    noise = rng.normal(0, 0.04, lots) if seed % 2 else 0.02 * (3 - rng.gamma(3, size=lots))
    if kind == "autocorrelated":
        noise = signal.lfilter([0.6], [1, -0.8], noise)
    mean = {
        "falling": 0.9 - 0.25 * along,
        "stepped": np.where(along < 0.5, 0.85, 0.7),
        "ramping": 0.4 + 0.5 * np.minimum(1.5 * along, 1),
        "seasonal": 0.8 + 0.07 * np.cos(2 * np.pi * np.arange(lots) / 73),
    }.get(kind, 0.8)
    return np.clip(mean + noise, 0.01, 1)


def plain_floors(yields, risk=0.05, step=0.01):
    """From lot 41: one smoothed level, all of its errors, and a risk clipped at the worst one."""
    weights = np.array([0.02, 0.05, 0.1, 0.2, 0.4, 0.8])
    levels, errors = np.full(6, yields[0]), np.zeros((len(yields), 6))
    adapted, floors = risk, []
    for n, lot in enumerate(yields):
        if n >= 40:
            best = np.argmin((errors**2).sum(axis=0))
            rank = int(np.clip(adapted * n, 1, n - 1))
            floors.append(levels[best] + np.sort(errors[1:n, best])[rank - 1])
            adapted += step * (risk - (lot < floors[-1]))
        errors[n] = lot - levels
        levels = levels + weights * errors[n]
    return np.array(floors)


def replay(yields, level=0.95):
    return backtest(np.asarray(yields, dtype=float), level, "adaptive")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_service_and_material_against_the_plain_method(kind, seed):
    yields = series(kind, seed)
    test = replay(yields).since(41)
    assert len(test.lots) == 560
    assert test.service >= 0.935
    assert test.material <= 1.02 * np.mean(1 / plain_floors(yields))


def test_the_pharmaceutical_runs():
    assert replay(read_history(CHEMICAL_PROCESS).yields).since(41).service >= 0.95


@pytest.mark.parametrize("level", [0.3, 0.5, 0.8, 0.9, 0.99])
def test_other_levels(level):
    for kind in KINDS:
        test = replay(series(kind, 7, 1000), level)
        assert abs(test.service - level) <= 10 / len(test.lots) + 0.1 * (1 - level)


def test_short_histories():
    met = [replay(series(kind, seed, 30)).met for kind in KINDS for seed in range(40)]
    assert np.mean(met) >= 0.935
    with pytest.raises(ValueError, match="at least 19 lots"):
        fit_yield(series("independent", 0, 18), 0.95, "adaptive")
    assert fit_yield(np.array([0.8]), 0.5, "adaptive").floor == 0.8


def test_yields_pressed_against_one():
    losses = np.random.default_rng(3).exponential(np.linspace(0.002, 0.02, 600))
    yields = np.round(1 - losses, 2)
    test, (laws, _) = replay(yields), fit_yield(yields, 0.95, "adaptive").for_periods(12)
    assert test.service >= 0.935 and test.material < 1.05
    assert max(test.floors.max(), *(law.values[-1] for law in laws)) <= 1


@pytest.mark.parametrize("value", [0.57, 2 / 3, 1.0, 1.03])
def test_a_constant_yield_is_its_own_floor(value):
    assert set(replay([value] * 80).floors) == {value}
    assert set(fit_yield(np.full(80, value), 0.95, "adaptive").floors(15)) == {value}


def test_lost_lots_use_up_risk_but_leave_the_forecast_alone():
    yields = series("falling", 1)
    clean = replay(yields)
    yields[::50] = 0
    test = replay(yields)
    assert test.service >= 0.935 and len(test.lots) == len(clean.lots)
    assert clean.material < test.material < 1.05 * clean.material
    assert fit_yield(yields, 0.95, "adaptive").distribution.values[0] == 0


def test_too_many_lost_lots_warn_and_then_stop():
    yields = series("independent", 1, 100)
    yields[:90:15] = 0
    assert "6 of the last 100 lots" in fit_yield(yields, 0.95, "adaptive").warnings[0]
    yields[1:90:15] = 0
    with pytest.raises(ValueError, match=r"12 of the 100 lots.*--service-level 0\.871\."):
        fit_yield(yields, 0.95, "adaptive")
    assert fit_yield(yields, 0.871, "adaptive").floor > 0.6


def most_misses(yields, level):
    """The chapter's bound, for lots of which none is lost."""
    tested = len(replay(yields, level).lots)
    return (1 - level) * tested + 9 + np.log(yields.max() / yields.min()) / -np.log(0.95)


def test_the_bound_holds_where_a_clipped_risk_fails():
    yields = 0.95 - 0.4 * np.linspace(0, 1, 600) ** 2
    assert np.mean(yields[40:] < plain_floors(yields)) > 0.9
    assert np.sum(~replay(yields).met) <= most_misses(yields, 0.95)


def test_the_bound_holds_against_lots_chosen_to_miss():
    yields = np.full(19, 0.9)
    for _ in range(200):
        fit = fit_yield(yields, 0.95, "adaptive")
        yields = np.r_[yields, max(0.999 * fit.floor, 0.45)]
    assert 10 < np.sum(~replay(yields).met) <= most_misses(yields, 0.95)
    assert "cut by a further" in fit_yield(yields[:33], 0.95, "adaptive").warnings[0]


LOTS = st.lists(st.sampled_from([0, 0.5, 0.9, 1]) | st.floats(0.01, 1.2), min_size=12, max_size=40)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(LOTS, st.sampled_from([0.2, 0.5, 0.75, 0.9]))
def test_the_solver_puts_its_quantile_on_each_floor(lots, level):
    try:
        fit = fit_yield(np.array(lots, dtype=float), level, "adaptive")
    except ValueError as refusal:
        assert "yielded nothing" in str(refusal)
        return
    floors = fit.floors(14)
    assert floors == sorted(floors, reverse=True) and floors[-1] > 0
    for law, asked, floor in list(zip(*fit.for_periods(14), floors, strict=True))[::6]:
        assert asked == level
        assert yl.solve(law, [1], asked).release(0) == pytest.approx(1 / floor, rel=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_later_periods_are_wider(kind):
    laws, _ = fit_yield(series(kind, 3), 0.95, "adaptive").for_periods(12)
    spreads = [np.cov(law.values, aweights=law.probabilities) for law in laws]
    assert np.all(np.diff(spreads) > 0)
    assert max(law.mean() for law in laws) <= laws[0].mean() + 1e-15


def test_a_random_walk_widens_as_the_root_of_the_lead():
    yields = 0.7 + np.cumsum(np.random.default_rng(8).normal(0, 0.003, 600))
    fit = fit_yield(yields, 0.95, "adaptive")
    margins = yields[-1] - np.array(fit.floors(9))
    assert margins[[3, 8]] / margins[0] == pytest.approx([2, 3], rel=0.2)


def test_the_future_changes_no_floor():
    yields = series("seasonal", 2)
    floors = adaptive.floors(yields, 0.95, 19)
    for lot in 19, 300, 550:
        other = np.r_[yields[:lot], 1.9 * series("ramping", 4)[lot:]]
        assert (adaptive.floors(other, 0.95, 19)[: lot - 18] == floors[: lot - 18]).all()


def test_a_plan_on_each_prefix_meets_demand_when_the_backtest_says_so():
    yields = np.round(series("falling", 5, 80), 2)
    test = yl.plan(yields, [100], fit="adaptive").backtest()
    plans = [yl.plan(yields[: lot - 1], [100], fit="adaptive") for lot in test.lots]
    assert [plan.floor for plan in plans] == test.floors.tolist()
    releases = np.array([plan.release for plan in plans])
    assert releases == pytest.approx(100 / test.floors, rel=1e-12)
    assert (releases * yields[19:] >= 100).tolist() == test.met.tolist()
    assert not test.met.all()


def test_each_product_and_the_batch_rules_get_the_same_floor():
    lines = {kind: series(kind, 1, 100) for kind in KINDS[:2]}
    table = {"Product": np.repeat(list(lines), 100), "Yield": np.concatenate([*lines.values()])}
    plans = yl.plan(
        table, {kind: [500] for kind in lines}, by="Product", fit="adaptive", multiple=5
    )
    for kind, yields in lines.items():
        floor = fit_yield(yields, 0.95, "adaptive").floor
        assert (plans[kind].floor, plans[kind].release) == (floor, 5 * np.ceil(100 / floor))


def test_time_grows_linearly():
    def seconds(lots):
        yields, start = series("seasonal", 1, lots), time.process_time()
        fit_yield(yields, 0.95, "adaptive")
        return time.process_time() - start

    short = seconds(10_000)
    assert short < 1 and seconds(200_000) < 3 * 20 * short
