"""The beta-binomial fit against likelihood, exact posteriors and simulated service."""

import numpy as np
import pytest
from scipy import optimize, stats

import yieldlib as yl
from yieldplan.fits import fit_yield


def fit(released, good, level=0.95):
    released, good = np.broadcast_arrays(np.array(released, float), np.array(good, float))
    return fit_yield(good / released, level, "binomial", released=released, good=good)


def release(model, demand):
    laws, levels = model.for_periods(1)
    return yl.solve_lots(laws, [demand], levels).release(0)


def test_many_lots_give_the_most_likely_beta_binomial():
    rng = np.random.default_rng(1)
    released = np.round(10 ** rng.uniform(0, 3.5, 3000)).astype(int)
    good = rng.binomial(released, rng.beta(45, 5, 3000))
    best = optimize.minimize(
        lambda p: -stats.betabinom.logpmf(good, released, *np.exp(p)).sum(),
        [3, 1],
        method="Nelder-Mead",
    )
    model = fit(released, good)
    for units in 20, 500, 100_000:
        exact = stats.betabinom.ppf(0.05, units, *np.exp(best.x)) / units
        assert model.floor_at(units) == pytest.approx(exact, abs=0.004)


def test_a_small_order_gets_its_margin():
    model = fit(1000, np.random.default_rng(2).binomial(1000, 0.98, 200))
    assert release(model, 100) == 105
    assert model.floor_at(105) == 100 / 105 < model.floor_at(1000) < model.floor_at(10**7) < 0.98


def test_small_lots_weigh_less():
    large = np.random.default_rng(3).binomial(10_000, 0.99, 30)
    mixed = fit([10_000] * 30 + [2] * 30, [*large, *[1] * 3, *[2] * 27])
    assert mixed.floor_at(10_000) == pytest.approx(fit(10_000, large).floor, abs=2e-4)


@pytest.mark.parametrize(("size", "lots"), [(1, 50), (20, 3), (500, 40)])
def test_flawless_lots_give_jeffreys_posterior(size, lots):
    model = fit(size, [size] * lots)
    for units in 10, 900:
        assert (
            model.floor_at(units)
            == stats.betabinom.ppf(0.05, units, size * lots + 0.5, 0.5) / units
        )


@pytest.mark.parametrize("lots", [2, 5, 30])
@pytest.mark.parametrize(("size", "a", "b"), [(200, 98e6, 2e6), (200, 45, 5), (10**6, 160, 40)])
def test_few_lots_still_keep_the_promise(lots, size, a, b):
    rng = np.random.default_rng(lots)
    good = rng.binomial(size, rng.beta(a, b, (120, lots)))
    needed = np.round([fit(size, row).floor * size for row in good])
    new = rng.binomial(size, rng.beta(a, b, 20_000))
    service = [np.mean(new >= count) for count in needed]
    assert 0.95 - 3 * stats.sem(service) <= np.mean(service) <= 0.995
    assert ("cannot confirm" in "".join(fit(size, good[0]).warnings)) == (lots < 19)


@pytest.mark.parametrize("size", [1e9, 1e15])
def test_huge_counts_give_the_prediction_limit_of_the_shares(size):
    shares = np.random.default_rng(5).normal(0.6, 0.001, 10)
    limit = shares.mean() + stats.t.ppf(0.05, 9) * shares.std(ddof=1) * np.sqrt(1.1)
    assert fit(size, np.round(size * shares)).floor == pytest.approx(limit, abs=1e-5)
    for share in 0.5, 1:
        model = fit(size, [size * share] * 25)
        assert model.floor == pytest.approx(share, abs=1e-4)
        assert 100 <= release(model, 100) * share < 115


def test_lots_lost_whole_are_reported_but_small_ones_may_fail():
    for lost in 1, 8:
        notes = fit(500, [0] * lost + [490] * (100 - lost)).warnings
        assert f"{lost} of the 100 lots were lost whole" in notes[0]
    assert fit(1, [0] * 10 + [1] * 40).warnings == ()


@pytest.mark.parametrize(
    ("released", "good", "message"),
    [
        ([10, 10.5], [9, 9], r"whole counts.*lot 2 has 9 good of 10\.5"),
        ([10, 10], [11, 9], "no more good units"),
        ([100], [97], r"at least 2 lots.*--yield 0\.97"),
        ([100] * 3, [0] * 3, "no service level"),
        ([100] * 4, [0, 100, 0, 100], "no bound"),
    ],
)
def test_refusals(released, good, message):
    with pytest.raises(ValueError, match=message):
        fit(released, good)


def test_yields_alone_are_refused():
    with pytest.raises(ValueError, match="--released and --good"):
        fit_yield(np.full(30, 0.9), 0.95, "binomial")
