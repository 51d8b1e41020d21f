"""Find a history's header row, and the columns under it."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...quoting import quoted
from .. import names
from ..cells import at, filled, number
from ..layout import Layout, NotFoundError, by_name, by_shape, called, referred_to, under_row
from ..options import Name, Reading
from ..table import Row, Table, column_of, label, letter
from .columns import Column, titles
from .proposals import GOOD, RATES, RELEASED, propose, tags_of

_SAMPLE = 500  # rows, spread evenly over the table
_QUANTITIES = {*RELEASED, *GOOD, "scrap"}
_TYPABLE = re.compile(r"""(?![-'"])[^=<>!\x00-\x1f\x7f-\xa0\ufffd]{1,60}""")  # in any option
_LONGEST_NAME = 5  # words; a longer text is a title


def find_header(table: Table, options: Reading) -> tuple[Layout, list[Column]]:
    """The row given, or that with the names given or with usual ones, or above the numbers."""
    if options.header_row is not None:
        layout = under_row(table, options.header_row)
        return layout, _columns_under(layout, is_title=False)

    def has(wanted: Sequence[Name], row: Row, numeric: set[int]) -> list[int]:
        # A name that could be a letter may also be a grade or a shift in a row of data.
        found = [
            [c for c in called(row, n) if c in numeric or column_of(n) is None] for n in wanted
        ]
        return found[0][:1] if all(found) else []

    def proposes(row: Row, numeric: set[int]) -> list[int]:
        proposals = {c: propose(tags_of(at(row, c))) for c in sorted(numeric)}
        rates = [c for c, proposal in proposals.items() if proposal in RATES]
        amounts = [c for c, proposal in proposals.items() if proposal in _QUANTITIES]
        return [] if names.is_units_row(row) else (rates or amounts[1:])[:1]

    given = options.measured_names
    no_letters = [name for name in given if column_of(name) is None]
    for wanted in (given, no_letters):
        if found := by_name(table, partial(has, wanted) if wanted else proposes):
            return found, _columns_under(found, is_title=False)
    layout = by_shape(table)
    lone = [cell for cell in layout.headings if cell != ""]
    is_title = len(lone) == 1 and len(names.words(lone[0])) > 1 and layout.columns != (0,)
    return layout, _columns_under(layout, is_title)


def _columns_under(layout: Layout, is_title: bool) -> list[Column]:
    """Every column that has a name or a value. A title proposes nothing."""
    body = layout.table.rows[layout.header + 1 :]
    places = np.unique(np.linspace(0, len(body) - 1, min(len(body), _SAMPLE)).round())
    rows = [row for place in places if filled(row := body[int(place)])]
    units = body[0] if body and not any(map(number, body[0])) else ()
    columns, said = [], Counter(map(label, layout.headings))
    for index in range(max(map(len, [layout.headings, *rows]))):
        name, sample = label(at(layout.headings, index)), [at(row, index) for row in rows]
        unit = at(units, index)
        tags = tags_of("" if is_title else f"{name} ({unit})" if names.is_unit(unit) else name)
        if name or filled(tuple(sample)):
            handle = name if said[name] == 1 and _TYPABLE.fullmatch(name) else letter(index)
            columns.append(Column(index, name, tags, propose(tags), sample, handle))
    return columns


def bare_column(layout: Layout) -> int | None:
    """The only column of numbers, unless its name says that it holds something else."""
    below = layout.table.rows[layout.header + 1 :]
    # Commas may split a title, which an empty row then tells from a header.
    titled = all(len(row) <= 1 for row in below) and not any(map(filled, below[:1]))
    if len(layout.columns) != 1 or not (titled or filled(layout.headings) <= 1):
        return None
    said = [word for cell in layout.headings for word in names.words(cell)]
    other = names.OTHER | names.DEMAND | names.PERIOD
    if names.PERCENT.isdisjoint(said):
        other |= names.QUANTITY | names.AMOUNT | names.GOOD | names.RELEASED - {"in"}
    numbering = bool(said) and names.LOT.issuperset(said)
    standard = propose(tags_of(" ".join(said))) in ("standard", "scrap")
    if len(said) > _LONGEST_NAME or (other.isdisjoint(said) and not numbering and not standard):
        return layout.columns[0]
    return None


def named(layout: Layout, columns: list[Column], name: Name) -> Column:
    """The column that an option names."""
    places = referred_to(layout.headings, name)
    found = [column for column in columns if column.index in places]
    if not found:
        raise NotFoundError(f"there is no column {quoted(name)}; {offered(columns)}.")
    if len(found) > 1:
        raise ValueError(
            f"more than one column could be meant: {titles(found)}. Give the letter in place of "
            "the name."
        )
    return found[0]


def offered(columns: list[Column]) -> str:
    """The names to choose from, for a message."""
    headed = [column for column in columns if column.name]
    return (
        f"the columns are {titles(headed)}"
        if headed
        else f"there is no header row, and the columns are A to {letter(columns[-1].index)}"
    )
