"""Yields that suggest a wrong role, or rows that are no finished lots."""

from collections.abc import Iterator

import numpy as np

from ..cells import quoted
from .records import Lots, Records

_LIKE_A_LOSS = 0.35  # a median yield below this is doubted, unless a name vouches for it
_ABSURD = 0.02  # and below this in any case, for it suggests quantities in different units
_ENOUGH_LOTS = 10  # to tell what is usual
_CLIFF = 2 / 3  # of the worst yield so far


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
    vouched = column.proposal in ("yield", "pass rate", "good") and column.is_plain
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
