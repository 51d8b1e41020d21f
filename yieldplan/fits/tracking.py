"""A floor that follows a moving yield, lot by lot, and keeps the promise over any long run.

The floor is a smoothed forecast plus an order statistic of its past errors. The rank of that
statistic follows the balance of misses allowed less misses made. The chapter "When the yield
drifts" has the proof. It needs only the balance and the cut: the forecast saves material.
"""

import math
from bisect import bisect_left, insort
from dataclasses import dataclass

import numpy as np
from scipy import signal

from ..plumbing import Array
from .model import exact_risk, lots_needed

# The guarantee rests on these three.
MOST_CREDIT = 2  # misses that a good spell may save up
DEEPEST_DEBT = 8  # misses beyond the allowance at which the risk reaches 0
CUT = 0.95  # what each further miss multiplies the floor by

# Tuning.
WEIGHTS = (0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 1)  # of the newest lot; 0 gives the plain mean
_MEMORY = 0.99  # by which, with each lot, an error counts less in the choice of weight
_WINDOW = 500  # the errors kept, or more if the level needs it
_WINDOW_MISSES = 10  # the least number of misses that the window should allow
_LEAST_SHARE = 0.8  # of the worst lot not lost; only the cut takes the floor lower


@dataclass(frozen=True, eq=False)
class Walk:
    """The state after the last lot of a history, and the floors on the way there."""

    floors: Array  # entry n is from the first n lots; NaN where there is none
    forecasts: Array  # likewise
    weight: float
    balance: float
    rank: int  # of the floor among `yields`
    yields: Array  # the equally likely yields of the next lot, in rising order


def _smooth(values: Array, keep: float) -> Array:
    """Running sums in which each older value counts `keep` times as much."""
    return np.asarray(signal.lfilter([1], [1, -keep], values))


def _forecasts(yields: Array) -> tuple[Array, float]:
    """The forecast from each number of lots, and the last weight. Lost lots do not move it."""
    kept = yields[yields > 0]
    best, least, chosen = kept, np.full(len(kept), np.inf), 0.0
    for weight in WEIGHTS:
        level = _smooth(kept, 1 - weight) / _smooth(np.ones(len(kept)), 1 - weight)
        score = _smooth((kept - np.r_[kept[0], level[:-1]]) ** 2, _MEMORY)
        chosen = weight if score[-1] < least[-1] else chosen
        best, least = np.where(score < least, level, best), np.minimum(score, least)
    # Rounding must not move the forecast of a constant yield.
    best = np.clip(best, np.minimum.accumulate(kept), np.maximum.accumulate(kept))
    # The first lot is its own forecast, so its error is 0.
    return np.r_[kept[0], best][np.r_[0, np.cumsum(yields > 0)]], chosen


def window_for(service_level: float) -> int:
    return max(_WINDOW, math.ceil(_WINDOW_MISSES / exact_risk(service_level)))


def walk(yields: Array, service_level: float) -> Walk:
    """Go through the lots in order. There must be enough of them, and not all lost."""
    risk, start = 1 - service_level, lots_needed(service_level)
    window, (forecasts, weight) = window_for(service_level), _forecasts(yields)
    # Lists, because this loop is several times slower on NumPy's scalars.
    errors = np.where(yields > 0, yields - forecasts[:-1], -np.inf).tolist()
    ahead, floors = forecasts[1:].tolist(), [math.nan]
    recent: list[float] = []  # the window's errors in rising order, with lost lots first
    balance, low, high, cut, rank = 0.0, math.inf, 0.0, 1.0, 0
    for n, lot in enumerate(yields.tolist()):
        if not math.isnan(floors[-1]):
            settled = min(balance + risk - (lot < floors[-1]), MOST_CREDIT)
            # No cut helps against a lost lot, so none may come of one.
            balance = settled if lot > 0 else max(settled, min(balance, -DEEPEST_DEBT))
        if lot > 0:
            low, high = min(low, _LEAST_SHARE * lot), max(high, lot)
        insort(recent, errors[n])
        if n >= window:
            del recent[bisect_left(recent, errors[n - window])]
        lost = bisect_left(recent, -1e300)
        if n + 1 < start or lost == len(recent):
            floors.append(math.nan)
            continue
        adapted = risk * (1 + balance / DEEPEST_DEBT)
        rank = min(max(int(adapted * (len(recent) + 1)), lost + 1), len(recent))
        cut = CUT ** max(-balance - DEEPEST_DEBT, 0)
        floors.append(cut * min(max(ahead[n] + recent[rank - 1], low), high))
    following = np.where(np.isinf(recent), 0, cut * np.clip(np.add(ahead[-1], recent), low, high))
    return Walk(np.array(floors), forecasts, weight, balance, rank, following)
