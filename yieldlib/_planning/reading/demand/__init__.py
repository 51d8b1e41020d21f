"""Read a demand schedule: a number, a list, a typed list or a file."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ...._checks import MAX_PERIODS
from ..cells import filled, quoted
from ..files import read_tables
from .schedule import read_schedule

MAX_QUANTITY = 1e15
_TYPED_LIST = re.compile(r"\d{1,3},\d{3}|[\d.]+( +[\d.]+){2,}")
Demand = float | str | os.PathLike[str] | Iterable[float]


@dataclass(frozen=True)
class Schedule:
    """Demand by period, and any doubt about how it was read."""

    demand: tuple[float, ...]
    warnings: tuple[str, ...] = ()
    stock: float | None = None  # from a column of stock beside the demand


def read_demand(demand: Demand, decimal: str | None = None, where: Iterable[str] = ()) -> Schedule:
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


def _from_file(path: Path, decimal: str | None) -> Schedule:
    tables = read_tables(path)
    rows = list(islice((row for table in tables for row in table.rows if filled(row)), 2))
    if len(rows) == 1:  # a list as it would be typed
        line = ", ".join(str(cell) for cell in rows[0] if cell != "")
        if line.startswith("[") or (decimal is None and _TYPED_LIST.fullmatch(line)):
            return _from_text(line)
    values, notes = read_schedule(tables, decimal)
    demand = tuple(_typed(str(value), k) for k, value in enumerate(values, 1))
    return Schedule(demand, tuple(f"Demand file: {note}" for note in notes))


def read_plant_demand(
    source: object, by: str, decimal: str | None = None
) -> dict[str, Schedule | ValueError]:
    """Each product's schedule, or the reason why it has none, in the order of the source."""
    raise NotImplementedError


def read_stock(
    source: object, by: str, decimal: str | None = None
) -> dict[str, float | ValueError]:
    """Each product's stock, or what is wrong with it."""
    raise NotImplementedError
