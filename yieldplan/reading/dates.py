"""Dates as they are written in many countries, as days from 1 January of the year 1."""

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from .cells import Floats
from .names import words
from .table import Cell, label

# The months in English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = (
    "january januar janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
MONTH = {  # by a name, or by its first three letters or more
    name[:length]: month
    for month, spellings in enumerate(_MONTHS, 1)
    for name in spellings.split()
    for length in range(3, len(name) + 1)
}
_TIME = re.compile(r"[ T,]+(\d\d?):(\d\d)(?::(\d\d))?[\d.,]* ?(?:([ap])\.?m\b)?.*", re.IGNORECASE)
_NUMERIC = re.compile(r"(\d{1,4})([-./]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_WEEK = re.compile(r"[kc]?w(?:k|eek)?", re.IGNORECASE)
_LONGEST = 40
SERIALS = range(25_000, 75_000)  # a spreadsheet's day numbers, from 1968 to 2105
_SERIAL_ZERO = datetime.date(1899, 12, 30).toordinal()
YEARS = range(1900, 2200)
_NO_DATE = (math.nan, math.nan)


def read_dates(cells: Sequence[Cell]) -> list[Floats]:
    """The days in a column, with NaN for a cell that is no date.

    There is one reading, or two where nothing in the column tells whether 01/02/2025 has the day
    or the month first. The calendar settles it, or else that only one reading is in order.
    """
    both = np.fromiter(map(_parse, cells), np.dtype((float, 2)), len(cells)).T
    found = np.isfinite(both).sum(axis=1)
    if found[0] != found[1] or np.array_equal(both[0], both[1], equal_nan=True):
        return [both[found.argmax()]]
    ordered = [days for days in both if _is_in_order(days[np.isfinite(days)])]
    return ordered or list(both)


def _is_in_order(days: Floats) -> bool:
    steps = np.diff(days)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _parse(cell: Cell) -> tuple[float, float]:
    """A cell's day if the day is written before the month, and if it is written after."""
    text = label(cell)
    if len(text) > _LONGEST:
        return _NO_DATE
    if not (clock := _TIME.search(text)):
        return _parse_day(text)
    hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
    time = (hour + (int(clock[2]) + int(clock[3] or 0) / 60) / 60) / 24
    day_first, month_first = _parse_day(text[: clock.start()])
    return day_first + time, month_first + time


@lru_cache(maxsize=4096)
def _parse_day(text: str) -> tuple[float, float]:
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in SERIALS:
        return (float(text) + _SERIAL_ZERO,) * 2
    with suppress(ValueError):
        return (_day(*datetime.date.fromisoformat(text).timetuple()[:3]),) * 2
    if not (parts := _NUMERIC.fullmatch(text)):
        return (_worded(words(text)),) * 2
    first, second, third = int(parts[1]), int(parts[3]), int(parts[4])
    if len(parts[1]) == 4:
        return (_day(first, second, third),) * 2
    if len(parts[4]) not in (2, 4):
        return _NO_DATE
    day_first = _day(third, second, first)
    return day_first, day_first if parts[2] == "." else _day(third, first, second)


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
