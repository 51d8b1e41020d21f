"""A table: what every kind of file, and a data frame, is turned into."""

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from string import ascii_uppercase

from ..quoting import quoted

# Text is stripped, and an empty cell is "". A date is ISO text, such as 2024-05-08 or
# 2024-05-08 14:30:00, and a number shown as percent is text such as 87.5%.
Cell = str | float
Row = tuple[Cell, ...]

MAX_ROWS = 500_000
# Stands in a formula's cell. Being no number, it is refused wherever a number is needed.
UNCALCULATED = "formula with no saved value"
RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it and save it."
_EXACT_INTEGERS = 2**53


@dataclass(frozen=True)
class Table:
    """A text file, a sheet or a data frame. `rows[i]` is what a spreadsheet calls row i + 1."""

    rows: list[Row]
    sheet: str | None = None
    delimiter: str | None = None
    hidden: frozenset[int] = frozenset()  # the numbers of rows that are hidden or filtered out
    warnings: tuple[str, ...] = ()  # doubts about the cells' values
    encoding: str | None = None  # the code page of a text that is not Unicode
    refusal: str | None = None  # why a sheet was too large to be read
    origins: Sequence[tuple[str, int]] = ()  # of a stack's rows: the sheet or file, and row there

    def origin(self, row: int) -> tuple[str, int]:
        """Where a row stands in the user's files. The first part is "" unless there are several."""
        return self.origins[row - 1] if self.origins else ("", int(row))

    def place(self, row: int) -> str:
        """The same for a message."""
        part, number = self.origin(row)
        return f"row {number} of {quoted(part, 120)}" if part else f"row {number}"


def cell_from(value: object) -> Cell:
    """The cell for a Python value. None, NaN and pandas' missing values leave it empty."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return "" if math.isnan(value) else float(value)
    if hasattr(value, "as_py"):  # a scalar of pyarrow
        return cell_from(value.as_py())
    if isinstance(value, Integral) and abs(int(value)) > _EXACT_INTEGERS:
        return str(value)  # a long part number keeps its last digits
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return cell_from(float(value))
    text = str(value).strip()
    if value is None or text in ("<NA>", "NaT"):
        return ""
    return text.removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else text


def letter(column: int) -> str:
    """A spreadsheet's name for a column that is counted from 0: A, B, ... Z, AA."""
    before, last = divmod(column, len(ascii_uppercase))
    return (letter(before - 1) if before else "") + ascii_uppercase[last]


def column_of(name: object) -> int | None:
    """The column that a spreadsheet calls by these letters, if they are such."""
    if not re.fullmatch("[A-Za-z]{1,3}", text := str(name)):
        return None
    places = [ascii_uppercase.index(each) + 1 for each in reversed(text.upper())]
    return sum(place * len(ascii_uppercase) ** power for power, place in enumerate(places)) - 1


def label(cell: Cell) -> str:
    """A cell as the name of a product or a lot: the number 7 is "7", and the text 007 stays."""
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    if cell.startswith('="') and cell.endswith('"'):  # how a CSV file keeps 007 a text in Excel
        cell = cell[2:-1]
    return unicodedata.normalize("NFC", cell.strip("\0"))
