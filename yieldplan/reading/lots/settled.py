"""The keywords of `plan` that repeat a reading, with nothing left to guess."""

from typing import Any

from ..options import NO_COLUMN
from .history import Lots
from .records import Records

_ONE_NAME = ("column", "released", "good")
_MEASURES = (*_ONE_NAME, "stage", "loss", "scrap")
_AS_GIVEN = ("lot", "pool", "skip_bad", "unit", "decimal", "date_order", "encoding")


def keywords_for(lots: Lots) -> dict[str, Any]:
    """Where the parts of a stack differ, the option stays as it was given."""
    records, options = lots.records, lots.records.options
    found: dict[str, Any] = {}
    for guess, names in (
        (_sheet, ["sheet"]),
        (_encoding, []),
        (_header, []),
        (_measures, _MEASURES),
        (_status, ["status"]),
    ):
        first, *others = map(guess, records.parts)
        alike = all(other == first for other in others)
        found |= first if alike else {name: getattr(options, name) for name in names}
    if options.patterns:
        found |= {"sheet": None, "sheets": options.patterns}
    found |= lots.settled
    handles = ([column.handle for column in part.roles.columns] for part in records.parts)
    if found["date"] != NO_COLUMN and not all(found["date"] in each for each in handles):
        found["date"] = options.date
    found |= {name: value for name in _AS_GIVEN if (value := getattr(options, name))}
    found["where"] = [f"{name}{sign}{value}" for name, sign, value in options.conditions]
    return {name: value for name, value in found.items() if value not in (None, "", [])}


def _sheet(part: Records) -> dict[str, Any]:
    return {"sheet": part.sheet}


def _encoding(part: Records) -> dict[str, Any]:
    return {"encoding": part.table.encoding}


def _header(part: Records) -> dict[str, Any]:
    return {"header_row": part.roles.layout.header + 1}


def _measures(part: Records) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for role, columns in part.roles.measures.items():
        option = role if role != "yield" else "stage" if len(columns) > 1 else "column"
        handles = [column.handle for column in columns]
        found[option] = handles[0] if option in _ONE_NAME else handles
    return found


def _status(part: Records) -> dict[str, Any]:
    return {"status": [c.handle for c in part.roles.labels.get("status", ())] or NO_COLUMN}
