"""`--by`: every product in one run, as a table, JSON or CSV."""

import csv
import io
import json
import pickle
import sys

import numpy as np
import pandas as pd
import pytest

import yieldlib as yl
from yieldlib import _progress
from yieldlib._cli import main

WORST = {"A": 50, "B": 80, "Idle": 40}  # of 100 released, in the worst of 20 lots
WIDE = "Item,Stock,Week 1\nA,10,110\nB,0,40\n"


def lots(worst=WORST):
    order = np.random.default_rng(1).permutation(20)
    rows = [(name, 100, good + k) for k in order for name, good in worst.items()]
    return pd.DataFrame(rows, columns=["Item", "Released", "Good"])


@pytest.fixture
def command(save, capsys):
    def run(history, demand, *options):
        files = save(history.to_csv(index=False)), save(demand, "demand.csv")
        arguments = ["plan", files[0], "--demand", files[1], "--by", "Item", *options]
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


def releases(plant):
    return {name: pytest.approx(plan.release) for name, plan in plant.items()}


@pytest.mark.parametrize(
    ("demand", "stock"),
    [
        (WIDE, None),
        (WIDE, "Item,Stock\nA,10\nB,0\n"),
        ("Item,Week,Demand\nB,1,40\nA,1,110\n", "Item,On hand\nB,0\nA,10\n"),
        ({"A": [110], "B": 40}, {"A": 10, "B": 0}),
        (pd.DataFrame({"Item": ["A", "B"], "Demand": [110, 40]}), pd.Series({"A": 10, "B": 0})),
        (pd.Series({"A": 100, "B": 40}), 0),
        ({"A": [105], "B": [45]}, 5),
    ],
)
def test_each_product_gets_its_own_lots_demand_and_stock(save, demand, stock):
    demand = save(demand, "demand.csv") if isinstance(demand, str) else demand
    stock = save(stock, "stock.csv") if isinstance(stock, str) else stock
    plant = pickle.loads(pickle.dumps(yl.plan(lots(), demand, by="Item", inventory=stock)))
    assert releases(plant) == {"A": 200, "B": 50}
    assert (plant.errors, plant.without_demand) == ({}, ("Idle",))


@pytest.mark.parametrize(
    "options",
    [{"fit": "adaptive", "multiple": 5}, {"fit": "binomial", "demand_sd": "10%"}, {"fit": "beta"}],
)
def test_a_product_is_planned_as_it_would_be_alone(options):
    plant = yl.plan(lots(), [30, 20], by="Item", **options)
    assert list(plant) == list(WORST)
    for name, plan in plant.items():
        alone = yl.plan(lots(), [30, 20], where=f"Item={name}", **options)
        assert (plan.release, plan.value, plan.lookup) == (alone.release, alone.value, alone.lookup)


def test_a_stated_yield_serves_every_product(save):
    plant = yl.plan(demand={"A": [90], "B": [45]}, yield_rate=0.9, by="Item")
    assert releases(plant) == {"A": 100, "B": 50}
    assert yl.plan(demand=save(WIDE), yield_rate=0.5, where="Item=A").release == 200


@pytest.mark.parametrize(("where", "planned"), [("Item!=A", ["B"]), ("Item=A", ["A"])])
def test_a_product_that_where_leaves_out_is_no_failure(save, where, planned):
    plant = yl.plan(lots(), save(WIDE), by="Item", where=where)
    assert (list(plant), plant.errors) == (planned, {})


def test_a_failure_stops_no_other_product_and_sets_the_status(command):
    history = pd.concat([lots(WORST | {"007": 60, "Typo": 60}), lots({"New": 70})[:3]])
    demand = WIDE + "New,0,5\n7,0,5\nTypo,0,5o\n"
    status, out, err = command(history, demand, "--json")
    printed = json.loads(out)
    assert (status, err) == (1, "yieldlib: no plan for 3 of 5 products.\n")
    assert [plan["release"] for plan in printed["plans"].values()] == [200, 50]
    assert "19 lots" in printed["errors"]["New"] and "'5o'" in printed["errors"]["Typo"]
    assert "It has '007'" in printed["errors"]["7"]
    assert printed["without_demand"] == ["Idle", "007"]

    status, out, _ = command(history, demand)
    assert status == 1 and out.splitlines()[1].split()[:6] == ["A", "200", "200", "110", "10", "20"]
    assert out.count("no plan") == 3 and "No plan for 'New'" in out and "'Idle', '007'" in out

    status, out, err = command(history, demand, "--csv")
    rows = [(row["release"], bool(row["error"])) for row in csv.DictReader(io.StringIO(out))]
    assert "'Idle', '007'" in err
    assert status == 1 and rows == [("200.0", False), ("50.0", False), *[("", True)] * 3]
    assert command(history, WIDE)[::2] == (0, "")


def test_stock_that_is_missing_or_given_twice(save):
    plant = yl.plan(lots(), {"A": 100, "B": 40}, by="Item", inventory={"A": 50, "b": 9})
    assert releases(plant) == {"A": 100, "B": 50} and "b" in plant.without_demand
    assert "no stock" in " ".join(plant["B"].warnings)
    plant = yl.plan(lots(), save(WIDE), by="Item", inventory=0)
    assert releases(plant) == {"A": 220, "B": 50} and "stock of 10" in plant["A"].warnings[0]


def test_asking_for_a_product_without_a_plan_gives_the_reason():
    plant = yl.plan(lots(), {"A": 100, "Z": 40}, by="Item")
    assert "Z" not in plant
    with pytest.raises(KeyError, match="no lots of this product"):
        plant["Z"]


def test_too_little_capacity_comes_before_the_table(command):
    out = command(lots(), WIDE, "--capacity", 150)[1]
    assert out.startswith("Warning for 'A': Capacity is too low")
    assert "Capacity: 150, for each product" in out


def test_names_stay_text_in_a_spreadsheet_and_on_a_terminal(command):
    risky = ["=1+1", "+A1", "-2", "@SUM(A1)", "007", "1E5", "3-4", "MAR1", "Sept-10", "TRUE", "$5"]
    plain = ["BRK-10", "Marble 5", 'a,"b"', "軸受"]
    names = [*risky, *plain, "x\x1b[2Jy", "a;=1"]
    history = lots(dict.fromkeys(names, 50))
    demand = pd.DataFrame({"Item": names, "Demand": 100}).to_csv(index=False)
    out = command(history, demand, "--csv")[1]
    assert out.startswith("\ufeff")
    shown = [row["product"] for row in csv.DictReader(io.StringIO(out[1:]))]
    assert shown == [*(f"'{name}" for name in risky), *plain, r"x\x1b[2Jy", "a;'=1"]
    assert list(json.loads(command(history, demand, "--json")[1])["plans"]) == names
    assert all(line.isprintable() for line in command(history, demand)[1].splitlines())


def test_progress_shows_on_a_terminal_only(command, monkeypatch):
    monkeypatch.delenv(_progress.SWITCH)
    monkeypatch.setattr(_progress, "PATIENCE", 0)
    assert command(lots(), WIDE)[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "product 1 of 2" in command(lots(), WIDE)[2]
