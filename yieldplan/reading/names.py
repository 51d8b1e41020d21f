"""The usual names of columns, units and summary rows."""

import re
import tomllib
import unicodedata
from pathlib import Path

from .table import Cell, Row

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_VALUE = re.compile(r"\d[.,]\d|[ ~<>]\d{2,3} ?%?$|(?i:^(about|approx|around|ca)\W+\d)")
_WORD = re.compile(r"[^\W\d_]+|\d+|[%‰]")


def words(cell: Cell) -> list[str]:
    """The words of a cell, in lower case and without accents."""
    text = unicodedata.normalize("NFKD", _CAMEL.sub(" ", str(cell)[:200])).casefold()
    return _WORD.findall("".join(c for c in text if not unicodedata.combining(c)))


VOCABULARY: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8")
)


def known(*lists: str) -> frozenset[str]:
    """The words in some of the vocabulary's plain lists."""
    entries = (entry for name in lists for entry in VOCABULARY["words"][name].split())
    return frozenset(word for entry in entries for word in words(entry))


def _tagged(*tags: str) -> frozenset[str]:
    """The single words that have one of these tags in the vocabulary of headings."""
    entries = [words(entry) for tag in tags for entry in VOCABULARY["headings"][tag].split()]
    return frozenset(entry[0] for entry in entries if len(entry) == 1)


YIELD, RELEASED, GOOD = _tagged("yield"), _tagged("released"), _tagged("good", "output")
DEMAND, QUANTITY, PERIOD = known("demand"), known("quantity"), known("period")
PRODUCT = (_tagged("product") | known("product")) - known("reference")
LOT, ITEM, _INTENDED = known("lot"), known("item"), known("intended")
# A column with one of these in its name is not what the rest of the name suggests.
OTHER = _INTENDED | _tagged("scrap", "other", "not") | {"date", "time"}
PERCENT, AMOUNT, _SHORT_AMOUNT = _tagged("percent"), _tagged("amount"), known("short_units")
_UNITS = PERCENT | AMOUNT | _tagged("fraction", "permille", "ppm")
_UNITS |= known("short_units", "other_units")
TOTAL, STATISTIC, _FILLER = known("total"), known("statistic"), known("beside_total")
MISSING = known("missing")


def named(cell: Cell, vocabulary: frozenset[str]) -> bool:
    """Whether a heading has a word of the vocabulary, and none that changes its meaning."""
    other = OTHER - _INTENDED if vocabulary in (DEMAND, QUANTITY) else OTHER
    return not vocabulary.isdisjoint(found := words(cell)) and other.isdisjoint(found)


def is_amount(cell: Cell) -> bool:
    """Whether a heading or a unit says that its column holds quantities."""
    found, last = words(cell), words(re.split(r"[(\[,/]| in ", str(cell))[-1])
    short = len(last) == 1 and last[0] in _SHORT_AMOUNT
    return (short or not AMOUNT.isdisjoint(found)) and PERCENT.isdisjoint(found)


def is_failed_number(cell: Cell) -> bool:
    """Whether a text looks like a damaged or missing value, rather than a name or a remark."""
    found, text = words(cell), str(cell)
    letters = sum(len(word) for word in found if word.isalpha())
    return bool(found) and (
        "".join(found) in MISSING
        or (found[0].isdecimal() and letters < 3)
        or (len(found) <= 3 and _VALUE.search(text) is not None)
        or (text.startswith("#") and text.endswith(("!", "?")))
    )


def is_unit(cell: Cell) -> bool:
    """Whether a cell says nothing but a unit, as in the row under some headers."""
    found = words(cell)
    return _UNITS.issuperset(found) if found else cell in ("[-]", "(-)")


def is_units_row(row: Row) -> bool:
    """Whether a row holds only units, and dashes for the columns that have none."""
    return all(cell in ("", "-") or is_unit(cell) for cell in row)


def is_total(cell: Cell) -> bool:
    """Whether a cell is plainly the label of a total: "Grand total", but not "Total loss"."""
    found = words(cell)
    if found[-1:] == ["total"] or found[:1] == ["subtotal"]:
        return True
    return not TOTAL.isdisjoint(found) and (TOTAL | _FILLER).issuperset(found)
