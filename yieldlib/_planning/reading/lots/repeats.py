"""Rows that share a lot number: operations in series, or parts of one quantity."""

import numpy as np

from ..cells import Floats, quoted
from ..roles.columns import Column, mostly
from .records import NO_LABEL, Ints, Log, Lots, Mask, Records

_LEAK = 0.03  # of one operation's output, which may be missing from the next one's input
_OVERRUN = 1.15  # the parts of a lot add up to no more than this times its quantity
_EVIDENCE = 6  # pairs of rows, for a pattern to be no coincidence
_SEARCHED = 3_000  # rows, in which to look for a pattern


class _Groups:
    """Lots in groups by some keys. A row with no label is a group of its own."""

    def __init__(self, key: Ints, *more: Ints) -> None:
        key = np.where(key == NO_LABEL, -1 - np.arange(len(key)), key)
        for other in more:
            key = key * (other.max() + 2) + other + 1
        _, self.first, self.index = np.unique(key, return_index=True, return_inverse=True)
        self.sizes = np.bincount(self.index)
        self.repeat = len(self.first) < len(key)

    def sum(self, values: Floats | Mask) -> Floats:
        return np.bincount(self.index, values).astype(float)

    def reduce(self, function: np.ufunc, values: Floats) -> Floats:
        order = np.argsort(self.index, kind="stable")
        return np.asarray(function.reduceat(values[order], np.cumsum(self.sizes) - self.sizes))

    def neighbours(self, *by: Floats) -> tuple[Ints, Ints]:
        """Each row and the next of its group, in the order of the last of `by`, or the file's."""
        order = np.lexsort((*by, self.index))
        same = self.index[order][1:] == self.index[order][:-1]
        return order[:-1][same], order[1:][same]

    def chained(self, released: Floats, good: Floats, least: int = 1) -> bool:
        """Whether each row takes in what the one before gave out."""
        one, then = self.neighbours(-good, -released)
        follows = (released[then] <= good[one]) & (released[then] >= (1 - _LEAK) * good[one])
        telling = good[one] < released[one]
        return telling.sum() >= least and mostly(follows[telling])

    def restate(self, released: Floats) -> bool:
        """Whether every row of a group has the same quantity released."""
        one, then = self.neighbours()
        return mostly(released[one] == released[then])

    def are_parts(self, released: Floats, good: Floats) -> bool:
        """Whether the rows restate one quantity, and their good units together come from it."""
        fits = self.sum(good) <= _OVERRUN * released[self.first]
        return self.restate(released) and mostly(fits[self.sizes > 1])

    def dwindle(self, good: Floats, least: int = 1) -> bool:
        """Whether the good quantity only falls from row to row, or only rises (newest first)."""
        one, then = self.neighbours()
        share = np.mean(good[then] <= good[one]), np.mean(good[then] >= good[one])
        return len(one) >= least and bool(max(share) >= 0.95)


def check_rows_are_lots(records: Records, lots: Lots, log: Log) -> None:
    """Stop if a lot number repeats, by its name or by the pattern of the quantities."""
    labels, rows = records.roles.labels, lots.rows
    products = [records.labels(column).codes[rows] for column in labels.get("product", ())[:1]]
    numbers = [c for c in labels.get("lot", ()) if len(records.labels(c).names) > 1]
    repeated = [c for c in numbers if _Groups(records.labels(c).codes[rows], *products).repeat]
    steps = _varying(records, "step", rows)
    column = _patterned(records, lots.take(np.arange(min(len(rows), _SEARCHED))), repeated)
    way_out = "" if column or steps else " If every row is a lot of its own, give --lot none."
    if column is None and repeated and (repeated == numbers or steps):
        column = repeated[0]
    if column is not None:
        groups = _Groups(records.labels(column).codes[rows], *products)
        one, then = (
            (rows[places[0]] for places in groups.neighbours()) if groups.repeat else rows[:2]
        )
        raise ValueError(
            f"rows {one} and {then} are both {quoted(column.name)} "
            f"{quoted(records.cell(one, column))}, so the rows are not lots. Combine each lot's "
            f"operations or parts with --lot {quoted(column.name)}.{way_out}"
        )
    if steps and not numbers:
        log.warnings.append(
            f"The rows differ in {quoted(steps[0].name)}, but each was taken as a whole lot. If "
            "they are operations in series, name the lot number with --lot."
        )


def _patterned(records: Records, lots: Lots, named: list[Column]) -> Column | None:
    if lots.released is None or lots.good is None:
        return None
    unnamed = [c for c in records.roles.columns if c.proposal in (None, "product")]
    for column in named + [c for c in unnamed if c.index not in records.roles.layout.columns]:
        groups = _Groups(
            np.unique([str(records.cell(r, column)) for r in lots.rows], False, True)[1]
        )
        shares = groups.sum(lots.good) / lots.released[groups.first]
        if (groups.sizes > 1).sum() < _EVIDENCE / 2 or np.median(groups.sizes) > 50:
            continue
        parts = groups.are_parts(lots.released, lots.good) and np.ptp(lots.released) > 0
        if groups.chained(lots.released, lots.good, _EVIDENCE) or (parts and mostly(shares > 0.6)):
            return column
    return None


def _varying(records: Records, role: str, rows: Ints) -> list[Column]:
    columns = records.roles.labels.get(role, ())
    return [column for column in columns if np.ptp(records.labels(column).codes[rows]) > 0]


def roll_up(records: Records, lots: Lots, unfinished: Ints, log: Log) -> Lots:
    """One lot for each lot number. A lot goes if one of its rows is among the `unfinished`."""
    numbers = records.labels(records.roles.labels["lot"][0]).codes
    spoilt = np.isin(numbers[lots.rows], np.setdiff1d(numbers[unfinished], [NO_LABEL]))
    log.skip(lots.rows[spoilt], "lot with an open or incomplete row")
    lots = lots.take(~spoilt)
    if not len(lots.rows) or not (groups := _Groups(numbers[lots.rows])).repeat:
        return lots
    steps = [records.labels(c).codes for c in _varying(records, "step", lots.rows)]
    steps = [s for s in steps if len(_Groups(groups.index, s[lots.rows]).first) > len(groups.first)]
    if not steps:
        return _combined(records, lots, groups, None, log)
    if (parts := _Groups(groups.index, steps[0][lots.rows])).repeat:
        lots = _combined(records, lots, parts, False, log)
        lots = lots.take(np.argsort(lots.rows))
    short = _lack_an_operation(_Groups(numbers[lots.rows]), steps[0][lots.rows])
    log.skip(lots.rows[short], "lot that stops short of the usual last operation")
    lots = lots.take(~short)
    return _combined(records, lots, _Groups(numbers[lots.rows]), True, log)


def _lack_an_operation(groups: _Groups, steps: Ints) -> Mask:
    """The rows of lots that have only the first few of the usual operations."""
    usual = np.bincount(groups.sizes).argmax()
    route = steps[groups.index == (groups.sizes == usual).argmax()]
    place = np.argsort(np.argsort(groups.index, kind="stable"), kind="stable")
    place -= (np.cumsum(groups.sizes) - groups.sizes)[groups.index]
    on_route = groups.sum(steps == route[np.minimum(place, usual - 1)]) == groups.sizes
    short = on_route & (groups.sizes < usual)
    return np.asarray(short[groups.index] & mostly(~short))


def _combined(records: Records, lots: Lots, groups: _Groups, series: bool | None, log: Log) -> Lots:
    """Each group as one row. `series` is None if no column tells operations from parts."""
    rows, released, good = lots.rows[groups.first], lots.released, lots.good
    if released is None or good is None or len(records.roles.measures) == 1:
        if series is None and not _varying(records, "part", lots.rows):
            series = True
            log.warnings.append(
                "The yields of a lot's rows were multiplied, as operations in series. If they "
                "are parts of the lot, head the column that tells them apart 'Sublot'."
            )
        if series:
            return Lots(rows, groups.reduce(np.multiply, lots.yields))
        weights = np.ones(len(lots.rows)) if released is None else released
        return Lots(rows, groups.sum(weights * lots.yields) / groups.sum(weights))
    size, measures = groups.reduce(np.maximum, released), records.roles.measures
    own = "released" not in measures or measures["released"][0].proposal == "tested"
    restated = groups.restate(released)
    if series is not False and groups.chained(released, good):
        made = groups.reduce(np.minimum, good)
    elif restated and "good" not in measures and (series or not own):
        made = np.maximum(size - groups.sum(released - good), 0)
    elif not series and not own and groups.are_parts(released, good):
        made = groups.sum(good)
    elif series is not False and restated and groups.dwindle(good, 1 if series else 2 * _EVIDENCE):
        made = groups.reduce(np.minimum, good)
    elif series:
        made = size * groups.reduce(np.multiply, lots.yields)
        log.warnings.append(
            "An operation's input is not the output of the one before, so a lot's yield was taken "
            "as the product of its operations' yields."
        )
    else:
        size, made = groups.sum(released), groups.sum(good)
        if series is None and not _varying(records, "part", lots.rows):
            log.warnings.append(
                "The quantities of a lot's rows were added, as parts of it. If they are in "
                "series, head the column that tells them apart 'Operation'."
            )
    return Lots(rows, made / size, size, made)
