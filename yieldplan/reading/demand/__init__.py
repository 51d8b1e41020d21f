"""Read demand and stock: typed, or from a file or a table, for one product or for a whole plant.

`options` settles what the user has named, `columns` tells what the headings mean, `periods`
places labels in time, and `quantities` reads the numbers. On these rest a `single` product's
schedule, which may run `across` and is put in `sequence`, and those of a `plant`,
whose rows are grouped into `products`.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...quoting import quoted
from ..files import is_frame, is_series, read_tables, series_columns, table_from
from ..options import Reading
from ..sheets import choose_sheet
from ..table import Table, cell_from, label
from .columns import find_orders, find_stock, product_columns
from .options import with_date_order, with_demand_column
from .plant import read_plant
from .products import T, read_stocks
from .quantities import Schedule, read_typed, typed_stock
from .single import one_sheet, read_single

__all__ = [
    "Schedule",
    "is_source",
    "read_demand",
    "read_plant_demand",
    "read_stock",
]


def read_demand(demand: object, reading: Reading) -> Schedule:
    """One product's schedule. A condition --where NAME=VALUE can pick it from a plant's."""
    if is_series(demand):
        demand = series_columns(demand, "period", "demand") or list(demand)  # type: ignore[call-overload]
    elif isinstance(demand, Mapping) and demand and all(map(np.isscalar, demand.values())):
        demand = {"period": list(demand), "demand": list(demand.values())}
    if not is_source(demand):
        if reading.demand_column is not None:
            raise ValueError("--demand-column needs a --demand that is a file or a table.")
        return read_typed(demand)
    choices = [(str(c.name), c.value) for c in reading.conditions if c.sign == "="]
    with _tables(demand, reading, [text for choice in choices for text in choice]) as tables:
        return _noted(read_single(tables, choices, reading.decimal))


def read_plant_demand(source: Any, reading: Reading) -> dict[str, Schedule | ValueError]:
    """Each product's schedule, or the reason why it has none, in the order of the source."""
    by = str(reading.by)
    source = _as_rows(source, by, "demand")
    if _is_by_product(source, by):
        return _each_item(
            source, lambda own: read_demand(own, Reading()) if is_series(own) else read_typed(own)
        )
    if not is_source(source):
        raise ValueError(
            f"with --by, --demand must be a file with a column of products, not {quoted(source)}."
        )
    with _tables(source, reading, [by, *reading.products]) as tables:
        layout = choose_sheet(tables, lambda table: find_orders(table, by), None, one_sheet)
        schedules = read_plant(layout, reading.decimal)
    return {
        name: _noted(s) if isinstance(s, Schedule) else ValueError(f"Demand file: {s}")
        for name, s in schedules.items()
    }


def read_stock(source: Any, reading: Reading) -> dict[str, float | ValueError]:
    """Each product's stock, or what is wrong with it. The arguments are as for the demand."""
    by = str(reading.by)
    source = _as_rows(source, by, "stock")
    if _is_by_product(source, by):
        return _each_item(source, typed_stock)
    with _tables(source, replace(reading, demand_column=None), [by, *reading.products]) as tables:
        layout = choose_sheet(tables, lambda table: find_stock(table, by), None, one_sheet)
        found = read_stocks(layout, reading.decimal)
    return {
        name: stock if isinstance(stock, float) else ValueError(f"Stock file: {stock}")
        for name, stock in found.items()
    }


def _as_rows(source: Any, by: str, what: str) -> Any:
    """A Series in which products repeat is a long table. Anything else stays as it is."""
    if not is_series(source) or (source.index.nlevels == 1 and source.index.is_unique):
        return source
    if source.index.nlevels == 1:
        return {by: source.index, what: source.tolist()}
    return series_columns(source.rename_axis(_level_names(source.index.names, by)), by, what)


def _level_names(names: Sequence[object], by: str) -> list[object]:
    """Unnamed levels of an index are the product, and then the period."""
    unnamed = iter(["period"] if by in names else [by, "period"])
    return [next(unnamed, None) if name is None else name for name in names]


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
def _tables(source: Any, reading: Reading, expected: Sequence[str]) -> Iterator[list[Table]]:
    """The source's tables, with the options applied. An error in reading them names the source."""
    try:
        tables = [table_from(source)] if is_frame(source) else read_tables(Path(source), expected)
        if reading.encoding and any(table.encoding for table in tables):  # Unicode stays Unicode.
            tables = read_tables(Path(source), encoding=reading.encoding)
        if reading.date_order:
            tables = [with_date_order(table, reading.date_order) for table in tables]
        if reading.demand_column is not None:
            tables = with_demand_column(tables, reading.demand_column)
        yield tables
    except ValueError as error:
        name = "The table" if is_frame(source) else quoted(source, 120)
        raise ValueError(f"{name}: {error}") from None


def _noted(schedule: Schedule) -> Schedule:
    return replace(schedule, warnings=tuple(f"Demand file: {note}" for note in schedule.warnings))
