"""Warnings about a fit that takes the yield to be the same at every lot size."""

import math

import numpy as np

from ...quoting import pasted
from .history import History
from .where import round_between

_TRIAL = 5  # a trial lot is this many times smaller than the median lot
_FAR = 10  # a release this many times smaller or larger than the other lots
_MATERIAL = 0.01  # a relative change in the floor


def size_warnings(history: History, floor: float, release: float) -> tuple[str, ...]:
    """Doubts about a fit that takes the yield to be the same at every lot size."""
    if (sizes := history.released) is None:
        return ()
    counted = history.good is not None and not (sizes % 1).any() and not (history.good % 1).any()
    trial = sizes * _TRIAL < np.median(sizes)
    notes = []
    below = history.yields <= max(floor, history.yields.min())
    if 3 * (below & trial).sum() >= below.sum() and release > 2 * sizes[trial].max():
        without = np.quantile(history.yields[~trial], below.mean(), method="lower")
        if without > (1 + _MATERIAL) * history.yields[below].max():
            notes.append(_trial_lots(history, sizes[trial].max(), sizes[~trial].min(), counted))
    least, most = sizes[~trial].min(), sizes.max()
    if release > _FAR * most or (
        0 < release < least and _too_small(history, release, least, counted)
    ):
        advice = "Their yields may not hold at that size."
        if counted:
            advice = "Chance weighs differently at that size, which --fit binomial allows for."
        span = f"{least:,.12g} to {most:,.12g}" if least < most else f"all {most:,.12g}"
        notes.append(f"The release is far outside the sizes of past lots, {span}. {advice}")
    return tuple(notes)


def _too_small(history: History, release: float, least: float, counted: bool) -> bool:
    """Far smaller, or so small that chance alone spreads its yield twice as much as the lots'."""
    mean = min(float(history.yields.mean()), 1.0)
    chance = math.sqrt(mean * (1 - mean) / release)
    noisy = counted and chance > max(2 * history.yields.std(), _MATERIAL) and 2 * release < least
    return noisy or release * _FAR < least


def _trial_lots(history: History, largest: float, next_size: float, counted: bool) -> str:
    way_out = "leave them out with --where"
    if name := history.keywords.get("released") or next(
        iter(history.roles.get("released", ())), ""
    ):
        way_out += " " + pasted(f"{name}>={round_between(largest, next_size):.12g}")
    other = ", or weigh each lot by its size with --fit binomial" if counted else ""
    return (
        f"Lots of at most {largest:,.12g} set the planning yield, where the others have "
        f"{next_size:,.12g} or more. If they were trials, {way_out}{other}."
    )
