"""Read demand and stock: typed, or from a file or a table, for one product or for a whole plant.

One product's demand is `typed`, or a `single` file's `schedule`, put in `sequence`. A plant's table
is split into `products`, whose `orders` and `stock` become schedules in `plant`. Both rest on
`columns` for what a heading means, `periods` for time, and `quantities` for the numbers.
"""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..cells import quoted
from ..files import is_frame, read_tables, table_from
from ..sheets import choose_sheet
from ..table import Table, cell_from, label
from .columns import product_columns
from .orders import find_orders
from .plant import read_plant
from .quantities import MAX_QUANTITY, Schedule
from .single import OWN_FILE, read_single
from .stock import find_stock, read_stocks
from .typed import read_typed, typed_schedule, typed_stock

__all__ = ["MAX_QUANTITY", "Schedule", "read_demand", "read_plant_demand", "read_stock"]


def read_demand(demand: object, decimal: str | None = None, where: Any = ()) -> Schedule:
    """One product's schedule. A condition NAME=VALUE in `where` can pick it from a plant's."""
    if not (_is_file(demand) or is_frame(demand)):
        return read_typed(demand)
    choices = _equalities(where)
    with _tables(demand, [text for choice in choices for text in choice]) as tables:
        return _noted(read_single(tables, choices, decimal))


def read_plant_demand(
    source: Any, by: str, decimal: str | None = None, products: Iterable[str] = ()
) -> dict[str, Schedule | ValueError]:
    """Each product's schedule, or the reason why it has none, in the order of the source.

    `products` are names known from the history, which help to tell a file's code page.
    """
    if _is_by_product(source, by):
        return {label(cell_from(name)): typed_schedule(demand) for name, demand in source.items()}
    if not (_is_file(source) or is_frame(source)):
        raise ValueError(
            f"with --by, --demand must be a file with a column of products, not {quoted(source)}."
        )
    with _tables(source, [by, *products]) as tables:
        layout = choose_sheet(tables, lambda table: find_orders(table, by), None, OWN_FILE)
        schedules = read_plant(layout, decimal)
    return {
        name: _noted(s) if isinstance(s, Schedule) else ValueError(f"Demand file: {s}")
        for name, s in schedules.items()
    }


def read_stock(
    source: Any, by: str, decimal: str | None = None, products: Iterable[str] = ()
) -> dict[str, float | ValueError]:
    """Each product's stock, or what is wrong with it. The arguments are as for the demand."""
    if _is_by_product(source, by):
        return {label(cell_from(name)): typed_stock(stock) for name, stock in source.items()}
    with _tables(source, [by, *products]) as tables:
        layout = choose_sheet(tables, lambda table: find_stock(table, by), None, OWN_FILE)
        found = read_stocks(layout, decimal)
    return {
        name: stock if isinstance(stock, float) else ValueError(f"Stock file: {stock}")
        for name, stock in found.items()
    }


def _equalities(where: Any) -> list[tuple[str, str]]:
    if isinstance(where, Mapping):
        return [(str(name), label(cell_from(value))) for name, value in where.items()]
    conditions = [where] if isinstance(where, str) else where or ()
    found = (re.fullmatch(r"([^=<>!]+)==?(.*)", str(condition)) for condition in conditions)
    return [(parts[1].strip(), parts[2].strip()) for parts in found if parts]


def _is_file(source: object) -> bool:
    if isinstance(source, str):
        return not re.fullmatch(r"[\d.,; ]*", source) and os.path.exists(source)
    return isinstance(source, os.PathLike)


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
