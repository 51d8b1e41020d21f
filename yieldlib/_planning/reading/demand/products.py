"""Find a table's column of products, and the rows of each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .. import names
from ..cells import Floats, at, either, filled, listed, number, quoted
from ..layout import Layout, NotFoundError, top_rows
from ..table import RECALCULATE, UNCALCULATED, Row, Table, label
from .columns import period_columns, product_columns

_HEAD = 100  # the header is among this many rows that are not empty


def find_products(
    table: Table, by: str | None, values: Callable[[Row], list[int]], advice: str
) -> Layout:
    """The column of products, then those that `values` picks from the header, if it picks any."""
    seen: Row = ()
    for index, row, _ in top_rows(table)[:_HEAD]:
        products = product_columns(row, by)
        if not products:
            continue
        seen = seen or row
        if found := values(tuple("" if c in products else cell for c, cell in enumerate(row))):
            if by and len(products) > 1:
                raise ValueError(
                    f"more than one column could name the products: "
                    f"{listed([row[c] for c in products])}. Head one {quoted(by)}."
                )
            return Layout(table, index, (products[0], *found))
    if not any(map(filled, table.rows)):
        raise NotFoundError("there is nothing in it.")
    if seen:
        raise NotFoundError(f"the columns are {listed([c for c in seen if c != ''])}. {advice}")
    raise NotFoundError(
        f"no column names the products. Head one {quoted(by)}, and give each product its own rows."
    )


@dataclass(frozen=True)
class Products:
    """The numbers of each product's rows, and the first fault in the shape of any of them."""

    rows: dict[str, list[int]]
    faults: dict[str, str]
    nameless: list[int]  # rows that have numbers but no product

    def checked(self) -> "Products":
        if self.nameless:
            raise ValueError(
                f"row {self.nameless[0]} names no product. Write it in, or delete the row."
            )
        if not self.rows:
            raise ValueError("there are no products under the header.")
        return self


def group_rows(layout: Layout) -> Products:
    """The rows of data by product, without totals, repeated headers and remarks."""
    table, (column, *values) = layout.table, layout.columns
    periods = period_columns(layout.headings) if len(values) == 1 else []
    products, data = Products({}, {}, []), list[Row]()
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
        if not name:
            if not any(map(number, cells)):
                continue
            dated = any(at(row, c) != "" for c in periods)
            if dated or products.nameless or not _sums_up(row, data[summed:] or data, values):
                products.nameless.append(index)
            summed = len(data)
            continue
        if table.delimiter and any(map(number, row[len(layout.headings) :])):
            fault = f"row {index} has more cells than the header. Quote those with a delimiter."
            products.faults.setdefault(name, fault)
        products.rows.setdefault(name, []).append(index)
        data.append(row)
    for name in [name for name in products.rows if _is_summary(name, products)]:
        del products.rows[name]
    return products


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
    if (names.is_total(first) and rest in products.rows) or (
        names.is_total(last) and start in products.rows
    ):
        return True
    return names.is_total(name) and (names.TOTAL | {"grand", "sub"}).issuperset(names.words(name))


def _sums_up(row: Row, above: list[Row], columns: Sequence[int]) -> bool:
    """Whether a row holds the sums of those above, under either decimal mark."""

    def totals(rows: Sequence[Row]) -> Floats:
        numbers = ([n for r in rows if (n := number(at(r, c)))] for c in columns)
        return np.array([np.sum(either(column), axis=1) for column in numbers])

    return bool(np.isclose(totals([row]), totals(above)).all(axis=0).any())
