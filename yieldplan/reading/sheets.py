"""Choose among the sheets of a workbook."""

from collections.abc import Callable, Sequence

from ..quoting import listed, quoted
from .layout import Layout, NotFoundError, spelled, top_rows
from .table import Table


def choose_sheet(
    tables: Sequence[Table],
    find: Callable[[Table], Layout],
    sheet: str | float | None,
    way_out: str,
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
    results: list[tuple[Table, Layout | ValueError]] = []
    for table in sorted(tables, key=lambda table: -len(table.rows)):
        try:
            results.append((table, find(table)))
        except ValueError as error:
            results.append((table, error))
    held = [pair for pair in results if not isinstance(pair[1], NotFoundError)]
    if len(held) > 1:  # a lone number on a cover sheet is no rival
        held = [p for p in held if sum(bool(n) for _, _, n in top_rows(p[0])) > 1] or held
    if len(held) > 1:
        rivals = listed([table.sheet for table, _ in held])
        raise ValueError(f"more than one sheet could be meant: {rivals}. {way_out}")
    result = (held or results)[0][1]
    if isinstance(result, ValueError):
        raise result
    return result
