"""One product's schedule. It must not turn out to be several.

`read_single` tries these shapes in turn:

1. One line that is a list, as it would be typed.
2. A plant's table, from which --where picks a product.
3. A plant's table that has only one product.
4. A column of demand, known by its name or as the only numbers that could be it.
5. A row of demand, which `across` turns into a column.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...quoting import listed, quoted
from .. import names
from ..cells import at, filled
from ..layout import NAME_DEMAND, Layout, NotFoundError, by_name, by_shape, called
from ..rows import EMPTY_CELL, EMPTY_ROW, Body, read_body
from ..sheets import choose_sheet
from ..table import Row, Table
from .across import across
from .columns import OF_A_HISTORY, demand_columns, find_orders, is_product, is_wide
from .plant import read_plant
from .products import NAMELESS, group_rows
from .quantities import Schedule, check_periods, quantities, read_typed
from .sequence import find_periods, hidden_rows, in_order, several_products

_TYPED_LIST = re.compile(r"\d{1,3},\d{3}|[\d.]+( +[\d.]+){2,}")
_NO_DEMAND = OF_A_HISTORY | names.PERIOD | {"lot", "batch", "stock", "inventory"}


def read_single(
    tables: Sequence[Table], choices: Sequence[tuple[str, str]], decimal: str | None
) -> Schedule:
    """The only schedule, or that of the product which a pair of column and value chooses."""
    if line := _typed_line(tables, decimal):
        return read_typed(line)

    products_first = sorted(choices, key=lambda choice: not is_product(choice[0]))
    for column, value in products_first:
        if chosen := _chosen(tables, column, value, decimal):
            return chosen

    layout = choose_sheet(tables, _find_layout, None, one_sheet)
    if len(layout.columns) == 1:
        return _read_column(layout, decimal)
    product, *others = _products(layout)
    if others:
        raise several_products(layout.names[0])
    return replace(_schedule_of(product, layout, decimal), stock=None)


def one_sheet(_: Sequence[str]) -> str:
    """The way out if several sheets could be meant."""
    return "Name a heading that only one has with --demand-column, or save it in a file of its own."


def _typed_line(tables: Sequence[Table], decimal: str | None) -> str | None:
    """The file's only line, if it must be read as typed: [100, 120], 100 120 90 or 1,200."""
    rows = list(islice((row for table in tables for row in table.rows if filled(row)), 2))
    if len(rows) != 1:
        return None
    line = ", ".join(str(cell) for cell in rows[0] if cell != "")
    is_list = line.startswith("[") or (decimal is None and _TYPED_LIST.fullmatch(line))
    return line if is_list else None


def _chosen(
    tables: Sequence[Table], column: str, value: str, decimal: str | None
) -> Schedule | None:
    """The schedule that --where picks, or None if that condition is only about the history."""
    try:
        layout = choose_sheet(tables, lambda table: find_orders(table, column), None, one_sheet)
        products = _products(layout)
    except ValueError:
        return None
    exact = [name for name in products if name == value]
    found = exact or [name for name in products if name.casefold() == value.casefold()]
    if not called(layout.names[:1], column) or not (found or is_product(column)):
        return None
    if len(found) != 1:
        raise ValueError(f"there is no demand for {quoted(value)}, only for {listed(products)}.")
    return _schedule_of(found[0], layout, decimal) if len(products) > 1 else None


def _products(layout: Layout) -> list[str]:
    return [name for name in group_rows(layout) if name != NAMELESS]


def _schedule_of(product: str, layout: Layout, decimal: str | None) -> Schedule:
    schedule = read_plant(layout, decimal)[product]
    if isinstance(schedule, ValueError):
        raise schedule
    return schedule


def _find_layout(table: Table) -> Layout:
    """A plant's layout, or else one column of demand."""
    with suppress(NotFoundError):
        layout = find_orders(table, None)
        if _is_of_a_plant(layout):
            return layout
    if named := by_name(table, _named_as_demand):
        return named
    numbers = by_shape(table)
    return across(numbers) or _only_candidate(numbers)


def _is_of_a_plant(layout: Layout) -> bool:
    """Whether the table has several products, or one in a row of its own."""
    products = _products(layout)
    if any(names.named(name, names.DEMAND) for name in products):
        return False  # Rows such as "Demand" and "Receipts" are no products.
    if len(products) > 1:
        return not _is_one_code_a_period(layout)
    distinct = len(set(layout.names)) == len(layout.names)  # not so if Q1 comes round again
    return len(products) == 1 and is_wide(layout) and distinct


def _is_one_code_a_period(layout: Layout) -> bool:
    """A mere "code" that changes with every period is that of an order, not of a product."""
    if names.words(layout.names[0]) != ["code"] or is_wide(layout):
        return False
    groups = group_rows(layout)
    rows = [layout.table.rows[i - 1] for own in groups.values() for i in own]
    periods = find_periods(layout.headings, rows, layout.columns)
    return periods is not None and len(set(periods.labels)) == len(rows) == len(groups)


def _named_as_demand(row: Row, numeric: set[int]) -> list[int]:
    return demand_columns(tuple(cell if c in numeric else "" for c, cell in enumerate(row)))


def _only_candidate(numbers: Layout) -> Layout:
    """The one column of numbers whose heading does not say that it is something else."""
    headings = numbers.headings
    columns = [c for c in numbers.columns if _NO_DEMAND.isdisjoint(names.words(at(headings, c)))]
    if len(columns) == 1:
        return replace(numbers, columns=(columns[0],))
    for cell in headings:
        if str(cell).lower() == "demand":
            raise NotFoundError(f"there are no numbers under {quoted(cell)}.")
    among = f" among {listed(headings)}" if filled(headings) else ""
    raise NotFoundError(
        f"cannot tell which column of numbers is the demand{among}. {NAME_DEMAND} If the file has "
        "several products, give --by."
    )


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
