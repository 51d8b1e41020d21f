"""The problems on which the claims are tried."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy import stats

from yieldbook import printed
from yieldbook.arrays import Array
from yieldbook.audit import yields
from yieldbook.audit.yields import Humps, beta
from yieldbook.report.model import Model
from yieldlib import Policy, limiting_coefficients, simulate, solve

#: Lists of the things that a claim can be about, by name.
Families = Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class Case:
    """A yield, service level γ, horizon n and demand d. It is solved when first needed."""

    humps: Humps
    level: float
    n: int = printed.PERIODS
    d: float = 1.0

    def __str__(self) -> str:
        return f"{self.humps}, γ = {self.level:g}"

    @cached_property
    def policy(self) -> Policy:
        return solve(self.humps.distribution(), [self.d] * self.n, self.level)

    @cached_property
    def model(self) -> Model:
        return Model(self.policy, self.humps.distribution(), self.level)

    @cached_property
    def eta(self) -> Mapping[tuple[int, int], float]:
        return limiting_coefficients(self.humps.distribution(), self.level, self.n)

    @cached_property
    def q(self) -> float:
        return self.humps.quantile(1 - self.level)

    @property
    def y1(self) -> float:
        """The two-period threshold, by equation (9)."""
        eta = self.humps.cutoff(self.q)
        return self.d * (eta - 2 * self.q) / (eta - self.q)

    @property
    def earlier(self) -> range:
        """Every period but the last."""
        return range(1, self.n)

    def series(self, terms: int) -> float:
        """Return the sum of the first powers of ρ."""
        rho = 1 - self.level - float(self.humps.partial_mean(self.q)) / self.q
        return sum(rho**i for i in range(terms))

    def remaining(self, k: int) -> float:
        return (self.n - k + 1) * self.d

    def floor(self, inventory: Array) -> Array:
        return np.maximum(self.d - inventory, 0) / self.q

    def stock(self, k: int) -> Array:
        """Return rising inventories, from a backlog of 1,000 d to just below remaining demand."""
        deep = -np.geomspace(1000, 4, 80, endpoint=False) * self.d
        return np.append(deep, np.arange(-80, 20 * (self.n - k + 1)) * self.d / 20)


@dataclass(frozen=True)
class Pair:
    """Two cases, of which the report expects the second to release more."""

    less: Case
    more: Case

    def __str__(self) -> str:
        return f"{self.less} against {self.more}"


@dataclass(frozen=True)
class Capped:
    """A Beta yield shrunk so that its best lots give `top`."""

    a: float
    b: float
    top: float

    def __str__(self) -> str:
        return f"{self.top:g} × Beta({self.a:g}, {self.b:g})"

    @cached_property
    def far_coefficient(self) -> float:
        """Lemma 1's first coefficient for 40 periods."""
        return limiting_coefficients(stats.beta(self.a, self.b, scale=self.top), 0.95, 40)[1, 1]


@dataclass(frozen=True)
class Stored:
    """A case in which stock in fact costs `holding_cost` for each unit and period."""

    case: Case
    holding_cost: float

    def __str__(self) -> str:
        return f"{self.case}, h = {self.holding_cost:g}"

    @cached_property
    def loss(self) -> float:
        """The share that the report's policy adds to the least cost, on common random numbers."""
        case = self.case
        rate, demand = case.humps.distribution(), case.policy.demand
        best = solve(rate, demand, case.level, holding_cost=self.holding_cost, tolerance=1e-4)
        blind = simulate(best, runs=10_000, seed=1, rule=case.policy.release)
        return float(blind.cost.mean() / simulate(best, runs=10_000, seed=1).cost.mean() - 1)


def families(*own: Case) -> Families:
    """Return everything that the audit tries, with the reader's `own` cases added."""
    tables = {(a, b, level): Case(beta(a, b), level) for a, b, level in printed.cases()}
    awkward = [
        Case(beta(0.5, 0.5), 0.9, 4),
        Case(beta(5, 1), 0.65, 4),
        Case(yields.NARROW_BETA, 0.9, 3),
        Case(yields.TWO_HUMPS, 0.9, 3),
        Case(yields.THREE_HUMPS, 0.9, 3),
        Case(yields.RARE_GOOD_LOTS, 0.95, 3),
    ]
    shapes = [beta(a, b) for a, b in product(np.geomspace(1, 1000, 31), repeat=2)]

    def chain(*order: tuple[int, int]) -> list[Pair]:
        return [
            Pair(tables[*less, level], tables[*more, level])
            for level in (0.95, 0.99)
            for less, more in pairwise(order)
        ]

    stricter = [Pair(case, replace(case, level=(1 + case.level) / 2)) for case in (*awkward, *own)]
    return {
        "policies": [*tables.values(), *awkward, *own],
        "tables": list(tables.values()),
        "power laws": [Case(beta(a, 1), g, 14) for a in (0.5, 1, 3, 10) for g in (0.8, 0.99)],
        "Beta shapes": shapes,
        "yields": [*shapes, yields.TWO_HUMPS, yields.THREE_HUMPS, yields.RARE_SCRAP],
        "capped yields": [Capped(a, b, top) for a, b in ((1, 1), (2, 3)) for top in (1, 0.8)],
        "level pairs": [Pair(*two) for two in zip(*[iter(tables.values())] * 2, strict=True)]
        + stricter,
        "skew pairs": chain((3, 1), (3, 2), (3, 3), (2, 3), (1, 3)),
        "variance pairs": chain((3, 3), (2, 2), (1, 1)),
        "holding costs": [
            Stored(tables[a, b, 0.95], h) for a, b in ((2, 2), (3, 1)) for h in (0.01, 0.1)
        ],
    }
