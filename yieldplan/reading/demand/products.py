"""The rows of each product in a table, and its stock."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np

from ...quoting import listed
from .. import names
from ..cells import Floats, at, either, filled, number
from ..layout import Layout, NotFoundError
from ..table import RECALCULATE, UNCALCULATED, Row, label
from .columns import demand_columns, period_columns, stock_columns
from .quantities import mark_of, quantities

T = TypeVar("T")
Products = dict[str, list[int]]  # the numbers of each product's rows
NAMELESS = ""  # the key of rows that have numbers but no product


def group_rows(layout: Layout) -> Products:
    """The rows of data by product, without totals, repeated headers and remarks."""
    table, (column, *values) = layout.table, layout.columns
    periods = period_columns(layout.headings) if len(values) == 1 else []
    products, data = Products(), list[Row]()
    summed = 0  # so many rows of data lie above the last total that had no label
    for index, row in enumerate(table.rows[layout.header + 1 :], layout.header + 2):
        name, cells = label(at(row, column)), [at(row, c) for c in values]
        if row == layout.headings or _is_remark(row, name, table.rows[index - 2]):
            continue
        marks = [at(row, c) for c in periods] if name else row
        if any(isinstance(cell, str) and _says_total(cell) for cell in marks):
            continue
        if name == UNCALCULATED:
            raise ValueError(f"row {index}: the product is a {UNCALCULATED}. {RECALCULATE}")
        if name == NAMELESS:
            if not any(map(number, cells)):
                continue
            undated = all(at(row, c) == "" for c in periods) and NAMELESS not in products
            if undated and _sums_up(row, data[summed:] or data, values):
                summed = len(data)
                continue
        products.setdefault(name, []).append(index)
        data.append(row)
    products = {name: rows for name, rows in products.items() if not _is_summary(name, products)}
    if not products:
        raise NotFoundError("there are no products under the header.")
    return products


def each_product(
    layout: Layout, products: Products, read: Callable[[list[int]], T]
) -> dict[str, T | ValueError]:
    """What `read` makes of each product's rows. A fault in them is that product's alone."""
    if NAMELESS in products:
        row = products[NAMELESS][0]
        raise ValueError(f"row {row} names no product. Write it in, or delete the row.")
    table, results = layout.table, dict[str, T | ValueError]()
    for name, rows in products.items():
        try:
            for i in rows if table.delimiter else ():
                if any(map(number, table.rows[i - 1][len(layout.headings) :])):
                    raise ValueError(
                        f"row {i} has more cells than the header. Quote those with a delimiter."
                    )
            results[name] = read(rows)
        except ValueError as error:
            results[name] = error
    return results


def read_stocks(layout: Layout, decimal: str | None) -> dict[str, float | ValueError]:
    """Each product's stock, or what is wrong with its rows."""
    columns = layout.columns[1:]
    mark = decimal or mark_of(at(row, columns[0]) for row in layout.table.rows)
    return each_product(
        layout, group_rows(layout), lambda rows: stock_of(layout, rows, columns, mark)
    )


def stock_of(layout: Layout, rows: list[int], columns: Sequence[int], mark: str | None) -> float:
    """One product's stock. Beside its demand by period, that stands once or in every row alike."""
    if len(columns) > 1:
        rivals = listed([layout.headings[c] for c in columns])
        raise ValueError(f"more than one column could be the stock: {rivals}. Rename the others.")
    entries = [(i, at(layout.table.rows[i - 1], columns[0])) for i in rows]
    entries = [(i, cell) for i, cell in entries if cell != ""] or entries[:1]
    values = quantities(entries, "stock", mark, layout.table)
    by_period = bool(demand_columns(layout.headings)) and stock_columns(layout.headings)
    for (row, _), value in zip(entries[1:], values[1:], strict=True):
        if value != values[0] or not by_period:
            raise ValueError(
                f"rows {entries[0][0]} and {row} both give its stock. Keep one, with today's total."
            )
    return values[0]


def _is_remark(row: Row, name: str, before: Row) -> bool:
    """Whether a row is empty, a comment, units, a rule, or one text after an empty row."""
    if not name.strip("-=:"):
        return all(names.is_unit(cell) or not str(cell).strip("-=:") for cell in row)
    return str(row[0]).startswith("# ") or (filled(row) == 1 and not filled(before))


@lru_cache(maxsize=4096)
def _says_total(text: str) -> bool:
    return not names.TOTAL.isdisjoint(names.words(text))


def _is_summary(name: str, products: Products) -> bool:
    """True of "Grand total", and of "A total" beside a product A, but not of "Total Care"."""
    first, _, rest = name.partition(" ")
    start, _, last = name.rpartition(" ")
    for word, other in ((first, rest), (last, start)):
        if names.is_total(word) and other and other in products:
            return True
    return names.is_total(name) and (names.TOTAL | {"grand", "sub"}).issuperset(names.words(name))


def _sums_up(row: Row, above: list[Row], columns: Sequence[int]) -> bool:
    """Whether a row holds the sums of those above, under either decimal mark."""

    def totals(rows: Sequence[Row]) -> Floats:
        numbers = ([n for r in rows if (n := number(at(r, c)))] for c in columns)
        return np.array([np.sum(either(column), axis=1) for column in numbers])

    return bool(np.isclose(totals([row]), totals(above)).all(axis=0).any())
