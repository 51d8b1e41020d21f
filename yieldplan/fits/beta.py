"""A Beta distribution, which assumes a shape for the yields not yet seen."""

import numpy as np
from scipy import optimize, special, stats

from yieldlib import Empirical

from ..plumbing import Array
from .model import LEAST_FLOOR, Fit, exact_risk, lots_needed, too_many_lost

SAME = 1e-5  # below this relative spread, the Beta's shape is too large for SciPy's quantile
_NEARLY_CONSTANT = 1e6  # a + b from which the likelihood equations cancel


def certain(value: float, service_level: float, notes: tuple[str, ...] = ()) -> Fit:
    """The limit of a Beta with no spread."""
    account = f"a certain yield of {value:.2%}."
    return Fit("constant", Empirical([value]), value, service_level, account, warnings=notes)


def fit(yields: Array, service_level: float) -> Fit:
    lots, lost = len(yields), int(np.count_nonzero(yields == 0))
    if lost > exact_risk(service_level) * lots:
        raise too_many_lost(yields, service_level)
    if lots < 2:
        raise ValueError("--fit beta needs at least 2 lots: one shows no spread.")
    if np.ptp(yields) <= SAME * yields.max():
        floor = float(yields.min())
        note = "Every lot has the same yield, which no Beta fits. The plan takes it as certain."
        return certain(floor, service_level, (note,))
    top = max(1.0, float(yields.max()))
    a, b = (float(shape[0]) for shape in _shapes(yields, lots))
    if np.isnan(a):
        raise ValueError(
            "Every lot is either lost or whole, which no Beta describes. Use --fit empirical."
        )
    distribution = stats.beta(a, b, scale=top)
    floor = float(distribution.ppf(1 - service_level))
    if not floor >= LEAST_FLOOR:
        raise ValueError(
            f"The fitted Beta({a:.3g}, {b:.3g}) puts the worst lots at almost no yield, so the "
            "release would have no bound. Use --fit empirical or a lower --service-level."
        )
    notes = []
    if lots < lots_needed(service_level):
        notes.append(
            f"{lots} lots cannot confirm a service level of {service_level}. The plan rests on "
            "the Beta's shape, and on so few lots it tends to promise too much."
        )
    if lost:
        notes.append(f"{lost:,} of the lots yielded nothing, which a Beta never does.")
    account = f"Beta({a:.4g}, {b:.4g}) between 0 and {top:.1%}."
    return Fit("beta", distribution, floor, service_level, account, None, (a, b, top), tuple(notes))


def floors(yields: Array, service_level: float, first: int) -> Array:
    """The floor that each of `yields[first:]` gets from the lots before it, or NaN."""
    past, lots = yields[:-1], np.arange(first, len(yields))
    low, high = (end.accumulate(past)[first - 1 :] for end in (np.minimum, np.maximum))
    found = special.betaincinv(*_shapes(past, first), 1 - service_level) * np.maximum(high, 1)
    found = np.where(high - low <= SAME * high, low, found)
    lost, risk = np.cumsum(past == 0)[first - 1 :], exact_risk(service_level)
    allowed = [int(risk * count) for count in lots.tolist()]
    return np.where((lots >= 2) & (lost <= allowed) & (found >= LEAST_FLOOR), found, np.nan)


def _shapes(yields: Array, first: int) -> tuple[Array, Array]:
    """a and b from the first n lots, for n from `first` to all; NaN where no Beta fits.

    They have the greatest likelihood; or the lots' mean and variance, where a lot at either end
    of the range leaves the likelihood undefined, or the search for its peak fails.
    """

    def mean_of(values: Array) -> Array:
        return np.cumsum(values)[first - 1 :] / np.arange(first, len(yields) + 1)

    top = np.maximum(np.maximum.accumulate(yields), 1)[first - 1 :]
    shifted = yields - yields[0]  # so that a small variance does not drown in rounding
    mean = mean_of(yields) / top
    variance = (mean_of(shifted**2) - mean_of(shifted) ** 2) / top**2
    least_kept = np.minimum.accumulate(np.where(yields > 0, yields, np.inf))[first - 1 :]
    with np.errstate(divide="ignore", invalid="ignore"):
        size = np.where(least_kept < top, mean * (1 - mean) / variance - 1, np.nan)
        a, b = mean * size, (1 - mean) * size
        log_good, log_bad = mean_of(np.log(yields)), mean_of(np.log1p(-yields))
    likely = np.isfinite(log_good + log_bad) & (size > 0) & (size < _NEARLY_CONSTANT)
    for k in np.flatnonzero(likely):
        logs = log_good[k], log_bad[k]
        best, _, status, _ = optimize.fsolve(_slope, [a[k], b[k]], logs, full_output=True)
        if status == 1 and best.min() > 0:
            a[k], b[k] = best
    return a, b


def _slope(shape: Array, log_good: float, log_bad: float) -> list[float]:
    """The gradient in a and b of the log likelihood, given the means of log U and log(1 − U)."""
    a, b, both = special.digamma([*shape, shape.sum()])
    return [log_good - a + both, log_bad - b + both]
