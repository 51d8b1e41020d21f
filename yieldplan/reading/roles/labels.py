"""Find the columns that say what a row is about: its lot, product, step, status and date."""

import numpy as np

from .. import names
from ..dates import read_dates
from ..table import Cell, label
from .columns import Assigned, Column, distinct, mostly
from .proposals import Tagger, tags_of

_state_tags = Tagger("states")
_YES, _NO = names.known("yes"), names.known("no")
_MOST_STATES = 20
_MOST_SETTINGS = 10  # a column with more different decimals is a measurement
_OUTCOMES = frozenset({"yield", "recovery", "scrap", "outcome", "other", "share", "date"})


def find_labels(columns: list[Column]) -> Assigned:
    """The columns that may have each of these roles."""
    found = {
        "lot": [c for c in columns if c.proposal == "lot"],
        "product": [c for c in columns if _is_product(c)],
        "step": [c for c in columns if c.proposal == "step"],
        "part": [c for c in columns if c.proposal == "part"],
        "status": [c for c in columns if _is_status(c)],
        "date": sorted((c for c in columns if _is_date(c)), key=_date_rank)[:1],
    }
    return {role: tuple(chosen) for role, chosen in found.items() if chosen}


def is_category(column: Column) -> bool:
    """A measurement is none, nor is what follows from the yield, such as "pass" and "fail"."""
    values = set(column.sample)
    if column.tags & _OUTCOMES or len(values) > 0.8 * len(column.sample):
        return False
    if "good" in column.tags and _is_flag(column):
        return False
    if not column.is_numeric:
        return not any(tags_of(value) == {"scrap", "plain"} for value in values)
    measurement = not column.is_whole and distinct(column.amounts) > _MOST_SETTINGS
    return not measurement and column.proposal in (None, "step", "part", "status", "lot", "size")


def state_of(cell: Cell, column: Column) -> str | None:
    """One of done, open, cancelled, unclear and rejected, or None for an unknown status."""
    tags, said = _state_tags(cell), "".join(names.words(label(cell)))
    if said in _YES | _NO and column.proposal != "status":  # a flag, such as Cancelled = X
        tags = _state_tags(column.name)
        if said in _NO:
            return "open" if "done" in tags else None
    if {"partly", "done"} <= tags:
        return "open"
    return next(
        (s for s in ("cancelled", "rejected", "done", "open", "unclear") if s in tags), None
    )


def _is_flag(column: Column) -> bool:
    """Whether a column says only yes or no."""
    return all("".join(names.words(label(c))) in _YES | _NO for c in set(column.sample) - {""})


def _is_product(column: Column) -> bool:
    named = column.proposal == "product" or names.words(column.name) == ["code"]
    return named and len(set(column.sample)) < len(column.sample)


def _is_status(column: Column) -> bool:
    """Under an unknown name, the values must leave no doubt."""
    values = set(column.sample) - {""}
    if column.proposal == "status" or len(values) > _MOST_STATES:
        return column.proposal == "status"
    if _state_tags(column.name) in ({"done"}, {"cancelled"}):
        return _is_flag(column)
    states = {value: state_of(value, column) for value in values}
    known = mostly([states.get(cell) is not None for cell in column.sample])
    is_step = column.proposal == "step" and "cancelled" not in states.values()
    return known and "done" in states.values() and not is_step


def _is_date(column: Column) -> bool:
    """Plain numbers are dates only under such a name. Due and expiry dates are not the lot's."""
    cells = [cell for cell in column.sample if cell != ""]
    if "measure" in column.tags and column.proposal != "date":
        return False
    if column.proposal in ("lot", "product") or 2 * len(cells) < len(column.sample):
        return False
    if column.proposal != "date" and mostly(np.isfinite(column.rates)):
        return False
    days = read_dates(cells)[0]
    return mostly(np.isfinite(days)) and len(np.unique(days[np.isfinite(days)])) > 1


def _date_rank(column: Column) -> tuple[bool, bool, bool]:
    """What happened comes before what was planned or is due."""
    tags = column.tags
    return "measure" in tags, bool(tags & {"planned", "to_make"}), column.proposal != "date"
