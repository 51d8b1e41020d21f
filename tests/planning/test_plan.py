"""`yieldlib.plan`: its inputs, its result and the options that it refuses."""

import dataclasses
import inspect
import json
import pickle
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from scipy import stats

import yieldlib as yl
from yieldlib._cli import main

GOOD = np.random.default_rng(4).binomial(200, 0.9, 59)
LOTS = {"released": [200] * 59, "good": GOOD.tolist()}
KINDS = [
    {},
    {"fit": "beta", "holding_cost": 0.1, "inventory": -5},
    {"fit": "adaptive"},
    {"fit": "binomial", "capacity": 20, "demand_sd": "10%"},
    {"multiple": 2.5, "setup_cost": 10},
    {"yield_rate": 0.9, "yield_sd": 0.05},
]


@pytest.mark.parametrize(
    "history",
    [
        LOTS,
        pd.DataFrame(LOTS),
        pl.DataFrame(LOTS),
        GOOD / 200,
        list(GOOD / 200),
        pd.Series(GOOD / 200),
    ],
)
@pytest.mark.parametrize("demand", [90, "90", [90], np.array([90]), pd.Series([90], index=["May"])])
def test_every_kind_of_input_gives_the_same_plan(history, demand):
    plan = yl.plan(history, demand)
    assert (plan.lots, plan.release) == (59, pytest.approx(90 * 200 / np.sort(GOOD)[2]))


@pytest.mark.parametrize("options", KINDS)
def test_the_result_is_the_commands_and_survives_a_pickle(options, save, capsys):
    stated = "yield_rate" in options
    history = None if stated else save(pd.DataFrame(LOTS).to_csv(index=False))
    plan = pickle.loads(pickle.dumps(yl.plan(history, [30, 40], **options)))
    flags = [f"--{k.replace('_rate', '').replace('_', '-')}={v}" for k, v in options.items()]
    command = ["plan", *([] if stated else [str(history)]), "--demand", "30,40", *flags]
    assert main([*command, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed == json.loads(json.dumps({name: getattr(plan, name) for name in printed}))
    assert main(command) == 0
    assert capsys.readouterr().out == f"{plan}\n" == f"{plan!r}\n"

    assert plan.policy.release(plan.inventory) == pytest.approx(plan.release)
    run = yl.simulate(plan.policy, plan.inventory, runs=4000)
    assert run.cost.mean() == pytest.approx(plan.value, abs=0.08 * run.cost.std() + 1e-4)
    axes = Figure().subplots()
    assert plan.plot(axes) is axes
    assert axes.lines[-1].get_xydata().tolist() == [[plan.inventory, plan.release]]


def test_a_plan_cannot_be_changed():
    plan = yl.plan(LOTS, [30, 40])
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.floor = 1
    with pytest.raises(ValueError, match="read-only"):
        plan.yields[0] = 1
    plan.lookup["release"].clear()
    plan.roles.clear()
    assert plan.lookup["release"] and plan.roles == {"released": ("released",), "good": ("good",)}


def test_the_report_gives_the_backtest_of_its_own_fit():
    lots = np.linspace(0.9, 0.65, 200) + np.random.default_rng(1).normal(0, 0.02, 200)
    met = [lots[n] >= np.sort(lots[:n])[(n + 1) // 20 - 1] for n in range(19, 200)]
    plan, adaptive = yl.plan(lots, 100), yl.plan(lots, 100, fit="adaptive")
    assert (plan.backtest_lots, plan.backtest_service) == (181, np.mean(met))
    assert f"Backtest: {sum(met)} of 181 lots" in str(plan) and "clearly short" in str(plan)
    assert adaptive.backtest_service == plan.backtest("adaptive").service > 0.92 > np.mean(met)
    assert yl.plan(lots[:28], 100).backtest_service is None
    with pytest.raises(ValueError, match="needs a history"):
        yl.plan(demand=100, yield_rate=0.9).backtest()


def test_a_stated_yield_is_certain_or_a_beta():
    assert yl.plan(demand=57, yield_rate="57%").release_units == 100
    plan = yl.plan(demand=100, yield_rate=0.8, yield_sd="8%", service_level=0.9)
    assert plan.release == pytest.approx(100 / stats.beta(19.2, 4.8).ppf(0.1))
    assert (plan.lots, plan.unit, plan.fit) == (0, None, "beta")


def test_the_report_names_the_columns_used_and_ignored():
    report = str(yl.plan(LOTS | {"remark": ["-"] * 59}, 100))
    assert "'released' as released and 'good' as good" in report
    assert "Ignored: 'remark'" in report


STATED = {"history": None, "yield_rate": 0.9}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"demand": None}, "Give --demand"),
        ({"history": None}, "history of lots or --yield"),
        ({"yield_rate": 0.9}, "not both"),
        ({"yield_sd": 0.1}, "goes with --yield"),
        (STATED | {"yield_rate": 98}, "0.98"),
        (STATED | {"yield_rate": 0}, "above 0"),
        (STATED | {"yield_sd": 0.5}, "--yield-sd is 0.5"),
        (STATED | {"fit": "empirical"}, "needs a history"),
        (STATED | {"fit": "adaptive"}, "needs a history"),
        (STATED | {"column": "x"}, "--column tells how to read a history"),
        (STATED | {"where": "Item=A"}, "--where tells how"),
        (STATED | {"pool": "true"}, "--pool tells how"),
        (STATED | {"by": "Item"}, "lists the products"),
        ({"pool": "perhaps"}, "true or false"),
        ({"inventory": {"A": 1}}, "needs --by"),
        ({"inventory": ""}, "--inventory is ''"),
        ({"capacity": ""}, "--capacity is ''"),
        ({"overtime_cost": 2}, "needs --capacity"),
        ({"multiple": 0}, "above 0"),
        ({"minimum": -1}, "0 or more"),
        ({"minimum": True}, "plain number"),
        ({"setup_loss": "nan"}, "plain number"),
        ({"capacity": "1,200"}, "thousands"),
        ({"capacity": [1, 2, 3]}, "3 values and --demand has 2"),
        ({"demand_sd": "5,5%"}, "one kind"),
        ({"fit": "binomial", "multiple": 2.5}, "counts pieces, but --multiple has 2.5"),
        ({"fit": "binomial", "demand": 2.5}, "counts pieces, but --demand has 2.5"),
        ({"fit": "binomial", "demand": 1e8}, "Use --fit beta"),
        ({"fit": "binomial", "history": GOOD / 200}, "--released"),
        (STATED | {"minimum": 1, "service_level": 1 - 1e-12}, "--service-level must be"),
    ],
)
def test_options_that_are_wrong_or_would_be_ignored_are_refused(options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        yl.plan(**{"history": LOTS, "demand": [30, 40]} | options)


def test_the_keywords_are_the_commands_options(capsys):
    with pytest.raises(SystemExit):
        main(["plan", "--help"])
    flags = set(re.findall(r"^  --([a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    keywords = {name.replace("_", "-") for name in inspect.signature(yl.plan).parameters}
    assert flags - {"json", "csv", "yield"} == keywords - {"history", "yield-rate"}
