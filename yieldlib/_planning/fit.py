"""Turn past lots into a yield distribution and an honest service floor."""

import math
import warnings
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import stats

from .._yields.empirical import Empirical
from .reading.cells import Floats

METHODS = ("empirical", "beta")
_LEAST_FLOOR = 1e-6
_SAME = 1e-5  # below this relative spread, the Beta's shape is too large for SciPy's quantile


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
    rank: int | None = None  # of the floor among the lots, for the empirical fit
    shape: tuple[float, float, float] | None = None  # a, b and the upper end, for the Beta fit
    warnings: tuple[str, ...] = ()


def _risk(service_level: float) -> Fraction:
    # The decimal that was typed: in floating point, (1 - 0.9) * 10 falls short of 1.
    return 1 - Fraction(repr(float(service_level)))


def floor_rank(lots: int, service_level: float) -> int:
    """The largest r at which a new lot reaches the r-th smallest with the probability asked for.

    The new lot is as likely to take any of the n + 1 places in the sorted sample, so that
    probability is 1 − r/(n + 1), or more if lots tie. Zero means that there are too few lots.
    """
    return math.floor(_risk(service_level) * (lots + 1))


def lots_needed(service_level: float) -> int:
    """The shortest history whose worst lot is a floor at this service level."""
    return math.ceil(1 / _risk(service_level)) - 1


def fit_yield(yields: Floats, service_level: float, method: str = "empirical") -> Fit:
    """Fit the lots, or raise ValueError if they cannot support the service level."""
    return (_empirical if method == "empirical" else _beta)(yields, service_level)


def _reachable(yields: Floats) -> str:
    """The advice when lost lots, or too few lots, rule out the level asked for."""
    kept, lots = int(np.count_nonzero(yields)), len(yields)
    if not kept:
        return "check the column, as no service level can be reached"
    digits = max(3, len(str(lots)))
    level = kept * 10**digits // (lots + 1) / 10**digits
    return f"the highest that they support is --service-level {level}"


def _too_many_lost(yields: Floats, service_level: float) -> ValueError:
    return ValueError(
        f"{np.count_nonzero(yields == 0):,} of the {len(yields):,} lots yielded nothing, so no "
        f"release reaches a service level of {service_level}; {_reachable(yields)}."
    )


def _empirical(yields: Floats, service_level: float) -> Fit:
    lots = len(yields)
    rank = floor_rank(lots, service_level)
    if rank == 0:
        raise ValueError(
            f"A service level of {service_level} needs at least {lots_needed(service_level):,} "
            f"lots, and the history has {lots:,}; {_reachable(yields)}.\n"
            "Or use --fit beta, which assumes a shape for the yields not yet seen."
        )
    floor = float(np.partition(yields, rank - 1)[rank - 1])
    if floor == 0:
        raise _too_many_lost(yields, service_level)
    # Halfway between two steps of the sample's distribution, where rounding cannot move q.
    return Fit("empirical", Empirical(yields), floor, (lots - rank + 0.5) / lots, rank=rank)


def _beta(yields: Floats, service_level: float) -> Fit:
    lots, lost = len(yields), int(np.count_nonzero(yields == 0))
    if lost > _risk(service_level) * lots:
        raise _too_many_lost(yields, service_level)
    if lots < 2:
        raise ValueError("--fit beta needs at least 2 lots: one shows no spread.")
    if np.ptp(yields) <= _SAME * yields.max():
        floor = float(yields.min())
        note = "Every lot has the same yield, which no Beta fits. The plan takes it as certain."
        return Fit("constant", Empirical([floor]), floor, service_level, warnings=(note,))
    top = max(1.0, float(yields.max()))
    a, b = _beta_shape(yields / top)
    distribution = stats.beta(a, b, scale=top)
    floor = float(distribution.ppf(1 - service_level))
    if not floor >= _LEAST_FLOOR:
        raise ValueError(
            f"The fitted Beta({a:.3g}, {b:.3g}) puts the worst lots at almost no yield, so the "
            "release would have no bound. Use --fit empirical or a lower --service-level."
        )
    notes = []
    if lots < lots_needed(service_level):
        notes.append(
            f"{lots} lots cannot confirm a service level of {service_level}. The floor rests on "
            "the Beta's shape, and on so few lots it tends to promise too much."
        )
    if lost:
        notes.append(f"{lost:,} of the lots yielded nothing, which a Beta never does.")
    return Fit("beta", distribution, floor, service_level, None, (a, b, top), tuple(notes))


def _beta_shape(sample: Floats) -> tuple[float, float]:
    """Maximum likelihood; or the mean and variance, where a 0 or a 1 leaves it undefined."""
    if np.all((sample == 0) | (sample == 1)):
        raise ValueError(
            "Every lot is either lost or whole, which no Beta describes. Use --fit empirical."
        )
    mean = float(sample.mean())
    size = mean * (1 - mean) / float(sample.var()) - 1
    # For nearly constant lots the two estimates agree, and the likelihood equations cancel.
    if sample.min() > 0 and sample.max() < 1 and size < 1e6:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            try:
                a, b, _, _ = stats.beta.fit(sample, floc=0, fscale=1)
            except stats.FitError:
                a = b = 0
        if a > 0 and b > 0:
            return float(a), float(b)
    return mean * size, (1 - mean) * size
