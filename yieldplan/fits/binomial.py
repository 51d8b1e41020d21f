"""Each lot draws a chance from a Beta, and each of its units is good with that chance."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

from yieldlib import Binomial

from ..plumbing import Array, passing
from . import dispersion
from .model import LEAST_FLOOR, Fit, lots_needed, too_many_lost

_EXACT_DEFECTS = 1000  # a floor that allows more bad units is taken from a Beta
_NO_CHANCE = 1e-9  # if it is less likely that every unit of a lot fails, the lot was lost whole


def _floor(a: float, b: float, service_level: float, units: int) -> float:
    """The largest share of good units that a lot of this size reaches at the service level."""
    defects = np.arange(min(units, _EXACT_DEFECTS) + 1)
    enough = np.cumsum(stats.betabinom.pmf(defects, units, b, a)) >= passing(service_level)
    if enough.any() or units <= _EXACT_DEFECTS:
        return (units - int(np.count_nonzero(~enough[:-1]))) / units
    # The Beta with the same mean and variance as the share.
    shrink = (units - 1) / (a + b + units)
    share = special.betaincinv(a * shrink, b * shrink, 1 - service_level)
    return float(np.round(share * units) / units)


def counts(released: Array | None, good: Array | None) -> tuple[Array, Array]:
    """The quantities of a history, if they are counts of units."""
    if released is None or good is None:
        raise ValueError(
            "--fit binomial needs each lot's counts of units, and the history has only yields. "
            "Name the counts with --released and --good or --scrap, or use another --fit."
        )
    for wrong, rule in (
        ((released % 1 != 0) | (good % 1 != 0), "whole counts of units"),
        (good > released, "no more good units than were released"),
    ):
        if wrong.any():
            lot = int(wrong.argmax())
            raise ValueError(
                f"--fit binomial needs {rule}, but lot {lot + 1:,} has {good[lot]:,.15g} good "
                f"of {released[lot]:,.15g}. Use --fit empirical or --fit beta."
            )
    return released, good


def _plannable(a: Array, b: Array, service_level: float) -> NDArray[np.bool_]:
    return np.asarray(special.betaincinv(a, b, 1 - service_level) >= LEAST_FLOOR)


def floors(released: Array, good: Array, service_level: float, first: int) -> Array:
    """The floor that each lot from `first` on gets, at its size, from those before it, or NaN."""
    a, b = (shape[:-1] for shape in dispersion.shapes(released, good, service_level, first))
    found = np.array(
        [_floor(a[k], b[k], service_level, int(size)) for k, size in enumerate(released[first:])]
    )
    known = (np.arange(first, len(good)) >= 2) & (np.cumsum(good)[first - 1 : -1] > 0)
    # A lot so small that not one good unit is assured would have served no order.
    return np.where(known & _plannable(a, b, service_level) & (found > 0), found, np.nan)


def fit(released: Array, good: Array, service_level: float) -> Fit:
    lots = len(good)
    if not good.any():
        raise too_many_lost(good, service_level)
    if lots < 2:
        raise ValueError(
            "--fit binomial needs at least 2 lots: one shows nothing of how lots differ. To take "
            f"its yield as each unit's chance, use --yield {good[0] / released[0]:.6g} instead."
        )
    shapes = dispersion.shapes(released, good, service_level, lots)
    a, b = float(shapes[0][0]), float(shapes[1][0])
    if not _plannable(*shapes, service_level)[0]:
        raise ValueError(
            f"The {lots:,} lots differ so much that the worst may yield almost nothing, so the "
            "release would have no bound. Add lots, or use a lower --service-level."
        )
    size, notes = int(np.median(released)), []
    if lots < lots_needed(service_level):
        notes.append(
            f"{lots} lots cannot confirm a service level of {service_level}. The fit adds a margin "
            "for that, but a kind of bad lot that it has not seen is not in the plan."
        )
    if lost := np.count_nonzero((good == 0) & ((b / (a + b)) ** released < _NO_CHANCE)):
        notes.append(
            f"{lost:,} of the {lots:,} lots were lost whole, which this fit does not expect. It "
            "may release far too much, and no release makes up for such a lot. Use --fit empirical."
        )
    model = drawn(
        a,
        b,
        service_level,
        f"Its spread includes what {lots:,} lots with {released.sum():,.0f} units leave unknown.",
    )
    return replace(model, floor=model.floor_at(size) or model.floor, warnings=tuple(notes))


def drawn(a: float, b: float, service_level: float, origin: str) -> Fit:
    """A chance drawn for each lot from Beta(a, b). The floor is that of a very large lot."""
    account = (
        f"binomial. Each unit is good with a chance that is drawn for each lot from "
        f"Beta({a:.4g}, {b:.4g}), whose mean is {a / (a + b):.2%}. {origin}"
    )
    chance, sized = stats.beta(a, b), partial(_floor, a, b, service_level)
    floor = float(chance.ppf(1 - service_level))
    return Fit("binomial", Binomial(chance), floor, service_level, account, sized=sized)


def stated(chance: float, service_level: float) -> Fit:
    """The same chance for every unit of every lot. The floor is that of a very large lot."""
    account = f"binomial. Each unit is good with a chance of {chance:.2%}."
    sized = partial(_fixed_floor, chance, service_level)
    return Fit("binomial", Binomial(chance), chance, service_level, account, sized=sized)


def _fixed_floor(chance: float, service_level: float, units: int) -> float:
    return float(units - stats.binom.ppf(service_level, units, 1 - chance)) / units
