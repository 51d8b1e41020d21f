"""Replay a history: would the floor, fitted to earlier lots alone, have held for the next one?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from .._checks import Array
from .fit import fit_yield, floor_rank, lots_needed

MAX_ORIGINS = 300


@dataclass(frozen=True, eq=False)
class Backtest:
    """A release at the service floor meets demand exactly when the lot reaches the floor."""

    lots: NDArray[np.int64]  # the place of each lot tested, from 1
    floors: Array
    met: NDArray[np.bool_]

    @property
    def service(self) -> float:
        """The share of tested lots that met demand; NaN if there were none."""
        return float(self.met.mean()) if len(self.met) else np.nan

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
    places, floors = [], []
    first = max(lots_needed(service_level), len(yields) - MAX_ORIGINS)
    for origin in range(first, len(yields)):
        past = yields[max(0, origin - window) if window else 0 : origin]
        try:
            floors.append(fit_yield(past, service_level, fit).floor)
        except ValueError:
            continue
        places.append(origin)
    tested = np.array(places, dtype=np.int64)
    return Backtest(tested + 1, np.array(floors), yields[tested] >= np.array(floors))


def coverage(
    lots: int, service_level: float, *, runs: int = 20_000, seed: int = 1
) -> tuple[float, float]:
    """How often a new lot reaches the sample quantile, and the floor used here, by simulation.

    Only ranks matter, so the answer holds for every continuous yield. The second share is NaN
    where the lots are too few for a floor.
    """
    draws = np.random.default_rng(seed).random((runs, lots + 1))
    past, new = np.sort(draws[:, :-1]), draws[:, -1]
    quantile = past[:, min(floor_rank(lots - 1, service_level), lots - 1)]
    rank = floor_rank(lots, service_level)
    honest = float(np.mean(new >= past[:, rank - 1])) if rank else np.nan
    return float(np.mean(new >= quantile)), honest
