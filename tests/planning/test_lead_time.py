"""Plans with a lead time and lots in progress, and what the printed plan leads with."""

import csv
import io
import json
import math
import re

import numpy as np
import pytest
from example_files import BATCH_YIELD
from scipy import stats

import yieldlib as yl
from yieldlib._cli import main
from yieldplan.planning import cores

ORDERS = BATCH_YIELD.with_name("production-orders.csv")
GOOD = np.random.default_rng(4).binomial(50, 0.85, 59).tolist()


def orders(*open_rows, item="A"):
    rows = [("Done", 50, good, 50 - good) for good in GOOD] + list(open_rows)
    columns = dict(
        zip(("Status", "Released", "Good", "Scrap"), zip(*rows, strict=True), strict=True)
    )
    return columns | {"Item": [item] * len(rows)}


def test_the_example_counts_its_open_order_or_warns_of_it():
    left_out = yl.plan(ORDERS, 550, where="Item=0417")
    assert left_out.release_units == 588
    assert re.search(r"600 still in progress.*--in-progress open", left_out.warnings[0])
    counted = yl.plan(ORDERS, 550, where="Item=0417", in_progress="open")
    assert (counted.release, counted.in_progress, counted.warnings) == (0, (600,), ())


def test_open_orders_count_less_what_they_reported_and_cancelled_ones_never():
    running = [("In progress", 40, 12, 3), ("Open", 30, None, None), ("Open", 10, 9, 4)]
    history = orders(*running, ("Released", 5, None, None), ("Cancelled", 500, 0, 0))
    plan = yl.plan(history, [30] * 4, lead_time=2, in_progress="OPEN")
    assert plan.in_progress == (0, 0, 25 + 30 + 0 + 5)
    assert plan.release == yl.plan(history, [30] * 4, lead_time=2, in_progress="0,0,60").release


@pytest.mark.parametrize("fit", ["empirical", "beta", "binomial", "adaptive"])
@pytest.mark.parametrize("lead_time", [0, 1, 3])
def test_every_fit_keeps_the_level_with_lots_in_progress(fit, lead_time):
    lots = [20, 35, 0, 10][: lead_time + 1]
    options = {"lead_time": lead_time, "in_progress": lots, "holding_cost": 0.5}
    plan = yl.plan(orders(), [30] * 6, fit=fit, inventory=5, **options)
    # Fresh lots from the process that made the history
    supply = 5 + stats.binom(sum(lots) + int(plan.needed), 0.85).rvs(20_000, 1)
    assert 0.94 < np.mean(supply >= 30 * (lead_time + 1)) < 0.9999
    run = yl.simulate(plan.policy, 5, 2_000, seed=1, in_progress=lots)
    assert run.cost.mean() == pytest.approx(plan.value, rel=0.01)
    assert plan.schedule["release"][0] == plan.release >= plan.needed


def test_a_stated_yield_gives_the_solvers_plan_in_any_unit():
    policy = yl.solve_lots(stats.beta(19.2, 4.8), [300, 200, 250], 0.95, lead_time=1)
    plan = yl.plan(
        None, [3, 2, 2.5], yield_rate=0.8, yield_sd=0.08, lead_time=1, in_progress=[4, 0.01]
    )
    assert plan.counted_in == 0.01
    assert plan.release == pytest.approx(policy.release(0, 1, [400, 1]) / 100)
    assert plan.value == pytest.approx(policy.value(0, 1, [400, 1]) / 100)


def test_a_period_out_of_reach_comes_first_with_its_chance():
    options = {"yield_rate": 0.9, "fit": "binomial", "lead_time": 2, "inventory": 10}
    text = " ".join(str(yl.plan(None, [10] * 4, in_progress=[0, 11], **options)).split())
    chance = math.floor(1000 * stats.binom.sf(9, 11, 0.9)) / 10
    assert text.startswith("Warning: Demand is at risk") and f"is {chance}% in period 2." in text
    assert "arrive for period 3" in text and "near-optimal" in text
    assert str(yl.plan(None, [10] * 4, in_progress=[0, 15], **options)).startswith("Needed for")


@pytest.mark.parametrize(
    ("history", "options", "message"),
    [
        (orders(), {"lead_time": -1}, "--lead-time is -1.*whole number"),
        (orders(), {"lead_time": "1.5"}, "--lead-time is 1.5.*whole number"),
        (orders(), {"lead_time": 2}, "for period 3, but --demand ends with period 2"),
        (orders(), {"in_progress": "5,5"}, "lists 2 periods.*--lead-time 1"),
        (orders(), {"in_progress": "-5"}, "0 or more"),
        (None, {"in_progress": "open", "yield_rate": 0.9}, "with --yield there is none"),
        ([0.9] * 20, {"in_progress": "open"}, "no column of statuses"),
        (orders(("Open", None, 3, 0)), {"in_progress": "open"}, "row 61 lacks a quantity"),
        (
            orders(("Open", 9, 0, 0)) | {"Item": ["A", "B"] * 30},
            {"in_progress": "open"},
            "several products",
        ),
    ],
)
def test_bad_options_are_refused(history, options, message):
    with pytest.raises(ValueError, match=message):
        yl.plan(history, [30, 30], **options)


def test_a_plant_gives_the_same_on_several_cores(monkeypatch, capsys):
    demand = ORDERS.with_name("demand-by-item.csv")
    command = f"--demand {demand} --by Item --lead-time 2 --in-progress open --holding-cost 0.1"

    def plant(seconds):
        monkeypatch.setattr(cores, "WORTH_IT", seconds)
        assert main(["plan", str(ORDERS), *command.split(), "--json"]) == 1
        return json.loads(capsys.readouterr().out)

    alone, spread = plant(math.inf), plant(0)
    assert alone == spread and alone["plans"]["0417"]["in_progress"] == [0, 0, 600]


def test_a_plan_leads_with_the_need_and_warns_of_free_stock(capsys):
    plan = yl.plan(BATCH_YIELD, [250] * 26)
    assert plan.needed == pytest.approx(250 / plan.floor) and plan.release > 6000
    assert str(plan).startswith("Needed for this period: 390.6")
    holding, release = re.search(
        r"--holding-cost ([\d.]+),.*release (\d+)", plan.warnings[0]
    ).groups()
    held = yl.plan(BATCH_YIELD, [250] * 26, holding_cost=holding)
    assert held.release_units == int(release) and held.warnings == ()

    # The table spans the stocks that occur, and the schedule adds up.
    assert 2000 < plan.lookup["inventory"][0] < 4500 and held.lookup["inventory"][-1] <= 200
    assert sum(plan.schedule["release"]) == pytest.approx(plan.value, rel=0.005)
    assert plan.schedule["stock"][0] == pytest.approx(plan.release * plan.yields.mean() - 250, 0.01)

    assert main(["plan", str(BATCH_YIELD), "--demand", "64,100", "--csv"]) == 0
    header, row = csv.reader(io.StringIO(capsys.readouterr().out))
    assert (header[-2:], float(row[-1])) == (["error", "needed"], 100)
