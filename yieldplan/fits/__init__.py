"""Turn past lots, or a stated yield, into a yield distribution and a planning yield.

The code calls the planning yield the `floor`.
"""

from ..plumbing import Array
from . import adaptive, beta, binomial, empirical
from .model import Fit, floor_rank, lots_needed
from .stated import stated_yield

__all__ = ["METHODS", "Fit", "fit_yield", "floor_rank", "lots_needed", "stated_yield"]

METHODS = ("empirical", "beta", "binomial", "adaptive")


def fit_yield(
    yields: Array,
    service_level: float,
    method: str = "empirical",
    *,
    released: Array | None = None,
    good: Array | None = None,
) -> Fit:
    """Fit the lots, or raise ValueError if they cannot support the service level."""
    if method == "binomial":
        return binomial.fit(*binomial.counts(released, good), service_level)
    fit = {"empirical": empirical.fit, "beta": beta.fit, "adaptive": adaptive.fit}[method]
    return fit(yields, service_level)
