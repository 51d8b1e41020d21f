"""A plant's schedules, from a row for each product and period (long), or each product (wide).

All schedules start in the same period.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ...quoting import listed, quoted
from ..cells import at, filled
from ..layout import Layout
from ..table import Cell, Table, label
from .columns import is_wide, other_numbers, period_columns, stock_columns
from .periods import read_calendar
from .products import Products, each_product, group_rows, stock_of
from .quantities import Schedule, check_periods, mark_of, quantities
from .sequence import IN_FILE_ORDER, Periods, find_periods, hidden_rows

_MAX_SCHEDULED = 20_000_000  # products times periods
_MAX_GAP = 12  # periods on end with no demand for any product; more suggest a mistyped date
_CODE = re.compile(r"[A-Za-z]\W?\d{1,4}")  # unless its heading says period, P1 may be a plant
Places = dict[str, int]  # each period's place in time, from 0


class Order(NamedTuple):
    """One product's demand in one period."""

    period: str
    row: int
    cell: Cell


def read_plant(layout: Layout, decimal: str | None) -> dict[str, Schedule | ValueError]:
    """Each product's schedule, or what is wrong with its rows."""
    table, products, stock = layout.table, group_rows(layout), stock_columns(layout.headings)
    columns, wide = layout.columns[1:], is_wide(layout)
    headings = [label(layout.headings[c]) for c in columns]
    labels, places, notes = ({}, *_wide(layout, headings)) if wide else _long(layout, products)
    if len(products) * max(places.values()) > _MAX_SCHEDULED:
        raise ValueError(f"products times periods are over the limit of {_MAX_SCHEDULED:,}.")
    rows = [table.rows[i - 1] for own in products.values() for i in own]
    mark = decimal or mark_of(at(row, c) for row in rows for c in (*columns, *stock))

    def schedule(own: list[int]) -> Schedule:
        orders = [
            Order(heading if wide else labels[i], i, at(table.rows[i - 1], column))
            for i in own
            for column, heading in zip(columns, headings, strict=True)
        ]
        demand, gaps = _demand(orders, places, mark, table)
        warnings = (*table.warnings, *notes, *gaps, *hidden_rows(table, own))
        return Schedule(demand, warnings, stock_of(layout, own, stock, mark) if stock else None)

    return each_product(layout, products, schedule)


def _wide(layout: Layout, periods: list[str]) -> tuple[Places, list[str]]:
    """The places of the periods in the header, and doubts that concern all products."""
    others = other_numbers(layout)
    for column in others:  # among months, "Q1" and "2025" head totals
        heading = label(layout.headings[column])
        is_total = read_calendar([heading]).kind.endswith("quarter") or heading.isdecimal()
        if layout.columns[1] < column < layout.columns[-1] and not is_total:
            raise ValueError(
                f"the column {quoted(heading)} is unlike the periods on either side of it. "
                "Head it as they are, or delete it."
            )
    return read_calendar(periods).places, _unused(layout, others)


def _long(layout: Layout, products: Products) -> tuple[dict[int, str], Places, list[str]]:
    """Each row's period, the places of the periods, and doubts that concern all products."""
    numbers = sorted(i for own in products.values() for i in own)
    taken = [*layout.columns, *stock_columns(layout.headings)]
    rows, named = [layout.table.rows[i - 1] for i in numbers], period_columns(layout.headings)
    codes = [c for c, cell in enumerate(rows[0]) if c not in named and _CODE.fullmatch(str(cell))]
    periods = find_periods(layout.headings, rows, [*taken, *codes])
    if periods:
        labels = dict(zip(numbers, periods.labels, strict=True))
        if periods.calendar.places:
            places, notes = _without_strays(periods)
            return labels, places, [*periods.doubts, *notes]
    elif filled(layout.headings) == len(taken):  # nothing else could tell a product's rows apart
        labels = {i: str(k) for own in products.values() for k, i in enumerate(own, 1)}
    else:
        labels = dict.fromkeys(numbers, "1")
    longest = max((dict.fromkeys(labels[i] for i in own) for own in products.values()), key=len)
    notes = [] if periods else _unused(layout, other_numbers(layout))
    if len(longest) > 1:
        notes.append(IN_FILE_ORDER)
    return labels, {text: k for k, text in enumerate(longest)}, notes


def _unused(layout: Layout, columns: list[int]) -> list[str]:
    headings = listed([layout.headings[c] for c in columns])
    return [f"The numbers under {headings} were not read as demand."] if columns else []


def _without_strays(periods: Periods) -> tuple[Places, list[str]]:
    """Keep the busiest stretch of time, so that one product's wrong year moves no other."""
    places = periods.calendar.places
    counts = Counter(places[text] for text in periods.labels if text in places)
    stretches = [[min(counts)]]
    for before, place in pairwise(sorted(counts)):
        if place - before > _MAX_GAP + 1:
            stretches.append([])
        stretches[-1].append(place)
    kept = set(max(stretches, key=lambda stretch: sum(counts[place] for place in stretch)))
    if len(stretches) > 1:
        places = read_calendar((t for t in places if places[t] in kept), periods.heading).places
    first = min(places, key=places.__getitem__)
    note = f"Period 1 is {quoted(first)}. Some products have periods long before it."
    return places, [] if 0 in kept else [note]


def _demand(
    orders: list[Order], places: Places, mark: str | None, table: Table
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
                f"{earlier.row}. Add them up, or give each its own, with the year, under 'period'."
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
