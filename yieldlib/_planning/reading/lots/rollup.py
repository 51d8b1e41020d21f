"""Make one lot of the rows that share a lot number: operations in series, or parts of it."""

from typing import Literal

import numpy as np

from ..cells import Floats
from ..roles.columns import mostly
from .groups import EVIDENCE, Groups
from .records import NO_LABEL, Ints, Log, Lots, Mask, Records

# What a column of operations or of parts says about a lot's rows. The quantities come first.
Hint = Literal["series", "parts", None]


def roll_up(records: Records, lots: Lots, unfinished: Ints, log: Log) -> Lots:
    """One lot for each lot number. A lot goes if one of its rows is among the `unfinished`."""
    numbers = records.labels(records.roles.labels["lot"][0]).codes
    spoilt = np.isin(numbers[lots.rows], np.setdiff1d(numbers[unfinished], [NO_LABEL]))
    log.skip(lots.rows[spoilt], "lot with an open or incomplete row")
    lots = lots.take(~spoilt)
    if not len(lots.rows) or not (groups := Groups(numbers[lots.rows])).repeat:
        return lots
    for column in records.varying("step", lots.rows):
        steps = records.labels(column).codes
        operations = Groups(groups.index, steps[lots.rows])
        if len(operations.first) == len(groups.first):
            continue  # it differs only between lots
        if operations.repeat:  # each operation is booked in parts
            lots = _combined(records, lots, operations, "parts", log)
        short = _stop_short(Groups(numbers[lots.rows]), steps[lots.rows])
        log.skip(lots.rows[short], "lot that stops short of the usual last operation")
        lots = lots.take(~short)
        return _combined(records, lots, Groups(numbers[lots.rows]), "series", log)
    hint: Hint = "parts" if records.varying("part", lots.rows) else None
    return _combined(records, lots, groups, hint, log)


def _stop_short(groups: Groups, steps: Ints) -> Mask:
    """The rows of the few lots that have only the first of the usual operations."""
    usual = np.bincount(groups.sizes).argmax()
    route = steps[groups.index == (groups.sizes == usual).argmax()]
    place = np.argsort(np.argsort(groups.index, kind="stable"), kind="stable")
    place -= (np.cumsum(groups.sizes) - groups.sizes)[groups.index]
    on_route = groups.sum(steps == route[np.minimum(place, usual - 1)]) == groups.sizes
    short = on_route & (groups.sizes < usual)
    return np.asarray(short[groups.index] & mostly(~short))


def _combined(records: Records, lots: Lots, groups: Groups, hint: Hint, log: Log) -> Lots:
    """Each group as one row, in the place of its first."""
    rows = lots.rows[groups.first]
    if lots.released is None or lots.good is None or len(records.roles.measures) == 1:
        combined = Lots(rows, _of_rates(lots, groups, hint, log))
    else:
        size, good = _of_quantities(records, lots.released, lots.good, groups, hint, log)
        combined = Lots(rows, good / size, size, good)
    return combined.take(np.argsort(rows))


def _of_rates(lots: Lots, groups: Groups, hint: Hint, log: Log) -> Floats:
    if hint == "parts":
        weights = np.ones(len(lots.rows)) if lots.released is None else lots.released
        return groups.sum(weights * lots.yields) / groups.sum(weights)
    if hint is None:
        log.warnings.append(
            "The yields of a lot's rows were multiplied, as operations in series. If they are "
            "parts of the lot, head the column that tells them apart 'Sublot'."
        )
    return groups.reduce(np.multiply, lots.yields)


def _of_quantities(
    records: Records, released: Floats, good: Floats, groups: Groups, hint: Hint, log: Log
) -> tuple[Floats, Floats]:
    """Each group's quantity released, and its good quantity."""
    measures, series = records.roles.measures, hint == "series"
    size, last = groups.reduce(np.maximum, released), groups.reduce(np.minimum, good)
    if groups.are_chained(released, good):
        return size, last
    # An order's quantity may stand on each of its rows, but a number tested is the row's own.
    kind = measures["released"][0].proposal if "released" in measures else "tested"
    restated = groups.restate(released) and (series or kind not in ("tested", "total"))
    if restated and "good" not in measures:
        if not series and kind not in ("ordered", "planned"):
            log.warnings.append(
                "A lot's rows have the same quantity released, so it was counted once, and their "
                "scrap added. If each row has its own input, head that column 'Tested'."
            )
        return size, np.maximum(size - groups.sum(released - good), 0)
    if restated and not series and groups.are_parts(released, good):
        return size, groups.sum(good)
    if restated and hint != "parts" and groups.dwindle(good, 1 if series else 2 * EVIDENCE):
        return size, last
    if series:
        log.warnings.append(
            "An operation's input is not the output of the one before, so a lot's yield was taken "
            "as the product of its operations' yields."
        )
        return size, size * groups.reduce(np.multiply, good / released)
    if hint is None:
        log.warnings.append(
            "The quantities of a lot's rows were added, as parts of it. If they are in series, "
            "head the column that tells them apart 'Operation'."
        )
    return groups.sum(released), groups.sum(good)
