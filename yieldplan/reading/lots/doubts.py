"""Warnings about a history: rows in doubt, and a likely wrong role."""

import math

import numpy as np

from ...quoting import quoted
from ..dates import as_iso, read_dates
from ..roles.columns import proposing
from ..roles.proposals import YIELDS
from ..rows import MAY_BE_TOTAL
from .history import MAX_YIELD, Lots
from .where import option, round_between

_LIKE_A_LOSS = 0.35  # a median yield below this is doubted, unless a name vouches for it
_ABSURD = 0.02  # and below this in any case, for it suggests quantities in different units
_ENOUGH_LOTS = 10  # to tell what is usual
_RARE = 0.1  # of the rows: so few blanks are no habit of writing 0
_LONGEST_BLOCK = 100  # rows above a subtotal


def note_doubts(lots: Lots) -> None:
    """Warn of yields that suggest a wrong role."""
    yields, measures = lots.yields, lots.roles.measures
    if (over := yields > MAX_YIELD).any():
        raise ValueError(
            f"{lots.place(lots.rows[over.argmax()])}: the lot's stages or parts make a yield over "
            f"the limit of {MAX_YIELD:.0%}. Check the columns, and --lot."
        )
    if note := _wrong_role(lots, float(np.median(yields))):
        lots.warn(note)
    if (over := yields > 1).any():
        as_rate = over.mean() > 0.5 and "yield" in measures
        hint = " If they are quantities, give --released and --good." if as_rate else ""
        lots.warn(
            f"The yield is above 100% in {over.sum():,} of {len(yields):,} lots, first in "
            f"{lots.place(lots.rows[over].min())}. They were used as they are.{hint}"
        )
    constant = len(yields) >= _ENOUGH_LOTS and np.ptp(yields) == 0
    if constant and (lots.roles.unused or "loss" in measures):
        lots.warn(
            f"Every lot has a yield of {yields[0]:.1%}, as a standard would. If other columns hold "
            "what the lots really gave, name them with --column, --released, --good or --scrap."
        )


def note_doubtful_rows(lots: Lots) -> None:
    """Warn of rows in use that may be totals, lack their scrap, or are hidden in the sheet."""
    for row in np.intersect1d(lots.records.doubts, lots.rows).astype(int).tolist():
        place = lots.place(row)
        lots.warn(f"R{place[1:]} {MAY_BE_TOTAL} To leave it out, give {_without(lots, [row])}.")
    _note_subtotals(lots)
    if hidden := lots.records.table.hidden.intersection(lots.rows.tolist()):
        lots.warn(
            f"{len(hidden):,} of the rows used are hidden or filtered out in the sheet, first "
            f"{lots.place(min(hidden))}. To leave them out, give --where."
        )
    if len(scrap := lots.roles.measures.get("scrap", ())) == 1 and not lots.records.summed:
        blank = [row for row in lots.rows.tolist() if lots.records.cell(row, scrap[0]) == ""]
        if 0 < len(blank) < _RARE * len(lots.rows):
            lots.warn(
                f"A blank under {quoted(scrap[0].name)} was read as no scrap, first in "
                f"{lots.place(blank[0])}. If it was not counted, give {option(scrap[0], '!=', '')}."
            )


def _note_subtotals(lots: Lots) -> None:
    """Warn of rows with a word in place of the date, or whose input sums up the rows above."""
    for column in lots.roles.labels.get("date") or proposing(lots.roles.unused, "date")[:1]:
        cells = [lots.records.cell(row, column) for row in lots.rows.tolist()]
        days = read_dates(cells, lots.records.options.date_order)[0]
        odd = np.flatnonzero(np.isnan(days) & np.array([cell != "" for cell in cells]))
        if 0 < len(odd) < np.isfinite(days).sum():
            lots.warn(
                f"{len(odd):,} of the lots have no date under {column.title}, such as "
                f"{quoted(cells[odd[0]])} in {lots.place(lots.rows[odd[0]])}. If they are "
                f"subtotals, leave them out with {option(column, '>=', as_iso(np.nanmin(days)))}."
            )
            return
    sums: list[int] = []
    block: list[float] = []
    for row, size in zip(
        lots.rows.tolist(), [] if lots.released is None else lots.released, strict=False
    ):
        if len(block) > 1 and math.isclose(size, sum(block)):
            sums, block = [*sums, row], []
        elif len(block) > _LONGEST_BLOCK:
            break
        else:
            block.append(size)
    if len(sums) > 1:
        lots.warn(
            f"{len(sums):,} rows hold the sum of the rows above them, first {lots.place(sums[0])}, "
            f"but were used as lots. If they are subtotals, give {_without(lots, sums)}."
        )


def _without(lots: Lots, rows: list[int]) -> str:
    """A --where that leaves out just these rows, by their size or their first cell."""
    theirs, first = np.isin(lots.rows, rows), lots.roles.columns[0]
    sizes = lots.roles.measures.get("released") or lots.roles.sizes.get("released")
    if sizes and lots.released is not None and not theirs.all():
        usual, least = lots.released[~theirs].max(), lots.released[theirs].min()
        if usual < least:
            return option(sizes[0], "<", f"{round_between(usual, least):.12g}")
    names = dict.fromkeys(map(lots.records.labels(first).name, rows))
    return " ".join(option(first, "!=", name) for name in names)


def _wrong_role(lots: Lots, median: float) -> str | None:
    role, column = lots.records.measured[-1]
    name = quoted(column.name) if column.name else "The column"
    # "No good" may be a number of good units, or the very opposite.
    vouched = column.proposal in (*YIELDS, "good") and column.is_plain
    vouched = vouched and "id" not in column.tags
    named_lost = column.proposal in ("loss", "scrap")
    if role == "yield":
        if named_lost or (median < _LIKE_A_LOSS and not vouched):
            return (
                f"{name} was read as yields, with a median of {median:.1%}, but looks like losses. "
                f"If it is, give --loss {column.argument}."
            )
    elif role == "loss":
        if median < 0.5:
            return (
                f"{name} was read as losses, with a median of {1 - median:.1%}. If it holds "
                "yields, name it with --column; else check --unit."
            )
    elif median < (_ABSURD if vouched else _LIKE_A_LOSS) or (role == "good" and named_lost):
        return (
            f"{name} was read as the {role} quantity, which makes a median yield of only "
            f"{median:.1%}. Name the right columns with --released, --good or --scrap."
        )
    return None
