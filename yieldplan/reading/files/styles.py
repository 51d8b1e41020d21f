"""What an Excel number format says about a number: 0.875 may be 87.5%, and 45420 a date."""

import datetime
import re
from collections.abc import Callable, Mapping
from functools import lru_cache, partial

from ..table import Cell, cell_from

Style = Callable[[float], Cell]

# The formats that a file gives by number alone, as far as their kind matters here.
_DATE_FORMATS = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82))
_BUILT_IN = {9: "0%", 10: "0%", 67: "0%", 68: "0%", 46: "[h]"} | dict.fromkeys(_DATE_FORMATS, "d")
# Quoted or escaped text, room as wide as a character (_%), a filler (*-), and a colour or locale.
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![<>=]|[hms]+\])[^\[\]]*\]', re.IGNORECASE)
_MAX_FORMAT = 255  # Excel's own limit
_DAY = 86_400  # seconds


def style_of(format_id: int, custom: Mapping[int, str], from_1904: bool = False) -> Style:
    """The function that turns a stored number into a cell."""
    return _style(custom.get(format_id, _BUILT_IN.get(format_id, ""))[:_MAX_FORMAT], from_1904)


@lru_cache(maxsize=1024)
def _style(code: str, from_1904: bool) -> Style:
    def mark(found: re.Match[str]) -> str:
        return "§" if found[0][0] in '"\\' and "%" in found[0] else ""

    # What is left acts on the number. § stands for a percent sign that is only printed.
    bare = _DECORATION.sub(mark, code).lower().replace("general", "#")
    sections = [s for s in re.sub(r"(?<=s)\.0+|\[[<>=][^\]]*\]", "", bare).split(";") if s]
    numeric = [section for section in sections if re.search("[0#?]", section)]
    if not numeric:
        if re.search(r"\[[hms]", bare):
            return _duration
        return partial(_date, from_1904=from_1904) if re.search("[dmyhs]", bare) else float
    if not re.search(r"\[[<>=]", bare):  # with no conditions, the first is for positive numbers
        numeric = numeric[:1]
    if all("%" in section for section in numeric):
        return percent
    if all("§" in section for section in numeric):
        return lambda value: f"{value:.15g}%"
    return partial(_padded, digits=len(code)) if re.fullmatch("00+", code) else float


def percent(value: float) -> Cell:
    return f"{value * 100:.15g}%"


def iso_date(written: str) -> Cell:
    """A date that is stored as ISO text, in the form that other dates are given."""
    return written.strip().removesuffix("Z").replace("T", " ").removesuffix(" 00:00:00")


def _padded(value: float, digits: int) -> Cell:
    """A part number shown as 007 is named so in other files."""
    short = value.is_integer() and 0 <= value < 10 ** (digits - 1)
    return f"{value:0{digits}.0f}" if short else value


def _duration(days: float) -> Cell:
    return f"{days * 24:.6g} hours"


def _date(days: float, from_1904: bool) -> Cell:
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
    if not from_1904 and days < 60:  # Excel counts a 29 February 1900
        days += days >= 1
    try:
        moment = start + datetime.timedelta(seconds=round(days * _DAY))
    except (OverflowError, ValueError):
        return "date out of range"
    return cell_from(moment.time() if 0 <= days < 1 else moment)
