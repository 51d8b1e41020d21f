"""Recognise rows of totals and averages, with or without a label.

Taking a total for a lot skews the plan. So does the reverse: the lot noted "total loss" is the one
that matters most, and Max may be an operator. There are three searches, each with its own evidence:

- `labelled` trusts a label that can mean nothing else, whatever the numbers.
- `subtotals` needs a hint in the row, and numbers that sum up the block above it.
- `unlabelled` judges the last row by its numbers, and by how it differs from the others.

A column of numbers is tested under both decimal marks, since the mark is not yet known.
"""

import re
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from . import names
from .cells import Floats, Number, at, decimals, either, filled, number
from .layout import Layout
from .table import Cell, Row

Readings = tuple[Floats, ...]  # a column under each decimal mark, or once if they agree

_FOOTER = 10  # rows at the end in which any statistic may stand
_FEWEST_ROWS = 3  # two lots and their total
_SURE_ROWS = 6  # from so many rows on, a sum is no coincidence
_MEAN_ROWS = 11  # and from so many, a mean is worth a warning
_FINE = 10  # values are fine if their spread is so many times their last digit
_SUMMARY = names.TOTAL | names.STATISTIC

# Tuning: how many rows are looked at, so that a long file needs no second pass.
_BLOCK, _ORDINARY_ROWS, _RECENT_ROWS, _FIRST_LOOK = 5_000, 1_000, 200, 50
_HINT = re.compile("|".join(sorted(_SUMMARY)))  # spares most rows a closer look


def labelled(rows: Sequence[Row], body: Sequence[int]) -> set[int]:
    """Which of the rows numbered in `body` carry the label of a total or a statistic."""
    labels = {index: str(_first(rows[index - 1])) for index in body}
    labels = {index: label for index, label in labels.items() if _HINT.search(label.lower())}
    found = {index for index, label in labels.items() if names.is_total(label)}

    # "Min" or "Target" counts at the foot only, and only if no ordinary row has that word.
    footer = _footer_words(rows, body, labels)
    above = [i for i in body[-_ORDINARY_ROWS:] if i < min(footer, default=0) and i not in found]
    if above:
        texts = {cell for i in above for cell in rows[i - 1] if isinstance(cell, str)}
        ordinary = {w for text in texts if _HINT.search(text.lower()) for w in names.words(text)}
        found.update(index for index, said in footer.items() if said - ordinary)
    return found


def _footer_words(
    rows: Sequence[Row], body: Sequence[int], labels: dict[int, str]
) -> dict[int, set[str]]:
    """The words for a summary in each of the last rows, back to the last row of plain data."""
    footer = {}
    for index in reversed(body[-_FOOTER:]):
        row, words = rows[index - 1], set(names.words(labels.get(index, "")))
        said = words & _SUMMARY if names.OTHER.isdisjoint(words - _SUMMARY) else set()
        said.update(word for cell in row[1:] if names.is_total(cell) for word in names.words(cell))
        if said:
            footer[index] = said
        elif any(map(number, row)):
            break
    return footer


def subtotals(layout: Layout, rows: Sequence[int], numbers: Sequence[Sequence[Number]]) -> set[int]:
    """Which of the data rows sum up the block of rows above them.

    A row such as "Total January" may hold the block's sum or its mean. A row that only lacks the
    labels of the one before must hold the sum.
    """
    table, columns = [layout.table.rows[i - 1] for i in rows], _columns(layout, numbers)
    says_total = [_says_total(row) for row in table]
    found, block_start = set[int](), 0
    for place in range(1, len(rows)):
        row, before = table[place], table[place - 1]
        worded = says_total[place] and not says_total[place - 1]
        lacks_labels = row[0] == "" and filled(row) < filled(before)
        if place == block_start or not (worded or lacks_labels):
            continue
        block = slice(max(block_start, place - _BLOCK), place + 1)
        blocks = [tuple(values[block] for values in readings) for readings in columns]
        if _in_every_column(_is_sum_or_average if worded else _is_sum, blocks):
            found.add(rows[place])
            block_start = place + 1
    return found


def _says_total(row: Row) -> bool:
    """Past the first cell, "average" is more likely a grade."""
    label = " ".join(cell for cell in row[:3] if isinstance(cell, str))
    if not _HINT.search(label.lower()):
        return False
    words = names.words(label)
    leads = not (names.TOTAL - {"sum"}).isdisjoint(names.words(row[0]))
    return (leads or "total" in words or "subtotal" in words) and names.OTHER.isdisjoint(words)


def unlabelled(
    layout: Layout, rows: Sequence[int], numbers: Sequence[Sequence[Number]]
) -> Literal["total", "doubtful", "data"]:
    """Whether the last of the data rows sums up the others."""
    if len(rows) < _FEWEST_ROWS:
        return "data"
    table, columns = layout.table.rows, _columns(layout, numbers)
    last, nameless = table[rows[-1] - 1], _lacks_a_label(table, rows)
    marked = nameless or _stands_apart(table, rows)
    many, only_numbers = len(rows) >= _SURE_ROWS, filled(last) == len(columns)

    # Case 1: it holds the sums.
    if _in_every_column(_is_sum, columns):
        if marked or (many and (only_numbers or len(columns) > 1)):
            return "total"
        return "doubtful" if only_numbers or len(rows) > _FEWEST_ROWS else "data"

    # Case 2: it holds the means. A computed mean often has more digits than any lot.
    means = [values for readings in columns for values in readings if _is_mean(values)]
    holds_means = len(means) >= len(columns)
    more_digits = any(decimals(values[-1:]) > decimals(values[:-1]) + 1 for values in means)
    if holds_means and (marked or more_digits):
        return "total"

    # Case 3: it holds a weighted average. That is no mean of its column, but stands beside sums.
    sums = sum(_sums_up(table, rows, c) for c in range(len(last)) if c not in layout.columns)
    if (marked and sums >= 1) or (many and sums >= 2):
        return "total"

    # What is left deserves a warning at most. Where values are coarse, a lot often equals the mean.
    fine = all(10.0 ** -decimals(values) < values.std() / _FINE for values in means)
    odd = len(rows) >= _MEAN_ROWS and (sums or (holds_means and fine and only_numbers))
    return "doubtful" if nameless or odd else "data"


def _lacks_a_label(table: Sequence[Row], rows: Sequence[int]) -> bool:
    """Whether the last row has a gap where all others have something, such as a lot number."""
    last, earlier = table[rows[-1] - 1], [table[i - 1] for i in rows[-_RECENT_ROWS - 1 : -1]]
    gaps = [column for column in range(len(earlier[0])) if at(last, column) == ""]
    return any(all(at(row, column) != "" for row in earlier) for column in gaps)


def _stands_apart(table: Sequence[Row], rows: Sequence[int]) -> bool:
    """Whether the others form one block, and the last row follows an empty row or a total."""
    one_block, after_gap = rows[-2] - rows[0] == len(rows) - 2, rows[-1] > rows[-2] + 1
    before = table[rows[-1] - 2]
    return one_block and after_gap and (not filled(before) or names.is_total(_first(before)))


def _sums_up(table: Sequence[Row], rows: Sequence[int], column: int) -> bool:
    """Whether the last row holds the sum of a column that the yields do not come from."""

    def readings(chosen: Sequence[int]) -> Readings:
        return _readings([n for i in chosen if (n := number(at(table[i - 1], column)))])

    if number(at(table[rows[-1] - 1], column)) is None:
        return False
    large = any(v[-1] >= 0.99 * v[:-1].sum() for v in readings(rows[-_FIRST_LOOK:]))
    return large and any(map(_is_sum, readings(rows)))


def _first(row: Row) -> Cell:
    return row[0] if row[0] != "" else next(cell for cell in row if cell != "")


def _columns(layout: Layout, numbers: Sequence[Sequence[Number]]) -> list[Readings]:
    return [_readings([row[place] for row in numbers]) for place in range(len(layout.columns))]


def _readings(numbers: Sequence[Number]) -> Readings:
    point, comma = either(numbers)
    return (point,) if np.array_equal(point, comma) else (point, comma)


def _in_every_column(test: Callable[[Floats], bool], columns: Sequence[Readings]) -> bool:
    return all(any(map(test, readings)) for readings in columns)


def _is_sum(values: Floats) -> bool:
    """Whether the last value is the sum of the others. Rounding errors grow as √n."""
    above, last, digits = values[:-1], values[-1], decimals(values)
    slack = 0.5 * 10.0**-digits * (len(above) ** 0.5 if digits else 1) + 1e-12 * last
    return bool(len(above) > 1 and last > above.max() and abs(last - above.sum()) <= slack)


def _is_sum_or_average(values: Floats) -> bool:
    """An average may be weighted, so it need only lie near the mean."""
    above, last = values[:-1], values[-1]
    return _is_sum(values) or bool(abs(last - above.mean()) <= above.std() / 3 + 1e-3 * last)


def _is_mean(values: Floats) -> bool:
    """Whether the last value is the mean of the others, perhaps rounded to one digit less."""
    above, last = values[:-1], values[-1]
    # Half of the last digit shown, and the effect of rounding in the rows above.
    slack = 0.5 * 10.0 ** -decimals(values) + 0.5 * 10.0 ** -decimals(above) / len(above) ** 0.5
    own_digits, is_fraction = decimals(values[-1:]), last <= 2
    rounded = np.round(above.mean(), max(own_digits, 2 if is_fraction else 0))
    shortened = own_digits == decimals(above) - 1 and rounded == last
    return bool(np.ptp(above) > 0 and (abs(last - above.mean()) <= slack or shortened))
