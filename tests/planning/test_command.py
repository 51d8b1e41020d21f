"""`yieldlib plan` from its arguments to what it prints."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from example_files import BATCH_YIELD
from scipy import optimize, stats

import yieldlib as yl
from yieldlib._cli import main

BOOK = Path(__file__).parents[2] / "book"


def column(yields):
    return "yield\n" + "".join(f"{value}\n" for value in yields)


@pytest.fixture
def plan(capsys):
    def run(path, *arguments):
        assert main(["plan", str(path), *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("lots", "level", "rank"),
    [(19, 0.95, 1), (38, 0.95, 1), (39, 0.95, 2), (9, 0.9, 1), (40, 0.5, 20)],
)
def test_one_period_covers_the_shortfall_at_the_floor(plan, save, lots, level, rank):
    path = save(column(np.random.default_rng(1).permutation(np.arange(lots) + 50)))
    result = plan(path, "--demand", 100, "--service-level", level, "--inventory", -20)
    expected = 120 / ((49 + rank) / 100)
    assert (result["release"], result["value"]) == pytest.approx((expected, expected), rel=1e-6)
    assert (result["lots"], result["unit"]) == (lots, "percent")


@pytest.mark.parametrize("holding", [0, 0.5])
def test_two_periods_agree_with_a_direct_search(plan, save, holding):
    yields = np.random.default_rng(3).beta(4, 2, 39).round(3)
    floor = np.sort(yields)[1]

    def cost(release):
        stock = 10 + yields * release - 100
        second = np.maximum(120 - stock, 0) / floor
        left = np.maximum(stock[:, None] + second[:, None] * yields - 120, 0)
        return release + second.mean() + holding * (np.maximum(stock, 0).mean() + left.mean())

    best = optimize.minimize_scalar(cost, bounds=(90 / floor, 1000), options={"xatol": 1e-8})
    path = save(column(yields))
    result = plan(path, "--demand", "100,120", "--inventory", 10, "--holding-cost", holding)
    assert result["value"] == pytest.approx(best.fun, rel=2e-6)
    assert result["release"] == pytest.approx(best.x, rel=1e-4)
    last = np.maximum(120 - np.array(result["lookup"]["inventory"]), 0) / floor
    assert result["lookup"]["release"] == [pytest.approx(last)]


def test_beta_release_uses_the_fitted_quantile(plan, save):
    yields = stats.beta(8, 2).ppf((np.arange(2000) + 0.5) / 2000)
    result = plan(save(column(yields)), "--demand", 100, "--fit", "beta")
    assert result["release"] == pytest.approx(100 / stats.beta(8, 2).ppf(0.05), rel=1e-3)
    assert result["lots_below_floor"] == 100


@pytest.mark.parametrize("fit", ["empirical", "beta"])
@pytest.mark.parametrize(
    ("percent", "demand", "units"), [(90, 48000, 53334), (57, 57, 100), (100, 7, 7), (90, 0, 0)]
)
def test_constant_yield(plan, save, fit, percent, demand, units):
    result = plan(save(column([percent] * 19)), "--demand", demand, "--fit", fit)
    assert result["release"] == pytest.approx(100 * demand / percent)
    assert result["release_units"] == units


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--service-level 95", "between 0 and 1"),
        ("--service-level 1", "between 0 and 1"),
        ("--service-level nan", "--service-level"),
        ("--service-level 0.999", "at least 999 lots"),
        ("--inventory 1,000", "--inventory"),
        ("--holding-cost -1", "--holding-cost"),
        ("--fit normal", "empirical or beta"),
        ("--unit permille", "percent or fraction"),
        ("--column purity", "no column 'purity'"),
        ("--demand 1,000", "thousands"),
        ("--demand -5,100", "period 1"),
        ("--service-level 95%", "such as 0.95"),
    ],
)
def test_bad_options_get_a_short_error(capsys, arguments, message):
    assert main(["plan", str(BATCH_YIELD), "--demand", "100", *arguments.split()]) == 1
    out, err = capsys.readouterr()
    assert out == "" and message in err and len(err.splitlines()) <= 2


@pytest.mark.parametrize("arguments", ["", "lots.csv", "lots.csv --demand 1 --colum x"])
def test_a_wrong_command_gets_two_lines(capsys, arguments):
    with pytest.raises(SystemExit):
        main(["plan", *arguments.split()])
    assert len(capsys.readouterr().err.splitlines()) == 2


def test_a_whole_release_is_not_rounded_up_for_noise(plan, save):
    # Half the lots are whole, so the cost has a kink where the release covers all demand.
    result = plan(save(column([50, 100] * 10)), "--demand", "100,120,90")
    assert (result["release"], result["release_units"]) == (310, 310)
    result = plan(save(column([50] * 20)), "--demand", 50_000.005)
    assert result["release_units"] == 100_001


def test_every_period_uses_the_honest_floor(save):
    # Of 20 lots, the sample's own quantile at 0.95 would be the second smallest.
    result = yl.plan(save(column(range(50, 90, 2))), "100,120,90", holding_cost=5)
    releases = [result.policy.release(0, period) for period in (1, 2, 3)]
    assert releases == pytest.approx([200, 240, 180], rel=1e-12)


def test_names_stay_plain_text_and_no_plotting_library_is_loaded(save):
    path = save('lot,"Выход \x1b[2J\n{0}"\n' + "a,90\n" * 19, "$x$ {1}.csv")
    code = "import sys, yieldlib._cli as c; c.main(); assert 'matplotlib' not in sys.modules"
    command = [sys.executable, "-c", code, "plan", path, "--demand", "90"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.run(
        command, env=environment, capture_output=True, text=True, check=True
    ).stdout
    assert "File: '$x$ {1}.csv'" in out
    assert r"\u0434 \x1b[2J\n{0}', read as percent" in out


def test_a_hundred_thousand_lots(save):
    yields = np.random.default_rng(1).beta(20, 3, 100_000).round(6)
    result = yl.plan(save(column(yields)), 100)
    assert result.release == pytest.approx(100 / np.sort(yields)[4999], rel=1e-12)
    assert result.warnings == ()


@pytest.mark.parametrize("page", ["command-line.md", "plans.md"])
def test_the_manual_shows_what_the_command_prints(page, capsys, tmp_path, monkeypatch):
    shutil.copytree(BATCH_YIELD.parent, tmp_path, dirs_exist_ok=True)
    shutil.copy(BATCH_YIELD, tmp_path / "lots.csv")
    monkeypatch.chdir(tmp_path)
    manual = (BOOK / page).read_text(encoding="utf-8")
    arguments, shown = re.search(r"\$ yieldlib (plan .*)\n([^`]*)```", manual).groups()
    main(arguments.split())
    assert capsys.readouterr().out == shown


def test_the_manual_lists_every_option_and_field(plan, capsys):
    manual = (BOOK / "command-line.md").read_text(encoding="utf-8").split("## `yieldlib build`")[0]
    with pytest.raises(SystemExit):
        main(["plan", "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help"}
    orders = BATCH_YIELD.with_name("production-orders.csv")
    plant = plan(orders, "--demand", 100, "--by", "Item", "--where", "Item=0417")
    assert set(plant["plans"]["0417"]) >= {"needed", "lead_time", "in_progress"}
    documented = set(re.findall(r"^\| `([-a-z_]+)", manual, re.MULTILINE))
    assert documented == flags | set(plant) | set(plant["plans"]["0417"])


def test_stages_multiply_and_a_second_column_replaces_the_first(plan, save):
    path = save("cut,weld\n" + "0.5,0.8\n" * 30)
    assert plan(path, "--demand", 100, "--stage", "cut", "--stage", "weld")["release"] == 250
    assert plan(path, "--demand", 100, "--column", "cut", "--column", "weld")["release"] == 125
