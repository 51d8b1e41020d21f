"""Turn each product's orders into its schedule. All schedules start in the same period."""

from ..cells import at, quoted
from ..layout import Layout
from ..table import Table
from .columns import stock_columns
from .orders import Order, read_orders
from .products import group_rows
from .quantities import Schedule, check_periods, mark_of, quantities
from .sequence import hidden_rows
from .stock import stock_of

_MAX_SCHEDULED = 20_000_000  # products times periods


def read_plant(layout: Layout, decimal: str | None) -> dict[str, Schedule | ValueError]:
    """Each product's schedule, or what is wrong with its rows."""
    table, products = layout.table, group_rows(layout).checked()
    orders, stock = read_orders(layout, products), stock_columns(layout.headings)
    if len(products.rows) * max(orders.places.values()) > _MAX_SCHEDULED:
        raise ValueError(f"products times periods are over the limit of {_MAX_SCHEDULED:,}.")
    cells = [order.cell for own in orders.by_product.values() for order in own]
    mark = decimal or mark_of([*cells, *(at(row, c) for c in stock for row in table.rows)])
    schedules: dict[str, Schedule | ValueError] = {}
    for name, rows in products.rows.items():
        try:
            if name in products.faults:
                raise ValueError(products.faults[name])
            demand, gaps = _demand(orders.by_product[name], orders.places, mark, table)
            notes = (*table.warnings, *orders.notes, *gaps, *hidden_rows(table, rows))
            on_hand = stock_of(layout, rows, stock, mark) if stock else None
            schedules[name] = Schedule(demand, notes, on_hand)
        except ValueError as error:
            schedules[name] = error
    return schedules


def _demand(
    orders: list[Order], places: dict[str, int], mark: str | None, table: Table
) -> tuple[tuple[float, ...], list[str]]:
    """The demand up to the product's last period, and a warning about those that it lacks."""
    placed: dict[int, Order] = {}
    for order in orders:
        if order.period not in places:
            raise ValueError(
                f"row {order.row}: the period {quoted(order.period)} does not fit in with the "
                "others. Correct it, or write all periods as dates."
            )
        if (earlier := placed.setdefault(places[order.period], order)) is not order:
            raise ValueError(
                f"row {order.row} repeats the period {quoted(earlier.period)} of row "
                f"{earlier.row}. Add them up, or give each its own period, with the year."
            )
    used, notes = sorted(placed), []
    while len(used) > 1 and placed[used[-1]].cell == "":
        notes = [f"The schedule ends before {quoted(placed[used.pop()].period)}, which is empty."]
    check_periods(used[-1] + 1)
    values = quantities([(placed[k].row, placed[k].cell) for k in used], "demand", mark, table)
    demand = dict.fromkeys(range(used[-1] + 1), 0.0) | dict(zip(used, values, strict=True))
    if missing := [k for k in demand if k not in placed]:
        more = f" or {len(missing) - 1:,} more" if missing[1:] else ""
        notes.append(f"Nothing is listed for period {missing[0] + 1}{more}; 0 was taken.")
    return tuple(demand.values()), notes
