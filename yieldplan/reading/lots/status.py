"""Leave out orders that are open, cancelled or incomplete. A lot that failed stays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...quoting import listed, quoted
from ..cells import Floats
from ..roles.columns import Column, columns_of, proposing
from ..roles.labels import state_of
from ..roles.proposals import GOOD, ON_PAPER
from ..rows import BLANK, EMPTY_CELL
from .history import Lots
from .records import NO_LABEL, Ints, Mask
from .where import option

NOTHING_RELEASED = "nothing released"
_LOW = 0.05  # the quantile of finished lots' yields below which a status looks unfinished
_MOST_STATUSES = 200
_NOT_LOST = 0.5  # a yield that a rejected lot cannot have had
_ENOUGH_LOTS = 10  # to tell what is usual
_CLIFF = 0.75  # of the worst of the other yields


class _Status(NamedTuple):
    column: Column
    text: str
    state: str | None  # what the text means
    rows: Ints


def leave_out_unfinished(lots: Lots) -> None:
    """Drop the rows that are plainly cancelled, open or idle, and then those that lack a number."""
    statuses, records = list(_statuses(lots)), lots.records
    _leave_out(lots, [status for status in statuses if status.state == "cancelled"])
    _leave_out(lots, [status for status in statuses if status.state == "open"])
    _note_blank_statuses(lots, statuses)
    lots.leave_out(_are_idle(lots), NOTHING_RELEASED)
    lots.set_aside(
        {row: records.faults[row] for row in lots.rows.tolist() if row in records.faults}
    )
    gaps: dict[str, list[int]] = {}
    for row in lots.rows[~records.has_numbers(lots.rows)].tolist():
        gaps.setdefault(records.gaps[row], []).append(row)
    if records.booked_apart and records.options.lot is None:
        _note_bookings(lots)
    for status in statuses:  # A "released" order with no result yet is running.
        if status.state == "unclear":
            lots.open += np.intersect1d(status.rows, gaps.get(EMPTY_CELL, [])).tolist()
    for reason, rows in gaps.items():
        lots.leave_out(np.isin(lots.rows, rows), reason, unfinished=True)


def _are_idle(lots: Lots) -> Mask:
    """The rows in which nothing was released. Their rates are 0, or errors of a division by 0."""
    roles, records = lots.roles, lots.records
    by_rate, no_numbers = len(roles.measures) == 1, ~records.has_numbers(lots.rows)
    quantities = roles.sizes if by_rate else roles.measures
    inputs = quantities.get("released") or columns_of(quantities)
    inputs = inputs or proposing((c for c in roles.unused if c.is_numeric), "released", "tested")
    if not inputs or records.summed or not (by_rate or no_numbers.any()):
        return np.zeros(len(lots.rows), dtype=bool)
    zero = np.all([records.amounts(column)[lots.rows] == 0 for column in inputs], axis=0)
    if not by_rate:  # Two numbers speak for themselves.
        return np.asarray(zero & no_numbers)
    others = [column for column in roles.unused if column.proposal in (*GOOD, "scrap")]
    blank = [all(records.cell(row, c) in BLANK for c in (*inputs, *others)) for row in lots.rows]
    no_rate = np.isin(lots.rows, list(records.faults)) | (records.numbers[lots.rows, 0, 0] == 0)
    return np.asarray(zero | (np.array(blank) & no_rate))


def judge_unclear_statuses(lots: Lots) -> None:
    """A status such as "Released" is open only if its lots yield less than the finished ones."""
    statuses, short = list(_statuses(lots)), []

    def yields_in(*chosen: _Status) -> Floats:
        return lots.yields[np.isin(lots.rows, np.concatenate([s.rows for s in chosen]))]

    for status in statuses:
        mean = yields_in(status).mean()
        peers = [other for other in statuses if other.column is status.column]
        done = [other for other in peers if other.state == "done"]
        usual = yields_in(*done or [max(peers, key=lambda other: len(other.rows))])
        if status.state == "rejected" and mean > _NOT_LOST:
            lots.warn(
                f"The lots with status {quoted(status.text)} were used with their yields, "
                f"{mean:.1%} on average. If nothing of them could be used, correct them to 0."
            )
        elif status.state == "unclear" and done and mean < np.quantile(usual, _LOW):
            short.append(status)
        elif status.state not in ("done", "rejected") and mean < (1 - _LOW) * usual.min():
            lots.warn(
                f"The lots with status {quoted(status.text)} yield only {mean:.1%}. If they are "
                "open or cancelled, leave them out with "
                f"{option(status.column, '!=', status.text)}."
            )
    _leave_out(lots, short)


def note_signs_of_open_orders(lots: Lots) -> None:
    """Where no status says so, give the clearest sign."""
    if len(lots.rows) >= _ENOUGH_LOTS and (sign := next(_signs_of_open_orders(lots), None)):
        lots.warn(sign)


def _statuses(lots: Lots) -> Iterator[_Status]:
    """Each status that the lots have. To ask for one with --where overrules what it means."""
    asked = [lots.roles.named(c.name) for c in lots.records.options.conditions if c.sign == "="]
    for column in lots.roles.labels.get("status", ()):
        codes = lots.codes(column)
        for code in () if column in asked else np.unique(codes)[:_MOST_STATUSES]:
            rows = lots.rows[codes == code]
            text = lots.records.labels(column).name(rows[0])
            yield _Status(column, text, state_of(text, column), rows)


def _leave_out(lots: Lots, statuses: list[_Status]) -> None:
    for column, text, state, rows in statuses:
        if (has := np.isin(lots.rows, rows)).all():
            raise ValueError(
                f"no order is finished: they are {listed([s.text for s in statuses])}. To use "
                f"them all the same, give {option(column, '=', text)}."
            )
        name = "status" if len(text) > 5 else f"{quoted(column.name)} is"  # X says little alone
        lots.open += [] if state == "cancelled" else lots.rows[has].tolist()
        lots.leave_out(has, f"{name} {quoted(text)}", unfinished=state != "cancelled")


def _note_blank_statuses(lots: Lots, statuses: list[_Status]) -> None:
    """Merged cells write a status once for a block of rows, but so does someone who notes a few."""
    for column, text, state, rows in statuses:
        once = len(rows) == 1 and state in ("cancelled", "open") and rows[0] + 1 in lots.rows
        mostly_blank = np.mean(lots.codes(column) == NO_LABEL) > 0.5
        if once and mostly_blank and lots.records.options.status is None:
            lots.warn(
                f"{quoted(text)} in {lots.place(rows[0])} was taken for that row alone, and the "
                "rows with no status for finished lots. To confirm that, give --status "
                f"{column.argument}."
            )
            return


def _note_bookings(lots: Lots) -> None:
    """A lot's quantities may stand on separate rows, or its input only on the first."""
    (_, first), (_, other), *_ = lots.records.measured
    ties = [*lots.roles.labels.get("lot", ()), *lots.roles.labels.get("date", ())]
    doubt = (
        f"rows have {other.title} but no {first.title}. If a lot has several rows, add them up "
        f"with --lot {ties[0].argument if ties else 'NAME'}; if not, give --lot none."
    )
    cell = lots.records.cell
    if not any(cell(row, first) != "" and cell(row, other) != "" for row in lots.rows.tolist()):
        raise ValueError(f"many {doubt}")
    lots.warn(f"Many {doubt} For now, those rows were skipped.")


def _signs_of_open_orders(lots: Lots) -> Iterator[str]:
    yields, roles = lots.yields, lots.roles
    for column in proposing(roles.columns, "date"):
        if "" in column.sample:
            undated = np.array([lots.records.cell(row, column) == "" for row in lots.rows.tolist()])
            if 0 < undated.mean() < 1 and yields[undated].mean() < _CLIFF * yields[~undated].min():
                yield (
                    f"The lots with no {quoted(column.name)} yield far less than the others. If "
                    f"they are still running, leave them out with {option(column, '!=', '')}."
                )
    ordered = any(c.proposal in ON_PAPER for c in roles.measures.get("released", ()))
    if ordered and "status" not in roles.labels and not yields.all():
        yield (
            f"Nothing came of {(yields == 0).sum():,} of the orders, first in "
            f"{lots.place(lots.rows[yields == 0].min())}. They were used as lots that were lost. "
            "If they were cancelled or not started, name their status with --status, or leave them "
            "out with --where."
        )
    best_after = np.maximum.accumulate(yields[::-1])[::-1][1:]
    cliffs = np.flatnonzero(best_after < _CLIFF * np.minimum.accumulate(yields)[:-1]) + 1
    if late := cliffs[4 * cliffs > 3 * len(yields)].tolist():
        yield (
            f"From {lots.place(lots.rows[late[0]])} on, the latest lots yield far less than any "
            "before. If they are still running, leave them out with --where."
        )
