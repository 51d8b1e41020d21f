"""One product's schedule, down a column or along a row. It must not turn out to be several."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...quoting import listed, quoted
from .. import names
from ..cells import at, filled, number
from ..layout import Layout, NotFoundError, by_name, by_shape, called, top_rows
from ..rows import EMPTY_CELL, EMPTY_ROW, Body, read_body
from ..sheets import choose_sheet
from ..table import Cell, Row, Table, label
from .columns import OF_A_HISTORY, YEAR, demand_columns, find_orders, is_product, is_wide
from .periods import read_calendar
from .plant import read_plant
from .products import NAMELESS, group_rows
from .quantities import Schedule, check_periods, quantities, read_typed
from .sequence import find_periods, hidden_rows, in_order, several_products

OWN_FILE = "Save the one that is meant in a file of its own."
_DATE = re.compile(r"\d+[-./]\d+[-./]\d|\d{4}-")
_TYPED_LIST = re.compile(r"\d{1,3},\d{3}|[\d.]+( +[\d.]+){2,}")


def read_single(
    tables: Sequence[Table], choices: Sequence[tuple[str, str]], decimal: str | None
) -> Schedule:
    """The only schedule, or that of the product which a pair of column and value chooses."""
    rows = list(islice((row for table in tables for row in table.rows if filled(row)), 2))
    if len(rows) == 1:  # a list as it would be typed
        line = ", ".join(str(cell) for cell in rows[0] if cell != "")
        if line.startswith("[") or (decimal is None and _TYPED_LIST.fullmatch(line)):
            return read_typed(line)
    for column, value in sorted(choices, key=lambda choice: not is_product(choice[0])):
        if chosen := _chosen(tables, column, value, decimal):
            return chosen
    layout = choose_sheet(tables, _find, None, OWN_FILE)
    if len(layout.columns) == 1:
        return _read_column(layout, decimal)
    if len(products := _products(layout)) > 1:
        raise several_products(layout.names[0])
    return replace(_of(products[0], read_plant(layout, decimal)), stock=None)


def _find(table: Table) -> Layout:
    """A plant's layout if it has several products or a row for its only one, or else a column."""
    with suppress(NotFoundError):
        layout = find_orders(table, None)
        products = _products(layout)
        several = len(products) > 1 and not _is_one_code_a_period(layout)
        distinct = len(set(layout.names)) == len(layout.names)  # not so if Q1 comes round again
        one_row = len(products) == 1 and is_wide(layout) and distinct
        # Rows such as "Demand" and "Receipts" are no products.
        if (several or one_row) and not any(names.named(name, names.DEMAND) for name in products):
            return layout
    return _find_column(table)


def _is_one_code_a_period(layout: Layout) -> bool:
    """A mere "code" that changes with every period is that of an order, not of a product."""
    if names.words(layout.names[0]) != ["code"] or is_wide(layout):
        return False
    groups = group_rows(layout)
    rows = [layout.table.rows[i - 1] for own in groups.values() for i in own]
    periods = find_periods(layout.headings, rows, layout.columns)
    return periods is not None and len(set(periods.labels)) == len(rows) == len(groups)


def _chosen(
    tables: Sequence[Table], column: str, value: str, decimal: str | None
) -> Schedule | None:
    try:
        layout = choose_sheet(tables, lambda table: find_orders(table, column), None, OWN_FILE)
        products = _products(layout)
    except ValueError:
        return None
    found = [name for name in products if name == value]
    found = found or [name for name in products if name.casefold() == value.casefold()]
    if not called(layout.names[:1], column) or not (found or is_product(column)):
        return None
    if len(found) != 1:
        raise ValueError(f"there is no demand for {quoted(value)}, only for {listed(products)}.")
    return _of(found[0], read_plant(layout, decimal)) if len(products) > 1 else None


def _products(layout: Layout) -> list[str]:
    return [name for name in group_rows(layout) if name != NAMELESS]


def _of(product: str, schedules: dict[str, Schedule | ValueError]) -> Schedule:
    if isinstance(schedule := schedules[product], ValueError):
        raise schedule
    return schedule


def _read_column(layout: Layout, decimal: str | None) -> Schedule:
    """The demand by period, and any doubts about how it was read."""
    body, table = read_body(layout, "demand"), layout.table
    if not body.rows:
        raise ValueError("there is no demand in the file.")
    check_periods(len(body.rows))
    if gaps := [row for row in body.skipped.get(EMPTY_CELL, []) if row < body.rows[-1]]:
        raise ValueError(f"row {gaps[0]} has no demand. Write 0, or delete the row.")
    rows, doubts = in_order(layout, body.rows)
    entries = [(row, at(table.rows[row - 1], layout.columns[0])) for row in rows]
    notes = (*body.warnings, *_left_out(layout, body), *doubts, *hidden_rows(table, rows))
    return Schedule(tuple(quantities(entries, "demand", decimal, table)), notes)


def _left_out(layout: Layout, body: Body) -> Iterator[str]:
    """A row left out moves all the demand below it to another period."""
    bare = all(filled(layout.table.rows[row - 1]) == 1 for row in body.rows)
    for reason, rows in body.skipped.items():
        if reason == EMPTY_ROW and bare:
            rows = [row for row in rows if layout.header + 1 < row < body.rows[-1]]
        elif reason != EMPTY_CELL and not reason.startswith("total"):
            continue
        if rows:
            more = f", and so were {len(rows) - 1:,} more" if rows[1:] else ""
            yield f"Row {rows[0]} was left out{more}: {reason}."


def _match(row: Row, numeric: set[int]) -> list[int]:
    return demand_columns(tuple(cell if c in numeric else "" for c, cell in enumerate(row)))


def _find_column(table: Table) -> Layout:
    """The column of demand. A schedule along a row is turned into one."""
    if layout := by_name(table, _match):
        return layout
    layout = by_shape(table)
    head = top_rows(table)
    numeric = [row for _, row, numbers in head if numbers]
    labelled = [row for row in numeric if names.named(row[0], names.DEMAND)]
    lone = len(numeric) == 1 and names.PERIOD.isdisjoint(names.words(at(layout.headings, 0))[-1:])
    # In a lone row, a damaged cell counts as a period, so that it is refused and not passed over.
    damaged = lone and not layout.headings and any(map(_is_damaged, numeric[0]))
    if (len(layout.columns) > 1 or damaged) and (len(labelled) == 1 or lone):
        _, first, has_numbers = head[0]
        # by_shape takes a header of dates for damaged numbers.
        dated = not has_numbers and len(read_calendar(map(label, first)).places) > 1
        return _across(table, (labelled or numeric)[0], layout.headings or (first if dated else ()))
    other = OF_A_HISTORY | names.PERIOD | {"lot", "batch", "stock", "inventory"}
    heading = dict(zip(layout.columns, map(names.words, layout.names), strict=True))
    columns = [c for c in layout.columns if other.isdisjoint(heading[c])]
    if len(columns) != 1:
        for cell in layout.headings:
            if str(cell).lower() == "demand":
                raise NotFoundError(f"there are no numbers under {quoted(cell)}.")
        has = f" among {listed(layout.headings)}" if filled(layout.headings) else ""
        raise NotFoundError(
            f"cannot tell which column of numbers is the demand{has}. Head it 'demand', "
            "or give --by if the file has several products."
        )
    return Layout(table, layout.header, (columns[0],))


def _is_damaged(cell: Cell) -> bool:
    return number(cell) is None and names.is_failed_number(cell) and not _DATE.match(str(cell))


def _across(table: Table, row: Row, headings: Row) -> Layout:
    start = 0 if number(row[0]) or (not headings and _is_damaged(row[0])) else 1
    end = max(c for c, cell in enumerate(row) if cell != "") + 1
    periods = [c for c in range(start, end) if not _is_item(at(headings, c))]
    if not periods:
        raise NotFoundError(f"there is no demand among {listed(headings)}. Head it 'demand'.")
    turned = [(_period(at(headings, c), c), row[c]) for c in periods]
    return Layout(replace(table, rows=list(turned), hidden=frozenset()), -1, (1,))


def _is_item(heading: Cell) -> bool:
    """Whether a heading is that of a part number, a stock, a price or the year: no period."""
    said = names.words(heading)
    return bool(said) and ((names.LOT | YEAR).issuperset(said) or not names.ITEM.isdisjoint(said))


def _period(heading: Cell, column: int) -> Cell:
    """A label that is text, so that a bare number is still known for a period."""
    text = label(heading) or str(column)
    return f"period {text}" if text.isdecimal() else text
