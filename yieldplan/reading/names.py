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


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(word for entry in text.split() for word in words(entry))


VOCABULARY: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8")
)


def _tagged(*tags: str) -> frozenset[str]:
    """The single words that have one of these tags in the vocabulary of headings."""
    entries = [words(entry) for tag in tags for entry in VOCABULARY["headings"][tag].split()]
    return frozenset(entry[0] for entry in entries if len(entry) == 1)


# Finding one of these also tells which legacy code page a file is in.
NON_LATIN_YIELD = tuple(
    entry.lstrip("*") for entry in VOCABULARY["headings"]["yield"].split() if not entry.isascii()
)
YIELD, RELEASED, GOOD = _tagged("yield"), _tagged("released"), _tagged("good", "output")
DEMAND = _vocabulary("demand demands forecast bedarf nachfrage demande demanda domanda")
QUANTITY = _vocabulary("quantity qty orders units requirement requirements menge")
PERIOD = _vocabulary(
    "period week wk day month quarter year date time bucket periode woche kw cw monat jahr datum "
    "jour semaine mois periodo fecha semana mes"
)
PRODUCT = (_tagged("product") | _vocabulary("products code")) - _vocabulary("ref reference")
LOT = _vocabulary("lot batch run charge id no nr number")
ITEM = _vocabulary("part item sku product material article artikel stock inventory price cost")
_INTENDED = _vocabulary("target planned expected theoretical")  # of a demand, that is no fault
# A column with one of these in its name is not what the rest of the name suggests.
OTHER = _INTENDED | _tagged("scrap", "other", "not") | {"date", "time"}
PERCENT, AMOUNT = _tagged("percent"), _tagged("amount")
_SHORT_AMOUNT = _vocabulary("ea each g t l")  # units only if set off, as in "yield (g)"
_UNITS = _tagged("percent", "fraction", "permille", "ppm") | AMOUNT | _SHORT_AMOUNT
_UNITS |= _vocabulary("ratio in unit")
TOTAL = _vocabulary(
    "total totals subtotal sum average avg mean overall summe gesamt gesamtergebnis zwischensumme "
    "mittelwert durchschnitt moyenne somme totale totaal promedio итого 合計 合计"
)
STATISTIC = _vocabulary(
    "min max minimum maximum median std stdev stddev sd deviation count lots best worst target goal"
)
_FILLER = _vocabulary("grand sub weighted all of lots batches % yield")
MISSING = _vocabulary("na nan inf infinity null none nil missing tbd")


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
