"""One product's schedule from tables, which must not turn out to hold several."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from .. import names
from ..cells import filled, listed, quoted
from ..layout import Layout, NotFoundError, called
from ..sheets import choose_sheet
from ..table import Table
from .columns import is_product
from .orders import find_orders, is_wide
from .plant import read_plant
from .products import group_rows
from .quantities import Schedule
from .schedule import find_schedule, read_schedule
from .sequence import several_products
from .typed import read_typed

OWN_FILE = "Save the one that is meant in a file of its own."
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
        return read_schedule(layout, decimal)
    if len(products := list(group_rows(layout).rows)) > 1:
        raise several_products(layout.names[0])
    return replace(_of(products[0], read_plant(layout, decimal)), stock=None)


def _find(table: Table) -> Layout:
    """A plant's layout if it has several products or a row for its only one, or else a column."""
    with suppress(NotFoundError):
        layout = find_orders(table, None)
        products = group_rows(layout).rows
        is_measure = (names.named(name, names.DEMAND) for name in products)
        if (len(products) > 1 or (products and is_wide(layout))) and not any(is_measure):
            return layout
    return find_schedule(table)


def _chosen(
    tables: Sequence[Table], column: str, value: str, decimal: str | None
) -> Schedule | None:
    try:
        layout = choose_sheet(tables, lambda table: find_orders(table, column), None, OWN_FILE)
    except ValueError:
        return None
    products = list(group_rows(layout).rows)
    found = [name for name in products if name == value]
    found = found or [name for name in products if name.casefold() == value.casefold()]
    if not called(layout.names[:1], column) or not (found or is_product(column)):
        return None
    if len(found) != 1:
        raise ValueError(f"there is no demand for {quoted(value)}, only for {listed(products)}.")
    return _of(found[0], read_plant(layout, decimal)) if len(products) > 1 else None


def _of(product: str, schedules: dict[str, Schedule | ValueError]) -> Schedule:
    if isinstance(schedule := schedules[product], ValueError):
        raise schedule
    return schedule
