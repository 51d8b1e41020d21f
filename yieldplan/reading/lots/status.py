"""Leave out orders that are open, cancelled or incomplete. A lot that failed stays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...quoting import listed, quoted
from ..cells import Floats
from ..roles.columns import Column, proposing
from ..roles.labels import state_of
from ..roles.proposals import ON_PAPER
from ..rows import EMPTY_CELL
from .history import Lots
from .records import Ints
from .where import option

_LOW = 0.05  # the quantile of finished lots' yields below which a status looks unfinished
_MOST_STATUSES = 200
_NOT_LOST = 0.5  # a yield that a rejected lot cannot have had
_ENOUGH_LOTS = 10  # to tell what is usual
_OFTEN = 0.1  # of the rows
_CLIFF = 0.75  # of the worst of the other yields


class _Status(NamedTuple):
    column: Column
    text: str
    state: str | None  # what the text means
    rows: Ints


def leave_out_unfinished(lots: Lots) -> None:
    """Drop the rows that are plainly cancelled or open, and then those that lack a number."""
    statuses = list(_statuses(lots))
    _leave_out(lots, [status for status in statuses if status.state == "cancelled"])
    _leave_out(lots, [status for status in statuses if status.state == "open"])
    records = lots.records
    gaps: dict[str, list[int]] = {}
    for row in lots.rows[~records.has_numbers(lots.rows)].tolist():
        if row in records.faults:
            raise ValueError(records.faults[row])
        gaps.setdefault(records.gaps[row], []).append(row)
    _note_continuations(lots, gaps.get(EMPTY_CELL, []))
    for reason, rows in gaps.items():
        lots.leave_out(np.isin(lots.rows, rows), reason, unfinished=True)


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
        lots.leave_out(has, f"{name} {quoted(text)}", unfinished=state != "cancelled")


def _note_continuations(lots: Lots, incomplete: list[int]) -> None:
    """An order's quantity may stand only on the first of its rows."""
    if "released" in lots.roles.measures:
        (_, released), (_, other), *_ = lots.records.measured
        cell = lots.records.cell
        rows = [row for row in incomplete if cell(row, released) == "" != cell(row, other)]
        if len(rows) > _OFTEN * len(lots.rows):
            lots.warn(
                f"{len(rows):,} rows have {quoted(other.name)} but no {quoted(released.name)}, "
                f"first row {rows[0]}, and were skipped. If they continue the lot above, write its "
                "number and quantity on each of them, and give --lot."
            )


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
