"""The test of Yan, Chen, Fu and Bi (2026), section 5.3: a lot arrives whole, or is lost."""

import csv
import math
from collections.abc import Callable, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import yieldlib as yl
from yieldbook.arrays import Array

MEAN_DEMAND, DISCOUNT, PRICE = 10, 0.99, 2  # The price is that of a good unit, paid on arrival.
LARGEST_DEMAND = 130  # Every demand here passes it with a chance below 1e-14.
RESULTS = Path(__file__).parents[1] / "data" / "published-test.csv"  # of ./reproduce.sh benchmark
SCALES = {"normal": (2, 5), "gamma": (1.6, 3.2)}  # of each family of demand
# Their Table 3: the mean cost of the linear-inflation rule, and the saving of deep learning.
PUBLISHED = {
    (2, "normal"): (2873, 0.0240),
    (2, "gamma"): (3028, 0.0210),
    (5, "normal"): (5144, 0.0433),
    (5, "gamma"): (5359, 0.0443),
}


class Instance(NamedTuple):
    lead_time: int
    family: str
    scale: float
    periods: int
    chance: float  # that a lot arrives
    ratio: float  # b / (b + h), with h = 1

    @property
    def demand(self) -> Any:
        """A period's demand: continuous, as published."""
        if self.family == "normal":
            return stats.norm(MEAN_DEMAND, self.scale)
        return stats.gamma(MEAN_DEMAND / self.scale, scale=self.scale)


INSTANCES = [
    Instance(lead_time, family, *rest)
    for lead_time, family in PUBLISHED
    for rest in product(
        SCALES[family], (50, 100), np.linspace(0.55, 0.95, 9).round(2).tolist(), (0.85, 0.9, 0.95)
    )
]


def solved(case: Instance) -> yl.LotPolicy:
    """Our policy. Demand is rounded to whole units, and a negative one counts as 0."""
    values = np.arange(LARGEST_DEMAND + 1)
    chances = np.diff(case.demand.cdf(values[:-1] + 0.5), prepend=0, append=1)
    return yl.solve_lots(
        yl.Empirical([0, 1], [1 - case.chance, case.chance]),
        [stats.rv_discrete(values=(values, chances))] * case.periods,
        lead_time=case.lead_time,
        holding_cost=1,
        shortage_cost=case.ratio / (1 - case.ratio),
        unit_cost=PRICE * case.chance * DISCOUNT**case.lead_time,
        discount=DISCOUNT,
    )


def linear_inflation(case: Instance) -> Callable[[Array, int, Array], Array]:
    """Their rule: order up to a base stock, and count each lot in progress at its mean."""
    lead_time, variance, odds = case.lead_time, case.demand.var(), (1 - case.chance) / case.chance
    of_lost_lots = lead_time * odds / (1 - odds) * (MEAN_DEMAND**2 + variance)
    safety = stats.norm.ppf(case.ratio) * math.sqrt((lead_time + 1) * variance + of_lost_lots)
    base_stock = (lead_time + 1) * MEAN_DEMAND + safety

    def rule(stock: Array, period: int, in_progress: Array) -> Array:
        position = stock + case.chance * in_progress.sum(axis=1)
        return np.asarray(np.round(base_stock - position).clip(0))

    return rule


def costs(case: Instance, runs: int) -> Array:
    """A row of costs for their rule and one for ours, on the same demands and losses."""
    policy, seed = solved(case), INSTANCES.index(case)
    rules = linear_inflation(case), None
    return np.array([yl.simulate(policy, runs=runs, seed=seed, rule=rule).cost for rule in rules])


class Column(NamedTuple):
    """Means over some instances, each with the half-width of its 95% interval."""

    their_cost: float
    cost_error: float
    saving: float
    saving_error: float


def column(results: Sequence[Array]) -> Column:
    """Summarise the `costs` of some instances. The saving is a share of their mean cost."""
    theirs, ours = np.mean(results, axis=0)  # A run of each instance makes one observation.
    saving, width = 1 - ours.mean() / theirs.mean(), stats.norm.ppf(0.975) / math.sqrt(ours.size)
    residuals = (ours - (1 - saving) * theirs) / theirs.mean()
    return Column(theirs.mean(), width * theirs.std(ddof=1), saving, width * residuals.std(ddof=1))


def recorded() -> dict[tuple[int, str], Column]:
    """The benchmark's results over all instances, by lead time and family of demand."""
    _, *rows = csv.reader(RESULTS.read_text().splitlines())
    return {(int(row[0]), row[1]): Column(*map(float, row[2:])) for row in rows}
