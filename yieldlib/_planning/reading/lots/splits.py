"""Whether a column, such as the product or the machine, splits the yields materially.

The false alarms are shared among the columns, so that many harmless ones raise no more than one.
"""

from math import comb

import numpy as np
from scipy import stats

from ..cells import Floats, quoted
from ..roles.columns import Column, distinct, titles
from ..roles.proposals import tags_of
from .history import Lots
from .ranks import chance_of
from .records import NO_LABEL, Ints
from .where import option

_FALSE_STOPS, _FALSE_WARNINGS = 0.005, 0.005  # aimed at, for a file in which no column matters
_FEWEST_LOTS = 10
_LOW = 0.1  # the quantile of a group that stands for its floor
_MATERIAL = 0.005  # a relative difference between floors, and so between releases
_FAR_BELOW = 0.1  # a relative gap between one product's lots and all others
_SELDOM = 0.05  # the chance that the worst lots happen to make up a product
_MOST_SETTINGS = 10  # a column with more different decimals is a measurement
_OUTCOMES = frozenset({"yield", "recovery", "good", "scrap", "outcome", "other", "share", "date"})


def check_splits(lots: Lots) -> None:
    """Stop if the products differ, and warn if any other column makes a difference."""
    if len(lots.rows) < _FEWEST_LOTS:
        return
    roles, pool = lots.roles, lots.records.options.pool
    products = list(roles.labels.get("product", ()))
    if not pool and (found := _splits(lots, products, _FALSE_STOPS)):
        column, facts, choice = found[0]
        raise ValueError(
            f"the products under {quoted(column.name)} differ: {facts}. Choose one with {choice}, "
            f"plan each with --by {quoted(column.name)}, or treat them as one with --pool."
        )
    for column in () if pool else products[:1]:
        _note_lone_product(lots, column)
    used = [c for role in ("product", "date") for c in roles.labels.get(role, ())]
    if "lot" not in roles.labels:  # to plan from one operation would be no way out
        used += roles.labels.get("step", ())
    used += [c for found in (*roles.measures.values(), *roles.sizes.values()) for c in found]
    others = [column for column in roles.columns if column not in used and _is_category(column)]
    if pool:
        others = [c for c in others if not any(_follows(lots, c, p) for p in products)]
    if found := _splits(lots, others, _FALSE_WARNINGS):
        column, facts, choice = found[0]
        more = f" So do {titles(c for c, _, _ in found[1:])}." if found[1:] else ""
        lots.warn(
            f"The yields differ by {quoted(column.name)}: {facts}. They were treated as one; "
            f"{choice} or --by {quoted(column.name)} plans from one kind.{more}"
        )


def _is_category(column: Column) -> bool:
    """A measurement is none, nor is what follows from the yield, such as "pass" and "fail"."""
    values = set(column.sample)
    if column.tags & _OUTCOMES or len(values) > 0.8 * len(column.sample):
        return False
    if not column.is_numeric:
        return not any(tags_of(v) == {"scrap", "plain"} for v in values)
    measurement = not column.is_whole and distinct(column.amounts) > _MOST_SETTINGS
    return not measurement and column.proposal in (None, "step", "part", "status", "lot", "size")


def _note_lone_product(lots: Lots, column: Column) -> None:
    """One or two lots prove nothing by their ranks, but may lie far below all the rest."""
    labels = lots.records.labels(column)
    codes = labels.codes[lots.rows]
    its = codes == codes[lots.yields.argmin()]
    size = int(its.sum())
    chance = (np.unique(codes, return_counts=True)[1] == size).sum() / comb(len(its), min(size, 3))
    if (
        chance <= _SELDOM
        and not its.all()
        and lots.yields[its].max() < (1 - _FAR_BELOW) * lots.yields[~its].min()
    ):
        name = "" if codes[its][0] == NO_LABEL else labels.names[codes[its][0]]
        lots.warn(
            f"The product {quoted(name)} yields far less than any other lot. To leave it out, give "
            f"--where {quoted(f'{column.name}!={name}', 120)}."
        )


def _follows(lots: Lots, column: Column, product: Column) -> bool:
    """Whether each product has one value of the column, as of its size or description."""
    values, items = (lots.codes(c) for c in (column, product))
    return len(np.unique(items * (values.max() + 2) + values)) == len(np.unique(items))


def _splits(lots: Lots, columns: list[Column], alarms: float) -> list[tuple[Column, str, str]]:
    """The columns that matter, the clearest first, with the facts and a condition for --where."""
    labelled = [(c, lots.records.labels(c)) for c in columns]
    labelled = [(c, labels) for c, labels in labelled if np.ptp(labels.codes[lots.rows]) > 0]
    ranks = stats.rankdata(lots.yields) if labelled else lots.yields
    found = []
    for column, labels in labelled:
        known = labels.codes[lots.rows] != NO_LABEL
        codes, groups = np.unique(labels.codes[lots.rows][known], return_inverse=True)
        yields, sizes = lots.yields[known], np.bincount(groups)
        if len(yields) < _FEWEST_LOTS or (sizes > 1).sum() < 2:
            continue
        chance = chance_of(ranks if known.all() else stats.rankdata(yields), groups)
        if chance <= alarms / len(labelled):
            names = [labels.names[code] for code in codes]
            if facts := _difference(yields, groups, names):
                choice = option(column, "=", names[sizes.argmax()])
                found.append((chance, column, facts, choice))
    return [entry[1:] for entry in sorted(found, key=lambda entry: entry[0])]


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
