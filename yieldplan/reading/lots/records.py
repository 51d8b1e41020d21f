"""The rows that may be lots, with their numbers, labels and dates in arrays by row number."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..cells import Floats, at, decimal_mark, number
from ..dates import date_readings
from ..options import Reading
from ..roles import Roles
from ..roles.columns import Column, amounts_in, by_column
from ..rows import BLANK, EMPTY_CELL, MISSING, scan_body
from ..table import Cell, label

Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
NO_LABEL = -1
_OFTEN = 0.1  # of the rows


@dataclass(frozen=True)
class Labels:
    """A column as groups of rows. `codes[row]` indexes `names`, or is NO_LABEL."""

    codes: Ints
    names: list[str]

    def name(self, row: int) -> str:
        return "" if self.codes[row] == NO_LABEL else self.names[self.codes[row]]


class Records:
    """A table is parsed once here, however many histories are taken from it."""

    def __init__(self, file: str, roles: Roles, options: Reading) -> None:
        self.file, self.roles, self.options = file, roles, options
        self.table, self.measured = roles.layout.table, by_column(roles.measures)
        lost = [p for p, (role, _) in enumerate(self.measured) if role == "scrap"]
        blank = [p for p in lost if self._writes_zero_as_blank(self.measured[p][1])]
        self.booked_apart = self._are_booked_apart()
        self.summed = self.booked_apart and options.lot is not None and "lot" in roles.labels
        if self.summed:
            blank = list(range(len(self.measured)))
        what = next(iter(roles.measures)) if len(roles.measures) == 1 else "quantity"
        body = scan_body(roles.layout, what, blank, skip_bad=options.skip_bad)
        self.faults, self.doubts = body.faults, body.doubts
        self.gaps = {row: why for why in (EMPTY_CELL, MISSING) for row in body.skipped.pop(why, [])}
        self.skipped, self.warnings = body.skipped, [*body.warnings, *roles.notes]
        self.rows: Ints = np.sort(np.array([*body.rows, *self.faults, *self.gaps], dtype=np.intp))
        # For each row and measured column: the value with a decimal point, with a comma, and % sign
        self.numbers = np.full((len(self.table.rows) + 1, len(self.measured), 3), np.nan)
        flat = np.fromiter(chain.from_iterable(chain.from_iterable(body.numbers)), float)
        self.numbers[body.rows] = flat.reshape(-1, len(self.measured), 3)
        values = self.numbers[..., :2]  # a cell with only one reading has it under either mark
        values[:] = np.where(np.isnan(values), values[..., ::-1], values)
        self.mark = decimal_mark([n for row in body.numbers for n in row])
        # A stack has parts, of which some rows were skipped before it was made.
        self.parts, self.sheet = [self], self.table.sheet
        self.before: dict[tuple[str, str], list[int]] = {}  # by reason and part
        self._labels: dict[int, Labels] = {}
        self._amounts: dict[int, Floats] = {}

    def _writes_zero_as_blank(self, column: Column) -> bool:
        rows = self.table.rows[self.roles.layout.header + 1 :]
        cells = {at(row, column.index) for row in rows}
        zero = any(n and 0 in (n.point, n.comma) for n in map(number, cells))
        return not zero and not cells.isdisjoint(BLANK)

    def _are_booked_apart(self) -> bool:
        """Whether many rows hold only the second quantity, such as a scrap that has its own row."""
        if len(self.roles.measures) == 1:
            return False
        first, *others = (np.array([cell != "" for cell in c.sample]) for _, c in self.measured)
        return bool(np.mean(~first & np.any(others, axis=0)) > _OFTEN and first.any())

    def refuse(self, row: int, fault: str) -> None:
        """Mark a row as bad."""
        self.faults[row], self.numbers[row] = fault, np.nan

    def has_numbers(self, rows: Ints) -> Mask:
        """Which of these rows have a number in every measured column."""
        return np.asarray(np.isfinite(self.numbers[rows, 0, 2]))

    def cell(self, row: int, column: Column) -> Cell:
        return at(self.table.rows[row - 1], column.index)

    def cells(self, column: Column) -> list[Cell]:
        """The column's cell in each of `rows`."""
        table, index = self.table.rows, column.index
        return [at(table[row - 1], index) for row in self.rows.tolist()]

    def by_row(self, values: Floats) -> Floats:
        """Values that go with `rows`, in an array by row number."""
        spread = np.full(len(self.table.rows) + 1, np.nan)
        spread[self.rows] = values
        return spread

    def labels(self, column: Column) -> Labels:
        """The column's groups, in order of appearance. Letter case does not count."""
        if column.index not in self._labels:
            seen: dict[Cell, int] = {}
            places = [seen.setdefault(cell, len(seen)) for cell in self.cells(column)]
            groups: dict[str, int] = {"": NO_LABEL}
            names, merged = list[str](), list[int]()
            for name in map(label, seen):
                merged.append(groups.setdefault(name.upper(), len(names)))
                if merged[-1] == len(names):
                    names.append(name)
            codes = np.full(len(self.table.rows) + 1, NO_LABEL, dtype=np.intp)
            written = np.array(merged, dtype=np.intp)[places]
            # A status or a remark belongs to its own row.
            own = column in self.roles.labels.get("status", ()) or column.tags & {
                "status",
                "outcome",
            }
            codes[self.rows] = written if own else _filled_down(written, len(names))
            self._labels[column.index] = Labels(codes, names)
        return self._labels[column.index]

    def amounts(self, column: Column) -> Floats:
        """A column of quantities that is not measured, by row number, with NaN for no number."""
        if column.index not in self._amounts:
            amounts = amounts_in(self.cells(column), self.options.decimal)
            self._amounts[column.index] = self.by_row(amounts)
        return self._amounts[column.index]

    @cached_property
    def medians_and_largest(self) -> list[tuple[float, float]]:
        """Of each measured column as a rate, in the whole table. A % sign counts as infinite."""
        point, comma, signed = self.numbers[self.rows[self.has_numbers(self.rows)]].T
        rates = np.where(signed, np.inf, np.fmin(point, comma))
        return [(float(np.median(column)), float(column.max())) for column in rates]

    @cached_property
    def dates(self) -> dict[str, Floats]:
        """The readings of the column of dates, by their order of day and month, and row number."""
        return {
            order: self.by_row(days)
            for column in self.roles.labels.get("date", ())
            for order, days in date_readings(self.cells(column), self.options.date_order).items()
        }


def _filled_down(codes: Ints, groups: int) -> Ints:
    """Merged cells and pivot tables write each label once, in the first row of its block."""
    written = codes != NO_LABEL
    if not (len(codes) and written[0] and 2 <= groups == written.sum() <= len(codes) / 2):
        return codes
    return np.asarray(codes[written][np.cumsum(written) - 1])
