"""Cells, and the numbers written in them under either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..quoting import quoted
from .table import Cell, Row

Floats = NDArray[np.float64]
MARKS = ("point", "comma")


class Number(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma; NaN if it cannot be."""

    point: float
    comma: float
    percent: bool = False


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    # The second form is the Indian 12,34,567.
    whole = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    ungrouped = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|{ungrouped})")


_POINT, _COMMA = _pattern(".", ","), _pattern(",", ".")
_PLAIN = re.compile(r"\d{1,20}|0\.\d+|\d{1,20}\.(?:\d\d?|\d{4,})")
_FROM_POINT, _FROM_COMMA = str.maketrans("", "", ", '"), str.maketrans(",", ".", ". '")
_TYPOGRAPHY = str.maketrans("−’٪٫", "-'%.", "\u200b\u200e\u200f\ufeff")


@lru_cache(maxsize=16_384)  # most columns repeat few values, which then share their memory
def number(cell: Cell) -> Number | None:
    """The finite number in a cell, or None."""
    if not isinstance(cell, str):
        return Number(cell, cell) if math.isfinite(cell) else None
    if _PLAIN.fullmatch(cell):  # nearly every cell, so worth a short cut
        value = float(cell)
        return Number(value, math.nan if "." in cell else value)
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_TYPOGRAPHY)
    text = cell.strip("'=\" ")  # '87.5 and ="87.5" are how spreadsheets keep a number as text
    percent = text.endswith("%") or text.startswith("%")
    if percent:
        text = text.strip("% ")
    point = float(text.translate(_FROM_POINT)) if _POINT.fullmatch(text) else math.nan
    comma = float(text.translate(_FROM_COMMA)) if _COMMA.fullmatch(text) else math.nan
    return Number(point, comma, percent) if math.isfinite(point) or math.isfinite(comma) else None


def either(numbers: Sequence[Number]) -> tuple[Floats, Floats]:
    """The values with each doubtful cell, such as 1,234, read with a decimal point and comma."""
    point = np.array([n.point for n in numbers])
    comma = np.array([n.comma for n in numbers])
    return np.where(np.isnan(point), comma, point), np.where(np.isnan(comma), point, comma)


def decimal_mark(numbers: Sequence[Number]) -> str | None:
    """The mark that the cells which can be read only one way agree on, if there is one."""
    point = any(math.isnan(n.comma) for n in numbers)
    comma = any(math.isnan(n.point) for n in numbers)
    return None if point == comma else "point" if point else "comma"


def decimals(values: Floats) -> int:
    """How many decimal places some numbers are written with, up to 9."""
    return next((d for d in range(9) if np.allclose(values.round(d), values, 1e-13, 0)), 9)


def choose_mark(
    known: str | None,
    differ: NDArray[np.bool_],
    cell_at: Callable[[int], tuple[str, Cell]],
    plausible: Sequence[str] = MARKS,
) -> str:
    """The decimal mark for some cells, where 1,234 may be a thousand times 1.234.

    A `known` mark, from --decimal or from other cells, decides. Without one, the first `plausible`
    mark will do if it is the only one, or if the results do not `differ` between the marks.
    """
    if known:
        return known
    if differ.any() and len(plausible) != 1:
        place, cell = cell_at(int(differ.argmax()))
        raise ValueError(
            f"{place}: {quoted(cell)} may have a decimal mark or a thousands separator. "
            "Name the decimal mark with --decimal point or --decimal comma."
        )
    return plausible[0]


def at(row: Row, column: int) -> Cell:
    """The cell in a column, which a short row leaves empty."""
    return row[column] if column < len(row) else ""


def filled(row: Row) -> int:
    """How many cells of a row are not empty."""
    return len(row) - row.count("")
