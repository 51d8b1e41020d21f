"""Read a demand schedule: a number, a list, a typed list or a file."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from . import names
from .cells import (
    Floats,
    Row,
    Table,
    at,
    decimal_mark,
    either,
    filled,
    listed,
    number,
    quoted,
    two_readings,
)
from .files import read_tables
from .layout import Layout, NotFoundError, by_name, by_shape
from .rows import EMPTY_CELL, read_body
from .sheets import choose_sheet

MAX_PERIODS = 1_000
MAX_QUANTITY = 1e15
_TYPED_LIST = re.compile(r"\d{1,3},\d{3}|[\d.]+( +[\d.]+){2,}")
Demand = float | str | os.PathLike[str] | Iterable[float]


@dataclass(frozen=True)
class Schedule:
    """Demand by period, and any doubt about how it was read."""

    demand: tuple[float, ...]
    warnings: tuple[str, ...] = ()


def read_demand(demand: Demand, decimal: str | None = None) -> Schedule:
    """The schedule. A single number is one period."""
    if isinstance(demand, os.PathLike) or (isinstance(demand, str) and _is_file(demand)):
        try:
            schedule = _from_file(Path(demand), decimal)
        except ValueError as error:
            raise ValueError(f"{quoted(demand, 120)}: {error}") from None
    elif isinstance(demand, str):
        schedule = _from_text(demand)
    else:
        items = demand if isinstance(demand, Iterable) else [demand]
        schedule = Schedule(tuple(_typed(str(item), k) for k, item in enumerate(items, 1)))
    if not 1 <= len(schedule.demand) <= MAX_PERIODS:
        raise ValueError(
            f"--demand has {len(schedule.demand):,} periods; give from 1 to {MAX_PERIODS:,}."
        )
    return schedule


def _is_file(text: str) -> bool:
    return not re.fullmatch(r"[\d.,; ]*", text) and os.path.exists(text)


def _typed(item: str, period: int, source: str = "") -> float:
    if not item:
        raise ValueError(f"--demand: period {period} is empty. Write 0 for no demand.")
    try:
        value = float(item)
    except ValueError:
        raise ValueError(
            f"--demand: {quoted(source or item, 120)} is neither a list of numbers, such as "
            "100,120,90, nor a file that exists."
        ) from None
    if not 0 <= value <= MAX_QUANTITY:
        raise ValueError(
            f"--demand: period {period} has {quoted(item)}; it must be from 0 to {MAX_QUANTITY:g}."
        )
    return value


def _from_text(text: str) -> Schedule:
    text = text.strip().removeprefix("[").removesuffix("]").strip().removesuffix(",")
    items = re.split(r"\s*[,;]\s*|\s+", text) if text else []
    values = tuple(_typed(item, period, text) for period, item in enumerate(items, 1))
    spaced = re.search(r"[;\s]", text)
    if (
        any(re.fullmatch(r"0\d\d(\.\d*)?", item) for item in items)
        or re.fullmatch(r"[1-9],\d{3}(,[1-9],\d{3})*", text)
        or (";" in text and "," in text)
        or (spaced and re.search(r"(?<![\d.,])[1-9]\d?,\d{3}(?!\d|,\d)", text))
    ):
        raise ValueError(
            f"--demand {quoted(text)} seems to have thousands separators or decimal commas. "
            "Write 1200,1500.5 without them, or put a space after each comma between periods."
        )
    if re.fullmatch(r"[1-9]\d,\d{3}(,[1-9]\d?,\d{3})*|[1-9],\d{3},.*", text):
        note = f"--demand {quoted(text)} was read as {len(values)} periods, not as thousands."
        return Schedule(values, (note,))
    return Schedule(values)


def _match(row: Row, numeric: set[int]) -> list[list[int]]:
    for vocabulary in (names.DEMAND, names.QUANTITY):
        if found := [c for c in sorted(numeric) if names.named(at(row, c), vocabulary)]:
            return [found]
    return []


def _find(table: Table) -> Layout:
    if layout := by_name(table, _match, has_options=False):
        return layout
    layout = by_shape(table)
    numeric = [row for row in table.rows[:MAX_PERIODS] if any(map(number, row))]
    labelled = [row for row in numeric if names.named(row[0], names.DEMAND)]
    lone = len(numeric) == 1 and names.PERIOD.isdisjoint(names.words(at(layout.headings, 0))[-1:])
    if len(layout.columns) > 1 and (len(labelled) == 1 or lone):
        return _across(table, (labelled or numeric)[0], layout.headings)
    other = names.YIELD | names.GOOD | names.RELEASED - {"in"} | names.PERIOD | {"lot", "batch"}
    heading = dict(zip(layout.columns, map(names.words, layout.names), strict=True))
    columns = [c for c in layout.columns if other.isdisjoint(heading[c])]
    if len(columns) != 1:
        has = f" among {listed(layout.headings)}" if filled(layout.headings) else ""
        raise NotFoundError(f"cannot tell which column holds the demand{has}. Head it 'demand'.")
    return Layout(table, layout.header, (columns[0],))


def _across(table: Table, row: Row, headings: Row) -> Layout:
    """A schedule that runs along one row, turned into a column beside its labels."""
    start = 0 if number(row[0]) else 1
    end = max(c for c, cell in enumerate(row) if cell != "") + 1
    turned = [(at(headings, c) or f"period {c}", row[c]) for c in range(start, end)]
    return Layout(Table(list(turned), table.sheet, table.delimiter), -1, (1,))


def _from_file(path: Path, decimal: str | None) -> Schedule:
    tables = read_tables(path)
    cells = list(islice((c for table in tables for row in table.rows for c in row if c != ""), 2))
    if len(cells) == 1 and decimal is None and _TYPED_LIST.fullmatch(str(cells[0])):
        return _from_text(str(cells[0]))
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
    left_out = [
        f"Row {rows[0]} was left out: {reason}."
        for reason, rows in body.skipped.items()
        if reason == EMPTY_CELL or reason.startswith("total")
    ]
    notes = tuple(f"Demand file: {note}" for note in (*body.warnings, *left_out))
    values = (point if mark == "point" else comma).tolist()
    return Schedule(tuple(_typed(str(value), k) for k, value in enumerate(values, 1)), notes)


def _likely_mark(point: Floats, comma: Floats, table: Table) -> str | None:
    """Beside 950, a demand of 1.200 is not 1.2. Failing that, commas delimit where points mark."""
    if np.array_equal(point, comma):
        return "point"
    spread = {m: v.max() / v[v > 0].min() for m, v in (("point", point), ("comma", comma))}
    if max(spread.values()) > 30 * min(spread.values()):
        return min(spread, key=spread.__getitem__)
    commas, columns = (point > comma).any(), max(map(len, table.rows)) > 1
    return "point" if table.delimiter == "," and (commas or columns) else None
