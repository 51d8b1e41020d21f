"""How far a history bears out the model: independent lots, no drift, and the fitted lower tail."""

import numpy as np
from scipy import stats

from ..plumbing import Array
from . import adaptive
from .model import Fit

_FALSE_ALARMS = 0.01  # of each test of order, on independent lots
_NEGLIGIBLE = 0.1  # a correlation that a long history proves but that does not matter
_FEWEST_LOTS = 8
_ROUNDING = 1e-12  # yields that differ by less have no order
_TAIL_ALARMS = 0.05
_LATEST = 50  # lots
_MATERIAL = 0.01  # a relative change in the release


def _correlation(x: Array, y: Array) -> float:
    return float(np.corrcoef(x, y)[0, 1]) if np.ptp(x) and np.ptp(y) else 0.0


def _disorder(yields: Array) -> list[str]:
    """Test the order of the lots, on ranks so that one bad lot raises no alarm."""
    lots, ranks, notes = len(yields), stats.rankdata(yields), []
    if lots < _FEWEST_LOTS or np.ptp(yields) < _ROUNDING:
        return []
    limit = max(_NEGLIGIBLE, stats.norm.isf(_FALSE_ALARMS / 2) / np.sqrt(lots))
    autocorrelation = _correlation(ranks[:-1], ranks[1:])
    if abs(autocorrelation) > limit:
        notes.append(
            "Good and bad lots come in runs (they are autocorrelated), so service may fall short "
            "for several periods in a row."
            if autocorrelation > 0
            else "Good and bad lots tend to alternate, but the plan takes each lot by itself."
        )
    drift = _correlation(np.arange(lots, dtype=float), ranks)
    early, late = yields[: (lots + 1) // 2].mean(), yields[lots // 2 :].mean()
    if abs(drift) > limit and abs(late - early) > 2 * _NEGLIGIBLE * yields.std():
        notes.append(
            f"The yield drifts: it averages {early:.1%} in the first half of the history and "
            f"{late:.1%} in the second, but the plan takes it as steady."
        )
    return notes


def _alternative(yields: Array, floor: float, service_level: float) -> str | None:
    """What the adaptive fit would change, if that is material."""
    try:
        other = adaptive.fit(yields, service_level).floor
    except ValueError:
        return "--fit adaptive follows the latest lots, but these give it no plan at this level."
    # Today's release may agree by chance, so the latest lots count too.
    earlier = adaptive.floors(yields, service_level, max(len(yields) - _LATEST, 1))
    change, lately = floor / other - 1, np.nanmean(np.abs(floor / np.append(earlier, other) - 1))
    if max(abs(change), lately) < _MATERIAL:
        return None
    return (
        f"--fit adaptive follows the latest lots: it would plan on a yield of {other:.2%}, not "
        f"{floor:.2%}, so today's demand would need {abs(change):.1%} "
        f"{'more' if change > 0 else 'less'} material."
    ) + f" Over the latest lots, the two differ by {lately:.1%}." * (abs(change) < _MATERIAL)


def diagnose(yields: Array, fit: Fit, service_level: float) -> tuple[str, ...]:
    """Warnings on the order of the lots, unless the fit allows for it, and on a Beta's tail."""
    disorder, notes = [] if fit.method == "adaptive" else _disorder(yields), []
    if disorder and (alternative := _alternative(yields, fit.floor, service_level)):
        notes.append(" ".join([*disorder, alternative]))
    lots, below, risk = len(yields), int(np.count_nonzero(yields < fit.floor)), 1 - service_level
    if fit.method == "beta" and abs(np.quantile(yields, risk) / fit.floor - 1) >= _MATERIAL:
        count = f"{below:,} lots lie below its planning yield, where it expects {lots * risk:.1f}"
        if stats.binom.sf(below - 1, lots, risk) < _TAIL_ALARMS:
            notes.append(f"--fit beta expects too few bad lots: {count}. It releases too little.")
        elif stats.binom.cdf(below, lots, risk) < _TAIL_ALARMS:
            notes.append(f"--fit beta expects too many bad lots: {count}. It may release too much.")
    return tuple(notes)
