"""The usual names of columns, units and summary rows."""

import re
import unicodedata

from .cells import Cell, Row

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_VALUE = re.compile(r"\d[.,]\d|[ ~<>]\d{2,3} ?%?$")
_WORD = re.compile(r"[^\W\d_]+|\d+|%")


def words(cell: Cell) -> list[str]:
    """The words of a cell, in lower case and without accents."""
    text = unicodedata.normalize("NFKD", _CAMEL.sub(" ", str(cell)[:200])).casefold()
    return _WORD.findall("".join(c for c in text if not unicodedata.combining(c)))


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(word for entry in text.split() for word in words(entry))


# Finding one of these also tells which legacy code page a file is in.
NON_LATIN_YIELD = ("выход", "wydajność", "výtěžnost", "歩留", "歩留まり", "良率", "收率", "수율")
YIELD = _vocabulary(
    "yield yields yld fpy ausbeute rendement rendimiento rendimento resa opbrengst utbyte "
    + " ".join(NON_LATIN_YIELD)
)
RELEASED = _vocabulary(
    "released release started starts start input in issued launched einsatz einsatzmenge lancé"
)
GOOD = _vocabulary("good ok passed pass accepted conforming output out gut gutmenge bon bons")
DEMAND = _vocabulary("demand demands forecast bedarf nachfrage demande demanda domanda")
QUANTITY = _vocabulary("quantity qty orders units requirement requirements menge")
PERIOD = _vocabulary("period week wk day month quarter year date time periode woche monat")
# A column with one of these in its name is not what the rest of the name suggests.
OTHER = _vocabulary(
    "loss losses lost scrap scrapped reject rejects rejected defect defects defective waste "
    "ausschuss failed bad rework spec not non target planned expected theoretical cumulative cum date time "
    "strength stress"
)
PERCENT = _vocabulary("% percent percentage pct prozent")
FRACTION = _vocabulary("fraction frac ratio proportion")
AMOUNT = _vocabulary("pcs pieces units qty quantity kg lb stk")
_UNITS = PERCENT | FRACTION | AMOUNT | _vocabulary("in unit ea each g t l")
TOTAL = _vocabulary(
    "total totals subtotal sum average avg mean overall summe gesamt gesamtergebnis zwischensumme "
    "mittelwert durchschnitt moyenne somme totale totaal promedio итого 合計 合计"
)
STATISTIC = _vocabulary("min max minimum maximum median std stdev stddev sd deviation count")
_FILLER = _vocabulary("grand sub weighted all of lots batches % yield")
MISSING = _vocabulary("na nan inf infinity null none nil missing tbd")


def named(cell: Cell, vocabulary: frozenset[str]) -> bool:
    """Whether a heading has a word of the vocabulary, and none that changes its meaning."""
    found = words(cell)
    if vocabulary is RELEASED and "in" in found[1:-1]:  # "good in kg" is not "qty in"
        found.remove("in")
    glued = vocabulary is YIELD and any(w.startswith("yield") or w.endswith("yield") for w in found)
    if not YIELD.isdisjoint(found):
        if "first" in found and "time" in found:
            found.remove("time")
        if not AMOUNT.isdisjoint(found) and PERCENT.isdisjoint(found):  # "yield, kg" is no rate
            return vocabulary is GOOD and OTHER.isdisjoint(found)
    return (glued or not vocabulary.isdisjoint(found)) and OTHER.isdisjoint(found)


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
