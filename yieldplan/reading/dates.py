"""Dates as they are written in many countries, as days from 1 January of the year 1."""

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from .cells import Floats
from .names import VOCABULARY, words
from .table import Cell, label

MONTH = {  # by a name, or by its first three letters or more
    name[:length]: int(month)
    for month, spellings in VOCABULARY["months"].items()
    for name in words(spellings)
    for length in range(3, len(name) + 1)
}
ORDERS = ("dmy", "mdy", "ymd")
_TIME = re.compile(r"[ T,]+(\d\d?):(\d\d)(?::(\d\d))?[\d.,]* ?(?:([ap])\.?m\b)?.*", re.IGNORECASE)
_NUMERIC = re.compile(r"(\d{1,4})([-./]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_WEEK = re.compile(r"[kc]?w(?:k|eek)?", re.IGNORECASE)
_LONGEST = 40
SERIALS = range(25_000, 75_000)  # a spreadsheet's day numbers, from 1968 to 2105
_SERIAL_ZERO = datetime.date(1899, 12, 30).toordinal()
YEARS = range(1900, 2200)
_NO_DATE = (math.nan,) * len(ORDERS)
_SPAN = re.compile(r"(\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d")  # how pandas writes a week
_SHORTER = 3  # times; a day that is mistaken for the year spreads the dates over decades


def read_dates(cells: Sequence[Cell], order: str | None = None) -> list[Floats]:
    """The days in a column, with NaN for a cell that is no date, under each possible order."""
    return list(date_readings(cells, order).values())


def date_readings(cells: Sequence[Cell], order: str | None = None) -> dict[str, Floats]:
    """The same by order, which is "" if it makes no difference.

    Several are left where nothing in the column tells how to read 01/02/03. The calendar may
    settle it, or the time that the dates span, or else that only one reading is in sequence.
    """
    days = np.fromiter(map(_parse, cells), np.dtype((float, len(ORDERS))), len(cells)).T
    readings = dict(zip(ORDERS, days, strict=True))
    if all(np.array_equal(days[0], other, equal_nan=True) for other in days[1:]):
        return {"": days[0]}
    if order:
        return {order: readings[order]}
    if all(parts[2] == "." for cell in cells if (parts := _NUMERIC.match(label(cell)))):
        del readings["mdy"]  # nobody writes that with points
    most = max(np.isfinite(each).sum() for each in readings.values())
    readings = {name: each for name, each in readings.items() if np.isfinite(each).sum() == most}
    if "ymd" in readings and len(readings) > 1:
        spans = {name: np.nanmax(each) - np.nanmin(each) for name, each in readings.items()}
        year_first, year_last = spans.pop("ymd"), min(spans.values())
        if _SHORTER * year_first < year_last:
            return {"ymd": readings["ymd"]}
        if _SHORTER * year_last <= year_first:
            del readings["ymd"]
    first, *others = readings
    if all(np.array_equal(readings[first], readings[name], equal_nan=True) for name in others):
        return {first: readings[first]}
    return {name: each for name, each in readings.items() if _is_in_sequence(each)} or readings


def _is_in_sequence(days: Floats) -> bool:
    steps = np.diff(days[np.isfinite(days)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def as_iso(day: float) -> str:
    """A day as 2025-03-31."""
    return datetime.date.fromordinal(int(day)).isoformat()


def _parse(cell: Cell) -> tuple[float, ...]:
    """A cell's day under each of the `ORDERS`."""
    text = label(cell)
    if len(text) > _LONGEST:
        return _NO_DATE
    if not (clock := _TIME.search(text)):
        return _parse_day(text)
    hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
    time = (hour + (int(clock[2]) + int(clock[3] or 0) / 60) / 60) / 24
    return tuple(day + time for day in _parse_day(text[: clock.start()]))


@lru_cache(maxsize=4096)
def _parse_day(text: str) -> tuple[float, ...]:
    parts = _NUMERIC.fullmatch(text)
    if not parts or len(parts[1]) == 4:
        return (_plain_day(text),) * len(ORDERS)
    first, second, third = int(parts[1]), int(parts[3]), int(parts[4])
    year_first = _day(first, second, third) if len(parts[1]) == 2 else math.nan
    if len(parts[4]) not in (2, 4):
        return math.nan, math.nan, year_first
    return _day(third, second, first), _day(third, first, second), year_first


def _plain_day(text: str) -> float:
    """A day that has only one reading."""
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in SERIALS:
        return float(text) + _SERIAL_ZERO
    with suppress(ValueError):
        return _day(*datetime.date.fromisoformat(_SPAN.sub(r"\1", text)).timetuple()[:3])
    if parts := _NUMERIC.fullmatch(text):
        return _day(int(parts[1]), int(parts[3]), int(parts[4]))
    return _worded(words(text))


def _worded(said: list[str]) -> float:
    """A day such as 6 Jan 2025 or 2025年1月6日, a month such as nov.18 or 2025-01, or a week."""
    numbers = [int(word) for word in said if word.isdecimal()]
    letters = [word for word in said if not word.isdecimal()]
    months = [month for word in letters if (month := MONTH.get(word[:4], MONTH.get(word[:3])))]
    if months and len(numbers) == 2:
        day, year = sorted(numbers) if max(numbers) in YEARS else numbers
        return _day(year, months[-1], day)
    if months and len(numbers) == len(letters) == 1:
        return _day(numbers[0], months[0], 1)
    if len(numbers) == 3 and letters and not letters[0].isascii():
        return _day(*numbers)
    if len(numbers) == 2 and max(numbers) in YEARS:
        if not letters:
            return _day(max(numbers), min(numbers), 1)
        if letters == ["q"]:
            return _day(max(numbers), 3 * min(numbers) - 2, 1)
        if len(letters) == 1 and _WEEK.fullmatch(letters[0]) and min(numbers) <= 53:
            first_week = datetime.date.fromisocalendar(max(numbers), 1, 1).toordinal()
            return first_week + 7 * (min(numbers) - 1)
    return math.nan


def _day(year: int, month: int, day: int) -> float:
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return datetime.date(year, month, day).toordinal() if year in YEARS else math.nan
    except (ValueError, OverflowError):
        return math.nan
