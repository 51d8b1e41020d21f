"""A yield that the planner states, in place of a history."""

from scipy import stats

from . import beta, binomial
from .model import LEAST_FLOOR, Fit

MAX_YIELD = 2.0  # above it, a percentage was meant


def stated_yield(
    mean: float, sd: float | None, service_level: float, method: str = "empirical"
) -> Fit:
    """A certain yield, or a Beta with this mean and standard deviation, both as fractions.

    With the method "binomial", that is the chance of each unit.
    """
    if method == "adaptive":
        raise ValueError("--fit adaptive follows past lots, so it needs a history, not --yield.")
    if not LEAST_FLOOR <= mean <= MAX_YIELD:
        example = f"{mean / 100:g} for {mean:g}%" if MAX_YIELD < mean <= 100 else "0.9"
        raise ValueError(f"--yield is {mean:g}; it must be a fraction above 0, such as {example}.")
    if sd is not None and not sd >= 0:
        raise ValueError(f"--yield-sd is {sd:g}; it must be 0 or more.")
    shape = _shape(mean, sd) if sd and sd > beta.SAME * mean else None
    if method == "binomial" and mean > 1:
        raise ValueError(f"--yield is {mean:g}, but with --fit binomial it is a chance: at most 1.")
    if shape is None and method == "binomial":
        return binomial.stated(mean, service_level)
    if shape is None:
        return beta.certain(mean, service_level)
    distribution = stats.beta(*shape)
    floor = float(distribution.ppf(1 - service_level))
    if not floor >= LEAST_FLOOR:
        raise ValueError(
            f"--yield {mean:g} with --yield-sd {sd:g} puts the worst lots at almost no yield, so "
            "the release would have no bound. Lower --yield-sd or --service-level."
        )
    account = "Beta({:.4g}, {:.4g}), which has the stated mean and spread.".format(*shape)
    if method == "binomial":
        return binomial.drawn(*shape, service_level, "It has the stated mean and spread.")
    return Fit("beta", distribution, floor, service_level, account, shape=(*shape, 1.0))


def _shape(mean: float, sd: float) -> tuple[float, float]:
    if mean >= 1:
        raise ValueError(
            f"--yield is {mean:g}, but a yield that varies must average below 1. "
            "Leave out --yield-sd, or give a history."
        )
    size = mean * (1 - mean) / sd**2 - 1
    if not size > 0:
        raise ValueError(
            f"--yield-sd is {sd:g}, but a yield between 0 and 1 with a mean of {mean:g} has less "
            f"than {(mean * (1 - mean)) ** 0.5:.3g}. Give it as a fraction: 0.02 for 2 points."
        )
    return mean * size, (1 - mean) * size
