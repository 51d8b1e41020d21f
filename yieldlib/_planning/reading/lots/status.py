"""Leave out orders that are open or cancelled. A lot that failed is a lot, and stays."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..cells import listed, quoted
from ..roles.columns import Column
from ..roles.labels import state_of
from .records import NO_LABEL, Ints, Log, Lots, Mask, Records

_LOW = 0.05  # the quantile of finished lots' yields below which a status looks unfinished
_MOST_STATUSES = 200
_NOT_LOST = 0.5  # a yield that a rejected lot cannot have had


def _statuses(
    records: Records, columns: Sequence[Column], rows: Ints
) -> Iterator[tuple[Column, str, str | None, Mask]]:
    """Each status among these rows: its column, its text, its state and the rows that have it."""
    for column in columns:
        labels = records.labels(column)
        codes = labels.codes[rows]
        for code in np.unique(codes)[:_MOST_STATUSES].tolist():
            text = "" if code == NO_LABEL else labels.names[code]
            yield column, text, state_of(text, column), codes == code


def _reason(column: Column, text: str) -> str:
    return f"status {quoted(text)}" if len(text) > 5 else f"{quoted(column.name)} is {quoted(text)}"


def rows_in_state(
    records: Records, columns: Sequence[Column], rows: Ints, state: str, log: Log
) -> Mask:
    """Which rows have a status that plainly means `state`. They are logged as skipped."""
    gone, found = np.zeros(len(rows), dtype=bool), []
    for column, text, meaning, has in _statuses(records, columns, rows):
        if meaning == state:
            log.skip(rows[has & ~gone], _reason(column, text))
            gone |= has
            found.append((column.name, text))
    if len(rows) and gone.all():
        name, text = found[0]
        raise ValueError(
            f"no order is finished: they are {listed([text for _, text in found])}. To use them "
            f"all the same, give --where {quoted(f'{name}={text}')}."
        )
    return gone


def short_of_finished(records: Records, columns: Sequence[Column], lots: Lots, log: Log) -> Mask:
    """Which lots have an unclear status, and yields below those of the finished ones."""
    statuses = list(_statuses(records, columns, lots.rows))
    gone = np.zeros(len(lots.rows), dtype=bool)
    for column, text, state, has in statuses:
        mean = lots.yields[has].mean()
        if state == "rejected" and mean > _NOT_LOST:
            log.warnings.append(
                f"The lots with status {quoted(text)} were used with their yields, {mean:.1%} on "
                "average. If nothing of them could be used, correct them to 0."
            )
        peers = [(meaning, rows) for other, _, meaning, rows in statuses if other is column]
        done = [rows for meaning, rows in peers if meaning == "done"]
        usual = np.any(done, axis=0) if done else max((rows for _, rows in peers), key=np.sum)
        if state in ("done", "rejected") or (has & usual).any():
            continue
        if state == "unclear" and done and mean < np.quantile(lots.yields[usual], _LOW):
            log.skip(lots.rows[has & ~gone], _reason(column, text))
            gone |= has
        elif mean < (1 - _LOW) * lots.yields[usual].min():
            log.warnings.append(
                f"The lots with status {quoted(text)} yield only {mean:.1%}. If they are open or "
                f"cancelled, leave them out with --where {quoted(f'{column.name}!={text}')}."
            )
    return gone
