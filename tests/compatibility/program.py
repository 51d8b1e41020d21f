"""A program written against the first release. It uses every public name that there was.

Run by that release, it printed first-release.json. It must never be edited to suit a later one.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

import yieldlib as yl

LOTS = [(200 + 10 * (lot % 3), 150 + (lot * 17) % 41) for lot in range(40)]


def library():
    beta, stock = stats.beta(4, 2), [-50, 0, 150]
    by_position = yl.solve(beta, [100, 80, 120], 0.9)
    policy = yl.solve(
        yield_rate=[beta, stats.uniform(0.5, 0.5), beta],
        demand=[100, 80, 120],
        service_level=[0.9, 0.8, 0.95],
        holding_cost=0.05,
        discount=0.98,
        tolerance=1e-7,
    )
    lots = yl.Empirical(values=[0.6, 0.8, 0.9], weights=[1, 2, 5])
    run = yl.simulate(policy=policy, inventory=10, runs=50, seed=3)
    ruled = yl.simulate(policy, 0, 50, 3, rule=lambda inventory, period: 0 * inventory + period)
    rebuilt = yl.Simulation(run.cost, run.met, run.inventory, run.release)
    endless = yl.solve_stationary(
        yield_rate=beta, demand=100, service_level=0.9, holding_cost=0.1, tolerance=1e-5
    )
    discounted = yl.solve_stationary(beta, 100, 0.9, holding_cost=0.1, discount=0.8)
    eta = yl.limiting_coefficients(yield_rate=beta, service_level=0.9, periods=4)
    return {
        "kinds": [isinstance(policy, yl.Policy), isinstance(endless, yl.StationaryPolicy)],
        "by position": [by_position.release(0, 2), by_position.value(0, 2)],
        "problem": [policy.periods, policy.demand],
        "release": policy.release(inventory=stock, period=2),
        "free release": policy.unconstrained_release(inventory=stock, period=1),
        "value": policy.value(inventory=stock, period=1),
        "bounds": policy.value_bounds(inventory=stock, period=1),
        "points": [policy.threshold(period=1), policy.reorder_point(period=1)],
        "empirical": [lots.values, lots.probabilities, lots.mean()],
        "discrete": yl.solve(lots, [100, 100], 0.8).value(0),
        "run": [rebuilt.cost[:3], run.met[0], run.inventory[0], run.release[0], ruled.cost[0]],
        "endless": [endless.release(inventory=stock), endless.average_cost, endless.horizon > 0],
        "endless points": [endless.threshold(), endless.reorder_point()],
        "discounted": discounted.value(inventory=stock),
        "coefficients": [len(eta), eta[1, 2], eta.get((9, 9)), (1, 3) in eta, list(eta.items())],
    }


def command(folder):
    counts, yields = folder / "counts.csv", folder / "yields.csv"
    counts.write_text("in;out\n" + "".join(f"{lot[0]},5;{lot[1]}\n" for lot in LOTS))
    yields.write_text("x,y\n" + "".join(f"{lot[0]},{lot[1] / 2}\n" for lot in LOTS))

    def plan(file, options):
        arguments = [sys.executable, "-m", "yieldlib", "plan", file, *options.split(), "--json"]
        return json.loads(subprocess.check_output(arguments))

    return {
        "quantities": plan(
            counts, "--demand 100,120 --released in --good out --decimal comma --inventory -20"
        ),
        "yields": plan(
            yields,
            "--demand 100,0,90 --column y --unit percent --fit beta --service-level 0.9 "
            "--holding-cost 0.02",
        ),
    }


def results():
    with tempfile.TemporaryDirectory() as folder:
        found = library() | command(Path(folder))
    return json.loads(json.dumps(found, default=lambda array: np.asarray(array).tolist()))


if __name__ == "__main__":
    print(json.dumps(results()))
