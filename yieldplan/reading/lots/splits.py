"""Whether a column, such as the product or the machine, splits the yields materially.

The false alarms are shared among the columns, so that many harmless ones raise no more than one.
"""

from typing import NamedTuple

import numpy as np
from scipy import stats

from ...quoting import listed, quoted
from ..cells import Floats
from ..names import known, words
from ..roles.arithmetic import ratio
from ..roles.columns import Column, columns_of, distinct, equal, mostly, titles, typical
from ..roles.labels import is_category
from .history import Lots
from .ranks import chance_of, far_below
from .records import NO_LABEL, Ints
from .where import option

_FALSE_STOPS, _FALSE_WARNINGS = 0.005, 0.005  # aimed at, for a file in which no column matters
_FEWEST_LOTS = 10
_LOW = 0.1  # the quantile of a group that stands for its floor
_MATERIAL = 0.01  # a relative difference between floors, and so between releases
_SELDOM = 0.05  # the chance that the worst lots happen to make up a product
_MOST_SIZES = 25  # columns that are tried as the denominator of the yield
_MOST_NAMED = 8  # values in one message


class _Split(NamedTuple):
    chance: float
    column: Column
    facts: str
    choice: str  # a --where that keeps the largest group


def check_splits(lots: Lots) -> None:
    """Stop if the products differ, and warn if any other column makes a difference."""
    products, others = list(lots.roles.labels.get("product", ())), _categories(lots)
    if lots.records.options.pool:
        others = [c for c in others if not any(_follows(lots, c, p) for p in products)]
        products = []
    if found := _splits(lots, products, _FALSE_STOPS):
        _, column, facts, choice = found[0]
        raise ValueError(
            f"the products under {column.title} differ: {facts}. Choose one with {choice}, "
            f"plan each with --by {column.argument}, or treat them as one with --pool."
        )
    _note_stragglers(lots, products[:1], _SELDOM)
    if found := _splits(lots, others, _FALSE_WARNINGS):
        _, column, facts, choice = found[0]
        more = f" So do {titles(split.column for split in found[1:])}." if found[1:] else ""
        lots.warn(
            f"The yields differ by {column.title}: {facts}. They were treated as one; "
            f"{choice} or --by {column.argument} plans from one kind.{more}"
        )
    else:  # a status has its own warning
        statuses = lots.roles.labels.get("status", ())
        _note_stragglers(lots, [c for c in others if c not in statuses], _FALSE_WARNINGS)


def _categories(lots: Lots) -> list[Column]:
    """The columns with no other use that sort the lots into kinds."""
    labels = lots.roles.labels
    used = [*columns_of(lots.roles.sizes), *labels.get("product", ()), *labels.get("date", ())]
    if "lot" not in labels:  # to plan from one operation would be no way out
        used += labels.get("step", ())
    kinds = [column for column in lots.roles.unused if column not in used and is_category(column)]
    return [c for c in kinds if not (c.is_numeric and (_counts_rows(c) or _makes_yield(lots, c)))]


def _counts_rows(column: Column) -> bool:
    """Whether a column is headed like "No.", and counts up until it starts again."""
    steps, first = np.diff(column.amounts), column.amounts[1:] == np.nanmin(column.amounts)
    return known("counter").issuperset(words(column.name)) and mostly((steps == 1) | first)


def _makes_yield(lots: Lots, column: Column) -> bool:
    """Whether a column is the good or the lost part of another column, or of a fixed size."""
    part = lots.records.amounts(column)[lots.rows]
    if distinct(part) < 3:  # as of two machines, whose yields are steady
        return False
    others = [c for c in lots.roles.columns if c.is_numeric and c is not column]
    for shares in (lots.yields, 1 - lots.yields):
        sizes = [lots.records.amounts(c)[lots.rows] for c in others[:_MOST_SIZES]]
        sizes.append(np.full(len(part), typical(ratio(part, shares))))
        if any(equal(ratio(part, size), shares, _MATERIAL / 2) for size in sizes):
            return True
    return False


def _note_stragglers(lots: Lots, columns: list[Column], alarms: float) -> None:
    """A few lots prove nothing by their ranks, but may lie far below all the rest."""
    for column in columns:
        low, chance = far_below(lots.yields, lots.codes(column))
        if chance <= alarms / len(columns):
            labels = lots.records.labels(column)
            names = list(dict.fromkeys(map(labels.name, lots.rows[low])))
            lots.warn(
                f"The lots with {listed(names)} under {column.title} yield far less than "
                "all others. If they are unfinished or of another kind, leave them out with "
                f"{' '.join(option(column, '!=', name) for name in names[:_MOST_NAMED])}."
            )
            return


def _follows(lots: Lots, column: Column, product: Column) -> bool:
    """Whether each product has one value of the column, as of its size or description."""
    values, items = (lots.codes(c) for c in (column, product))
    return len(np.unique(items * (values.max() + 2) + values)) == len(np.unique(items))


def _splits(lots: Lots, columns: list[Column], alarms: float) -> list[_Split]:
    """The columns that matter, the clearest first."""
    columns = [column for column in columns if np.ptp(lots.codes(column)) > 0]
    ranks = stats.rankdata(lots.yields) if columns else lots.yields
    found = []
    for column in columns:
        named = lots.codes(column) != NO_LABEL
        codes, groups = np.unique(lots.codes(column)[named], return_inverse=True)
        yields, sizes = lots.yields[named], np.bincount(groups)
        if len(yields) < _FEWEST_LOTS or (sizes > 1).sum() < 2:
            continue
        chance = chance_of(ranks if named.all() else stats.rankdata(yields), groups)
        names = [lots.records.labels(column).names[code] for code in codes]
        if chance <= alarms / len(columns) and (facts := _difference(yields, groups, names)):
            found.append(_Split(chance, column, facts, option(column, "=", names[sizes.argmax()])))
    return sorted(found, key=lambda split: split.chance)


def _difference(yields: Floats, groups: Ints, names: list[str]) -> str | None:
    """The groups whose floors stand out most surely below and above, if the gap is material."""
    sizes, ordered = np.bincount(groups), yields[np.lexsort((yields, groups))]
    starts = np.cumsum(sizes) - sizes
    floors = ordered[starts + (_LOW * sizes).astype(int)]
    weighed = np.where(sizes > 1, (floors - np.average(floors, weights=sizes)) * sizes**0.5, np.nan)
    low, high = np.nanargmin(weighed), np.nanargmax(weighed)
    if floors[high] - floors[low] <= _MATERIAL * floors[high]:
        return None
    return ", but ".join(
        f"{quoted(names[g])} has {ordered[starts[g]]:.1%} to "
        f"{ordered[starts[g] + sizes[g] - 1]:.1%} in {sizes[g]:,} lots"
        for g in (low, high)
    )
