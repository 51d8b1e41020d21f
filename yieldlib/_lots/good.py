"""What the recursion needs to know of G, the good units in a lot with n units at risk."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from .._checks import Array

Counts = NDArray[np.int64]

NEGLIGIBLE = 1e-16  # the chance in a tail of G that may be left out
# Beyond the grid's cells only the mean of G matters. It is summed over this many groups of values.
GROUPS, COARSE_GROUPS = 4096, 256


def passing(service_level: float) -> float:
    """Return the least computed chance that meets a level.

    The allowance lets 19 lots of 20 count as 0.95, whichever way each is rounded.
    """
    return service_level * (1 - 1e-12)


def convolve(first: Array, second: Array) -> Array:
    """Return the chances of the sum of two independent counts, along the last axis."""
    if 1 in (first.shape[-1], second.shape[-1]):
        return first * second
    size = first.shape[-1] + second.shape[-1] - 1
    padded = fft.next_fast_len(size, real=True)
    spectrum = fft.rfft(first, padded) * fft.rfft(second, padded)
    return np.asarray(fft.irfft(spectrum, padded)[..., :size])


def spread(values: Array | Counts, chances: Array, step: int) -> tuple[int, Array]:
    """Move chances to multiples of the step, keeping the mean; return the first one's index too."""
    place = values / step
    cell = place.astype(np.int64)
    upper, index = chances * (place - cell), cell - cell[0]
    size = index[-1] + 2
    moved = np.bincount(index, chances - upper, size) + np.bincount(index + 1, upper, size)
    return int(cell[0]), np.asarray(moved, dtype=np.float64)


def grouped(
    first: int, last: int, step: int, cells: int, at_least: Callable[[Counts], Array]
) -> tuple[Array, Array]:
    """Return `Good.outcomes` for a count from `first` to `last`, given its P(G ≥ m)."""
    width = last + 1 - first
    groups = min(GROUPS if step == 1 else COARSE_GROUPS, width)
    edges = first + np.arange(groups + 1) * width // groups
    if groups < width:
        cuts = step * np.arange(first // step + 1, min(last // step, cells) + 1)
        edges = np.sort(np.append(edges, cuts))
    reached = np.concatenate([[1.0], at_least(edges[1:-1]), [0.0]])
    return (edges[:-1] + edges[1:] - 1) / 2, -np.diff(reached)


class Good(ABC):
    """The distribution of G. For every kind, P(G ≥ m) rises with n, and E G ≤ `mean` · n."""

    name: str
    mean: float
    certain = False  # whether the size of a lot settles its good units
    lost = 0.0  # the chance that a lot of any size has no good unit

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
    def outcomes(self, at_risk: int, step: int, cells: int, exact: bool) -> tuple[Any, Array]:
        """Return the values of G in rising order, and their chances.

        Neighbouring values may be merged at their middle, but not across one of the first
        `cells` multiples of `step`. Unless `exact`, the chances may be approximate.
        """

    def table(
        self, lots: Counts, step: int, cells: int, round_down: bool
    ) -> tuple[Array, int, Array]:
        """Return E G in each of these rising lots, a first cell, and the chances from there on.

        Cell j stands for j steps of good units. A count between two cells is shared by both,
        unless `round_down`. The recursion does not tell counts of `cells` steps or more apart.
        """
        means, rows = np.empty(lots.size), []
        for r, at_risk in enumerate(lots.tolist()):
            values, chances = self.outcomes(at_risk, step, cells, step == 1 or round_down)
            means[r] = values @ chances
            values = np.minimum(values, cells * step)
            rows.append(spread(values // step * step if round_down else values, chances, step))
        first = min(cell for cell, _ in rows)
        table = np.zeros((lots.size, max(cell + row.size for cell, row in rows) - first))
        for r, (cell, row) in enumerate(rows):
            table[r, cell - first : cell - first + row.size] = row
        return means, first, table

    @abstractmethod
    def sample(self, rng: np.random.Generator, at_risk: Counts) -> Counts:
        """Draw G for each lot."""
