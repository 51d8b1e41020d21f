"""Ten problems solved by other methods.

In policies.json the continuous cases come from a dense dynamic programme (600 knots per mean
demand, with Richardson extrapolation), and the discrete one from a linear programme over its
scenario tree. Values are good to 1e-6 and releases to 1e-5, relative to max(|x|, mean demand).
"""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl

CASES = json.loads(Path(__file__).with_name("policies.json").read_text())


def distribution(given):
    if isinstance(given, list):
        return [distribution(one) for one in given]
    if "beta" in given:
        return stats.beta(*given["beta"])
    if "values" in given:
        return yl.Empirical(given["values"], given["probabilities"])
    beta, rows = stats.make_distribution(stats.beta), given["beta_mixture"]
    return stats.Mixture([beta(a=a, b=b) for _, a, b in rows], weights=[row[0] for row in rows])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_release_value_and_bounds_match(case):
    costs = {name: case[name] for name in ("holding_cost", "discount")}
    yields, demand = distribution(case["yield_rate"]), case["demand"]
    policy = yl.solve(yields, demand, case["service_level"], **costs)
    inventory, value, unit = case["inventory"], np.array(case["value"]), np.mean(demand)
    assert policy.value(inventory) == pytest.approx(value, rel=2e-6, abs=2e-6 * unit)
    assert policy.release(inventory) == pytest.approx(case["release"], rel=1e-4, abs=1e-4 * unit)
    lower, upper = policy.value_bounds(inventory)
    assert (lower <= value).all() and (value <= upper).all()
