"""What every fit returns, and the counting that they share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..plumbing import Array

LEAST_FLOOR = 1e-6  # below it, the release has as good as no bound


@dataclass(frozen=True)
class Fit:
    """A model of the next lot's yield.

    The plan covers demand whenever a lot yields at least `floor`. `level` is the service level
    that makes the solver put its quantile q there.
    """

    method: str
    distribution: Any
    floor: float
    level: float
    account: str  # where the floor comes from, for the printed plan
    rank: int | None = None  # of the floor among the lots, for the empirical fit
    shape: tuple[float, float, float] | None = None  # a, b and the upper end, for the Beta fit
    warnings: tuple[str, ...] = ()
    later: tuple["Fit", ...] = ()  # periods 2, 3, ... where they differ; the last one repeats
    sized: Callable[[int], float] | None = None  # the floor, where it depends on the lot's size

    def for_periods(self, periods: int) -> tuple[list[Any], list[float]]:
        """The yield and the service level of each period, as the solvers take them."""
        fits = self._each(periods)
        return [fit.distribution for fit in fits], [fit.level for fit in fits]

    def floors(self, periods: int) -> list[float]:
        """The floor of each period."""
        return [float(fit.floor) for fit in self._each(periods)]

    def floor_at(self, units: int) -> float:
        """The floor for a lot of this size. Only a binomial yield depends on it."""
        return self.sized(units) if self.sized and units > 0 else self.floor

    def _each(self, periods: int) -> list["Fit"]:
        fits = [self, *self.later]
        return [fits[min(k, len(fits) - 1)] for k in range(periods)]


def exact_risk(service_level: float) -> Fraction:
    """1 − γ for the decimal that was typed: in floating point, (1 − 0.9)·10 falls short of 1."""
    return 1 - Fraction(repr(float(service_level)))


def floor_rank(lots: int, service_level: float) -> int:
    """The largest r at which a new lot reaches the r-th smallest with the probability asked for.

    The new lot is as likely to take any of the n + 1 places in the sorted sample, so that
    probability is 1 − r/(n + 1), or more if lots tie. Zero means that there are too few lots.
    """
    return math.floor(exact_risk(service_level) * (lots + 1))


def lots_needed(service_level: float) -> int:
    """The shortest history whose worst lot is a floor at this service level."""
    return math.ceil(1 / exact_risk(service_level)) - 1


def _reachable(yields: Array) -> str:
    """The advice when lost lots, or too few lots, rule out the level asked for."""
    kept, lots = int(np.count_nonzero(yields)), len(yields)
    if not kept:
        return "check the column, as no service level can be reached"
    digits = max(3, len(str(lots)))
    level = kept * 10**digits // (lots + 1) / 10**digits
    return f"the highest that they support is --service-level {level}"


def too_few_lots(yields: Array, service_level: float) -> ValueError:
    return ValueError(
        f"A service level of {service_level} needs at least {lots_needed(service_level):,} "
        f"lots, and the history has {len(yields):,}; {_reachable(yields)}.\n"
        "Or use --fit beta, which assumes a shape for the yields not yet seen."
    )


def too_many_lost(yields: Array, service_level: float) -> ValueError:
    return ValueError(
        f"{np.count_nonzero(yields == 0):,} of the {len(yields):,} lots yielded nothing, so no "
        f"release reaches a service level of {service_level}; {_reachable(yields)}. If they "
        "were orders that were cancelled or never started, leave them out with --where instead."
    )
