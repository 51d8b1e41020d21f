"""Find rows that share a lot number, by its name or by the pattern of their quantities."""

import numpy as np

from ...quoting import quoted
from ..cells import Floats
from ..roles.columns import Column, mostly
from .history import Lots
from .records import NO_LABEL, Ints, Mask

EVIDENCE = 6  # pairs of rows, for a pattern to be no coincidence
_LEAK = 0.03  # of one operation's output, which may be missing from the next one's input
_OVERRUN = 1.15  # the parts of a lot add up to no more than this times its quantity
_SEARCHED = 3_000  # rows, in which to look for a pattern
_MOST_OF_IT = 0.6  # of an order, which its parts' good units come to


class Groups:
    """Rows that agree in all keys. One with no label in the first key is a group of its own.

    `index` has each row's group, and `first` and `sizes` each group's first row and size.
    """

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

    def are_chained(self, released: Floats, good: Floats, least: int = 1) -> bool:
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

    def dwindle(self, values: Floats, least: int) -> bool:
        """Whether the values hardly ever rise from row to row, in at least so many steps."""
        one, then = self.neighbours()
        return len(one) >= least and bool(np.mean(values[then] <= values[one]) >= 0.95)


def check_rows_are_lots(lots: Lots) -> None:
    """Stop if a lot number repeats, for then the rows are operations or parts."""
    products = [lots.codes(c) for c in lots.varying("product")[:1]]  # each may count from 1
    numbers = [c for c in lots.roles.labels.get("lot", ()) if len(lots.records.labels(c).names) > 1]
    repeated = [c for c in numbers if Groups(lots.codes(c), *products).repeat]
    unnamed = [c for c in lots.roles.unused if c.proposal in (None, "product")]
    steps = lots.varying("step")
    for column in repeated + unnamed:
        if _makes_a_pattern(lots, column):
            raise _repeats(lots, column, "")
    # Beside a batch number that never repeats, an order that does has several batches.
    if repeated and (steps or repeated == numbers):
        way_out = "" if steps else " If every row is a lot of its own, give --lot none."
        raise _repeats(lots, repeated[0], way_out)
    if not numbers and (steps or _hand_on(lots)):
        sign = (
            f"differ in {quoted(steps[0].name)}" if steps else "often take in the last one's output"
        )
        lots.warn(
            f"The rows {sign}, but each was taken as a whole lot. If they are operations in "
            "series, name the lot number with --lot."
        )


def _hand_on(lots: Lots) -> bool:
    """Whether many rows release just what the row before had left after its loss."""
    if lots.released is None or lots.good is None:
        return False
    passed = (lots.released[1:] == lots.good[:-1]) & (lots.good[:-1] < lots.released[:-1])
    # Small counts would often match by chance, but then they match any other row as well.
    by_chance = (lots.released[2:] == lots.good[:-2]).sum()
    return bool(passed.sum() >= max(EVIDENCE, len(passed) / 3, 3 * by_chance))


def _makes_a_pattern(lots: Lots, column: Column) -> bool:
    """Whether the rows with one value here are a chain of operations, or share out an order."""
    if lots.released is None or lots.good is None:
        return False
    released, good = lots.released[:_SEARCHED], lots.good[:_SEARCHED]
    cells = [str(lots.records.cell(row, column))[:100] for row in lots.rows[:_SEARCHED].tolist()]
    groups = Groups(np.unique(cells, return_inverse=True)[1])
    if 2 * (groups.sizes > 1).sum() < EVIDENCE:
        return False
    filled = mostly(groups.sum(good) > _MOST_OF_IT * released[groups.first])
    parts = filled and np.ptp(released) > 0 and groups.are_parts(released, good)
    return parts or groups.are_chained(released, good, EVIDENCE)


def _repeats(lots: Lots, column: Column, way_out: str) -> ValueError:
    one, then = (lots.rows[places[0]] for places in Groups(lots.codes(column)).neighbours())
    both = f"{lots.place(one)} and {lots.place(then)}"
    return ValueError(
        f"{both} are both {column.title} {quoted(lots.records.labels(column).name(one))}, so the "
        f"rows are not lots. Combine each lot's operations or parts with --lot {column.argument}."
        + way_out
    )
