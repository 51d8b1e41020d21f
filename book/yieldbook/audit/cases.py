"""The problems on which the claims are tried."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from typing import Any

import numpy as np

from yieldbook import printed
from yieldbook.arrays import Array
from yieldbook.audit import yields
from yieldbook.audit.yields import Humps, beta
from yieldbook.report.model import Model
from yieldlib import Policy, limiting_coefficients, solve

#: Lists of the things that a claim can be about, by name.
Families = Mapping[str, Sequence[Any]]
#: Our reading of "the long run", in periods.
LONG_RUN = 40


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
    def long_policy(self) -> Policy:
        return solve(self.humps.distribution(), [self.d] * LONG_RUN, self.level, tolerance=1e-4)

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


#: One mean, and the second has the larger variance. It has the larger q too, and releases less.
WIDER_WITH_HIGHER_Q = Pair(Case(yields.EVEN_SPREAD, 0.95, 3), Case(yields.RARE_POOR_LOTS, 0.95, 3))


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
    sizes = [1, 2, 3, *np.geomspace(4, 1000, 28)]
    powers = [(a, level) for a, b, level in tables if b == 1] + [(0.5, 0.8), (10, 0.8)]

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
        "nine yields": [case for case in tables.values() if case.level == 0.95],
        "power laws": [Case(beta(a, 1), level, 14) for a, level in powers],
        "Beta shapes": [beta(a, b) for a, b in product(sizes, repeat=2)],
        "level pairs": [Pair(*two) for two in zip(*[iter(tables.values())] * 2, strict=True)]
        + stricter,
        "skew pairs": chain((3, 1), (3, 2), (3, 3), (2, 3), (1, 3)),
        "variance pairs": [*chain((3, 3), (2, 2), (1, 1)), WIDER_WITH_HIGHER_Q],
    }
