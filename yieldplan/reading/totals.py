"""Recognise rows of totals and averages, with or without a label.

Taking a total for a lot skews the plan. So does the reverse: the lot noted "total loss" is the one
that matters most, and Max may be an operator.
"""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from . import names
from .cells import Floats, Number, at, decimals, either, filled, number
from .layout import Layout
from .table import Cell, Row

_FOOTER = 10  # rows at the end in which any statistic may stand
_BLOCK = 5_000  # the most rows that a subtotal is compared with
_SUMMARY = names.TOTAL | names.STATISTIC
_HINT = re.compile("|".join(sorted(_SUMMARY)))  # spares most rows a closer look


def _first(row: Row) -> Cell:
    return row[0] if row[0] != "" else next(cell for cell in row if cell != "")


def labelled(rows: Sequence[Row], body: Sequence[int]) -> set[int]:
    """Which of the rows numbered in `body` carry the label of a total or a statistic."""
    labels = {i: label for i in body if _HINT.search((label := str(_first(rows[i - 1]))).lower())}
    found = {i for i, label in labels.items() if names.is_total(label)}
    footer: dict[int, set[str]] = {}
    for index in reversed(body[-_FOOTER:]):
        row = rows[index - 1]
        words = set(names.words(labels.get(index, "")))
        said = words & _SUMMARY if names.OTHER.isdisjoint(words - _SUMMARY) else set()
        said.update(w for cell in row[1:] if names.is_total(cell) for w in names.words(cell))
        if said:
            footer[index] = said
        elif any(map(number, row)):
            break
    if footer:  # a word that ordinary rows use as well is no label
        above = [i for i in body[-1000:] if i < min(footer) and i not in found]
        texts = {
            c for i in above for c in rows[i - 1] if isinstance(c, str) and _HINT.search(c.lower())
        }
        ordinary = {word for text in texts for word in names.words(text)}
        found.update(i for i, said in footer.items() if above and said - ordinary)
    return found


def unlabelled(
    layout: Layout, rows: Sequence[int], numbers: Sequence[Sequence[Number]]
) -> Literal["total", "doubtful", "data"]:
    """Whether the last of the data rows sums up the others."""
    if len(rows) < 3:
        return "data"
    table = layout.table.rows
    last, earlier = table[rows[-1] - 1], [table[i - 1] for i in rows[-201:-1]]
    # A total lacks the lot number or date that other rows have, or stands apart from them.
    gaps = [c for c in range(len(earlier[0])) if at(last, c) == ""]
    nameless = any(all(at(row, c) != "" for row in earlier) for c in gaps)
    before = table[rows[-1] - 2]
    apart = rows[-2] - rows[0] == len(rows) - 2 < rows[-1] - rows[0] - 1
    apart = apart and (not filled(before) or names.is_total(_first(before)))
    marked, many = nameless or apart, len(rows) > 5
    columns = [_values([row[c] for row in numbers]) for c in range(len(layout.columns))]
    bare = filled(last) == len(columns)
    if all(any(map(_is_sum, readings)) for readings in columns):
        if marked or (many and (bare or len(columns) > 1)):
            return "total"
        return "doubtful" if bare or len(rows) > 3 else "data"
    means = [values for readings in columns for values in readings if _is_mean(values)]
    mean = len(means) >= len(columns)
    if mean and (marked or any(decimals(v[-1:]) > decimals(v[:-1]) + 1 for v in means)):
        return "total"
    # A weighted average is no mean of its column, but stands beside sums.
    sums = sum(_sums_up(table, rows, c) for c in range(len(last)) if c not in layout.columns)
    if sums >= (1 if marked else 2 if many else len(last)):
        return "total"
    # Where values are coarse, a lot often equals the mean.
    mean = mean and all(10.0 ** -decimals(v) < v.std() / 10 for v in means)
    return "doubtful" if nameless or (len(rows) > 10 and (sums or (mean and bare))) else "data"


def subtotals(layout: Layout, rows: Sequence[int], numbers: Sequence[Sequence[Number]]) -> set[int]:
    """Which of the data rows sum up the block of rows above them.

    A row such as "Total January" may hold the block's sum or its mean. A row that only lacks the
    labels of the one before must hold the sum.
    """
    table = [layout.table.rows[i - 1] for i in rows]
    said = [_says_total(row) for row in table]
    columns = [_values([row[c] for row in numbers]) for c in range(len(layout.columns))]
    found, start = set[int](), 0
    for place in range(1, len(rows)):
        row, before = table[place], table[place - 1]
        worded = said[place] and not said[place - 1]
        if place > start and (worded or (row[0] == "" and filled(row) < filled(before))):
            first = max(start, place - _BLOCK)
            blocks = [[values[first : place + 1] for values in readings] for readings in columns]
            test = _is_sum_or_average if worded else _is_sum
            if all(any(map(test, readings)) for readings in blocks):
                found.add(rows[place])
                start = place + 1
    return found


def _says_total(row: Row) -> bool:
    """Past the first cell, "average" is more likely a grade."""
    label = " ".join(cell for cell in row[:3] if isinstance(cell, str))
    if not _HINT.search(label.lower()):
        return False
    words = names.words(label)
    leads = not (names.TOTAL - {"sum"}).isdisjoint(names.words(row[0]))
    return (leads or "total" in words or "subtotal" in words) and names.OTHER.isdisjoint(words)


def _is_sum_or_average(values: Floats) -> bool:
    above, last = values[:-1], values[-1]
    return _is_sum(values) or bool(abs(last - above.mean()) <= above.std() / 3 + 1e-3 * last)


def _sums_up(table: Sequence[Row], rows: Sequence[int], column: int) -> bool:
    def values(chosen: Sequence[int]) -> tuple[Floats, ...]:
        return _values([n for i in chosen if (n := number(at(table[i - 1], column)))])

    if number(at(table[rows[-1] - 1], column)) is None:
        return False
    # The latest rows alone rule out almost every column, which spares a long file a full pass.
    large = any(v[-1] >= 0.99 * v[:-1].sum() for v in values(rows[-50:]))
    return large and any(map(_is_sum, values(rows)))


def _values(numbers: Sequence[Number]) -> tuple[Floats, ...]:
    point, comma = either(numbers)
    return (point,) if np.array_equal(point, comma) else (point, comma)


def _is_sum(values: Floats) -> bool:
    above, last = values[:-1], values[-1]
    digits = decimals(values)
    slack = 0.5 * 10.0**-digits * (len(above) ** 0.5 if digits else 1) + 1e-12 * last
    return bool(len(above) > 1 and last > above.max() and abs(last - above.sum()) <= slack)


def _is_mean(values: Floats) -> bool:
    above, last = values[:-1], values[-1]
    # Half of the last digit shown, and the effect of rounding in the rows above.
    slack = 0.5 * 10.0 ** -decimals(values) + 0.5 * 10.0 ** -decimals(above) / len(above) ** 0.5
    rounded = np.round(above.mean(), max(decimals(values[-1:]), 2 if last <= 2 else 0))
    coarse = decimals(values[-1:]) == decimals(above) - 1 and rounded == last
    return bool(np.ptp(above) > 0 and (abs(last - above.mean()) <= slack or coarse))
