"""Choose among the sheets of a workbook."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from ..quoting import listed, quoted
from .layout import Layout, NotFoundError, spelled, top_rows
from .table import Table


def choose_sheet(
    tables: Sequence[Table],
    find: Callable[[Table], Layout],
    sheet: str | float | None,
    way_out: Callable[[list[str]], str],
) -> Layout:
    """The layout in the sheet asked for, or in the only one where `find` succeeds."""
    every = [table.sheet for table in tables if table.sheet is not None]
    if sheet is not None:
        sheet = spelled(sheet, every)
        tables = [t for t in tables if t.sheet and t.sheet.casefold() == sheet.casefold()]
        if not tables:
            has = f"its sheets are {listed(every)}" if every else "leave out --sheet for this file"
            raise ValueError(f"there is no sheet {quoted(sheet)}; {has}.")
    if not tables:
        raise ValueError("the workbook has no visible sheet.")
    unread = [f"The sheet {quoted(t.sheet)} was not read: {t.refusal}" for t in tables if t.refusal]
    results: list[tuple[Table, Layout | ValueError]] = []
    for table in sorted(tables, key=lambda table: (not table.refusal, -len(table.rows))):
        try:
            if table.refusal:
                raise NotFoundError(table.refusal)
            results.append((table, find(replace(table, warnings=(*table.warnings, *unread)))))
        except ValueError as error:
            results.append((table, error))
    held = [pair for pair in results if not isinstance(pair[1], NotFoundError)]
    if len(held) > 1:  # a lone number on a cover sheet is no rival
        held = [p for p in held if sum(bool(n) for _, _, n in top_rows(p[0])) > 1] or held
    if len(held) > 1:
        rivals = [name for name in every if any(table.sheet == name for table, _ in held)]
        raise ValueError(f"more than one sheet could be meant: {listed(rivals)}. {way_out(rivals)}")
    table, result = (held or results)[0]
    if isinstance(result, ValueError):
        raise type(result)(f"{in_sheet(table)}{result}")
    return result


def in_sheet(table: Table) -> str:
    """The start of a refusal that concerns this table."""
    return "" if table.sheet is None else f"sheet {quoted(table.sheet)}: "


def matching(tables: Sequence[Table], pattern: str | float) -> list[Table]:
    """The sheets whose names fit a pattern, in which * is any text and ? any one character."""
    text = spelled(pattern, [table.sheet or "" for table in tables]).casefold().replace("[", "[[]")
    return [table for table in tables if table.sheet and fnmatchcase(table.sheet.casefold(), text)]


def patterns_for(names: Sequence[str], every: Sequence[Table]) -> list[str]:
    """Patterns that match just these sheets: one, if they start or end alike."""
    first, *_, last = re.split(r"\b", names[0])[1:-1] * 2 or [""] * 2
    for pattern in (f"* {last}", f"{first}*", "*"):
        if [table.sheet for table in matching(every, pattern)] == list(names):
            return [pattern]
    return list(names)
