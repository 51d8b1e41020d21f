"""Quantities, from cells or as they are typed, and the schedule that they make."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...checks import MAX_QUANTITY
from ...plumbing import MAX_PERIODS
from ...quoting import quoted
from ..cells import MARKS, Number, choose_mark, decimal_mark, either, number
from ..table import RECALCULATE, UNCALCULATED, Cell, Table

_LIKELIER = 30  # times less spread under one decimal mark than under the other
_OWED = re.compile(r"\((.+)\)|(.+)-")  # how ledgers write a negative number
Entry = tuple[int, Cell]  # a row's number, and a cell in it


@dataclass(frozen=True)
class Schedule:
    """Demand by period, and any doubt about how it was read."""

    demand: tuple[float, ...]
    warnings: tuple[str, ...] = ()
    stock: float | None = None  # from a column of stock beside the demand

    def __post_init__(self) -> None:
        check_periods(len(self.demand))


def check_periods(count: int) -> None:
    if not 1 <= count <= MAX_PERIODS:
        raise ValueError(f"--demand has {count:,} periods; give from 1 to {MAX_PERIODS:,}.")


def mark_of(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that some cells settle for all."""
    return decimal_mark([found for found in map(number, set(cells)) if found])


def quantities(entries: Sequence[Entry], what: str, mark: str | None, table: Table) -> list[float]:
    """The cells' values. `what` is "demand", or "stock", which may be negative."""
    numbers = [_number(row, cell, what) for row, cell in entries]
    point, comma = either(numbers)
    mark = choose_mark(
        mark or decimal_mark(numbers),
        point != comma,
        lambda i: (table.place(entries[i][0]), entries[i][1]),
        _plausible_marks(numbers, table),
    )
    values: list[float] = (point if mark == "point" else comma).tolist()
    least = 0 if what == "demand" else -MAX_QUANTITY
    for (row, cell), value in zip(entries, values, strict=True):
        if not least <= value <= MAX_QUANTITY:
            fault = "negative" if value < least == 0 else f"over {MAX_QUANTITY:g} in size"
            raise ValueError(f"row {row}: the {what} {quoted(cell)} is {fault}.")
    return values


def _number(row: int, cell: Cell, what: str) -> Number:
    if cell == "":
        raise ValueError(f"row {row}: a cell for the {what} is empty. Write 0 if there is none.")
    if cell == UNCALCULATED:
        raise ValueError(f"row {row}: the {what} is a {UNCALCULATED}. {RECALCULATE}")
    owed = _OWED.fullmatch(cell) if isinstance(cell, str) else None
    found = number(f"-{owed[1] or owed[2]}" if owed else cell)
    if found is None:
        raise ValueError(f"row {row}: the {what} {quoted(cell)} is not a number. Correct it.")
    if found.percent:
        raise ValueError(f"row {row}: the {what} has a % sign; it must be a quantity.")
    return found


def _plausible_marks(numbers: Sequence[Number], table: Table) -> Sequence[str]:
    """Beside 950, a demand of 1.200 is not 1.2. Failing that, commas delimit where points mark."""
    point, comma = map(np.abs, either(numbers))
    if np.array_equal(point, comma):
        return MARKS
    spread = {m: v.max() / v[v > 0].min() for m, v in (("point", point), ("comma", comma))}
    if max(spread.values()) > _LIKELIER * min(spread.values()):
        return [min(spread, key=spread.__getitem__)]
    commas, columns = (point > comma).any(), any(len(row) > 1 for row in table.rows)
    return ["point"] if table.delimiter == "," and (commas or columns) else MARKS


def read_typed(demand: object) -> Schedule:
    """The schedule in a text such as 100,120,90, in a sequence, or in one number."""
    if isinstance(demand, str):
        return _from_text(demand)
    items = demand if isinstance(demand, Iterable) else [demand]
    return Schedule(tuple(_typed(str(item), k) for k, item in enumerate(items, 1)))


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


def typed_stock(stock: object) -> float:
    """One product's stock in a mapping."""
    with suppress(ValueError):
        if abs(value := float(str(stock))) <= MAX_QUANTITY:
            return value
    raise ValueError(f"The stock {quoted(stock)} must be a number, such as 1200.")
