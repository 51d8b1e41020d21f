"""Tell the rows of data from the rest, and keep the reason for each row left out."""

from dataclasses import dataclass, field

from . import names, totals
from .cells import Number, at, filled, number, quoted
from .layout import Layout
from .table import RECALCULATE, UNCALCULATED, Cell, Row

EMPTY_CELL, EMPTY_ROW, SUMMARY = "empty cell", "empty row", "total or summary"


@dataclass
class Body:
    """The data under a header. Rows are numbered from 1, as in a spreadsheet."""

    rows: list[int] = field(default_factory=list)
    numbers: list[list[Number]] = field(default_factory=list)  # by row, then by column
    skipped: dict[str, list[int]] = field(default_factory=dict)
    units: list[Cell] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def skip(self, row: int, reason: str) -> None:
        self.skipped.setdefault(reason, []).append(row)


def read_body(layout: Layout, what: str) -> Body:
    """The numbers in the layout's columns. `what` names them in errors."""
    table, headings, body = layout.table, layout.headings, Body(warnings=[*layout.table.warnings])
    used = [i for i, row in enumerate(table.rows, 1) if filled(row)]
    labelled = totals.labelled(table.rows, [i for i in used if i > layout.header + 1])
    # Under a title or no header at all, no width is known.
    width = len(headings) if table.delimiter and all(layout.names) else None
    for index, row in enumerate(table.rows[: used[-1]], 1):
        cells = [at(row, column) for column in layout.columns]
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
                raise ValueError(f"row {index}: the {what} {quoted(cell)} is negative.")
            body.rows.append(index)
            body.numbers.append(numbers)
        else:
            body.skip(index, _why_not_data(index, cells, layout, body, what))
    _drop_totals(layout, body)
    return body


def _is_comment(row: Row) -> bool:
    first = row[0]
    return isinstance(first, str) and first[:2] == "# " and first[2:3].isalpha()


def _is_trailing_note(extra: Row, named: Row) -> bool:
    """Whether cells past the header are only words. A split number leaves digits at the seam."""
    digits = [str(cell).rstrip("% ").isdecimal() for cell in (*named[1:], *extra)]
    return not any(digits) and not any(map(number, extra))


def _why_not_data(index: int, cells: list[Cell], layout: Layout, body: Body, what: str) -> str:
    text = [cell for cell in cells if cell != "" and number(cell) is None]
    if not text:
        return EMPTY_CELL
    if UNCALCULATED in text:
        raise ValueError(f"row {index}: the {what} is a {UNCALCULATED}. {RECALCULATE}")
    if [names.words(cell) for cell in cells] == list(map(names.words, layout.names)) and all(
        layout.names
    ):
        return "repeated header"
    row = layout.table.rows[index - 1]
    if not body.rows and (names.is_units_row(row) or all(map(names.is_unit, text))):
        body.units += text
        return "units"
    if not body.rows and all(len(str(c)) > 2 and not str(c).strip("-=:") for c in text):
        return "rule under the header"
    if body.rows and _is_footer(index, body.rows[-1], text[0], layout):
        return "footer"
    way_out = "Correct it" + (", or empty the cell to skip the lot." if what != "demand" else ".")
    raise ValueError(f"row {index}: the {what} {quoted(text[0])} is not a number. {way_out}")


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
            body.warnings.append(
                f"Row {body.rows[-1]} could be a total or an average. "
                "It was used as data: delete it if it is not."
            )
        if verdict != "total":
            return
        body.numbers.pop()
        body.skip(body.rows.pop(), "total or average of the rows above")
