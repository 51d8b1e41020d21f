"""Checks of one option's value, which arrives as a number or as text."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from .quoting import quoted

MAX_QUANTITY = 1e15
_THOUSANDS = re.compile(r"[1-9]\d?,\d{3}|.*,0\d\d.*")  # 1,200 or 120,000


def given(value: object) -> bool:
    """Whether a name or a file was given. An empty number, by contrast, is an error."""
    return value is not None and not (isinstance(value, str) and not value)


def flag(keyword: str) -> str:
    """The command's name for a keyword of `plan`."""
    return "--yield" if keyword == "yield_rate" else "--" + keyword.replace("_", "-")


def number(option: str, value: object, example: str) -> float:
    """A plain number, as it is typed."""
    try:
        result = float(str(value))
    except ValueError:
        result = math.nan
    if not abs(result) <= MAX_QUANTITY:
        rule = f"at most {MAX_QUANTITY:g} in size" if math.isfinite(result) else "a plain number"
        raise ValueError(f"{option} is {quoted(value)}; it must be {rule}, such as {example}.")
    return result


def choice(option: str, value: object, choices: Sequence[str]) -> str | None:
    """One of some words, in any letter case."""
    if not given(value):
        return None
    if str(value).lower() not in choices:
        raise ValueError(f"{option} is {quoted(value)}; it must be {' or '.join(choices)}.")
    return str(value).lower()


def switch(option: str, value: object) -> bool:
    """True or false. papermill passes `-p pool false` on as text."""
    return choice(option, value, ("true", "false", "1", "0")) in ("true", "1")


def amount(option: str, value: object, example: str) -> float:
    """A number that is 0 or more."""
    result = number(option, value, example)
    if result < 0:
        raise ValueError(f"{option} is {result:g}; it must be 0 or more.")
    return result


def count(option: str, value: object, example: str) -> int:
    """A whole number that is 0 or more."""
    result = number(option, value, example)
    if result < 0 or result % 1:
        raise ValueError(
            f"{option} is {result:g}; it must be a whole number from 0 up, such as {example}."
        )
    return int(result)


def share(option: str, value: object, example: str) -> float:
    """An amount that may be written as a percentage."""
    text = str(value).strip()
    if not text.endswith("%"):
        return amount(option, value, example)
    # In floating point, 0.7 / 100 is not 0.007.
    return float(Decimal(repr(amount(option, text[:-1], example))) / 100)


def by_period(option: str, value: object) -> list[str]:
    if isinstance(value, Mapping):
        raise ValueError(f"{option} is one number, or a list with one for each period.")
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value] or [""]
    if _THOUSANDS.fullmatch(str(value)):
        raise ValueError(
            f"{option} {quoted(value)} seems to have a thousands separator. Write 1200 without "
            "it, or put a space after each comma between periods."
        )
    return [item.strip() for item in str(value).strip("[] ").split(",")]
