"""The fit around the floor of `tracking`: its distributions, refusals and warnings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from yieldlib import Empirical

from ..plumbing import Array
from . import tracking
from .model import LEAST_FLOOR, Fit, floor_rank, lots_needed, too_few_lots, too_many_lost
from .tracking import CUT, DEEPEST_DEBT, Walk, window_for

_WIDENED_PERIODS = 12  # later periods are as wide as the last of these
_FEWEST_PAIRS = 10  # of a forecast and a later lot, to measure how the errors grow
_BAD_LUCK = 0.05  # lost lots that are less likely than this rule the service level out


def _hopeless(yields: Array, service_level: float, counts: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Whether, after each of `counts` lots, too many were lost to put it down to bad luck."""
    lots, total = np.minimum(counts, window_for(service_level)), np.r_[0, np.cumsum(yields == 0)]
    lost = total[counts] - total[counts - lots]
    chance = stats.binom.sf(lost - 1, lots, 1 - service_level)
    return np.asarray((chance < _BAD_LUCK) | (lost == lots))


def floors(yields: Array, service_level: float, first: int) -> Array:
    """The floor that each of `yields[first:]` gets from the lots before it, or NaN."""
    counts = np.arange(first, len(yields))
    if not yields.any():
        return np.full(len(counts), np.nan)
    found = tracking.walk(yields, service_level).floors[counts]
    refused = _hopeless(yields, service_level, counts) | (found < LEAST_FLOOR)
    return np.where(refused, np.nan, found)


def fit(yields: Array, service_level: float) -> Fit:
    if len(yields) < lots_needed(service_level):
        raise too_few_lots(yields, service_level)
    recent = yields[-window_for(service_level) :]
    if _hopeless(yields, service_level, np.array([len(yields)]))[0]:
        raise too_many_lost(recent, service_level)
    walk, risk = tracking.walk(yields, service_level), 1 - service_level
    floor, forecast, count = float(walk.floors[-1]), float(walk.forecasts[-1]), len(recent)
    if floor < LEAST_FLOOR:
        raise ValueError(
            "The latest lots put the planning yield at almost 0, so the release would have no "
            "bound. Check them, or use a lower --service-level."
        )
    # Weights that put the risk allowed in the middle of the floor's step, so that q is the floor.
    weights = np.diff(np.interp(np.arange(count + 1), [0, walk.rank - 0.5, count], [0, risk, 1]))
    smoothing = (
        f"gives the newest lot a weight of {walk.weight:g}" if walk.weight else "is the plain mean"
    )
    account = (
        f"adaptive. The forecast for the next lot, {forecast:.2%}, {smoothing}. The planning "
        f"yield adds to it error {walk.rank:,} of its last {count:,}, counted from the worst. Over "
        "a long run of lots this keeps the service level, less the share of lots that are lost "
        f"whole ({np.mean(yields == 0):.1%} so far). For any one lot it promises nothing."
    )
    distribution, notes = Empirical(walk.yields, weights), _notes(walk, service_level)
    model = Fit("adaptive", distribution, floor, service_level, account, warnings=notes)
    return replace(model, later=tuple(_later(model, walk, weights, recent)))


def _later(model: Fit, walk: Walk, weights: Array, recent: Array) -> Iterator[Fit]:
    """The next lot's distribution, stretched for each later period."""
    kept, top = walk.yields > 0, max(1.0, walk.yields[-1])
    # A stretch about a lower point would raise the mean or the floor: the plan would then put off
    # its releases, to wait for better lots that nothing promises.
    mean = np.average(walk.yields[kept], weights=weights[kept])
    centre = max(walk.forecasts[-1], mean, model.floor)
    for stretch in _stretches(recent, walk.forecasts[-len(recent) - 1 : -1])[1:]:
        wider = walk.yields + (stretch - 1) * (walk.yields - centre)
        values = np.where(kept, np.clip(wider, walk.yields / stretch, top), 0)
        yield replace(model, distribution=Empirical(values, weights), floor=values[walk.rank - 1])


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


def _notes(walk: Walk, service_level: float) -> tuple[str, ...]:
    notes, lots, lost = [], len(walk.yields), int(np.count_nonzero(walk.yields == 0))
    if lost and lost >= floor_rank(lots, service_level):
        notes.append(
            f"{lost:,} of the last {lots:,} lots yielded nothing. If lots go on being lost at "
            "that rate, no release can be relied on to reach the service level."
        )
    if walk.balance < -DEEPEST_DEBT:
        notes.append(
            f"{-walk.balance:.1f} more lots have fallen short than the service level allows, so "
            "the planning yield is cut by a further "
            f"{1 - CUT ** (-walk.balance - DEEPEST_DEBT):.1%}."
        )
    return tuple(notes)
