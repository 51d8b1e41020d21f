"""Put the rows of one schedule in the order of time, and notice when they are several schedules."""

from collections.abc import Sequence
from itertools import pairwise

from ..cells import at, number, quoted
from ..layout import Layout
from ..table import Row, Table, label
from .columns import Periods, find_periods, period_columns

_AS_THEY_ARE = "The rows were taken as consecutive periods, in the file's order."


def hidden_rows(table: Table, rows: Sequence[int]) -> list[str]:
    """A warning if any of these rows is out of sight in the spreadsheet."""
    hidden = sorted(table.hidden.intersection(rows))
    return [f"Hidden or filtered rows were read too, the first being row {i}." for i in hidden[:1]]


def in_order(layout: Layout, numbers: list[int]) -> tuple[list[int], list[str]]:
    """The rows with these numbers, earliest first, and any doubts about that."""
    rows = [layout.table.rows[i - 1] for i in numbers]
    periods = find_periods(layout.headings, rows, layout.columns)
    if periods is None:
        return numbers, _unknown_labels(layout, rows)
    name = f"The {quoted(periods.heading)}" if periods.heading else "The period"
    places = periods.calendar.places
    if _repeats(layout, rows, numbers, periods):
        return numbers, []
    if odd := [i for i, text in zip(numbers, periods.labels, strict=True) if text not in places]:
        doubt = f"{name} in row {odd[0]} is unlike the others. {_AS_THEY_ARE}"
        return numbers, [doubt] if places else []
    placed = sorted(zip((places[text] for text in periods.labels), numbers, strict=True))
    ordered, doubts = [i for _, i in placed], []
    if ordered != numbers:
        doubts.append(f"{name} is out of order, so the rows were sorted by it.")
    if skips := [i for (before, _), (place, i) in pairwise(placed) if place != before + 1]:
        doubts.append(
            f"{name} in row {skips[0]} does not follow the one before, but was taken as the "
            "next period. Write 0 for a period with no demand."
        )
    return ordered, doubts


def _repeats(layout: Layout, rows: list[Row], numbers: list[int], periods: Periods) -> bool:
    """Whether periods come again for a good reason: a new year, or a finer column beside them."""
    places, labels = periods.calendar.places, periods.labels
    keys = [places.get(text, text) for text in labels]
    if len(set(keys)) == len(keys):
        return False
    named = period_columns(layout.headings)
    if len({tuple(at(row, c) for c in named) for row in rows}) == len(rows):
        return True
    for column in {*range(len(rows[0]))} - {*named, *layout.columns}:
        cells = [at(row, column) for row in rows]
        if 2 * len(set(cells)) <= len(rows) == len(set(zip(cells, keys, strict=True))):
            raise several_products(label(at(layout.headings, column)))
    order = [places[text] for text in labels if text in places]
    last = max(order, default=0)
    follows = (b == a + 1 or (a, b) == (last, 0) for a, b in pairwise(order))
    if not places or len(set(order)) == len(order) or (periods.calendar.repeats and all(follows)):
        return True
    again = next(i for i, key in enumerate(keys) if key in keys[:i] and labels[i] in places)
    raise ValueError(
        f"row {numbers[again]} repeats the period {quoted(labels[again])}. Add up its rows, "
        "write the year as well, or give --by if the file has several products."
    )


def several_products(heading: str) -> ValueError:
    """The error for a plant's demand where one product's is wanted."""
    name = quoted(heading) if heading else "NAME"
    return ValueError(
        f"the demand is for several products. Plan each with --by {name}, "
        "or one with --where NAME=VALUE."
    )


def _unknown_labels(layout: Layout, rows: list[Row]) -> list[str]:
    """Rows that have names, and no period, may be products."""
    firsts = {at(row, 0) for row in rows}
    if len(firsts) < 2 or any(cell == "" or number(cell) for cell in firsts):
        return []
    return [f"{quoted(rows[0][0])} is no known period. {_AS_THEY_ARE} For products, give --by."]
