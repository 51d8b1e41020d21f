"""Tell the rows of data from the rest, and keep the reason for each row left out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..quoting import quoted
from . import names, totals
from .cells import Number, at, filled, number
from .layout import Layout
from .table import RECALCULATE, UNCALCULATED, Cell, Row

EMPTY_CELL, EMPTY_ROW, SUMMARY = "empty cell", "empty row", "total or summary"
MISSING = "missing value"
BLANK = ("", "-")  # how a column of scrap may write 0
_NOT_AVAILABLE = frozenset({"na", "n/a", "n.a.", "null", "k.a.", "n/d", "n.d.", "s/o"})


@dataclass
class Body:
    """The data under a header. Rows are numbered from 1, as in a spreadsheet."""

    rows: list[int] = field(default_factory=list)
    numbers: list[list[Number]] = field(default_factory=list)  # by row, then by column
    skipped: dict[str, list[int]] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)  # what is wrong with a row
    doubts: dict[int, str] = field(default_factory=dict)  # about a row that was kept
    warnings: list[str] = field(default_factory=list)

    def skip(self, row: int, reason: str) -> None:
        self.skipped.setdefault(reason, []).append(row)


def read_body(layout: Layout, what: str) -> Body:
    """The numbers in the layout's columns. `what` names them in errors."""
    body = scan_body(layout, what)
    for index in body.skipped.get(MISSING, ()):
        cells = [at(layout.table.rows[index - 1], column) for column in layout.columns]
        body.faults[index] = _fault(index, cells, what)
    if body.faults:
        raise ValueError(body.faults[min(body.faults)])
    body.warnings += body.doubts.values()
    return body


def scan_body(layout: Layout, what: str, zero_if_blank: Sequence[int] = ()) -> Body:
    """The same, but NA is skipped and a faulty row only noted, for the caller may not need it."""
    table, headings, body = layout.table, layout.headings, Body(warnings=[*layout.table.warnings])
    used = [i for i, row in enumerate(table.rows, 1) if filled(row)]
    labelled = totals.labelled(table.rows, [i for i in used if i > layout.header + 1])
    # Under a title or no header at all, no width is known.
    width = len(headings) if table.delimiter and all(layout.names) else None
    for index, row in enumerate(table.rows[: used[-1]], 1):
        cells = [at(row, column) for column in layout.columns]
        for place in zero_if_blank:
            cells[place] = 0.0 if cells[place] in BLANK else cells[place]
        if index == layout.header + 1:
            continue
        if not filled(row):
            body.skip(index, EMPTY_ROW)
        elif index <= layout.header:
            body.skip(index, "above the header")
        elif index in labelled:
            body.skip(index, SUMMARY)
        elif _is_comment(row):
            body.skip(index, "comment")
        elif width and filled(row[width:]) and not _is_trailing_note(row[width:], row[:width]):
            raise ValueError(
                f"row {index} has {len(row)} cells but the header has {width}. Name every column, "
                f"and put quotation marks round cells that contain {quoted(table.delimiter)}."
            )
        elif len(numbers := [n for n in map(number, cells) if n]) == len(cells):
            if any(n.point < 0 or n.comma < 0 for n in numbers):
                cell = next(c for c, n in zip(cells, numbers, strict=True) if n[0] < 0 or n[1] < 0)
                body.faults[index] = f"row {index}: the {what} {quoted(cell)} is negative."
            else:
                body.rows.append(index)
                body.numbers.append(numbers)
        elif reason := _why_not_data(index, cells, layout, body):
            body.skip(index, reason)
        else:
            body.faults[index] = _fault(index, cells, what)
    _drop_totals(layout, body)
    return body


def _is_comment(row: Row) -> bool:
    first = row[0]
    return isinstance(first, str) and first[:2] == "# " and first[2:3].isalpha()


def _is_trailing_note(extra: Row, named: Row) -> bool:
    """Whether cells past the header are only words. A split number leaves digits at the seam."""
    digits = [str(cell).rstrip("% ").isdecimal() for cell in (*named[1:], *extra)]
    return not any(digits) and not any(map(number, extra))


def _why_not_data(index: int, cells: list[Cell], layout: Layout, body: Body) -> str | None:
    text = [cell for cell in cells if cell != "" and number(cell) is None]
    if not text:
        return EMPTY_CELL
    if UNCALCULATED in text:
        return None
    if all(str(cell).lower() in _NOT_AVAILABLE for cell in text):
        return MISSING
    if [names.words(cell) for cell in cells] == list(map(names.words, layout.names)) and all(
        layout.names
    ):
        return "repeated header"
    row = layout.table.rows[index - 1]
    if not body.rows and (names.is_units_row(row) or all(map(names.is_unit, text))):
        return "units"
    if not body.rows and all(len(str(c)) > 2 and not str(c).strip("-=:") for c in text):
        return "rule under the header"
    if body.rows and _is_footer(index, body.rows[-1], text[0], layout):
        return "footer"
    return None


def _fault(index: int, cells: list[Cell], what: str) -> str:
    if UNCALCULATED in cells:
        return f"row {index}: the {what} is a {UNCALCULATED}. {RECALCULATE}"
    text = next(cell for cell in cells if cell != "" and number(cell) is None)
    way_out = "Correct it" + (", or empty the cell to skip the lot." if what != "demand" else ".")
    return f"row {index}: the {what} {quoted(text)} is not a number. {way_out}"


def _is_footer(index: int, last_data: int, text: Cell, layout: Layout) -> bool:
    """Whether a remark stands below all the data, with an empty row between."""
    rows = layout.table.rows
    if index - last_data > 20 or len(names.words(text)) < 2 or names.is_failed_number(text):
        return False
    more = any(number(at(row, column)) for row in rows[index:] for column in layout.columns)
    return not more and not all(map(filled, rows[last_data:index]))


def _drop_totals(layout: Layout, body: Body) -> None:
    if found := totals.subtotals(layout, body.rows, body.numbers):
        body.skipped.setdefault(SUMMARY, []).extend(sorted(found))
        body.numbers = [n for i, n in zip(body.rows, body.numbers, strict=True) if i not in found]
        body.rows = [i for i in body.rows if i not in found]
    for _ in range(2):  # a sum and an average may both be there
        verdict = totals.unlabelled(layout, body.rows, body.numbers)
        if verdict == "doubtful":
            body.doubts[body.rows[-1]] = (
                f"Row {body.rows[-1]} could be a total or an average. "
                "It was used as data: delete it if it is not."
            )
        if verdict != "total":
            return
        body.numbers.pop()
        body.skip(body.rows.pop(), "total or average of the rows above")
