"""A program written against the release 936a5d7. It uses every public name, flag and field that
`program.py` does not.

Run by that release, it printed 936a5d7.json. It must never be edited to suit a later one.
"""

import contextlib
import csv
import io
import json
import pickle
import tempfile
from importlib.metadata import entry_points
from importlib.resources import files
from pathlib import Path

import numpy as np
import openpyxl
from matplotlib.figure import Figure
from scipy import stats

import yieldlib as yl

EXAMPLES = files("yieldlib") / "examples"
ORDERS, DEMAND = EXAMPLES / "production-orders.csv", EXAMPLES / "demand-by-item.csv"
GOOD = [150 + (lot * 17) % 41 for lot in range(40)]
COLUMNS = {
    "Run": [f"R{lot // 2}" for lot in range(40)],
    "Kind": list("AB") * 20,
    "x": [200] * 40,
    "y": GOOD,
    "z": [200 - good for good in GOOD],
    "cut": [good / 2 for good in GOOD],
    "weld": [90 + lot % 7 for lot in range(40)],
    "lost": [(200 - good) / 2 for good in GOOD],
}
ATTRIBUTES = (
    "release release_units value demand service_level inventory holding_cost warnings yields lots "
    "fit floor lots_below_floor lookup sheet columns unit roles ignored skipped backtest_lots "
    "backtest_service capacity_service counted_in step step_error"
)


def draws(result):
    axes = Figure().subplots()
    return result.plot(ax=axes) is axes


def solvers():
    chance = yl.Binomial(chance=stats.beta(45, 5))
    policy = yl.solve_lots(
        yield_rate=[chance, yl.Binomial(0.9), stats.beta(9, 2)],
        demand=[30, stats.poisson(20), 40],
        service_level=[0.9, 0.95, 0.9],
        holding_cost=0.05,
        discount=0.98,
        minimum=10,
        multiple=5,
        capacity=[50, None, 40],
        overtime_cost=2,
        setup_cost=[5, 0, 9],
        setup_loss=2,
    )
    policy, stock = pickle.loads(pickle.dumps(policy)), [-5, 0, 25]
    coarse = yl.solve_lots(yl.Binomial(0.9), [2500, 1501], 0.95, setup_cost=50, holding_cost=0.1)
    run = yl.simulate(policy, 3, 50, 7)
    ruled = yl.simulate(policy, runs=50, rule=lambda stock, period, size=45: size)
    report = yl.solve(stats.beta(4, 2), [100] * 3, 0.9)
    endless = yl.solve_stationary(stats.beta(4, 2), 100, 0.9, holding_cost=0.1, tolerance=1e-4)
    return {
        "binomial": [chance.mean(), yl.Binomial(0.9).chance],
        "lots": [isinstance(policy, yl.LotPolicy), policy.periods, policy.demand, policy.error],
        "release": policy.release(inventory=stock, period=2),
        "value": policy.value(inventory=stock, period=1),
        "floor": policy.floor(inventory=stock, period=3),
        "service": [policy.service(stock, 2), policy.service(inventory=0, period=1, release=35)],
        "coarse": [coarse.step, coarse.error, coarse.release([0, 77]), coarse.value(0)],
        "run": [run.cost[:3], run.inventory[0], run.overtime_chance, ruled.cost[:3]],
        "kinds": {kind: cost[0] for kind, cost in run.cost_by_kind.items()},
        "plots": [draws(result) for result in (policy, run, report, endless)],
    }


def planner():
    plan = yl.plan(history=COLUMNS, demand=[90, 120], released="x", good="y", where={"Kind": "A"})
    test = yl.plan(EXAMPLES / "chem_proc_yield.csv", 100).backtest(fit="adaptive", window=60)
    weighed = yl.plan(None, "2.5,3", yield_rate="90%", yield_sd=0.03, multiple=0.5, inventory=-1)
    plant = yl.plan(ORDERS, {"0417": [50], "VLV-03": 9}, by="Item", inventory={"0417": 5})
    return {
        "plan": {name: getattr(plan, name) for name in ATTRIBUTES.split()},
        "kinds": [isinstance(plan, yl.Plan), isinstance(plant, yl.Plant), draws(plan), draws(test)],
        "policy": [plan.policy.release(0, 2), weighed.policy.release(0.3, 2), weighed.policy.step],
        "weighed": [weighed.release, weighed.value, yl.simulate(weighed.policy, -1, 5).cost],
        "backtest": [test.lots[:3], test.floors[:3], test.met[:3], test.service, test.interval],
        "since": [test.longest_miss, test.material, test.since(lot=100).service],
        "plant": [plant.by, list(plant), list(plant.plans), list(plant.errors), len(plant)],
        "of the plant": [plant["0417"].release, plant.without_demand],
    }


def command(*arguments):
    (script,) = entry_points(group="console_scripts", name="yieldlib")
    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = script.load()(["plan", *map(str, arguments)])
    return status, out.getvalue()


def commands(folder):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Lots")
    for row in [list(COLUMNS), *zip(*COLUMNS.values(), strict=True)]:
        sheet.append(row)
    book.save(path := folder / "lots.xlsx")
    options = [
        "--sheet Lots --stage cut --stage weld --unit percent --lot none --pool --fit adaptive",
        "--loss lost --where Kind=A --where x>=100 --service-level 0.9 --holding-cost 0.1",
        "--released x --scrap z --lot Run --decimal point --fit binomial --inventory 20",
        "--column cut --minimum 20 --multiple 10 --capacity 100,200 --overtime-cost 3 "
        "--setup-cost 15 --setup-loss 2 --demand-sd 10%",
    ]
    found = {
        text: json.loads(command(path, "--demand", "100,80", *text.split(), "--json")[1])
        for text in options
    }
    stated = "--yield 0.9 --yield-sd 0.02 --demand 4000,5000 --multiple 5 --json"
    plant = ORDERS, "--demand", DEMAND, "--by", "Item"
    status, text = command(*plant, "--csv")
    rows = list(csv.reader(io.StringIO(text)))
    return found | {
        "stated": json.loads(command(*stated.split())[1]),
        "by": json.loads(command(*plant, "--json")[1]),
        "csv": [status, rows[0][:13], [row[0] for row in rows], float(rows[1][1])],
    }


def results():
    with tempfile.TemporaryDirectory() as folder:
        found = {"solvers": solvers(), "planner": planner(), "commands": commands(Path(folder))}
    return json.loads(json.dumps(found, default=lambda array: np.asarray(array).tolist()))


if __name__ == "__main__":
    print(json.dumps(results()))
