"""Apply --demand-column and --date-order to a table, so that its readers have nothing to guess."""

import re
from dataclasses import replace

import numpy as np

from ...quoting import quoted
from ..cells import at
from ..dates import as_iso, read_dates
from ..layout import HEAD, called, top_rows
from ..options import Name
from ..table import Cell, Table, column_of, label
from .columns import demand_columns
from .periods import read_calendar

_DAY_IN_DOUBT = re.compile(r"\d\d?([-./])\d\d?\1\d{1,4}")


def with_demand_column(tables: list[Table], name: Name) -> list[Table]:
    """The tables that have this column, with it headed "demand" and its rivals emptied."""
    found = [(table, place) for table in tables if (place := _heading(table, name))]
    if not found and (column := column_of(name)) is not None:
        found = [(table, place) for table in tables if (place := _above_numbers(table, column))]
    if not found:
        raise ValueError(f"there is no column {quoted(name)} with numbers. Check --demand-column.")
    return [_renamed(table, *place) for table, place in found]


def _heading(table: Table, name: Name) -> tuple[int, int] | None:
    """The row and column of the first cell with this name that has numbers below it."""
    head = top_rows(table)
    for place, (index, row, _) in enumerate(head[:HEAD]):
        columns = [c for c in called(row, name) if any(c in n for _, _, n in head[place + 1 :])]
        if len(columns) > 1:
            raise ValueError(f"several columns are headed {quoted(name)}. Give the letter instead.")
        if columns:
            return index, columns[0]
    return None


def _above_numbers(table: Table, column: int) -> tuple[int, int] | None:
    """The last row with a text above this column's first number, or −1; and the column."""
    header = -1
    for index, _, numbers in top_rows(table):
        if column in numbers:
            return header, column
        header = header if numbers else index
    return None


def _renamed(table: Table, header: int, column: int) -> Table:
    if header < 0:
        return replace(table, rows=[(at(row, column),) for row in table.rows])
    headings = table.rows[header]
    rivals = {c for c, cell in enumerate(headings) if demand_columns((cell,))}
    rivals |= {c for c, cell in enumerate(headings) if read_calendar([label(cell)]).places}
    rivals.discard(column)
    rows = [tuple("" if c in rivals else cell for c, cell in enumerate(row)) for row in table.rows]
    width = max(len(headings), column + 1)
    rows[header] = tuple("demand" if c == column else at(rows[header], c) for c in range(width))
    return replace(table, rows=[() if i < header else row for i, row in enumerate(rows)])


def with_date_order(table: Table, order: str) -> Table:
    """The table with dates such as 01/02/25 written in full, if they all fit this order."""
    cells = list({c for row in table.rows for c in row if _DAY_IN_DOUBT.fullmatch(str(c))})
    (days,) = read_dates(cells, order)
    if not np.isfinite(days).all():
        return table
    written: dict[Cell, Cell] = dict(zip(cells, map(as_iso, days), strict=True))
    return replace(table, rows=[tuple(written.get(c, c) for c in row) for row in table.rows])
