"""Collect a workbook's cells into tables, within the size limits."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from ..cells import at
from ..table import MAX_ROWS, RECALCULATE, UNCALCULATED, Cell, Row, Table

MAX_CELLS = 20_000_000


class UnsupportedError(ValueError):
    """A workbook that is not damaged, but cannot be read."""


def too_large(limit: str, what: str = "workbook") -> UnsupportedError:
    return UnsupportedError(f"the {what} is over the limit of {limit}. Copy the data to a new one.")


class Grid:
    """One sheet as it is read. Rows and columns count from 0."""

    def __init__(self, name: str, earlier: Iterable[Table]) -> None:
        self.hidden: list[slice] = []  # of rows
        self._name = name
        self._refusal: str | None = None
        self._rows: list[Row] = []
        self._width = 0
        self._room = MAX_CELLS - sum(len(t.rows) * len(t.rows[0]) for t in earlier if t.rows)
        self._placeholders: list[tuple[int, int]] = []
        self._calculated: set[int] = set()  # columns in which some formula has a result

    def put(self, row: int, cells: Sequence[Cell], count: int = 1) -> None:
        """Set a row, or so many equal ones. The sheet ends at the last cell that is not empty."""
        width = len(cells)
        while width and cells[width - 1] == "":
            width -= 1
        if not width or self._refusal:
            return
        if row < 0:
            raise IndexError(row)
        # A sheet is a full rectangle, so one stray cell far away could fill the memory.
        self._width = max(width, self._width)
        if row + count > MAX_ROWS:
            self._refusal = str(too_large(f"{MAX_ROWS:,} rows", "sheet"))
        elif max(row + count, len(self._rows)) * self._width > self._room:
            self._refusal = str(too_large(f"{MAX_CELLS:,} cells", "sheet"))
        elif row < len(self._rows):  # a row may be written in pieces
            pairs = zip_longest(self._rows[row], cells[:width], fillvalue="")
            self._rows[row] = tuple(old if new == "" else new for old, new in pairs)
        else:
            self._rows += [()] * (row - len(self._rows))
            self._rows += [tuple(cells[:width])] * count

    def note_formula(self, row: int, column: int, *, placeholder: bool) -> None:
        """A placeholder is the 0 or the empty text that programs store if they cannot calculate."""
        if placeholder:
            self._placeholders.append((row, column))
        else:
            self._calculated.add(column)

    def table(self) -> Table:
        """The sheet. A placeholder counts as a result only where its column has real ones."""
        trusted, refused = [], dict[int, set[int]]()
        for row, column in self._placeholders:
            if column not in self._calculated:
                refused.setdefault(row, set()).add(column)
            elif row < len(self._rows) and at(self._rows[row], column) != "":
                trusted.append(row + 1)
        for row, columns in refused.items():
            self.put(row, [UNCALCULATED if c in columns else "" for c in range(max(columns) + 1)])
        if self._refusal:
            return Table([], self._name, refusal=self._refusal)
        warnings = tuple(
            f"The formula in row {row} was read as 0, but may never have been calculated. "
            + RECALCULATE
            for row in trusted[:1]
        )
        empty = ("",) * self._width
        rows = [cells + empty[len(cells) :] for cells in self._rows]
        numbers = range(1, len(rows) + 1)
        hidden = frozenset(row for span in self.hidden for row in numbers[span])
        return Table(rows, self._name, hidden=hidden, warnings=warnings)
