"""Split a table whose columns are separated by spaces.

A space may also lie within a name or a number, and nothing marks an empty cell. So the header
and all rows of data must have equally many cells.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from ...quoting import quoted
from .. import names
from ..cells import number
from ..table import Row, Table

Splitter = Callable[[str], list[str]]
_SAMPLE = 300
_WIDE_GAP = re.compile(r"\s{2,}|\t")
# A text in quotation marks, or a word. A time stays with its date, and a unit with its number.
_CELL = re.compile(r'"[^"]*"(?!\S)|\S+(?: \d\d?:\d\d\S*| %(?!\S)| [(\[][^\s()\[\]]*[)\]](?!\S))?')
_DELIMITING_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
_FIRST_COLUMN = names.PERIOD | names.LOT | names.ITEM | names.RELEASED | names.GOOD


class _Shape(NamedTuple):
    """What the top of a text looks like under one way of splitting its lines."""

    split: Splitter
    width: int
    header: str
    headings: list[str]
    data: list[str]  # the lines of that width with a number in them


def _aligned(line: str) -> list[str]:
    return [cell.strip('"') for cell in _WIDE_GAP.split(line)]


def _words(line: str) -> list[str]:
    return [cell.strip('"') for cell in _CELL.findall(line)]


def _has_number(cells: Sequence[str]) -> bool:
    return any(map(number, cells))


def _is_remark(line: str) -> bool:
    return line.startswith("# ") or not line.strip("-=_ ")


def split_spaces(text: str) -> Table | None:
    """The table, or None if the text is not of this kind."""
    top = (line.strip() for line in text[:500_000].splitlines())
    lines = list(islice((line for line in top if not _is_remark(line)), _SAMPLE))
    shapes = [shape for split in (_aligned, _words) if (shape := _shape(lines, split))]
    if not shapes:
        return None
    # Wide gaps come first, as names may hold single spaces; but only if they split the header too.
    shape = next((shape for shape in shapes if len(shape.headings) == shape.width), shapes[-1])
    return Table(_rows(text, shape), delimiter=" ") if _is_spaced(lines, shape) else None


def _shape(lines: Sequence[str], split: Splitter) -> _Shape | None:
    """The usual width of a row with numbers, if it is over one cell, and the line above them."""
    widths = {i: len(cells) for i, line in enumerate(lines) if _has_number(cells := split(line))}
    if len(lines) < 2 or not widths:
        return None
    counts = Counter(reversed(widths.values()))  # a tie goes to the later rows, past any title
    width = counts.most_common(1)[0][0]
    data = [lines[i] for i in widths if widths[i] == width]
    above = list(lines[: lines.index(data[0])])
    if len(above) > 1 and names.is_units_row(tuple(split(above[-1]))):
        above.pop()
    header = above[-1] if above else ""
    headings = split(header) if header else []
    if len(headings) == width - 1 and header and _counts([split(line)[0] for line in data]):
        headings.insert(0, "")  # R and pandas number the rows, under no heading
    return _Shape(split, width, header, headings, data) if width > 1 else None


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(i) for i in range(first, first + len(cells))] for first in (0, 1))


def _is_spaced(lines: Sequence[str], shape: _Shape) -> bool:
    """Whether the spaces separate cells, rather than the words or the thousands within one."""
    data, rows = shape.data, list(map(shape.split, shape.data))
    firsts = [row[0] for row in rows]
    headed = len(shape.headings) == shape.width and "," not in shape.header
    if any("," in line for line in data):  # "Week 1,100" is two cells of a CSV file
        varies = len(set(firsts)) > 1
        if not (headed and varies) or any(map(_DELIMITING_COMMA.search, data)):
            return False
    if len(shape.headings) == 1 or all(len(row) == 2 and names.is_unit(row[1]) for row in rows):
        return False
    if not all(map(number, data)):
        return headed or len(data) > 1
    # Every row could be one number, as 1 200 is.
    if any(number(line) and len(shape.split(line)) == 1 for line in lines):
        return False
    if headed and not _FIRST_COLUMN.isdisjoint(names.words(shape.headings[0])):
        return True
    if len(data) > 2 and _counts(firsts):
        raise ValueError(
            f"{quoted(data[0])} may be two cells, or one number with a thousands separator. "
            "Separate the cells by commas, or remove the spaces."
        )
    return False


def _rows(text: str, shape: _Shape) -> list[Row]:
    rows: list[Row] = []
    started = False
    for index, line in enumerate(map(str.strip, re.split(r"\r\n?|\n", text)), 1):
        cells = shape.headings if line == shape.header else shape.split(line)
        started = started or line == (shape.header or shape.data[0])
        misfit = len(cells) != shape.width
        if _is_remark(line):
            cells = [line] if line.startswith("#") else []
        elif not started or (misfit and line != shape.header and _is_aside(cells, rows)):
            cells = [line]
        elif misfit:
            raise ValueError(
                f"row {index} has {len(cells)} cells between its spaces, but most rows have "
                f"{shape.width}. Write NA in empty cells and put quotation marks round names with "
                "spaces, or save the file as CSV."
            )
        rows.append(tuple(cells))
    return rows


def _is_aside(cells: list[str], above: list[Row]) -> bool:
    """Whether a line of another width is no data: a total, units, or words after an empty line."""
    footer = above[-1:] == [()] and len(cells) > 1 and not _has_number(cells[:2])
    return footer or names.is_total(cells[0]) or names.is_units_row(tuple(cells))
