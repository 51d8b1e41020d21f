"""Place the labels of periods in time, be they numbers, weeks, months, quarters or dates."""

import datetime
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from ...quoting import quoted
from .. import names
from ..cells import Floats
from ..dates import MONTH, SERIALS, YEARS, read_dates

_WEEK, _QUARTER = names.known("week"), names.known("quarter")
_OTHER_WORDS = names.known("period", "week", "quarter", "beside_period")
_IDLE_WORDS = names.DEMAND | names.QUANTITY | names.AMOUNT  # "demand Jan" is January
_EDGE_OF_WEEK = re.compile(r"\b(w[/.]?[ce]|week (ending|commencing|beginning|starting))\b", re.I)
_FISCAL_YEAR = re.compile(r"FY ?(?=\d\d(?!\d))", re.I)
NUMBER, _DATE, _IN_YEAR, _MONTH_NAME = "number", "date", "in a year", "month name"
_DAY_OR_YEAR = "day or year"  # Jan 25


@dataclass(frozen=True)
class Calendar:
    """Consecutive periods have consecutive places. Labels unlike most others have none."""

    places: dict[str, int]
    kind: str = ""
    repeats: bool = False  # the labels lack the year, and may come round again


def read_calendar(labels: Iterable[str], heading: str = "") -> Calendar:
    """The calendar of the labels, which has no places unless at least half are of one kind."""
    parsed = {text: _parse(text) for text in dict.fromkeys(labels) if text}
    kinds = Counter(kind for kind, _ in parsed.values() if kind)
    kind, count = kinds.most_common(1)[0] if kinds else ("", 0)
    if not count or 2 * count < len(parsed):
        return Calendar({})
    numbers = {text: found for text, (its_kind, found) in parsed.items() if its_kind == kind}
    said = {*names.words(heading), *kind.split()}
    if kind == _DATE:
        return Calendar(_of_dates(list(numbers)), kind)
    if kind == _DAY_OR_YEAR:
        return Calendar(_of_months(numbers), kind)
    if kind.startswith(_IN_YEAR):
        return Calendar(_places(numbers, _in_years(list(numbers.values()), said)), kind)
    values = [found[0] for found in numbers.values()]
    cycle = 12 if kind == _MONTH_NAME else 4 if said & _QUARTER else _likely_cycle(max(values))
    return Calendar(_places(numbers, _unwrapped(values, cycle)), kind, bool(cycle))


def _bare(text: str) -> str:
    """A label without the words that do not place it: "Demand w/c 6 Jan" is 6 Jan, FY25 is 2025."""
    text = _FISCAL_YEAR.sub(" 20", _EDGE_OF_WEEK.sub("", text))
    return " ".join(word for word in text.split() if word.lower() not in _IDLE_WORDS)


def _parse(text: str) -> tuple[str, list[int]]:
    """A label's kind, which is "" if it names no period, and the numbers in it, year first."""
    said = [word for word in names.words(_bare(text)) if word not in _IDLE_WORDS]
    numbers = [int(word) for word in said if word.isdecimal()]
    letters = [word for word in said if not word.isdecimal()]
    months = [MONTH[word] for word in letters if word in MONTH]
    if not _OTHER_WORDS.issuperset(word for word in letters if word not in MONTH):
        return "", []
    if months:
        if len(numbers) == 1 and numbers[0] <= 31:
            return _DAY_OR_YEAR, [months[0], numbers[0]]
        return (_DATE, []) if numbers else (_MONTH_NAME, months)
    unit = " week" if _WEEK & {*letters} else " quarter" if _QUARTER & {*letters} else ""
    if len(numbers) == 1 and numbers[0] // 100 in YEARS:  # 202503
        numbers = list(divmod(numbers[0], 100))
    if len(numbers) == 2 and max(numbers) in YEARS and min(numbers) <= 53:
        return _IN_YEAR + unit, sorted(numbers, reverse=True)
    if len(numbers) == 1 and numbers[0] not in SERIALS and numbers[0] // 10**4 not in YEARS:
        return (unit.strip() or " ".join(letters) or NUMBER), numbers
    return (_DATE if len(numbers) in (1, 3, 5, 6, 7, 8) else ""), []


def _places(labels: Iterable[str], values: Sequence[int], step: int = 1) -> dict[str, int]:
    first = min(values)
    return {text: (value - first) // step for text, value in zip(labels, values, strict=True)}


def _likely_cycle(highest: int) -> int:
    return highest if highest in (12, 13) else max(highest, 52) if 48 <= highest <= 53 else 0


def _unwrapped(values: list[int], cycle: int) -> list[int]:
    """Weeks 51, 52, 1, 2 run into the next year, but months 3, 1, 2 are only out of order."""
    falls = sum(b < a for a, b in pairwise(values))
    over_new_year = min(values) + cycle - max(values)
    if not (cycle and falls and over_new_year > 0):
        return values
    widest, start = max((b - a, b) for a, b in pairwise(sorted(values)))
    consecutive = widest > 1 and widest == cycle + 1 - len(set(values))  # if they begin at `start`
    if not consecutive and falls == 1 and over_new_year <= values[0] - values[-1]:
        start = values[0]
    elif not consecutive and widest <= cycle / 2:
        return values
    return [value + cycle * (value < start) for value in values]


def _in_years(pairs: list[list[int]], said: set[str]) -> list[int]:
    highest = max(part for _, part in pairs)
    years = range(min(pairs)[0], max(pairs)[0] + 1)
    if said & _QUARTER or not (said & _WEEK or highest > 13):
        lengths = dict.fromkeys(years, max(highest, 4 if said & _QUARTER else 12))
    else:
        lengths = {year: datetime.date(year, 12, 28).isocalendar().week for year in years}
        lengths.update((year, part) for year, part in pairs if part == 53)
    starts = list(accumulate(lengths.values(), initial=0))
    return [starts[year - years.start] + part for year, part in pairs]


def _of_months(numbers: dict[str, list[int]]) -> dict[str, int]:
    """Jan 25 is a month of 2025 if the others lie in the years around it, and else a day."""
    months, others = zip(*numbers.values(), strict=True)
    if len(set(months)) > 1 and max(others) - min(others) <= (len(months) + 10) // 12:
        return _places(numbers, [12 * year + month for month, year in numbers.values()])
    days = [datetime.date(2001, month, 1).toordinal() + day for month, day in numbers.values()]
    first = min(days) - 1
    return _of_days(list(numbers), first + np.array(_unwrapped([d - first for d in days], 365)))


def _of_dates(labels: list[str]) -> dict[str, int]:
    """Where 01/02/2025 can be read in two ways, the way that leaves fewer periods out."""
    readings = [_of_days(labels, days) for days in read_dates(list(map(_bare, labels)))]
    best, *rest = sorted(readings, key=lambda places: max(places.values(), default=0))
    for other in rest:
        orders = [sorted(places, key=places.__getitem__) for places in (best, other)]
        if orders[0] != orders[1] and not max(best.values()) < len(best) <= max(other.values()):
            raise ValueError(
                f"dates such as {quoted(labels[-1])} may have the day or the month first. "
                "Give --date-order dmy or --date-order mdy."
            )
    return best


def _of_days(labels: list[str], days: Floats) -> dict[str, int]:
    """Count in months or in weeks if most dates lie so far apart, and else in working days."""
    known = np.isfinite(days)
    if 2 * known.sum() < len(labels):
        return {}
    dates = np.datetime64("0000-12-31") + days[known].astype(int)
    months, since = dates.astype("datetime64[M]"), (dates - dates.min()).astype(int)
    gaps = np.sort(np.diff(np.unique(since)))
    usual = gaps[(len(gaps) - 1) // 2] if len(gaps) else 1
    if usual >= 28 and ((gaps % 28).any() or len(np.unique(dates - months)) == 1):
        values = months.astype(int)
    elif usual % 7 == 0 or usual in (6, 8):  # a holiday may move a week's date by a day
        values = (since + 3) // 7
    else:  # the plant rests at weekends, or on days that never occur in a fortnight or more
        weekdays = (dates.astype(int) + 3) % 7  # 1 January 1970 was a Thursday
        worked = [day in weekdays or (day < 5 and int(since.max()) < 14) for day in range(7)]
        values = np.busday_count(dates.min(), dates, weekmask=worked)
    step = np.gcd.reduce(values - values.min()) if len(set(values)) > 2 else 1  # as of quarters
    dated = [text for text, is_date in zip(labels, known, strict=True) if is_date]
    return _places(dated, values.tolist(), int(step))
