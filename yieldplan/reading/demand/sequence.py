"""Find each row's period, put one schedule's rows in order, and notice if they are several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...quoting import listed, quoted
from .. import names
from ..cells import at, number
from ..layout import HEAD, Layout
from ..table import Row, Table, label
from .columns import YEAR, period_columns
from .periods import NUMBER, Calendar, read_calendar

IN_FILE_ORDER = "With no numbers or dates of periods, the rows were taken in the file's order."
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Periods:
    """The period of each row of data."""

    heading: str
    labels: list[str]
    calendar: Calendar
    doubts: tuple[str, ...] = ()


def find_periods(headings: Row, rows: Sequence[Row], taken: Sequence[int]) -> Periods | None:
    """The finest column of periods: one named so, or else one that holds dates, months or weeks."""
    named = [c for c in period_columns(headings) if c not in taken]
    years = [c for c in named if not YEAR.isdisjoint(names.words(headings[c]))][:1]
    others = [c for c in range(len(rows[0]) if rows else 0) if c not in taken]
    found = []
    for column in others if named == years else named:
        heading, labels = label(at(headings, column)), [label(at(row, column)) for row in rows]
        if column not in named and not _holds_periods(labels):
            continue
        periods = Periods(heading, labels, read_calendar(labels, heading))
        lacks_year = periods.calendar.repeats or periods.calendar.kind in (NUMBER, "week")
        if years and column not in years and lacks_year:
            periods = _with_years(periods, [label(at(row, years[0])) for row in rows])
        found.append(periods)
    return max(found, key=lambda p: (len(set(p.labels)), len(p.calendar.places)), default=None)


def _holds_periods(labels: list[str]) -> bool:
    """Without a heading to say so, plain numbers are more likely prices or part numbers."""
    sample = [text for text in labels[:HEAD] if not text.replace(".", "", 1).isdecimal()]
    return 2 * len(sample) > len(labels[:HEAD]) and bool(read_calendar(sample).places)


def _with_years(periods: Periods, years: list[str]) -> Periods:
    """Join each label to its year. A fiscal year, in which Jan follows Dec, keeps its order."""
    labels = [f"{year} {text}".strip() for year, text in zip(years, periods.labels, strict=True)]
    calendar = read_calendar(labels, periods.heading)
    bare = dict(zip(labels, periods.labels, strict=True))  # each period once, in the file's order
    listed_years = [text.partition(" ")[0] for text in bare]
    if (
        len(calendar.places) == len(bare)
        and list(bare) != sorted(bare, key=calendar.places.__getitem__)
        and listed_years == sorted(listed_years)
        and _follow([periods.calendar.places.get(text, 0) for text in bare.values()])
    ):
        fiscal = Calendar({text: k for k, text in enumerate(bare)}, calendar.kind)
        doubt = f"The year was taken as a fiscal one, with {quoted(labels[0])} as period 1."
        return Periods(periods.heading, labels, fiscal, (doubt,))
    return Periods(periods.heading, labels, calendar)


def _follow(places: list[int]) -> bool:
    """Whether each place is the next, or else the first after the last."""
    last = max(places, default=0)
    return all(b == a + 1 or (a, b) == (last, 0) for a, b in pairwise(places))


def hidden_rows(table: Table, rows: Sequence[int]) -> list[str]:
    """A warning if any of these rows is out of sight in the spreadsheet."""
    hidden = sorted(table.hidden.intersection(rows))
    return [f"Hidden or filtered rows were read too, the first being row {i}." for i in hidden[:1]]


def in_order(layout: Layout, numbers: list[int]) -> tuple[list[int], list[str]]:
    """The rows with these numbers, earliest first, and any doubts about that."""
    rows = [layout.table.rows[i - 1] for i in numbers]
    periods = find_periods(layout.headings, rows, layout.columns)
    if periods and periods.heading.lower() in YEAR and len(set(periods.labels)) == 1 < len(rows):
        ordered, doubts = numbers, [IN_FILE_ORDER]
    elif periods is None or _repeats(layout, rows, numbers, periods):
        ordered, doubts = numbers, []
    else:
        ordered, doubts = _sorted(numbers, periods)
    return ordered, doubts + _perhaps_products(layout, rows, periods)


def _sorted(numbers: list[int], periods: Periods) -> tuple[list[int], list[str]]:
    name = f"The {quoted(periods.heading)}" if periods.heading else "The period"
    places = periods.calendar.places
    if odd := [i for i, text in zip(numbers, periods.labels, strict=True) if text not in places]:
        doubt = f"{name} in row {odd[0]} is unlike the others. Delete it if it is a total."
        return numbers, [doubt] if places else []
    placed = sorted(zip((places[text] for text in periods.labels), numbers, strict=True))
    ordered, doubts = [i for _, i in placed], list(periods.doubts)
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
    order = [places[text] for text in labels if text in places]
    for column in {*range(len(rows[0]))} - {*named, *layout.columns}:
        cells = [at(row, column) for row in rows]
        if 2 * len(set(cells)) <= len(rows) == len(set(zip(cells, keys, strict=True))):
            raise several_products(label(at(layout.headings, column)))
    if len(set(order)) == len(order) or (periods.calendar.repeats and _follow(order)):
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


def _perhaps_products(layout: Layout, rows: list[Row], periods: Periods | None) -> list[str]:
    """A first column may hold products if it groups the rows, or names rows that have no period."""
    firsts = {row[0] for row in rows if row[0] != "" and not _WEEKDAY.match(str(row[0]))}
    if len(firsts) < 2 or 0 in (*layout.columns, *period_columns(layout.headings)):
        return []
    if periods and label(rows[0][0]) in periods.labels:
        return []
    if 2 * len(firsts) > len(rows) and (periods or any(map(number, firsts))):
        return []
    return [
        f"The rows of {listed(sorted(map(label, firsts)), 3)} were taken as periods of one "
        "product. If these are products, give --by."
    ]
