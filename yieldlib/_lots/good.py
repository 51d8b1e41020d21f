"""What the recursion needs to know of G, the good units in a lot with n units at risk."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import Array

Counts = NDArray[np.int64]

NEGLIGIBLE = 1e-16  # the chance in a tail of G that may be left out


def passing(service_level: float) -> float:
    """Return the least computed chance that meets a level.

    The allowance lets 19 lots of 20 count as 0.95, whichever way each is rounded.
    """
    return service_level * (1 - 1e-12)


class Good(ABC):
    """The distribution of G. For every kind, P(G ≥ m) rises with n, and E G ≤ `mean` · n."""

    source: Any  # the yield as the user gave it
    mean: float

    @abstractmethod
    def assured(self, service_level: float) -> float:
        """Return the share of a very large lot that is good with this probability."""

    @abstractmethod
    def at_least(self, counts: Counts, at_risk: int) -> Array:
        """Return P(G ≥ m) for each m in `counts`."""

    @abstractmethod
    def least_lots(self, counts: Counts, service_level: float) -> Counts:
        """Return the least n with P(G ≥ m) ≥ γ, for each m ≥ 0 in `counts`."""

    @abstractmethod
    def outcomes(self, at_risk: int, step: int, cells: int) -> tuple[NDArray[Any], Array]:
        """Return the values of G in rising order, and their chances.

        Neighbouring values may be merged at their middle, but not across one of the first
        `cells` multiples of `step`.
        """

    @abstractmethod
    def sample(self, rng: np.random.Generator, at_risk: Counts) -> Counts:
        """Draw G for each lot."""
