"""The floor keeps its promise, the Beta fit copes, and the checks fire when they should."""

import numpy as np
import pytest
from example_files import CHEMICAL_PROCESS
from readers import read_history
from scipy import optimize, signal, stats

from yieldplan.fits import fit_yield, floor_rank, lots_needed, stated_yield
from yieldplan.fits.diagnostics import diagnose


def sample(lots, seed=1):
    return np.random.default_rng(seed).beta(8, 2, lots)


def warnings_for(yields, method="empirical"):
    return " ".join(diagnose(yields, fit_yield(yields, 0.95, method), 0.95))


def test_rank_agrees_with_whole_number_arithmetic():
    for percent in range(1, 100):
        ranks = [floor_rank(lots, percent / 100) for lots in range(1, 130)]
        assert ranks == [(100 - percent) * (lots + 1) // 100 for lots in range(1, 130)]
        assert lots_needed(percent / 100) == ranks.count(0) + 1


@pytest.mark.parametrize(("lots", "level", "exact"), [(19, 0.95, 0.95), (25, 0.9, 24 / 26)])
def test_a_new_lot_reaches_the_floor_as_often_as_promised(lots, level, exact):
    draws = np.random.default_rng(5).beta(2, 5, (4000, lots + 20))
    reached = [np.mean(row[lots:] >= fit_yield(row[:lots], level).floor) for row in draws]
    assert np.mean(reached) == pytest.approx(exact, abs=4 * stats.sem(reached))


def test_too_few_lots():
    with pytest.raises(ValueError, match=r"(?s)at least 19 lots.*has 18.*0\.947.*--fit beta"):
        fit_yield(sample(18), 0.95)
    assert fit_yield(sample(18), 0.947).floor == sample(18).min()


@pytest.mark.parametrize("method", ["empirical", "beta"])
def test_lost_lots_name_a_level_that_works(method):
    yields = np.r_[np.zeros(5), sample(34)]
    with pytest.raises(ValueError, match=r"5 of the 39 lots.*--service-level 0\.85\."):
        fit_yield(yields, 0.95, method)
    assert fit_yield(yields, 0.85, method).floor > 0
    with pytest.raises(ValueError, match="no service level"):
        fit_yield(np.zeros(39), 0.95, method)


def test_beta_maximises_the_likelihood():
    yields = sample(200)
    best = optimize.minimize(
        lambda p: -stats.beta.logpdf(yields, *np.exp(p)).sum(), [1, 1], method="Nelder-Mead"
    )
    assert fit_yield(yields, 0.95, "beta").shape == pytest.approx((*np.exp(best.x), 1), rel=1e-3)


@pytest.mark.parametrize(
    "yields",
    [
        np.r_[sample(50), 0],
        np.r_[sample(50), 1, 1],
        np.r_[sample(50), 0, 1.03],
        1 + sample(50) / 10,
        0.9 + sample(50) * 1e-4,
    ],
)
def test_beta_at_the_edges_keeps_the_mean_and_spread(yields):
    fitted = fit_yield(yields, 0.95, "beta").distribution
    assert (fitted.mean(), fitted.std()) == pytest.approx((yields.mean(), yields.std()), rel=1e-9)


def test_beta_says_what_it_cannot_do():
    constant = fit_yield(np.full(5, 0.9), 0.95, "beta")
    assert (constant.method, constant.floor) == ("constant", 0.9)
    for spread in (1e-6, 1e-8, 1e-12):
        assert fit_yield(0.9 + spread * sample(40), 0.95, "beta").floor == pytest.approx(0.9, 2e-6)
    assert "cannot confirm" in fit_yield(sample(18), 0.95, "beta").warnings[0]
    for yields, message in (
        ([0.9], "at least 2"),
        ([0] + [1] * 40, "lost or whole"),
        ([1e-9, 0.99, 1e-8, 0.98], "almost no yield"),
    ):
        with pytest.raises(ValueError, match=message):
            fit_yield(np.array(yields, dtype=float), 0.95, "beta")


def test_a_misfit_in_the_lower_tail_is_reported():
    lots = np.random.default_rng(1).permutation
    assert "too few bad lots" in warnings_for(
        lots(np.r_[0.9 + sample(180) / 50, [0.6] * 20]), "beta"
    )
    assert "too many bad lots" in warnings_for(
        lots(np.r_[0.9 + sample(198) / 50, [0.1] * 2]), "beta"
    )
    assert warnings_for(sample(200), "beta") == ""


def test_order_warnings_have_power_and_few_false_alarms():
    assert sum(bool(warnings_for(sample(100, seed))) for seed in range(300)) <= 12
    noise = np.random.default_rng(2).normal(0, 0.02, 100)
    assert "come in runs" in warnings_for(0.8 + signal.lfilter([1], [1, -0.6], noise))
    assert "drifts" in warnings_for(np.linspace(0.84, 0.8, 100) + noise)
    assert warnings_for(np.full(50, 0.9)) == ""


def test_two_wild_lots_do_not_hide_the_runs():
    yields = np.r_[read_history(CHEMICAL_PROCESS).yields, 0.01, 1.9]
    assert stats.pearsonr(yields[:-1], yields[1:]).statistic < 0.1
    assert "come in runs" in warnings_for(yields)


@pytest.mark.parametrize("level", [0.8, 0.9, 0.95, 0.99])
def test_the_word_that_copies_of_the_drift_chapter_look_for_is_there(level):
    yields = read_history(CHEMICAL_PROCESS).yields
    assert "autocorrelated" in diagnose(yields, fit_yield(yields, level), level)[0]


def test_the_adaptive_fit_promises_the_level_less_the_lost_lots():
    yields = np.where(np.arange(200) % 25 == 3, 0, sample(200))
    assert (
        "less the share of lots that are lost whole (4.0%"
        in fit_yield(yields, 0.95, "adaptive").account
    )


def test_a_drift_that_would_not_move_the_release_gets_no_warning():
    noise = np.random.default_rng(2).normal(0, 0.0005, 100)
    assert warnings_for(np.linspace(0.904, 0.9, 100) + noise) == ""
    assert "drifts" in warnings_for(np.linspace(0.904, 0.6, 100) + noise)


@pytest.mark.parametrize(("start", "end", "word"), [(0.9, 0.6, "more"), (0.6, 0.9, "less")])
def test_order_warnings_say_what_the_adaptive_fit_would_change(start, end, word):
    yields = np.linspace(start, end, 100) + sample(100) / 10
    own, other = (fit_yield(yields, 0.95, method) for method in ("empirical", "adaptive"))
    (note,) = diagnose(yields, own, 0.95)
    assert "--fit adaptive" in note and f"yield of {other.floor:.2%}" in note
    assert f"{abs(own.floor / other.floor - 1):.1%} {word} material" in note
    assert warnings_for(yields, "adaptive") == ""


def test_a_stated_yield():
    assert stated_yield(0.9, None, 0.95).floor == stated_yield(0.9, 0, 0.95).floor == 0.9
    spread = stated_yield(0.9, 0.03, 0.95)
    assert (spread.distribution.mean(), spread.distribution.std()) == pytest.approx((0.9, 0.03))
    assert spread.distribution.sf(spread.floor) == pytest.approx(0.95)
    assert stated_yield(0.98, None, 0.95, "binomial").floor_at(105) == 100 / 105
    exact = stats.betabinom.ppf(0.05, 50, *spread.distribution.args) / 50
    assert stated_yield(0.9, 0.03, 0.95, "binomial").floor_at(50) == exact


@pytest.mark.parametrize(
    ("mean", "sd", "method", "message"),
    [
        (95, None, "empirical", r"0\.95 for 95%"),
        (0, None, "empirical", "above 0"),
        (np.nan, None, "empirical", "above 0"),
        (0.9, -1, "beta", "0 or more"),
        (0.9, 2, "beta", r"less than 0\.3"),
        (0.5, 0.49, "beta", "no bound"),
        (1, 0.01, "beta", "average below 1"),
        (1.1, None, "binomial", "at most 1"),
        (0.9, None, "adaptive", "needs a history"),
    ],
)
def test_a_stated_yield_is_checked(mean, sd, method, message):
    with pytest.raises(ValueError, match=message):
        stated_yield(mean, sd, 0.95, method)
