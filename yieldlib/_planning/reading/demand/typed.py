"""A demand schedule that is typed, or given as a sequence."""

import re
from collections.abc import Iterable
from contextlib import suppress

from ..cells import quoted
from .quantities import MAX_QUANTITY, Schedule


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


def typed_schedule(demand: object) -> Schedule | ValueError:
    """One product's schedule in a mapping, or what is wrong with it."""
    try:
        return read_typed(demand)
    except ValueError as error:
        return error


def typed_stock(stock: object) -> float | ValueError:
    """One product's stock in a mapping, or what is wrong with it."""
    with suppress(ValueError):
        if abs(value := float(str(stock))) <= MAX_QUANTITY:
            return value
    return ValueError(f"The stock {quoted(stock)} must be a number, such as 1200.")
