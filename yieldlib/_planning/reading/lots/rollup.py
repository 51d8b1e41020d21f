"""Make one lot of the rows that share a lot number: operations in series, or parts of it."""

from typing import Literal

import numpy as np

from ..cells import Floats
from ..roles.columns import mostly
from .history import Lots
from .records import NO_LABEL, Ints, Mask
from .repeats import EVIDENCE, Groups

# What a column of operations or of parts says about a lot's rows. The quantities come first.
Hint = Literal["series", "parts", None]


def roll_up(lots: Lots) -> None:
    """One lot for each lot number. A lot goes if one of its rows was unfinished."""
    (number,) = lots.roles.labels["lot"]
    spoilt = np.setdiff1d(lots.records.labels(number).codes[lots.unfinished], [NO_LABEL])
    lots.leave_out(np.isin(lots.codes(number), spoilt), "lot with an open or incomplete row")
    whole = Groups(lots.codes(number))
    if not whole.repeat:
        return
    hint: Hint = "parts" if lots.varying("part") else None
    for step in lots.varying("step"):
        operations = Groups(whole.index, lots.codes(step))
        if len(operations.first) > len(whole.first):  # the step differs within a lot
            if operations.repeat:  # each operation is booked in parts
                _combine(lots, operations, "parts")
            short = _stop_short(Groups(lots.codes(number)), lots.codes(step))
            lots.leave_out(short, "lot that stops short of the usual last operation")
            hint = "series"
            break
    _combine(lots, Groups(lots.codes(number)), hint)


def _stop_short(groups: Groups, steps: Ints) -> Mask:
    """The rows of the few lots that have only the first of the usual operations."""
    usual = np.bincount(groups.sizes).argmax()
    route = steps[groups.index == (groups.sizes == usual).argmax()]
    place = np.argsort(np.argsort(groups.index, kind="stable"), kind="stable")
    place -= (np.cumsum(groups.sizes) - groups.sizes)[groups.index]
    on_route = groups.sum(steps == route[np.minimum(place, usual - 1)]) == groups.sizes
    short = on_route & (groups.sizes < usual)
    return np.asarray(short[groups.index] & mostly(~short))


def _combine(lots: Lots, groups: Groups, hint: Hint) -> None:
    """Make one row of each group, in the place of its first."""
    if lots.released is None or lots.good is None or len(lots.roles.measures) == 1:
        lots.yields, lots.released, lots.good = _of_rates(lots, groups, hint), None, None
    else:
        released, good = _of_quantities(lots, lots.released, lots.good, groups, hint)
        lots.yields, lots.released, lots.good = good / released, released, good
    lots.rows = lots.rows[groups.first]
    lots.keep(np.argsort(lots.rows))


def _of_rates(lots: Lots, groups: Groups, hint: Hint) -> Floats:
    if hint == "parts":
        weights = np.ones(len(lots.rows)) if lots.released is None else lots.released
        return groups.sum(weights * lots.yields) / groups.sum(weights)
    if hint is None:
        lots.warn(
            "The yields of a lot's rows were multiplied, as operations in series. If they are "
            "parts of the lot, head the column that tells them apart 'Sublot'."
        )
    return groups.reduce(np.multiply, lots.yields)


def _of_quantities(
    lots: Lots, released: Floats, good: Floats, groups: Groups, hint: Hint
) -> tuple[Floats, Floats]:
    """Each group's quantity released, and its good quantity."""
    measures, series = lots.roles.measures, hint == "series"
    size, last = groups.reduce(np.maximum, released), groups.reduce(np.minimum, good)
    if groups.are_chained(released, good):
        return size, last
    # An order's quantity may stand on each of its rows, but a number tested is the row's own.
    kind = measures["released"][0].proposal if "released" in measures else "tested"
    restated = groups.restate(released) and (series or kind not in ("tested", "total"))
    if restated and "good" not in measures:
        if not series and kind not in ("ordered", "planned"):
            lots.warn(
                "A lot's rows have the same quantity released, so it was counted once, and their "
                "scrap added. If each row has its own input, head that column 'Tested'."
            )
        return size, np.maximum(size - groups.sum(released - good), 0)
    if restated and not series and groups.are_parts(released, good):
        return size, groups.sum(good)
    if restated and hint != "parts" and groups.dwindle(good, 1 if series else 2 * EVIDENCE):
        return size, last
    if series:
        lots.warn(
            "An operation's input is not the output of the one before, so a lot's yield was taken "
            "as the product of its operations' yields."
        )
        return size, size * groups.reduce(np.multiply, good / released)
    if hint is None:
        lots.warn(
            "The quantities of a lot's rows were added, as parts of it. If they are in series, "
            "head the column that tells them apart 'Operation'."
        )
    return groups.sum(released), groups.sum(good)
