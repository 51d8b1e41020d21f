"""Find a demand schedule in a file's tables, down a column or along a row."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from .. import names
from ..cells import Floats, at, decimal_mark, either, filled, listed, number, quoted, two_readings
from ..layout import Layout, NotFoundError, by_name, by_shape, top_rows
from ..rows import EMPTY_CELL, EMPTY_ROW, Body, read_body
from ..sheets import choose_sheet
from ..table import Cell, Row, Table

_DATE, _ISO_DATE = re.compile(r"\d+[-./]\d+[-./]\d|\d{4}-"), re.compile(r"\d{4}-\d\d\b")


def _match(row: Row, numeric: set[int]) -> list[list[int]]:
    for vocabulary in (names.DEMAND, names.QUANTITY):
        if found := [c for c in sorted(numeric) if names.named(at(row, c), vocabulary)]:
            return [found]
    return []


def _find(table: Table) -> Layout:
    if layout := by_name(table, _match, has_options=False):
        return layout
    layout = by_shape(table)
    numeric = [row for _, row, numbers in top_rows(table) if numbers]
    labelled = [row for row in numeric if names.named(row[0], names.DEMAND)]
    lone = len(numeric) == 1 and names.PERIOD.isdisjoint(names.words(at(layout.headings, 0))[-1:])
    # In a lone row, a damaged cell counts as a period, so that it is refused and not passed over.
    damaged = lone and not layout.headings and any(map(_is_damaged, numeric[0]))
    if (len(layout.columns) > 1 or damaged) and (len(labelled) == 1 or lone):
        return _across(table, (labelled or numeric)[0], layout.headings)
    other = names.YIELD | names.GOOD | names.RELEASED - {"in"} | names.PERIOD | {"lot", "batch"}
    heading = dict(zip(layout.columns, map(names.words, layout.names), strict=True))
    columns = [c for c in layout.columns if other.isdisjoint(heading[c])]
    if len(columns) != 1:
        for cell in layout.headings:
            if str(cell).lower() == "demand":
                raise NotFoundError(f"there are no numbers under {quoted(cell)}.")
        has = f" among {listed(layout.headings)}" if filled(layout.headings) else ""
        raise NotFoundError(
            f"cannot tell which column of numbers is the demand{has}. Head it 'demand'."
        )
    return Layout(table, layout.header, (columns[0],))


def _is_damaged(cell: Cell) -> bool:
    return number(cell) is None and names.is_failed_number(cell) and not _DATE.match(str(cell))


def _across(table: Table, row: Row, headings: Row) -> Layout:
    """A schedule that runs along one row, turned into a column beside its labels."""
    start = 0 if number(row[0]) or (not headings and _is_damaged(row[0])) else 1
    end = max(c for c, cell in enumerate(row) if cell != "") + 1
    periods = [c for c in range(start, end) if not _is_item(at(headings, c))]
    turned = [(at(headings, c) or f"period {c}", row[c]) for c in periods]
    return Layout(Table(list(turned), table.sheet, table.delimiter), -1, (1,))


def _is_item(heading: Cell) -> bool:
    """Whether a heading is that of a part number, a stock or a price, and so of no period."""
    said = names.words(heading)
    return bool(said) and (names.LOT.issuperset(said) or not names.ITEM.isdisjoint(said))


def read_schedule(tables: Sequence[Table], decimal: str | None) -> tuple[list[float], list[str]]:
    """The demand by period, and any doubts about how it was read."""
    layout = choose_sheet(tables, _find, None, "Save the schedule in a file of its own.")
    body = read_body(layout, "demand")
    if not body.rows:
        raise ValueError("there is no demand in the file.")
    if gaps := [row for row in body.skipped.get(EMPTY_CELL, []) if row < body.rows[-1]]:
        raise ValueError(f"row {gaps[0]} has no demand. Write 0, or delete the row.")
    numbers = [row[0] for row in body.numbers]
    if any(n.percent for n in numbers):
        raise ValueError("the demand has a % sign; it must be a quantity.")
    point, comma = either(numbers)
    mark = decimal or decimal_mark(numbers) or _likely_mark(point, comma, layout.table)
    if mark is None:
        row = body.rows[int((point != comma).argmax())]
        raise two_readings(row, at(layout.table.rows[row - 1], layout.columns[0]))
    return (point if mark == "point" else comma).tolist(), [*body.warnings, *_doubts(layout, body)]


def _doubts(layout: Layout, body: Body) -> Iterator[str]:
    """A row left out, or out of order, moves all the demand below it to another period."""
    table = layout.table.rows
    bare = all(filled(table[row - 1]) == 1 for row in body.rows)
    for reason, rows in body.skipped.items():
        if reason == EMPTY_ROW and bare:
            rows = [row for row in rows if layout.header + 1 < row < body.rows[-1]]
        elif reason != EMPTY_CELL and not reason.startswith("total"):
            continue
        if rows:
            more = f", and so were {len(rows) - 1:,} more" if rows[1:] else ""
            yield f"Row {rows[0]} was left out{more}: {reason}."
    for column, heading in reversed(list(enumerate(layout.headings))):
        if column in layout.columns or names.PERIOD.isdisjoint(names.words(heading)):
            continue
        cells = [at(table[row - 1], column) for row in body.rows]
        if all(_ISO_DATE.match(str(cell)) for cell in cells):
            follows = [str(a) < str(b) for a, b in pairwise(cells)]
        else:  # weeks and months start again at 1
            counts = [n.point if (n := number(cell)) else np.nan for cell in cells]
            follows = [
                np.isnan(a + b) or b == a + 1 or (b == 1 and a >= 12) for a, b in pairwise(counts)
            ]
        if not all(follows):
            row = body.rows[follows.index(False) + 1]
            yield (
                f"The {quoted(heading)} in row {row} does not follow the one before. "
                "The rows were taken as consecutive periods, in the file's order."
            )
        break


def _likely_mark(point: Floats, comma: Floats, table: Table) -> str | None:
    """Beside 950, a demand of 1.200 is not 1.2. Failing that, commas delimit where points mark."""
    if np.array_equal(point, comma):
        return "point"
    spread = {m: v.max() / v[v > 0].min() for m, v in (("point", point), ("comma", comma))}
    if max(spread.values()) > 30 * min(spread.values()):
        return min(spread, key=spread.__getitem__)
    commas, columns = (point > comma).any(), max(map(len, table.rows)) > 1
    return "point" if table.delimiter == "," and (commas or columns) else None
