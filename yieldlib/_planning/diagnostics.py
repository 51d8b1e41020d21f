"""How far a history bears out the model: independent lots, no drift, and the fitted lower tail."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from .._checks import Array
from .fit import Fit

_FALSE_ALARMS = 0.01  # of each test of order, on independent lots
_NEGLIGIBLE = 0.1  # a correlation that a long history proves but that does not matter
_FEWEST_LOTS = 8
_TAIL_ALARMS = 0.05


@dataclass(frozen=True)
class Diagnostics:
    """The lots below the floor, found and expected, and what the checks object to."""

    below_floor: int
    expected_below_floor: float
    warnings: tuple[str, ...]


def _correlation(x: Array, y: Array) -> float | None:
    if len(x) + 1 < _FEWEST_LOTS or np.ptp(x) < 1e-12 or np.ptp(y) < 1e-12:
        return None
    return float(np.corrcoef(x, y)[0, 1])


def diagnose(yields: Array, fit: Fit, service_level: float) -> Diagnostics:
    """Test the order of the lots, on ranks so that one bad lot raises no alarm, and the tail."""
    lots, ranks, notes = len(yields), stats.rankdata(yields), []
    limit = max(_NEGLIGIBLE, stats.norm.isf(_FALSE_ALARMS / 2) / np.sqrt(lots))
    autocorrelation = _correlation(yields[:-1], yields[1:])
    if autocorrelation is not None and abs(_correlation(ranks[:-1], ranks[1:]) or 0) > limit:
        notes.append(
            f"The lots are autocorrelated (lag-1 correlation {autocorrelation:.2f}), but the model "
            "takes them as independent. Service may fall short for several periods in a row."
        )
    drift = _correlation(np.arange(lots, dtype=float), ranks)
    early, late = yields[: (lots + 1) // 2].mean(), yields[lots // 2 :].mean()
    if abs(drift or 0) > limit and abs(late - early) > 2 * _NEGLIGIBLE * yields.std():
        notes.append(
            f"The yield drifts: it averages {early:.1%} in the first half of the file and "
            f"{late:.1%} in the second. The model takes it as steady; consider only recent lots."
        )
    below, risk = int(np.count_nonzero(yields < fit.floor)), 1 - service_level
    if fit.method == "beta":
        count = f"{below:,} lots lie below its floor, where it expects {lots * risk:.1f}"
        if stats.binom.sf(below - 1, lots, risk) < _TAIL_ALARMS:
            notes.append(f"The Beta's lower tail is too thin: {count}. It releases too little.")
        elif stats.binom.cdf(below, lots, risk) < _TAIL_ALARMS:
            notes.append(f"The Beta's lower tail is too thick: {count}. It may release too much.")
    return Diagnostics(below, lots * risk, tuple(notes))
