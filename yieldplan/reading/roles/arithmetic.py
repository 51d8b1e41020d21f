"""How the samples of columns fit together: sums of quantities, and products of rates."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..cells import Floats, decimals
from .columns import Assigned, Column, by_column, equal, typical


def released_and_good(amounts: Iterable[tuple[str, Floats]]) -> tuple[Floats, Floats]:
    """Both, from columns of any two of released, good and scrap. One alone leaves NaN."""
    sums: dict[str, Floats] = {}
    for role, values in amounts:
        sums[role] = sums.get(role, 0.0) + values
    scrap = sums.get("scrap", np.nan)
    released = sums["released"] if "released" in sums else sums["good"] + scrap
    return released, sums["good"] if "good" in sums else released - scrap


def ratio(part: Floats, whole: Floats) -> Floats:
    """One over the other, with NaN where that is 0."""
    return part / np.where(whole > 0, whole, np.nan)


def lost_in(scrap: Sequence[Column]) -> Floats:
    """The sum of some columns of scrap, in which a blank is 0."""
    return np.asarray(np.nansum([column.amounts for column in scrap], axis=0))


def adds_up(whole: Column, part: Column, scrap: Sequence[Column]) -> bool:
    """Whether the part and the scrap make up the whole, in the rows that have scrap."""
    lost = lost_in(scrap)
    slack = 0 if part.is_whole else 1.5 * 10.0 ** -decimals(part.amounts[part.amounts > 0])
    return equal(whole.amounts[lost > 0], (part.amounts + lost)[lost > 0], slack)


def yields_of_quantities(quantities: Assigned) -> Floats:
    """The yields that two quantities give."""
    released, good = released_and_good(
        (role, lost_in([column]) if role == "scrap" else column.amounts)
        for role, column in by_column(quantities)
    )
    return ratio(good, released)


def yields_of_rates(*stages: Column) -> Floats:
    """The yields that some columns of yields or losses give in series."""
    shares = [column.rates / _scale(column) for column in stages]
    kept = [1 - s if c.proposal == "loss" else s for c, s in zip(stages, shares, strict=True)]
    return np.asarray(np.prod(kept, axis=0))


def agrees(stages: Sequence[Column], yields: Floats) -> bool:
    """Whether some rates in series give these yields, up to rounding or cutting off digits."""
    return equal(yields_of_rates(*stages), yields, 2 * sum(map(_rounding, stages)))


def are_one_rate(rates: Sequence[Column]) -> bool:
    """Whether the columns say the same in every row, perhaps in different units."""
    gaps = np.abs([yields_of_rates(column) - yields_of_rates(rates[0]) for column in rates])
    return not (gaps > max(map(_rounding, rates))).any()


def covers(total: Column, stages: Sequence[Column]) -> bool:
    """Whether one rate is the product of the others' yields, or the sum of their losses."""
    whole, parts = yields_of_rates(total), np.array([yields_of_rates(stage) for stage in stages])
    slack = _rounding(total) + sum(map(_rounding, stages))
    # Where losses are as small as the rounding, a stage passes for the total but for its bias.
    return not (whole > parts + _rounding(total)).any() and any(
        equal(whole, joint, slack) and abs(np.nanmean(whole - joint)) <= _rounding(total) / 2
        for joint in (parts.prod(axis=0), 1 - (1 - parts).sum(axis=0))
    )


def _scale(column: Column) -> float:
    """A first guess at the unit, good enough to compare columns."""
    if "ppm" in column.tags:
        return 1e6
    if column.proposal == "loss":
        return 100 if "percent" in column.tags or (column.rates > 1).any() else 1
    return 100 if typical(column.rates) > 2 else 1


def _rounding(column: Column) -> float:
    return 0.51 * 10.0 ** -decimals(column.rates[np.isfinite(column.rates)]) / _scale(column)
