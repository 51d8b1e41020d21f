"""Each product's stock, in a file of its own or in a column beside the demand."""

from collections.abc import Sequence

from .. import names
from ..cells import at, listed
from ..layout import Layout
from ..table import Row, Table
from .columns import demand_columns, is_history, period_columns, stock_columns
from .products import find_products, group_rows
from .quantities import mark_of, quantities


def find_stock(table: Table, by: str) -> Layout:
    """The column of products, and that of their stock."""
    return find_products(table, by, _stock, "Head one 'stock'.")


def _stock(headings: Row) -> list[int]:
    """A mere quantity is the stock only in a table that is about nothing else."""
    if period_columns(headings) or is_history(headings):
        return stock_columns(headings)
    return stock_columns(headings) or [
        c for c in demand_columns(headings) if names.AMOUNT.issuperset(names.words(headings[c]))
    ]


def read_stocks(layout: Layout, decimal: str | None) -> dict[str, float | ValueError]:
    """Each product's stock, or what is wrong with its rows."""
    products, columns = group_rows(layout).checked(), layout.columns[1:]
    mark = decimal or mark_of(at(row, columns[0]) for row in layout.table.rows)
    stocks: dict[str, float | ValueError] = {}
    for name, rows in products.rows.items():
        try:
            if name in products.faults:
                raise ValueError(products.faults[name])
            stocks[name] = stock_of(layout, rows, columns, mark)
        except ValueError as error:
            stocks[name] = error
    return stocks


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
