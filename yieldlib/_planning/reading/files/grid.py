"""Collect a workbook's cells into tables, within the size limits."""

from collections.abc import Iterable

from ..table import MAX_ROWS, RECALCULATE, UNCALCULATED, Cell, Table

MAX_CELLS = 20_000_000


class UnsupportedError(ValueError):
    """A workbook that is not damaged, but cannot be read."""


def too_large(limit: str) -> UnsupportedError:
    return UnsupportedError(
        f"the workbook is over the limit of {limit}. Copy the data to a new one."
    )


class Grid:
    """One sheet as it is read. Rows and columns count from 0."""

    def __init__(self, name: str, earlier: Iterable[Table]) -> None:
        self.name = name
        self.rows: list[list[Cell]] = []
        self.width = 0
        self._hidden: list[slice] = []
        self._room = MAX_CELLS - sum(len(t.rows) * len(t.rows[0]) for t in earlier if t.rows)
        self._placeholders: list[tuple[int, int]] = []
        self._calculated: set[int] = set()  # columns in which some formula has a result

    def put(self, row: int, column: int, cell: Cell) -> None:
        """Set a cell. The sheet ends at the last one that is not empty."""
        if cell == "":
            return
        if row < 0 or column < 0:
            raise IndexError(row, column)
        if row >= len(self.rows) or column >= self.width:
            self.reach(row + 1, column + 1)
        cells = self.rows[row]
        if column >= len(cells):
            cells += [""] * (column + 1 - len(cells))
        cells[column] = cell

    def get(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    def repeat(self, row: int, count: int) -> None:
        """Make a row, unless it is empty, the first of so many equal ones."""
        if count > 1 and row < len(self.rows):
            self.reach(row + count, 0)
            self.rows[row:] = [self.rows[row]] * count

    def reach(self, height: int, width: int) -> None:
        """Grow. A sheet is a full rectangle, so one stray cell far away could fill the memory."""
        height, self.width = max(height, len(self.rows)), max(width, self.width)
        if height > MAX_ROWS:
            raise too_large(f"{MAX_ROWS:,} rows")
        if height * self.width > self._room:
            raise too_large(f"{MAX_CELLS:,} cells")
        while len(self.rows) < height:
            self.rows.append([])

    def hide(self, row: int, count: int = 1) -> None:
        self._hidden.append(slice(row, row + count))

    def put_formula(self, row: int, column: int, result: Cell, *, placeholder: bool) -> None:
        """Set a formula's result. A placeholder is what programs that cannot calculate store."""
        self.put(row, column, result)
        if placeholder:
            self._placeholders.append((row, column))
        else:
            self._calculated.add(column)

    def table(self) -> Table:
        """The sheet. A placeholder counts as a result only where its column has real ones."""
        trusted = []
        for row, column in self._placeholders:
            if column not in self._calculated:
                self.put(row, column, UNCALCULATED)
            elif self.get(row, column) != "":
                trusted.append(row + 1)
        warnings = [
            f"The formula in row {row} was read as 0, but may never have been calculated. "
            + RECALCULATE
            for row in trusted[:1]
        ]
        empty = ("",) * self.width
        rows = [(*cells, *empty[len(cells) :]) if cells else empty for cells in self.rows]
        numbers = range(1, len(rows) + 1)
        hidden = frozenset(row for span in self._hidden for row in numbers[span])
        return Table(rows, self.name, hidden=hidden, warnings=tuple(warnings))
