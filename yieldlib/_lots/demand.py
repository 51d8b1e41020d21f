"""The demand of one period, known or random."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._checks import Array
from .counts import MAX_COUNT, count
from .good import NEGLIGIBLE, Counts, convolve

TAIL = 1e-14  # the chance in each tail of a distribution that is left out
MAX_VALUES = 2_000_000


@dataclass(frozen=True, eq=False)
class Demand:
    """Whole values in rising order, and their chances."""

    values: Counts
    chances: Array
    bounded: bool = True  # whether the distribution had a largest value before its tail was cut

    @property
    def known(self) -> bool:
        return self.values.size == 1

    @cached_property
    def mean(self) -> float:
        return float(self.values @ self.chances)

    def covered_by(self, stock: Counts) -> Array:
        """Return P(D ≤ stock)."""
        below = np.append(0.0, np.cumsum(self.chances))
        return np.asarray(below[np.searchsorted(self.values, stock, side="right")] / below[-1])

    def sample(self, rng: np.random.Generator, size: int) -> Counts:
        return self.values if self.known else rng.choice(self.values, size, p=self.chances)


def total(demands: Sequence[Demand]) -> Demand:
    """Return the sum of independent demands. One with too many values is rounded up."""
    if len(demands) == 1:
        return demands[0]
    excesses = [demand.values - demand.values[0] for demand in demands]
    common = int(np.gcd.reduce(np.concatenate(excesses)))
    stride = max(common, sum(int(excess[-1]) for excess in excesses) // MAX_VALUES + 1)
    chances = np.ones(1)
    for demand, excess in zip(demands, excesses, strict=True):
        rounded = np.bincount(-(-excess // stride), demand.chances)
        chances = convolve(chances, rounded.astype(np.float64))
    likely = np.flatnonzero(chances > NEGLIGIBLE)
    values = sum(demand.values[0] for demand in demands) + stride * likely
    bounded = all(demand.bounded for demand in demands)
    return Demand(values, chances[likely] / chances[likely].sum(), bounded)


def as_demand(given: Any, period: int) -> Demand:
    """Check a number or a discrete SciPy distribution."""
    name = f"demand in period {period}"
    if not hasattr(given, "cdf"):
        return Demand(np.array([count(name, given)]), np.ones(1))
    family = getattr(given, "dist", given)
    kinds = {kind.__name__ for kind in type(family).__mro__}
    if not kinds & {"rv_discrete", "DiscreteDistribution"}:
        raise TypeError(
            f"{name} is continuous, but units are whole: use a discrete distribution, such as "
            "stats.poisson(60), stats.nbinom or stats.rv_discrete(values=(counts, chances))"
        )
    if getattr(given, "numargs", 0):
        raise TypeError(f"{name} lacks its parameters: give them, as in stats.poisson(60)")
    low, high = given.support()
    if np.ndim(low) or np.ndim(high) or not low <= high:
        raise ValueError(
            f"{name} has invalid or array parameters: give one distribution for each period, "
            "such as [stats.poisson(60), stats.poisson(80)]"
        )
    if low < 0:
        raise ValueError(f"{name} can be negative: use a distribution of counts from 0 up")
    if hasattr(family, "xk"):  # a table of values, perhaps shifted
        values, chances = family.xk + (low - family.xk[0]), family.pk
    else:
        values = _likely_values(name, given, low)
        chances = given.pmf(values)
    values, chances = values[chances > 0], chances[chances > 0]
    if (values % 1).any() or not values.size:
        raise ValueError(f"{name} takes fractional values: count it in a smaller unit")
    if not abs(chances.sum() - 1) < 1e-6:
        raise ValueError(
            f"the chances of {name} add up to {chances.sum():.9g}, not 1: divide them by their sum"
        )
    count(name, values[-1])
    return Demand(values.astype(np.int64), chances / chances.sum(), bool(np.isfinite(high)))


def _likely_values(name: str, given: Any, low: float) -> Array:
    """List all values but those in the two tails."""
    beyond = given.sf if hasattr(given, "sf") else given.ccdf
    too_wide = ValueError(
        f"{name} spreads over more than {MAX_VALUES:,} values or passes {MAX_COUNT:,}: count in "
        "larger units, or use a distribution with a shorter tail"
    )
    if not given.mean() < MAX_COUNT:
        raise too_wide
    middle = low + np.floor(given.mean() - low)
    first = middle - _distance(lambda far: given.cdf(middle - far))
    last = middle + _distance(lambda far: beyond(middle + far))
    if last - max(first, low) > MAX_VALUES:
        raise too_wide
    values = np.arange(max(first, low), last + 1, dtype=np.float64)
    chances = given.pmf(values)
    inside = (np.cumsum(chances) > TAIL) & (np.cumsum(chances[::-1])[::-1] > TAIL)
    return np.asarray(values[inside])


def _distance(tail: Callable[[int], float]) -> int:
    """Return a distance beyond which a tail is negligible, or one that is too great."""
    far = 16
    while far <= MAX_VALUES and tail(far) > TAIL:
        far += far // 2
    return far
