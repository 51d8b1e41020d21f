"""Find the sheet, the header row and the columns that hold the data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from numbers import Real

from ..quoting import listed
from . import names
from .cells import at, filled, number
from .table import Cell, Row, Table, column_of, label

NAME_DEMAND = "Name it, or give its letter, with --demand-column."
HEAD = 100  # the header is among this many rows that are not empty
Entry = tuple[int, Row, set[int]]  # a row's index, the row, and its columns that hold numbers
# The places in a row whose text could name the column wanted; none if the row is no header.
Matcher = Callable[[Row, set[int]], list[int]]


class NotFoundError(ValueError):
    """A table does not hold the columns wanted. Another sheet may."""


@dataclass(frozen=True)
class Layout:
    """Where the data are. `header` indexes `table.rows`, and is -1 if there is none."""

    table: Table
    header: int
    columns: tuple[int, ...]

    @property
    def headings(self) -> Row:
        return self.table.rows[self.header] if self.header >= 0 else ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(str(at(self.headings, column)) for column in self.columns)


def called(row: Row, name: str | float) -> list[int]:
    """The columns with this name: exactly, or else up to letter case and spacing."""
    texts = list(map(label, row))
    name = spelled(name, texts).strip()
    exact = [i for i, text in enumerate(texts) if text == name]
    said = names.words(name.casefold())
    return exact or [
        i for i, text in enumerate(texts) if said == names.words(text.casefold()) != []
    ]


def referred_to(row: Row, name: str | float) -> list[int]:
    """The columns that an option means: those with this name, or else the one with this letter."""
    place = column_of(name)
    return called(row, name) or ([] if place is None else [place])


def spelled(name: str | float, known: Sequence[str]) -> str:
    """A name as text. papermill passes 2026.10 as the number 2026.1, which may fit two names."""
    if isinstance(name, str | bool) or not isinstance(name, Real):
        return str(name)
    fits = [text for text in dict.fromkeys(known) if (n := number(text)) and n.point == name]
    if len(fits) > 1:
        raise ValueError(
            f"the name arrived as the number {name}, which could be {listed(fits)}. Give it as "
            "text: in papermill, with -r in place of -p."
        )
    return fits[0] if fits else str(name)


def top_rows(table: Table) -> list[Entry]:
    """The first rows that are not empty."""
    rows = islice(((i, row) for i, row in enumerate(table.rows) if filled(row)), 3 * HEAD)
    return [(i, row, {c for c, cell in enumerate(row) if number(cell)}) for i, row in rows]


def by_name(table: Table, match: Matcher) -> Layout | None:
    """The layout under the header that `match` accepts.

    A title may say "yield" as well. So a later row takes over from an earlier one if no numbers
    lie between them, or if it names more columns.
    """
    head = top_rows(table)
    best: tuple[int, list[int]] | None = None
    for place, (_, row, numbers) in enumerate(head[:HEAD]):
        if 2 * len(numbers) >= filled(row) and (place or len(numbers) == filled(row)):
            continue
        found = match(row, set().union(*(below for _, _, below in head[place + 1 :])))
        if not found:
            continue
        if best is not None:
            _, earlier, earlier_numbers = head[best[0]]
            adjacent = not any(n for _, _, n in head[best[0] + 1 : place + 1])
            wider = filled(row) - len(numbers) > filled(earlier) - len(earlier_numbers)
            if not (adjacent or (wider and not numbers)):
                continue
        best = place, found
    if best is None:
        return None
    place, found = best
    index, row, numbers = head[place]
    lone_text = filled(row) - len(numbers) == 1 and found[0] not in numbers
    if lone_text and _is_title(head[place:], found[0]):
        return None
    if len(found) > 1:
        rivals = listed([row[column] for column in found])
        raise ValueError(f"more than one column could be the demand: {rivals}. {NAME_DEMAND}")
    return Layout(table, index, (found[0],))


def _is_title(head: list[Entry], column: int) -> bool:
    """Whether the lone text in the first row of `head` stands over a table, not over a column."""
    (index, row, _), *below = head
    between = list(takewhile(lambda entry: column not in entry[2], below))
    texts = [text for _, text, numbers in between if not numbers and not names.is_units_row(text)]
    if any(filled(text) > 1 for text in texts):
        return True
    if sum(not names.is_unit(word) for word in names.words(row[column])) < 2:
        return False
    first, _, numbers = next(iter(below[len(between) :]), (index, row, {column}))
    spaced = first - index - 1 > len(between)
    return max(numbers) > column or (spaced and bool(texts))


def by_shape(table: Table) -> Layout:
    """Every column of numbers, but for a row counter, under the last text above them."""
    head = top_rows(table)
    if not head:
        raise NotFoundError("the file is empty." if table.sheet is None else "the sheet is empty.")
    start = next((place for place, (_, _, numbers) in enumerate(head) if numbers), None)
    if start is None:
        raise NotFoundError(f"there are no numbers below the first row, {listed(head[0][1], 4)}.")
    body = head[start:]
    columns = sorted(set().union(*(numbers for _, _, numbers in body)))
    if len(columns) > 1 and len(body) > 1:
        columns = columns[_counts([at(row, columns[0]) for _, row, _ in body]) :]
    above = [(i, row) for i, row, _ in head[:start]]
    # A damaged first value, such as 8x.5, "about 87" or N/A, is not a name.
    first = body[0][0]
    while above and above[-1][0] == first - 1:
        if not any(names.is_failed_number(at(above[-1][1], c)) for c in columns):
            break
        first, _ = above.pop()
    if len(above) > 1 and names.is_units_row(above[-1][1]):
        above.pop()
    return Layout(table, above[-1][0] if above else -1, tuple(columns))


def under_row(table: Table, header: int) -> Layout:
    """Every column of numbers under the row with this number, which is 0 for no header."""
    below = top_rows(Table(table.rows[header:]))
    if not (columns := sorted(set().union(*(numbers for _, _, numbers in below)))):
        raise NotFoundError(f"there are no numbers below row {header}. Check --header-row.")
    return Layout(table, header - 1, tuple(columns))


def _counts(cells: list[Cell]) -> bool:
    values = [found.point for cell in cells if (found := number(cell))]
    return len(values) > 1 and all(value == values[0] + i for i, value in enumerate(values))
