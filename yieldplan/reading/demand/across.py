"""A schedule that runs along a row, under its periods."""

import re
from dataclasses import replace

from ...quoting import listed
from .. import names
from ..cells import at, number
from ..layout import NAME_DEMAND, Layout, NotFoundError, top_rows
from ..table import Cell, Row, Table, label
from .columns import YEAR
from .periods import read_calendar

_DATE = re.compile(r"\d+[-./]\d+[-./]\d|\d{4}-")


def across(numbers: Layout) -> Layout | None:
    """The row labelled as demand, or the only row of numbers, turned into a column."""
    head, headings = top_rows(numbers.table), numbers.headings
    rows = [row for _, row, has_numbers in head if has_numbers]
    labelled = [row for row in rows if names.named(row[0], names.DEMAND)]
    # Under "Week", a single row is one period with its demand.
    lone = len(rows) == 1 and names.PERIOD.isdisjoint(names.words(at(headings, 0))[-1:])
    # In a lone row, a damaged cell counts as a period, so that it is refused and not passed over.
    damaged = lone and not headings and any(map(_is_damaged, rows[0]))
    several_periods = len(numbers.columns) > 1 or damaged
    if not (several_periods and (len(labelled) == 1 or lone)):
        return None

    _, first, has_numbers = head[0]
    if not headings and not has_numbers and len(read_calendar(map(label, first)).places) > 1:
        headings = first  # They are dates, which were taken for damaged numbers.
    return _turned(numbers.table, (labelled or rows)[0], headings)


def _turned(table: Table, row: Row, headings: Row) -> Layout:
    has_label = not number(row[0]) and (bool(headings) or not _is_damaged(row[0]))
    end = max(c for c, cell in enumerate(row) if cell != "") + 1
    periods = [c for c in range(int(has_label), end) if not _is_item(at(headings, c))]
    if not periods:
        raise NotFoundError(f"there is no demand among {listed(headings)}. {NAME_DEMAND}")
    rows: list[Row] = [(_period(at(headings, c), c), row[c]) for c in periods]
    return Layout(replace(table, rows=rows, hidden=frozenset()), -1, (1,))


def _is_damaged(cell: Cell) -> bool:
    return number(cell) is None and names.is_failed_number(cell) and not _DATE.match(str(cell))


def _is_item(heading: Cell) -> bool:
    """Whether a heading is that of a part number, a stock, a price or the year: no period."""
    said = names.words(heading)
    return bool(said) and ((names.LOT | YEAR).issuperset(said) or not names.ITEM.isdisjoint(said))


def _period(heading: Cell, column: int) -> Cell:
    """A label that is text, so that a bare number is still known for a period."""
    text = label(heading) or str(column)
    return f"period {text}" if text.isdecimal() else text
