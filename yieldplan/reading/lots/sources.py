"""From what the user gave as a history to its tables, and from those to records."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...quoting import listed, quoted
from ..files import is_frame, read_tables, table_from
from ..layout import top_rows
from ..options import Reading
from ..roles import find_roles
from ..sheets import in_sheet, matching
from ..table import Table
from .records import Records
from .stack import stack


class Source(NamedTuple):
    """A file with its sheets, or a table."""

    path: str  # "" for a table
    tables: list[Table]


def are_tables(history: object) -> bool:
    """Whether this is one or more files or tables, and not a sequence of yields."""
    given = history if isinstance(history, list | tuple) else [history]
    return bool(given) and all(map(_is_table, given))


def _is_table(item: object) -> bool:
    return isinstance(item, str | PathLike) or is_frame(item)


def load(history: object, options: Reading) -> list[Source]:
    """Open each file."""
    if not are_tables(history):
        raise ValueError(
            f"The history: give a file or a table with named columns, not {quoted(history)}."
        )
    sources: list[Source] = []
    for item in history if isinstance(history, list | tuple) else [history]:
        path = "" if is_frame(item) else str(item)
        with blamed_on([Source(path, [])]):
            if path and any(Path(path).resolve() == Path(s.path).resolve() for s in sources):
                raise ValueError("the file is given twice, which would count its lots twice.")
            tables = [table_from(item)] if is_frame(item) else _read(path, options)
        sources.append(Source(path, tables))
    return sources


def _read(path: str, options: Reading) -> list[Table]:
    return read_tables(Path(path), options.words, options.encoding)


@np.errstate(over="ignore")  # a part number such as 12E300 reads as a vast number
def records_of(sources: Sequence[Source], options: Reading) -> Records:
    """Tables -> roles, and the rows parsed. Several sheets or files are stacked."""
    with blamed_on(sources):
        for pattern in options.patterns:
            if not any(matching(source.tables, pattern) for source in sources):
                names = [table.sheet for s in sources for table in s.tables if table.sheet]
                has = f"the sheets are {listed(names)}" if names else "there are no sheets"
                raise ValueError(f"no sheet matches --sheets {quoted(pattern)}; {has}.")
    parts: dict[str, Records] = {}
    files = [Path(source.path).name for source in sources]
    for place, (source, file) in enumerate(zip(sources, files, strict=True), 1):
        prefix = (file if files.count(file) == 1 else source.path) or f"table {place}"
        with blamed_on([source]):
            for tables in _parts(source, options):
                part = Records(file, find_roles(tables, options), options)
                name = [prefix] * (len(sources) > 1) + [part.sheet or ""]
                parts[": ".join(filter(None, name))] = part
    with blamed_on(sources):
        if not parts:
            raise ValueError("the sheets that match --sheets hold no numbers.")
        if len(parts) == 1:
            return next(iter(parts.values()))
        return stack(parts, ", ".join(filter(None, files)))


def _parts(source: Source, options: Reading) -> list[list[Table]]:
    """For each part, the tables among which it is. A sheet with no number at all is none."""
    if not options.patterns or not any(table.sheet for table in source.tables):
        return [source.tables]
    chosen = {t.sheet for pattern in options.patterns for t in matching(source.tables, pattern)}
    return [
        [table]
        for table in source.tables
        if table.sheet in chosen and (table.refusal or any(n for _, _, n in top_rows(table)))
    ]


@contextmanager
def blamed_on(sources: Sequence[Source], table: Table | None = None) -> Iterator[None]:
    """Start every refusal with the name of the file, and that of the sheet."""
    try:
        yield
    except ValueError as error:
        one_file = len(sources) == 1 and sources[0].path
        name = quoted(sources[0].path, 120) if one_file else "The history"
        raise ValueError(f"{name}: {in_sheet(table) if table else ''}{error}") from None
