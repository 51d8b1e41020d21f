"""Yields that suggest a wrong role, or rows that are no finished lots."""

from collections.abc import Iterator

import numpy as np

from ..cells import quoted
from ..roles.columns import proposing
from ..roles.proposals import ON_PAPER, YIELDS
from .records import Lots, Records

_LIKE_A_LOSS = 0.35  # a median yield below this is doubted, unless a name vouches for it
_ABSURD = 0.02  # and below this in any case, for it suggests quantities in different units
_ENOUGH_LOTS = 10  # to tell what is usual
_CLIFF = 0.75  # of the worst of the other yields


def doubts_about(records: Records, lots: Lots) -> Iterator[str]:
    """Warnings about lots that are in order."""
    yields = lots.yields
    if note := _wrong_role(records, float(np.median(yields))):
        yield note
    if (over := yields > 1).any():
        as_rate = over.mean() > 0.5 and "yield" in records.roles.measures
        hint = " If they are quantities, give --released and --good." if as_rate else ""
        yield (
            f"The yield is above 100% in {over.sum():,} of {len(yields):,} lots, first in row "
            f"{lots.rows[over].min()}. They were used as they are.{hint}"
        )
    if len(yields) < _ENOUGH_LOTS:
        return
    unused = [c for c in records.roles.columns if c.index not in records.roles.layout.columns]
    if np.ptp(yields) == 0 and (unused or "loss" in records.roles.measures):
        yield (
            f"Every lot has a yield of {yields[0]:.1%}, as a standard would. If other columns hold "
            "what the lots really gave, name them with --column, --released, --good or --scrap."
        )
    if note := next(_still_running(records, lots), None):
        yield note


def _still_running(records: Records, lots: Lots) -> Iterator[str]:
    """Signs of open orders where no status says so, the clearest first."""
    yields, roles = lots.yields, records.roles
    for column in proposing(roles.columns, "date"):
        if "" in column.sample:
            undated = np.array([records.cell(row, column) == "" for row in lots.rows.tolist()])
            if 0 < undated.mean() < 1 and yields[undated].mean() < _CLIFF * yields[~undated].min():
                yield (
                    f"The lots with no {quoted(column.name)} yield far less than the others. If "
                    "they are still running, leave them out with --where "
                    f"{quoted(column.name + '!=')}."
                )
    ordered = any(c.proposal in ON_PAPER for c in roles.measures.get("released", ()))
    if ordered and "status" not in roles.labels and not yields.all():
        yield (
            f"Nothing came of {(yields == 0).sum():,} of the orders, first in row "
            f"{lots.rows[yields == 0].min()}. They were used as lots that were lost. If they were "
            "cancelled or not started, leave them out with --where, or delete them."
        )
    best_after = np.maximum.accumulate(yields[::-1])[::-1][1:]
    cliffs = np.flatnonzero(best_after < _CLIFF * np.minimum.accumulate(yields)[:-1]) + 1
    if late := cliffs[4 * cliffs > 3 * len(yields)].tolist():
        yield (
            f"From row {lots.rows[late[0]]} on, the latest lots yield far less than any before. "
            "If they are still running, leave them out with --where, or delete them."
        )


def _wrong_role(records: Records, median: float) -> str | None:
    role, column = records.measured[-1]
    name = quoted(column.name) if column.name else "The column"
    # "No good" may be a number of good units, or the very opposite.
    vouched = column.proposal in (*YIELDS, "good") and column.is_plain
    vouched = vouched and "id" not in column.tags
    if role == "yield":
        if column.proposal in ("loss", "scrap") or (median < _LIKE_A_LOSS and not vouched):
            return (
                f"{name} was read as yields, with a median of {median:.1%}, but looks like losses. "
                "If it is, name it with --loss."
            )
    elif role == "loss":
        if median < 0.5:
            return (
                f"{name} was read as losses, with a median of {1 - median:.1%}. If it holds "
                "yields, name it with --column; else check --unit."
            )
    elif median < (_ABSURD if vouched else _LIKE_A_LOSS):
        return (
            f"{name} was read as the {role} quantity, which makes a median yield of only "
            f"{median:.1%}. Name the right columns with --released, --good or --scrap."
        )
    return None
