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
_INCOMPLETE = "lot with an open or incomplete row"


def roll_up(lots: Lots) -> None:
    """One lot for each lot number. A lot goes if one of its rows was unfinished."""
    (number,) = lots.roles.labels["lot"]
    spoilt = np.setdiff1d(lots.records.labels(number).codes[lots.unfinished], [NO_LABEL])
    lots.leave_out(np.isin(lots.codes(number), spoilt), _INCOMPLETE)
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


def sum_bookings(lots: Lots) -> Floats:
    """Where each quantity has rows of its own, keep each lot's first row, and return its sums."""
    records, (number,) = lots.records, lots.roles.labels["lot"]
    for role, column in records.measured:
        if role != "scrap":
            groups = Groups(lots.codes(number))
            booked = np.array([records.cell(row, column) != "" for row in lots.rows.tolist()])
            lots.leave_out(groups.sum(booked)[groups.index] == 0, _INCOMPLETE)
    groups = Groups(lots.codes(number))
    sums = np.zeros((len(groups.first), *records.numbers.shape[1:]))
    np.add.at(sums, groups.index, records.numbers[lots.rows])
    lots.keep(np.sort(groups.first))
    return sums[np.argsort(groups.first)]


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
    restated = np.array_equal(lots.yields, lots.yields[groups.first][groups.index])
    if hint == "parts" or (hint is None and restated):
        weights = np.ones(len(lots.rows)) if lots.released is None else lots.released
        return groups.sum(weights * lots.yields) / groups.sum(weights)
    if hint is None:
        lots.warn(
            "The yields of a lot's rows were multiplied, as operations in series. If they are "
            "parts of the lot, name their quantities with --released and --good."
        )
    return groups.reduce(np.multiply, lots.yields)


def _of_quantities(
    lots: Lots, released: Floats, good: Floats, groups: Groups, hint: Hint
) -> tuple[Floats, Floats]:
    """Each group's quantity released, and its good quantity."""
    size = groups.reduce(np.maximum, released)
    if groups.are_chained(released, good):
        return size, groups.reduce(np.minimum, good)
    if (left := _of_restated(lots, released, good, groups, hint)) is not None:
        return size, left
    if hint == "series":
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


def _of_restated(
    lots: Lots, released: Floats, good: Floats, groups: Groups, hint: Hint
) -> Floats | None:
    """Each group's good quantity, if its rows all restate the order's quantity."""
    measures, series = lots.roles.measures, hint == "series"
    # A number tested is the row's own, and so is a sum of good and scrap.
    kind = measures["released"][0].proposal if "released" in measures else "tested"
    if not groups.restate(released) or (kind in ("tested", "total") and not series):
        return None
    scrap_only = "good" not in measures
    if scrap_only or (not series and groups.are_parts(released, good)):
        in_doubt = scrap_only or np.ptp(released) == 0  # equal parts look just the same
        if in_doubt and not series and kind not in ("ordered", "planned"):
            lots.warn(
                "A lot's rows have the same quantity released, so it was counted once. If each row "
                "has its own input, head that column 'Tested'."
            )
        if scrap_only:
            return np.maximum(groups.reduce(np.maximum, released) - groups.sum(released - good), 0)
        return groups.sum(good)
    least = 1 if series else 2 * EVIDENCE
    falls, rises = groups.dwindle(good, least), groups.dwindle(-good, least)
    if hint == "parts" or not (falls or rises):
        return None
    if not (falls or series):  # among operations, the last may be listed first
        raise ValueError(
            "the good quantity grows from row to row of a lot. If it is a running total, keep only "
            "each lot's last row. If the rows are operations, head the column that tells them "
            "apart 'Operation'."
        )
    return groups.reduce(np.minimum, good)
