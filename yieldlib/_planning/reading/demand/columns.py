"""What the columns of a demand or stock file are: product, period, demand and stock."""

from collections.abc import Sequence
from dataclasses import dataclass

from .. import names
from ..cells import at, number
from ..layout import Layout, called
from ..table import Cell, Row, label
from .periods import NUMBER, Calendar, read_calendar

_OF_A_PRODUCT = names.LOT | {"name", "num", "ref", "reference"}
_PRODUCT = names.PRODUCT | {"artikelnummer", "materialnummer"}
_STOCK = {"stock", "inventory", "onhand", "hand", "soh", "bestand", "lagerbestand", "inventario"}
_NOT_ON_HAND = {
    *("safety", "min", "minimum", "max", "maximum", "target", "ending", "closing", "projected"),
    *("blocked", "reserved", "transit", "value", "cost", "price", "days", "date", "location"),
    *("code", "unit"),
}
_NOT_A_PERIOD = names.DEMAND | {"lead", "cycle", "cover", "per"}
_OF_A_HISTORY = names.YIELD | names.GOOD | names.RELEASED - {"in"}


def is_product(heading: Cell) -> bool:
    """True of "Part no", but not of "Material cost"."""
    said = set(names.words(heading))
    return bool(said & _PRODUCT) and said <= _PRODUCT | _OF_A_PRODUCT


def product_columns(headings: Row, by: str | None) -> list[int]:
    """The column called `by`, or else those with a usual name for a product."""
    usual = [c for c, heading in enumerate(headings) if is_product(heading)]
    named = [c for c in usual if names.words(headings[c]) != ["code"]]
    return (called(headings, by) if by else []) or named or usual


def stock_columns(headings: Row) -> list[int]:
    said = map(set, map(names.words, headings))
    return [c for c, words in enumerate(said) if words & _STOCK and not words & _NOT_ON_HAND]


def demand_columns(headings: Row) -> list[int]:
    """The columns named as demand, or else as a quantity other than stock."""
    stock = [c for c, heading in enumerate(headings) if not _STOCK.isdisjoint(names.words(heading))]
    for vocabulary in (names.DEMAND, names.QUANTITY):
        found = [c for c, heading in enumerate(headings) if names.named(heading, vocabulary)]
        if found := [c for c in found if c not in stock]:
            return found
    return []


def is_history(headings: Row) -> bool:
    """Whether these head past lots, as another sheet of the same workbook may."""
    others = names.PERIOD | _STOCK  # "week start" is no quantity started
    said = {w for words in map(names.words, headings) if others.isdisjoint(words) for w in words}
    return bool(said & _OF_A_HISTORY) and not said & names.DEMAND


def period_columns(headings: Row) -> list[int]:
    said = map(set, map(names.words, headings))
    return [c for c, words in enumerate(said) if words & names.PERIOD and not words & _NOT_A_PERIOD]


@dataclass(frozen=True)
class Periods:
    """The period of each row of data."""

    heading: str
    labels: list[str]
    calendar: Calendar


def find_periods(headings: Row, rows: Sequence[Row], taken: Sequence[int]) -> Periods | None:
    """The finest column of periods: one named so, or else one that holds dates, months or weeks."""
    named = [c for c in period_columns(headings) if c not in taken]
    years = [c for c in named if {"year", "jahr"} & set(names.words(headings[c]))][:1]
    others = [c for c in range(len(rows[0]) if rows else 0) if c not in taken]
    found = []
    for column in named or others:
        heading, labels = label(at(headings, column)), [label(at(row, column)) for row in rows]
        if not named and not _holds_periods(labels):
            continue
        calendar = read_calendar(labels, heading)
        if (
            years
            and column not in years
            and (calendar.repeats or calendar.kind in (NUMBER, "week"))
        ):
            dated = zip(rows, labels, strict=True)
            labels = [f"{label(at(row, years[0]))} {text}".strip() for row, text in dated]
            calendar = read_calendar(labels, heading)
        found.append(Periods(heading, labels, calendar))
    return max(found, key=lambda p: (len(set(p.labels)), len(p.calendar.places)), default=None)


def _holds_periods(labels: list[str]) -> bool:
    """Without a heading to say so, plain numbers are more likely prices or part numbers."""
    sample = [text for text in labels[:100] if not text.replace(".", "", 1).isdecimal()]
    return 2 * len(sample) > len(labels[:100]) and bool(read_calendar(sample).places)


def other_numbers(layout: Layout) -> list[int]:
    """The columns of numbers that are not in the layout, and are no total, stock, price or name."""
    known = names.TOTAL | names.ITEM | _STOCK | _PRODUCT | _OF_A_PRODUCT
    below = layout.table.rows[layout.header + 1 : layout.header + 101]
    return [
        c
        for c, heading in enumerate(layout.headings)
        if c not in layout.columns
        and known.isdisjoint(names.words(heading))
        and any(number(at(row, c)) for row in below)
    ]
