"""Replay a history: would each lot have reached the planning yield that earlier lots gave?"""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from ..plots import plot_backtest
from ..plumbing import MAX_SAMPLE, Array, whole_number
from . import adaptive, beta, binomial, empirical
from .model import lots_needed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_ORIGINS = 1000  # the latest lots that are tested
_FLOORS = {"empirical": empirical.floors, "beta": beta.floors, "adaptive": adaptive.floors}


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """The myopic release meets demand exactly when its lot reaches the planning yield, or floor."""

    lots: NDArray[np.int64]
    """The place in the history of each lot tested, from 1."""
    floors: Array
    """The floor that the earlier lots gave each of them."""
    _yields: Array
    _fit: str

    @property
    def met(self) -> NDArray[np.bool_]:
        """Whether each tested lot reached its floor."""
        return self._yields[self.lots - 1] >= self.floors

    @property
    def service(self) -> float:
        """The share of tested lots that met demand; NaN if there were none."""
        return float(self.met.mean()) if len(self.met) else np.nan

    @property
    def material(self) -> float:
        """The mean release for one unit of demand; NaN if no lot was tested."""
        return float(np.mean(1 / self.floors)) if len(self.lots) else np.nan

    @property
    def interval(self) -> tuple[float, float]:
        """The exact binomial 95 % interval of `service`, which assumes independent lots."""
        if not len(self.met):
            return 0.0, 1.0
        low, high = stats.binomtest(int(self.met.sum()), len(self.met)).proportion_ci()
        return float(low), float(high)

    @property
    def longest_miss(self) -> int:
        """The most shortfalls in a row."""
        return int(np.diff(np.flatnonzero(np.r_[True, self.met, True])).max()) - 1

    def since(self, lot: int) -> "Backtest":
        """The part of the backtest from this lot on."""
        later = self.lots >= whole_number("lot", lot, 1, len(self._yields))
        return replace(self, lots=self.lots[later], floors=self.floors[later])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the lots and their floors, with a triangle at each miss, and return the axes."""
        return plot_backtest(
            self._yields, self.lots, self.floors, f"{self._fit} planning yield", ax
        )

    def __repr__(self) -> str:
        title = f"Backtest of {len(self.lots):,} lots, {self._fit} fit"
        if not len(self.lots):
            return title
        return f"{title}: service {self.service:.1%}, material {self.material:.4g}"


def backtest(
    yields: Array,
    service_level: float,
    fit: str = "empirical",
    *,
    released: Array | None = None,
    good: Array | None = None,
    window: int | None = None,
) -> Backtest:
    """Refit before each of the latest lots, on all earlier ones or on the last `window` of them.

    An origin at which the fit gives no plan, as after too many lost lots, is left out.
    """

    def floors(start: int, first: int, end: int) -> Array:
        """The floors of the lots from `first` up to `end`, on a history that opens at `start`."""
        if counts:
            sizes, goods = (column[start:end] for column in counts)
            return binomial.floors(sizes, goods, service_level, first - start)
        return _FLOORS[fit](yields[start:end], service_level, first - start)

    counts = binomial.counts(released, good) if fit == "binomial" else None
    origins = np.arange(max(lots_needed(service_level), len(yields) - MAX_ORIGINS), len(yields))
    if window is None:
        found = floors(0, int(origins[0]), len(yields)) if len(origins) else np.zeros(0)
    else:
        window = whole_number("window", window, 1, MAX_SAMPLE)
        found = np.array([floors(max(0, n - window), n, n + 1)[0] for n in origins.tolist()])
    planned = ~np.isnan(found)
    return Backtest(origins[planned] + 1, found[planned], yields, fit)
