"""A Beta distribution, which assumes a shape for the yields not yet seen."""

import warnings

import numpy as np
from scipy import stats

from ..._checks import Array
from ..._yields.empirical import Empirical
from .model import LEAST_FLOOR, Fit, exact_risk, lots_needed, too_many_lost

SAME = 1e-5  # below this relative spread, the Beta's shape is too large for SciPy's quantile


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
    a, b = _beta_shape(yields / top)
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
            f"{lots} lots cannot confirm a service level of {service_level}. The floor rests on "
            "the Beta's shape, and on so few lots it tends to promise too much."
        )
    if lost:
        notes.append(f"{lost:,} of the lots yielded nothing, which a Beta never does.")
    account = f"Beta({a:.4g}, {b:.4g}) between 0 and {top:.1%}."
    return Fit("beta", distribution, floor, service_level, account, None, (a, b, top), tuple(notes))


def _beta_shape(sample: Array) -> tuple[float, float]:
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
