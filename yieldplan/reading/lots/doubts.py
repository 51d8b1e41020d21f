"""Warnings about a history: rows in doubt, a likely wrong role, and the lots' sizes."""

import math

import numpy as np

from ...quoting import quoted
from ..roles.proposals import YIELDS
from .history import MAX_YIELD, History, Lots
from .where import option

_LIKE_A_LOSS = 0.35  # a median yield below this is doubted, unless a name vouches for it
_ABSURD = 0.02  # and below this in any case, for it suggests quantities in different units
_ENOUGH_LOTS = 10  # to tell what is usual
_RARE = 0.1  # of the rows: so few blanks are no habit of writing 0
_TRIAL = 5  # a trial lot is this many times smaller than the median lot
_FAR = 10  # a release this many times smaller or larger than the other lots
_MATERIAL = 0.01  # a relative change in the floor


def note_doubts(lots: Lots) -> None:
    """Warn of yields that suggest a wrong role."""
    yields, measures = lots.yields, lots.roles.measures
    if (over := yields > MAX_YIELD).any():
        raise ValueError(
            f"row {lots.rows[over.argmax()]}: the lot's stages or parts make a yield over the "
            f"limit of {MAX_YIELD:.0%}. Check the columns, and --lot."
        )
    if note := _wrong_role(lots, float(np.median(yields))):
        lots.warn(note)
    if (over := yields > 1).any():
        as_rate = over.mean() > 0.5 and "yield" in measures
        hint = " If they are quantities, give --released and --good." if as_rate else ""
        lots.warn(
            f"The yield is above 100% in {over.sum():,} of {len(yields):,} lots, first in row "
            f"{lots.rows[over].min()}. They were used as they are.{hint}"
        )
    constant = len(yields) >= _ENOUGH_LOTS and np.ptp(yields) == 0
    if constant and (lots.roles.unused or "loss" in measures):
        lots.warn(
            f"Every lot has a yield of {yields[0]:.1%}, as a standard would. If other columns hold "
            "what the lots really gave, name them with --column, --released, --good or --scrap."
        )


def note_doubtful_rows(lots: Lots) -> None:
    """Warn of rows in use that may be totals, lack their scrap, or are hidden in the sheet."""
    lots.warnings += [doubt for row, doubt in lots.records.doubts.items() if row in lots.rows]
    if hidden := lots.records.table.hidden.intersection(lots.rows.tolist()):
        lots.warn(
            f"{len(hidden):,} of the rows used are hidden or filtered out in the sheet, first row "
            f"{min(hidden)}. To leave them out, give --where, or delete them."
        )
    if len(scrap := lots.roles.measures.get("scrap", ())) == 1:
        blank = [row for row in lots.rows.tolist() if lots.records.cell(row, scrap[0]) == ""]
        if 0 < len(blank) < _RARE * len(lots.rows):
            lots.warn(
                f"A blank under {quoted(scrap[0].name)} was read as no scrap, first in row "
                f"{blank[0]}. If it was not counted, give {option(scrap[0], '!=', '')}."
            )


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
                "If it is, name it with --loss."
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


def size_warnings(history: History, floor: float, release: float) -> tuple[str, ...]:
    """Doubts about a fit that takes the yield to be the same at every lot size."""
    if (sizes := history.released) is None:
        return ()
    counted = history.good is not None and not (sizes % 1).any() and not (history.good % 1).any()
    trial = sizes * _TRIAL < np.median(sizes)
    notes = []
    below = history.yields <= max(floor, history.yields.min())
    if 3 * (below & trial).sum() >= below.sum() and release > 2 * sizes[trial].max():
        without = np.quantile(history.yields[~trial], below.mean(), method="lower")
        if without > (1 + _MATERIAL) * history.yields[below].max():
            notes.append(_trial_lots(history, sizes[trial].max(), sizes[~trial].min(), counted))
    least, most = sizes[~trial].min(), sizes.max()
    if release > _FAR * most or (
        0 < release < least and _too_small(history, release, least, counted)
    ):
        advice = "Their yields may not hold at that size."
        if counted:
            advice = "Chance weighs differently at that size, which --fit binomial allows for."
        span = f"{least:,.12g} to {most:,.12g}" if least < most else f"all {most:,.12g}"
        notes.append(f"The release is far outside the sizes of past lots, {span}. {advice}")
    return tuple(notes)


def _too_small(history: History, release: float, least: float, counted: bool) -> bool:
    """Far smaller, or so small that chance alone spreads its yield twice as much as the lots'."""
    mean = min(float(history.yields.mean()), 1.0)
    chance = math.sqrt(mean * (1 - mean) / release)
    noisy = counted and chance > max(2 * history.yields.std(), _MATERIAL) and 2 * release < least
    return noisy or release * _FAR < least


def _trial_lots(history: History, largest: float, next_size: float, counted: bool) -> str:
    way_out = "leave them out with --where"
    if names := history.roles.get("released"):
        way_out += " " + quoted(f"{names[0]}>={_round_between(largest, next_size):.12g}", 120)
    other = ", or weigh each lot by its size with --fit binomial" if counted else ""
    return (
        f"Lots of at most {largest:,.12g} set the floor, where the others have {next_size:,.12g} "
        f"or more. If they were trials, {way_out}{other}."
    )


def _round_between(low: float, high: float) -> float:
    """A round number above `low` and up to `high`."""
    middle = math.sqrt(low * high)
    return next((n for d in range(6) if low < (n := float(f"{middle:.{d}e}")) <= high), high)
