"""Read demand and stock: typed, or from a file or a table, for one product or for a whole plant.

`columns` tells what the headings mean, `periods` places labels in time, and `quantities` reads the
numbers. On these rest a `single` product's schedule, whose rows are put in `sequence`, and those of
a `plant`, whose rows are grouped into `products`.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...quoting import quoted
from ..files import is_frame, read_tables, table_from
from ..options import Reading
from ..sheets import choose_sheet
from ..table import Table, cell_from, label
from .columns import find_orders, find_stock, product_columns
from .plant import read_plant
from .products import T, read_stocks
from .quantities import Schedule, read_typed, typed_stock
from .single import OWN_FILE, read_single

__all__ = [
    "Schedule",
    "is_source",
    "read_demand",
    "read_plant_demand",
    "read_stock",
]


def read_demand(demand: object, reading: Reading) -> Schedule:
    """One product's schedule. A condition --where NAME=VALUE can pick it from a plant's."""
    is_series = hasattr(demand, "keys") and not is_frame(demand)
    if is_series or not is_source(demand):
        return read_typed(demand)
    choices = [(str(c.name), c.value) for c in reading.conditions if c.sign == "="]
    with _tables(demand, [text for choice in choices for text in choice]) as tables:
        return _noted(read_single(tables, choices, reading.decimal))


def read_plant_demand(source: Any, reading: Reading) -> dict[str, Schedule | ValueError]:
    """Each product's schedule, or the reason why it has none, in the order of the source."""
    by = str(reading.by)
    if _is_by_product(source, by):
        return _each_item(source, read_typed)
    if not is_source(source):
        raise ValueError(
            f"with --by, --demand must be a file with a column of products, not {quoted(source)}."
        )
    with _tables(source, [by, *reading.products]) as tables:
        layout = choose_sheet(tables, lambda table: find_orders(table, by), None, OWN_FILE)
        schedules = read_plant(layout, reading.decimal)
    return {
        name: _noted(s) if isinstance(s, Schedule) else ValueError(f"Demand file: {s}")
        for name, s in schedules.items()
    }


def read_stock(source: Any, reading: Reading) -> dict[str, float | ValueError]:
    """Each product's stock, or what is wrong with it. The arguments are as for the demand."""
    by = str(reading.by)
    if _is_by_product(source, by):
        return _each_item(source, typed_stock)
    with _tables(source, [by, *reading.products]) as tables:
        layout = choose_sheet(tables, lambda table: find_stock(table, by), None, OWN_FILE)
        found = read_stocks(layout, reading.decimal)
    return {
        name: stock if isinstance(stock, float) else ValueError(f"Stock file: {stock}")
        for name, stock in found.items()
    }


def is_source(value: object) -> bool:
    """Whether this is a file, a table, a mapping or a Series, rather than typed numbers."""
    if isinstance(value, str):
        return not re.fullmatch(r"[-\d.,; ]*", value) and os.path.exists(value)
    return isinstance(value, os.PathLike) or is_frame(value) or hasattr(value, "keys")


def _each_item(source: Any, read: Callable[[object], T]) -> dict[str, T | ValueError]:
    results: dict[str, T | ValueError] = {}
    for name, value in source.items():
        try:
            results[label(cell_from(name))] = read(value)
        except ValueError as error:
            results[label(cell_from(name))] = error
    return results


def _is_by_product(source: Any, by: str) -> bool:
    """Whether this is a dict or a pandas Series with a key for each product, not each column."""
    if not isinstance(source, Mapping):
        return hasattr(source, "items") and not is_frame(source)
    keys, values = tuple(map(cell_from, source)), list(source.values())
    return not any(
        isinstance(values[c], Iterable) and not isinstance(values[c], str)
        for c in product_columns(keys, by)
    )


@contextmanager
def _tables(source: Any, expected: Sequence[str]) -> Iterator[list[Table]]:
    """The source's tables. An error in reading them names the source."""
    try:
        yield [table_from(source)] if is_frame(source) else read_tables(Path(source), expected)
    except ValueError as error:
        name = "The table" if is_frame(source) else quoted(source, 120)
        raise ValueError(f"{name}: {error}") from None


def _noted(schedule: Schedule) -> Schedule:
    return replace(schedule, warnings=tuple(f"Demand file: {note}" for note in schedule.warnings))
