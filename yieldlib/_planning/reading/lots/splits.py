"""Whether a column, such as the product or the machine, splits the yields materially.

The tests use ranks, so that they hold for any shape of yield. Their false alarms are shared among
the columns, so that many harmless ones raise no more than one does.
"""

import numpy as np
from scipy import special, stats

from ..cells import Floats, quoted
from ..roles.columns import Column, distinct, titles
from ..roles.options import Options
from .records import NO_LABEL, Ints, Log, Lots, Records

_FALSE_STOPS, _FALSE_WARNINGS = 0.01, 0.005  # aimed at, for a file in which no column matters
_FEWEST_LOTS = 10
_SHARE = 0.05  # of the ranks' variance: two equal groups about half a standard deviation apart
_LOW = 0.1  # the quantile of a group that stands for its floor
_MATERIAL = 0.005  # a relative difference between floors, and so between releases
_MOST_SETTINGS = 10  # a column with more different decimals is a measurement
_OUTCOMES = frozenset({"yield", "recovery", "good", "scrap", "other", "share", "date"})


def check_splits(records: Records, lots: Lots, options: Options, log: Log) -> None:
    """Stop if the products differ, and warn if any other column makes a difference."""
    if len(lots.rows) < _FEWEST_LOTS:
        return
    roles = records.roles
    products = list(roles.labels.get("product", ()))
    if not options.pool and (found := _splits(records, lots, products, _FALSE_STOPS)):
        column, facts, choice = found[0]
        raise ValueError(
            f"the products under {quoted(column.name)} differ: {facts}. Choose one with --where "
            f"{choice}, plan each with --by {quoted(column.name)}, or treat them as one with "
            "--pool."
        )
    used = [c for role in ("product", "date") for c in roles.labels.get(role, ())]
    used += [c for found in (*roles.measures.values(), *roles.sizes.values()) for c in found]
    others = [column for column in roles.columns if column not in used and _is_category(column)]
    if options.pool:
        others = [c for c in others if not any(_follows(records, lots, c, p) for p in products)]
    if found := _splits(records, lots, others, _FALSE_WARNINGS):
        column, facts, choice = found[0]
        more = f" So do {titles(c for c, _, _ in found[1:])}." if found[1:] else ""
        log.warnings.append(
            f"The yields differ by {quoted(column.name)}: {facts}. They were treated as one; "
            f"--where {choice} or --by {quoted(column.name)} plans from one kind.{more}"
        )


def _is_category(column: Column) -> bool:
    """A measurement is none, nor is what follows from the yield, such as a count of defects."""
    if column.proposal not in (None, "step", "part", "status", "lot") or column.tags & _OUTCOMES:
        return False
    measurement = not column.is_whole and distinct(column.amounts) > _MOST_SETTINGS
    return not measurement and len(set(column.sample)) <= 0.8 * len(column.sample)


def _follows(records: Records, lots: Lots, column: Column, product: Column) -> bool:
    """Whether each product has one value of the column, as of its size or description."""
    values, items = (records.labels(c).codes[lots.rows] for c in (column, product))
    return len(np.unique(items * (values.max() + 2) + values)) == len(np.unique(items))


def _splits(
    records: Records, lots: Lots, columns: list[Column], alarms: float
) -> list[tuple[Column, str, str]]:
    """The columns that matter, the clearest first, with the facts and a condition for --where."""
    labelled = [(c, records.labels(c)) for c in columns]
    labelled = [(c, labels) for c, labels in labelled if np.ptp(labels.codes[lots.rows]) > 0]
    ranks = stats.rankdata(lots.yields) if labelled else lots.yields
    found = []
    for column, labels in labelled:
        known = labels.codes[lots.rows] != NO_LABEL
        codes, groups = np.unique(labels.codes[lots.rows][known], return_inverse=True)
        yields, sizes = lots.yields[known], np.bincount(groups)
        if len(yields) < _FEWEST_LOTS or (sizes > 1).sum() < 2:
            continue
        chance = _chance(ranks if known.all() else stats.rankdata(yields), groups)
        if chance > alarms / len(labelled):
            continue
        ordered = yields[np.lexsort((yields, groups))]
        starts = np.cumsum(sizes) - sizes
        floors = np.where(sizes > 1, ordered[starts + (_LOW * sizes).astype(int)], np.nan)
        if np.nanmax(floors) - np.nanmin(floors) > _MATERIAL * np.nanmax(floors):
            facts = ", but ".join(
                f"{quoted(labels.names[codes[g]])} has {ordered[starts[g]]:.1%} to "
                f"{ordered[starts[g] + sizes[g] - 1]:.1%} in {sizes[g]:,} lots"
                for g in (np.nanargmin(floors), np.nanargmax(floors))
            )
            choice = quoted(f"{column.name}={labels.names[codes[sizes.argmax()]]}", 120)
            found.append((chance, column, facts, choice))
    return [entry[1:] for entry in sorted(found, key=lambda entry: entry[0])]


def _chance(ranks: Floats, groups: Ints) -> float:
    """The chance that groups drawn at random differ this much, in level, spread or worst lots."""
    from_middle = np.abs(ranks - ranks.mean())
    tests = (
        _unequal_means(ranks, groups),
        _unequal_means(from_middle, groups),
        _worst(ranks, groups),
    )
    return len(tests) * min(tests)


def _unequal_means(scores: Floats, groups: Ints) -> float:
    """Kruskal and Wallis's test, or 1 if the groups explain too little of the scores' variance."""
    sizes, scores = np.bincount(groups), scores - scores.mean()
    if not scores.any():
        return 1.0
    statistic = (np.bincount(groups, scores) ** 2 / sizes).sum() / scores.var(ddof=1)
    freedom = len(sizes) - 1
    if statistic - freedom < _SHARE * len(scores):
        return 1.0
    # The share explained is nearly Beta distributed, which holds for small groups as well.
    share = min(statistic / (len(scores) - 1), 1.0)
    return float(special.betaincc(freedom / 2, (len(scores) - len(sizes)) / 2, share))


def _worst(ranks: Floats, groups: Ints) -> float:
    """A bound on the chance that some group of m lots has this many of the m worst.

    It finds a rare product, which explains little of the variance but may set the floor.
    """
    sizes = np.bincount(groups)
    at_most = np.searchsorted(np.sort(ranks), ranks, side="right")
    hits = np.bincount(groups[at_most <= sizes[groups]], minlength=len(sizes))
    log_bound = 2.0 * _log_choose(sizes, hits) - _log_choose(len(ranks), hits)
    return float(len(sizes) * np.exp(log_bound.min()))


def _log_choose(n: Ints | int, k: Ints) -> Floats:
    return np.asarray(-np.log1p(n) - special.betaln(n - k + 1, k + 1))
