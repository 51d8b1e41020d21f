"""The top of a table as the user knows it from a spreadsheet, with the role of each column."""

import re
from contextlib import suppress
from typing import NamedTuple

from ..quoting import quoted
from .cells import at
from .layout import top_rows
from .lots.records import Records
from .lots.sources import Source
from .options import Reading
from .roles.columns import by_column
from .roles.header import find_header
from .sheets import matching
from .table import Table, label, letter

_FIRST_ROWS, _DATA_ROWS = 2, 5  # rows shown from the top, and from below the header
_MOST_TABLES, _MOST_COLUMNS, _LONGEST_CELL = 3, 104, 24


class Preview(NamedTuple):
    """A table of texts. Its first column holds the row numbers."""

    title: str
    header: list[str]
    rows: list[list[str]]


def previews(sources: list[Source], records: Records | None, options: Reading) -> list[Preview]:
    """The parts that were read or, if the roles are not known, the sheets that could be meant."""
    if records:
        kinds: dict[object, Records] = {}  # Parts of a stack that are read alike show once.
        for part in records.parts:
            kinds.setdefault((*part.roles.layout.headings, *_roles(part).items()), part)
        return [
            _preview(part.file, part.table, part.roles.layout.header, _roles(part))
            for part in list(kinds.values())[:_MOST_TABLES]
        ]
    found = []
    for source in sources:
        wanted = options.patterns or [options.sheet or "*"]
        tables = [table for pattern in wanted for table in matching(source.tables, pattern)]
        for table in sorted(tables or source.tables, key=lambda t: -len(t.rows))[:_MOST_TABLES]:
            header = -1
            with suppress(ValueError):
                header = find_header(table, options)[0].header
            found.append(_preview(source.path, table, header, {}))
    return [preview for preview in found if preview.rows][:_MOST_TABLES]


def _roles(part: Records) -> dict[int, str]:
    roles = part.roles
    found = {}
    for name in part.options.filters:
        with suppress(ValueError):  # The reading says what is wrong with the name.
            found[roles.named(name).index] = "filter"
    for assigned in roles.labels, roles.sizes, roles.measures:
        found |= {column.index: role for role, column in by_column(assigned)}
    return found


def _preview(file: str, table: Table, header: int, roles: dict[int, str]) -> Preview:
    top = [index for index, _, _ in top_rows(table)[:_FIRST_ROWS]]
    start = max(header, 0)
    below = [start + index for index, _, _ in top_rows(Table(table.rows[start:]))[: _DATA_ROWS + 1]]
    shown = sorted({*top, *below})
    width = min(max((len(table.rows[index]) for index in shown), default=0), _MOST_COLUMNS)
    columns = [
        c for c in range(width) if c in roles or any(at(table.rows[i], c) != "" for i in shown)
    ]
    rows = [["Role", *(roles.get(column, "") for column in columns)]] if roles else []
    for index in shown:
        cells = (label(at(table.rows[index], column)) for column in columns)
        rows.append(
            [str(index + 1), *(quoted(_short(cell), _LONGEST_CELL)[1:-1] for cell in cells)]
        )
    names = [quoted(file, 120)] * bool(file) + [f"sheet {quoted(table.sheet)}"] * bool(table.sheet)
    return Preview(f"Top of {', '.join(names) or 'the table'}", ["", *map(letter, columns)], rows)


def _short(cell: str) -> str:
    """A computed rate has more digits than anyone needs."""
    return re.sub(r"^(\d+\.\d{4})\d{4,}(%?)$", r"\1...\2", cell)
