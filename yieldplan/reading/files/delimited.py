"""Split text into rows and cells, whichever delimiter it uses."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ...quoting import quoted
from .. import names
from ..cells import filled, number
from ..table import MAX_ROWS, Row, Table
from .spaced import split_spaces

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_NO_DELIMITER = "\x1f"
_SAMPLE = 300


def split(text: str) -> Table:
    """The table in a CSV or TSV file, between spaces, or in one bare column."""
    text = text.rstrip(",;\t\r\n ") + "\n"  # a spreadsheet may export a million empty rows
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise ValueError(f"the file is over the limit of {MAX_ROWS:,} rows. Keep the recent ones.")
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() :]  # its line stays, empty, so that row numbers hold
    try:
        delimiter = declared[1] if declared else _delimiter(text)
        if not declared and delimiter in (",", _NO_DELIMITER) and (table := split_spaces(text)):
            return table
        rows = list(_rows(text, delimiter))
    except csv.Error:
        raise ValueError("a cell is far too long. Look for an unclosed quotation mark.") from None
    if '"' in text:
        _check_quotes(rows, delimiter)
    return Table(rows, delimiter=None if delimiter == _NO_DELIMITER else delimiter)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(text, newline=None)
    for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
        yield tuple(map(str.strip, row))


def _sample(text: str, delimiter: str) -> list[Row]:
    return list(islice(filter(filled, _rows(text[:500_000], delimiter)), _SAMPLE))


def _delimiter(text: str) -> str:
    """The delimiter that frees the most numbers. The comma comes last: it may be a decimal mark."""
    scores = {}
    for delimiter in "\t;|,":
        try:
            rows = [row for row in _sample(text, delimiter) if len(row) > 1]
        except csv.Error:  # quotes make no sense under this delimiter
            continue
        scores[delimiter] = sum(number(cell) is not None for row in rows for cell in row)
    best = max(scores, key=scores.__getitem__, default=",")
    if not scores.get(best):
        return ","
    return _NO_DELIMITER if best == "," and _is_one_column(text) else best


def _is_one_column(text: str) -> bool:
    """Whether lines such as 87,5 are numbers, rather than two cells each."""
    lines, rows = _sample(text, _NO_DELIMITER), _sample(text, ",")
    numeric = [i for i, line in enumerate(lines) if number(line[0])]
    if len(lines) != len(rows) or not numeric:
        return False
    start = numeric[0]
    if len(numeric) * 2 <= len(lines) - start or any(map(number, rows[start - 1] if start else ())):
        return False
    body = [rows[i] for i in numeric]
    if all(filled(row) == 1 for row in body):
        return False
    if start == 0:
        return _is_one_unnamed_column(body)
    header, line = rows[start - 1], str(lines[start - 1][0])
    if len(header) == 1 or (names.named(header[0], names.YIELD) and names.is_unit(header[1])):
        return True
    if ", " in line and names.named(header[0], names.YIELD | names.DEMAND):
        raise ValueError(
            f"{quoted(line)} may head two columns, or one with decimal commas. "
            "Remove the comma from the name, or the space from between the two names."
        )
    return False


def _is_one_unnamed_column(body: list[Row]) -> bool:
    if len(body) == 1:
        return len(body[0]) == 2
    if not all(len(row) == 2 and all(str(cell).isdecimal() for cell in row) for row in body):
        return True
    left, right = ([float(row[i]) for row in body] for i in (0, 1))
    counts = all(value == left[0] + i for i, value in enumerate(left))
    if counts and left[0] == 1:
        return False
    quantities = all(a >= 100 and a >= b > a / 2 for a, b in zip(left, right, strict=True))
    numbered_across = len(body) == 2 and (left[0], right[0]) == (1, 2)  # periods over their demand
    if quantities or numbered_across or (counts and len(left) > 4):
        raise ValueError(
            f"{quoted(','.join(map(str, body[0])))} may be two cells, or one number with a decimal "
            "comma. Add a header row that names the columns."
        )
    return True


def _check_quotes(rows: list[Row], delimiter: str) -> None:
    """Refuse a quoted cell that has swallowed the rows below it."""
    for index, row in enumerate(rows, 1):
        if "\n" not in "".join(map(str, row)):
            continue
        for cell in row:
            for line in str(cell).split("\n")[1:]:
                parts = line.split(delimiter)
                if len(parts) >= len(row) and any(number(part.strip()) for part in parts):
                    raise ValueError(
                        f"row {index}: a quotation mark opens a cell that runs over the rows "
                        "below. Close it or remove it."
                    )
