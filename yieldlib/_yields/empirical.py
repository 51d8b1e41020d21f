"""A discrete yield."""

from dataclasses import dataclass
from operator import length_hint

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Empirical:
    """A discrete yield: a sample of lots, or values with their probabilities.

    Parameters
    ----------
    values
        Yields as fractions, at most a million of them. They may be 0, 1 or above 1, and
        may repeat.
    weights
        How likely each value is, on any scale. By default all are equally likely.

    Examples
    --------
    >>> Empirical([0.5, 0.75, 0.75, 1.0]).probabilities
    array([0.25, 0.5 , 0.25])
    """

    values: Array
    """The distinct yields that have positive probability, in rising order."""
    probabilities: Array
    """The probability of each value."""

    def __init__(self, values: ArrayLike, weights: ArrayLike | None = None) -> None:
        if length_hint(values) > _checks.MAX_SAMPLE:
            raise ValueError(
                f"values has {length_hint(values):,} entries and the limit is "
                f"{_checks.MAX_SAMPLE:,}: keep the recent lots, or group them and give weights"
            )
        sample = np.atleast_1d(_checks.numbers_in("values", values))
        if sample.ndim != 1 or sample.size == 0:
            raise ValueError("values must be a flat list of at least one yield, such as [0.8, 0.9]")
        if sample.min() < 0:
            raise ValueError(f"values must not be negative, but has {sample.min():g}: remove it")
        mass = np.ones(sample.size)
        if weights is not None:
            mass = np.atleast_1d(_checks.numbers_in("weights", weights))
            if mass.shape != sample.shape:
                raise ValueError(
                    f"weights must have one entry for each of the {sample.size} values"
                )
            if mass.min() < 0 or mass.max() == 0:
                raise ValueError("weights must not be negative, and at least one must be positive")
            mass = mass / mass.max()
        distinct, which = np.unique(sample[mass > 0], return_inverse=True)
        mass = np.bincount(which, mass[mass > 0]).astype(np.float64)
        for name, array in ("values", distinct), ("probabilities", mass / mass.sum()):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def mean(self) -> float:
        """Return the mean yield, μ."""
        return float(np.sum(self.values * self.probabilities))

    def __repr__(self) -> str:
        if self.values.size == 1:
            return f"Empirical(always {self.values[0]:g})"
        return (
            f"Empirical({self.values.size:,} values from {self.values[0]:g} "
            f"to {self.values[-1]:g}, mean {self.mean():.4g})"
        )
