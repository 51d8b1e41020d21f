"""What the columns of a demand or stock file are: product, period, demand and stock."""

from collections.abc import Callable

from ...quoting import listed, quoted
from .. import names
from ..cells import at, filled, number
from ..layout import HEAD, NAME_DEMAND, Layout, NotFoundError, called, top_rows
from ..table import RECALCULATE, UNCALCULATED, Cell, Row, Table, label
from .periods import NUMBER, read_calendar

_OF_A_PRODUCT = names.LOT | names.known("beside_product")
_PRODUCT = names.PRODUCT | names.known("product_number")
_STOCK, _NOT_ON_HAND, YEAR = names.known("stock"), names.known("not_on_hand"), names.known("year")
_NOT_A_PERIOD = names.DEMAND | names.known("no_period")
OF_A_HISTORY = names.YIELD | names.GOOD | names.RELEASED - {"in"}
_PIVOT = "Row Labels"  # how a pivot table heads its first column


def is_product(heading: Cell) -> bool:
    """True of "Part no", but not of "Material cost"."""
    said = set(names.words(heading))
    return bool(said & _PRODUCT) and said <= _PRODUCT | _OF_A_PRODUCT


def product_columns(headings: Row, by: str | None) -> list[int]:
    """The column called `by`, or else those with a usual name for a product."""
    usual = [c for c, heading in enumerate(headings) if is_product(heading)]
    named = [c for c in usual if names.words(headings[c]) != ["code"]]
    if by is None:
        return named or usual
    return called(headings, by) or named or usual or called(headings, _PIVOT)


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


def _is_history(headings: Row) -> bool:
    """Whether these head past lots, as another sheet of the same workbook may."""
    others = names.PERIOD | _STOCK  # "week start" is no quantity started
    said = {w for words in map(names.words, headings) if others.isdisjoint(words) for w in words}
    return bool(said & OF_A_HISTORY) and not said & names.DEMAND


def period_columns(headings: Row) -> list[int]:
    said = map(set, map(names.words, headings))
    return [c for c, words in enumerate(said) if words & names.PERIOD and not words & _NOT_A_PERIOD]


def find_orders(table: Table, by: str | None) -> Layout:
    """The column of products, then that of demand or those of the periods."""
    advice = f"Which is the demand? {NAME_DEMAND}"
    return _find(table, by, _demand, advice)


def _demand(headings: Row) -> list[int]:
    if _is_history(headings):
        return []
    labels, named = list(map(label, headings)), demand_columns(headings)
    calendar = read_calendar(text for text in labels if read_calendar([text]).places)
    periods = [c for c, text in enumerate(labels) if text in calendar.places]
    if len(periods) > 1 or (periods and not named and calendar.kind != NUMBER):
        return periods
    if len(named) > 1:
        rivals = listed([headings[c] for c in named])
        raise ValueError(f"more than one column could be the demand: {rivals}. {NAME_DEMAND}")
    return named or [c for c in periods if labels[c] == "1"]


def is_wide(layout: Layout) -> bool:
    return len(layout.columns) > 2 or not demand_columns(layout.names)


def find_stock(table: Table, by: str) -> Layout:
    """The column of products, and that of their stock."""
    return _find(table, by, _stock, "Head one 'stock'.")


def _stock(headings: Row) -> list[int]:
    """A mere quantity is the stock only in a table that is about nothing else."""
    if period_columns(headings) or _is_history(headings):
        return stock_columns(headings)
    return stock_columns(headings) or [
        c for c in demand_columns(headings) if names.AMOUNT.issuperset(names.words(headings[c]))
    ]


def _find(table: Table, by: str | None, values: Callable[[Row], list[int]], advice: str) -> Layout:
    """The column of products, then those that `values` picks from the header, if it picks any."""
    seen: Row = ()
    for index, row, _ in top_rows(table)[:HEAD]:
        products = product_columns(row, by)
        if not products:
            continue
        if UNCALCULATED in row:  # it may stand for any period
            raise NotFoundError(f"row {index + 1}: a heading is a {UNCALCULATED}. {RECALCULATE}")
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


def other_numbers(layout: Layout) -> list[int]:
    """The columns of numbers that are not in the layout, and are no total, stock, price or name."""
    known = names.TOTAL | names.ITEM | _STOCK | _PRODUCT | _OF_A_PRODUCT
    below = layout.table.rows[layout.header + 1 : layout.header + 1 + HEAD]
    return [
        c
        for c, heading in enumerate(layout.headings)
        if c not in layout.columns
        and (c, heading) != (0, "")  # the row numbers of pandas
        and known.isdisjoint(names.words(heading))
        and any(number(at(row, c)) for row in below)
    ]
