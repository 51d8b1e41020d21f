"""A floor that follows a moving yield, and keeps the promise over a long run of any lots.

The floor is a smoothed forecast plus an order statistic of its past errors. The rank of that
statistic follows the balance of misses allowed less misses made. The chapter "When the yield
drifts" has the proof. It needs only the balance and the cut: the forecast saves material.
"""

import math
from bisect import bisect_left, insort
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import signal, stats

from ..._checks import Array
from ..._yields.empirical import Empirical
from .model import LEAST_FLOOR, Fit, exact_risk, lots_needed, too_few_lots, too_many_lost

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
_WIDENED_PERIODS = 12  # later periods are as wide as the last of these
_FEWEST_PAIRS = 10  # of a forecast and a later lot, to measure how the errors grow
_BAD_LUCK = 0.05  # lost lots that are less likely than this rule the service level out


@dataclass(frozen=True, eq=False)
class _Walk:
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


def _window(service_level: float) -> int:
    return max(_WINDOW, math.ceil(_WINDOW_MISSES / exact_risk(service_level)))


def _walk(yields: Array, service_level: float) -> _Walk:
    """Go through the lots in order. There must be enough of them, and not all lost."""
    risk, start = 1 - service_level, lots_needed(service_level)
    window, (forecasts, weight) = _window(service_level), _forecasts(yields)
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
    return _Walk(np.array(floors), forecasts, weight, balance, rank, following)


def _hopeless(yields: Array, service_level: float, counts: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Whether, after each of `counts` lots, too many were lost to put it down to bad luck."""
    lots, total = np.minimum(counts, _window(service_level)), np.r_[0, np.cumsum(yields == 0)]
    lost = total[counts] - total[counts - lots]
    chance = stats.binom.sf(lost - 1, lots, 1 - service_level)
    return np.asarray((chance < _BAD_LUCK) | (lost == lots))


def floors(yields: Array, service_level: float, first: int) -> Array:
    """The floor that each of `yields[first:]` gets from the lots before it, or NaN."""
    counts = np.arange(first, len(yields))
    if not yields.any():
        return np.full(len(counts), np.nan)
    found = _walk(yields, service_level).floors[counts]
    refused = _hopeless(yields, service_level, counts) | (found < LEAST_FLOOR)
    return np.where(refused, np.nan, found)


def fit(yields: Array, service_level: float) -> Fit:
    if len(yields) < lots_needed(service_level):
        raise too_few_lots(yields, service_level)
    recent = yields[-_window(service_level) :]
    if _hopeless(yields, service_level, np.array([len(yields)]))[0]:
        raise too_many_lost(recent, service_level)
    walk, risk = _walk(yields, service_level), 1 - service_level
    floor, forecast, count = float(walk.floors[-1]), float(walk.forecasts[-1]), len(recent)
    if floor < LEAST_FLOOR:
        raise ValueError(
            "The latest lots put the floor at almost no yield, so the release would have no "
            "bound. Check them, or use a lower --service-level."
        )
    # Weights that put the risk allowed in the middle of the floor's step, so that q is the floor.
    shares = np.interp(np.arange(count + 1), [0, walk.rank - 0.5, count], [0, risk, 1])
    smoothing = (
        f"gives the newest lot a weight of {walk.weight:g}" if walk.weight else "is the mean"
    )
    account = (
        f"adaptive. The forecast for the next lot is {forecast:.2%}, and {smoothing}. The floor "
        f"adds error {walk.rank:,} of its last {count:,}, counted from the worst. Over a long "
        "run of lots this keeps the service level; for any one lot it promises nothing."
    )
    model = Fit("adaptive", None, floor, service_level, account, warnings=_notes(walk, risk))
    centre, top, periods = max(forecast, floor), max(1.0, float(yields.max())), []
    for stretch in _stretches(recent, walk.forecasts[-count - 1 : -1]):
        wider = walk.yields + (stretch - 1) * (walk.yields - centre)
        values = np.where(walk.yields > 0, np.clip(wider, walk.yields / stretch, top), 0)
        distribution = Empirical(values, np.diff(shares))
        periods.append(replace(model, distribution=distribution, floor=values[walk.rank - 1]))
    return replace(model, distribution=periods[0].distribution, later=tuple(periods[1:]))


def _stretches(yields: Array, forecasts: Array) -> Array:
    """How much wider the errors are in each period than for the next lot, at one lot a period.

    It is measured on the history, never falls, and grows a little even on steady lots.
    """
    squares = np.zeros(_WIDENED_PERIODS)
    for k in range(min(_WIDENED_PERIODS, len(yields))):
        errors = (yields[k:] - forecasts[: len(yields) - k])[yields[k:] > 0]
        squares[k] = np.mean(errors**2) if len(errors) >= _FEWEST_PAIRS else 0
    growth = np.maximum.accumulate(squares) / squares[0] if squares[0] else 1
    return np.asarray(np.sqrt(growth + np.arange(_WIDENED_PERIODS) / len(yields)))


def _notes(walk: _Walk, risk: float) -> tuple[str, ...]:
    notes, lots, lost = [], len(walk.yields), int(np.count_nonzero(walk.yields == 0))
    if lost + 1 > risk * (lots + 1) and lost:
        notes.append(
            f"{lost:,} of the last {lots:,} lots yielded nothing. If lots go on being lost at "
            "that rate, no release can be relied on to reach the service level."
        )
    if walk.balance < -DEEPEST_DEBT:
        notes.append(
            f"The floor has missed {-walk.balance:.1f} lots more than the service level allows, "
            f"so it is cut by a further {1 - CUT ** (-walk.balance - DEEPEST_DEBT):.1%}."
        )
    return tuple(notes)
