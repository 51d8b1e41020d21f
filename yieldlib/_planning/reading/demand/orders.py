"""A plant's demand in a table: a row for each product and period (long), or each product (wide)."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..cells import at, filled, listed, quoted
from ..layout import Layout
from ..table import Cell, Row, Table, label
from .columns import demand_columns, find_periods, is_history, other_numbers, stock_columns
from .periods import NUMBER, read_calendar
from .products import Products, find_products

_MAX_GAP = 12  # periods on end with no demand for any product; more suggest a mistyped date


class Order(NamedTuple):
    """One product's demand in one period."""

    period: str
    row: int
    cell: Cell


@dataclass(frozen=True)
class Orders:
    """Each product's orders, the place in time of each period, and doubts that concern all."""

    by_product: dict[str, list[Order]]
    places: dict[str, int]
    notes: list[str]


def find_orders(table: Table, by: str | None) -> Layout:
    """The column of products, then that of demand or those of the periods."""
    advice = "Head one 'demand', or head a column for each period with its number or date."
    return find_products(table, by, _demand, advice)


def _demand(headings: Row) -> list[int]:
    if is_history(headings):
        return []
    labels, named = list(map(label, headings)), demand_columns(headings)
    calendar = read_calendar(text for text in labels if read_calendar([text]).places)
    periods = [c for c, text in enumerate(labels) if text in calendar.places]
    if len(periods) > 1 or (periods and not named and calendar.kind != NUMBER):
        return periods
    if len(named) > 1:
        rivals = listed([headings[c] for c in named])
        raise ValueError(f"more than one column could be the demand: {rivals}. Rename the others.")
    return named or [c for c in periods if labels[c] == "1"]


def is_wide(layout: Layout) -> bool:
    return len(layout.columns) > 2 or not demand_columns(layout.names)


def read_orders(layout: Layout, products: Products) -> Orders:
    return _wide(layout, products) if is_wide(layout) else _long(layout, products)


def _wide(layout: Layout, products: Products) -> Orders:
    rows, periods = layout.table.rows, {c: label(layout.headings[c]) for c in layout.columns[1:]}
    others = other_numbers(layout)
    for column in others:  # among months, "Q1" and "2025" head totals
        heading = label(layout.headings[column])
        is_total = read_calendar([heading]).kind.endswith("quarter") or heading.isdecimal()
        if min(periods) < column < max(periods) and not is_total:
            raise ValueError(
                f"the column {quoted(heading)} is unlike the periods on either side of it. "
                "Head it as they are, or delete it."
            )
    orders = {
        name: [Order(text, i, at(rows[i - 1], c)) for i in own for c, text in periods.items()]
        for name, own in products.rows.items()
    }
    return Orders(orders, read_calendar(periods.values()).places, _unused(layout, others))


def _long(layout: Layout, products: Products) -> Orders:
    rows, demand = layout.table.rows, layout.columns[1]
    numbers = sorted(i for own in products.rows.values() for i in own)
    taken = [*layout.columns, *stock_columns(layout.headings)]
    periods = find_periods(layout.headings, [rows[i - 1] for i in numbers], taken)
    if periods:
        labels = dict(zip(numbers, periods.labels, strict=True))
    elif filled(layout.headings) == len(taken):  # nothing else could tell a product's rows apart
        labels = {i: str(k) for own in products.rows.values() for k, i in enumerate(own, 1)}
    else:
        labels = dict.fromkeys(numbers, "1")
        for name in (name for name, own in products.rows.items() if len(own) > 1):
            fault = (
                "it has several rows, but no column is named as their period. Head one 'period'."
            )
            products.faults.setdefault(name, fault)
    orders = {
        name: [Order(labels[i], i, at(rows[i - 1], demand)) for i in own]
        for name, own in products.rows.items()
    }
    if periods and periods.calendar.places:
        return _without_strays(orders, periods.calendar.places, periods.heading)
    distinct = [list(dict.fromkeys(order.period for order in own)) for own in orders.values()]
    longest = max(distinct, key=len)
    places = {text: k for k, text in enumerate(longest)}
    notes = [] if periods else _unused(layout, other_numbers(layout))
    if len(places) > 1:
        notes.append(
            "With no numbers or dates of periods, the rows were taken in the file's order."
        )
    return Orders(orders, places, notes)


def _unused(layout: Layout, columns: list[int]) -> list[str]:
    headings = listed([layout.headings[c] for c in columns])
    return [f"The numbers under {headings} were not read as demand."] if columns else []


def _without_strays(orders: dict[str, list[Order]], places: dict[str, int], heading: str) -> Orders:
    """Keep the busiest stretch of time, so that one product's wrong year moves no other."""
    counts = Counter(places[o.period] for own in orders.values() for o in own if o.period in places)
    stretches = [[min(counts)]]
    for before, place in pairwise(sorted(counts)):
        if place - before > _MAX_GAP + 1:
            stretches.append([])
        stretches[-1].append(place)
    kept = set(max(stretches, key=lambda stretch: sum(counts[place] for place in stretch)))
    if len(stretches) > 1:
        places = read_calendar((t for t in places if places[t] in kept), heading).places
    first = min(places, key=places.__getitem__)
    note = f"Period 1 is {quoted(first)}. Some products have periods long before it."
    return Orders(orders, places, [] if 0 in kept else [note])
