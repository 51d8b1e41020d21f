"""Tell the rows of data from the rest, and keep the reason for each row left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..quoting import quoted
from . import names, totals
from .cells import Number, at, filled, number
from .layout import Layout
from .table import RECALCULATE, UNCALCULATED, Cell, Row, Table

EMPTY_CELL, EMPTY_ROW, SUMMARY = "empty cell", "empty row", "total or summary"
MISSING = "missing value"
MAY_BE_TOTAL = "could be a total or an average. It was used as data."
BLANK = ("", "-")  # how a column of scrap may write 0
_NOT_AVAILABLE = names.VOCABULARY["spellings"]["not_available"].split()
_SCREENFUL = 20  # bad cells in one refusal


@dataclass
class Body:
    """The data under a header. Rows are numbered from 1, as in a spreadsheet."""

    rows: list[int] = field(default_factory=list)
    numbers: list[list[Number]] = field(default_factory=list)  # by row, then by column
    skipped: dict[str, list[int]] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)  # what is wrong with a row
    doubts: list[int] = field(default_factory=list)  # rows that were kept, but may be totals
    warnings: list[str] = field(default_factory=list)

    def skip(self, row: int, reason: str) -> None:
        self.skipped.setdefault(reason, []).append(row)


def read_body(layout: Layout, what: str) -> Body:
    """The numbers in the layout's columns. `what` names them in errors."""
    body = scan_body(layout, what)
    for index in body.skipped.get(MISSING, ()):
        cells = [at(layout.table.rows[index - 1], column) for column in layout.columns]
        body.faults[index] = _fault(cells, what)
    if body.faults:
        way_out = "Correct that, or name another column with --demand-column."
        raise ValueError(list_faults(layout.table, body.faults, way_out))
    body.warnings += [f"Row {row} {MAY_BE_TOTAL} Delete it if it is not." for row in body.doubts]
    return body


def list_faults(table: Table, faults: Mapping[int, str], way_out: str) -> str:
    """What is wrong with some rows, up to a screenful."""
    lines = [f"{table.place(row)}: {faults[row]}" for row in sorted(faults)[:_SCREENFUL]]
    if len(faults) == 1:
        return f"{lines[0]} {way_out}"
    more = [f"and {len(faults) - len(lines):,} more."] if len(faults) > len(lines) else []
    return "\n  ".join([f"{len(faults):,} rows have a bad cell.", *lines, *more]) + f"\n{way_out}"


def scan_body(
    layout: Layout, what: str, zero_if_blank: Sequence[int] = (), *, skip_bad: bool = False
) -> Body:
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
            misfit = f"has {len(row)} cells but the header has {width}."
            if not skip_bad:  # No cell of the row can be trusted, even to tell if it is needed.
                raise ValueError(
                    f"row {index} {misfit} A cell may contain {quoted(table.delimiter)} with no "
                    "quotation marks round it. Leave such rows out with --skip-bad, or name the "
                    "right header with --header-row."
                )
            body.faults[index] = f"it {misfit}"
        elif len(numbers := [n for n in map(number, cells) if n]) == len(cells):
            if any(n.point < 0 or n.comma < 0 for n in numbers):
                cell = next(c for c, n in zip(cells, numbers, strict=True) if n[0] < 0 or n[1] < 0)
                body.faults[index] = f"the {what} {quoted(cell)} is negative."
            else:
                body.rows.append(index)
                body.numbers.append(numbers)
        elif reason := _why_not_data(index, cells, layout, body):
            body.skip(index, reason)
        else:
            body.faults[index] = _fault(cells, what)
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


def _fault(cells: list[Cell], what: str) -> str:
    if UNCALCULATED in cells:
        return f"the {what} is a {UNCALCULATED}. {RECALCULATE}"
    text = next(cell for cell in cells if cell != "" and number(cell) is None)
    return f"the {what} {quoted(text)} is not a number."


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
            body.doubts.append(body.rows[-1])
        if verdict != "total":
            return
        body.numbers.pop()
        body.skip(body.rows.pop(), "total or average of the rows above")
