"""From some rows of a table to one history: leave out, measure, roll up, order, and check."""

from collections.abc import Sequence

import numpy as np

from ..cells import listed
from ..roles.columns import Column, titles
from ..roles.options import Options
from .amounts import from_quantities
from .doubts import doubts_about
from .history import History
from .records import Ints, Log, Lots, Records
from .repeats import check_rows_are_lots
from .rollup import roll_up
from .splits import check_splits
from .status import rows_in_state, short_of_finished
from .units import MAX_YIELD, from_rates


def assemble(
    records: Records, rows: Ints, statuses: Sequence[Column], options: Options, log: Log
) -> tuple[Lots, str]:
    """The lots among these rows, oldest first, and the unit that they were written in."""
    roles = records.roles
    rows = rows[~rows_in_state(records, statuses, rows, "cancelled", log)]
    is_open = rows_in_state(records, statuses, rows, "open", log)
    complete = records.has_numbers(rows)
    _skip_gaps(records, rows[~is_open & ~complete], log)
    unfinished, rows = rows[is_open | ~complete], rows[~is_open & complete]
    _need_lots(records, rows)
    if len(roles.measures) == 1:
        lots, unit = from_rates(records, rows, options, log)
    else:
        lots, unit = from_quantities(records, rows, options, log), "quantities"
    short = short_of_finished(records, statuses, lots, log)
    unfinished, lots = np.append(unfinished, lots.rows[short]), lots.take(~short)
    _need_lots(records, lots.rows)
    _note_rows(records, lots.rows, log)
    if options.lot is None:
        check_rows_are_lots(records, lots, log)
    elif "lot" in roles.labels:
        lots = roll_up(records, lots, unfinished, log)
        _need_lots(records, lots.rows)
    if (over := lots.yields > MAX_YIELD).any():
        raise ValueError(
            f"row {lots.rows[over.argmax()]}: the lot's stages or parts make a yield over the "
            f"limit of {MAX_YIELD:.0%}. Check the columns, and --lot."
        )
    lots = _in_order(records, lots, log)
    check_splits(records, lots, options, log)
    log.warnings += doubts_about(records, lots)
    return lots, unit


def _skip_gaps(records: Records, rows: Ints, log: Log) -> None:
    gaps: dict[str, list[int]] = {}
    for row in rows.tolist():
        if row in records.faults:
            raise ValueError(records.faults[row])
        gaps.setdefault(records.gaps[row], []).append(row)
    for reason, found in gaps.items():
        log.skip(np.array(found), reason)


def _need_lots(records: Records, rows: Ints) -> None:
    if not len(rows):
        raise ValueError(f"there are no lots under {listed(records.roles.layout.names)}.")


def _note_rows(records: Records, rows: Ints, log: Log) -> None:
    log.warnings += [doubt for row, doubt in records.doubts.items() if row in rows]
    if records.table.hidden and (hidden := records.table.hidden.intersection(rows.tolist())):
        log.warnings.append(
            f"{len(hidden):,} of the rows used are hidden or filtered out in the sheet, first row "
            f"{min(hidden)}. To leave them out, give --where, or delete them."
        )


def _in_order(records: Records, lots: Lots, log: Log) -> Lots:
    """Oldest first. Lots of one date keep the file's direction, and one with none its place."""
    orders = []
    for dates in records.dates:
        known = np.isfinite(dates[lots.rows])
        days = dates[lots.rows][known]
        if len(days) > 1:
            direction = -1 if np.sign(np.diff(days)).sum() < 0 and days[-1] < days[0] else 1
            filled = days[np.maximum(np.cumsum(known) - 1, 0)]
            orders.append(np.lexsort((direction * lots.rows, filled)))
    if orders and not np.array_equal(orders[0], orders[-1]):
        log.warnings.append(
            f"The dates under {titles(records.roles.labels['date'])} may have the day or the month "
            "first, so the lots were taken in the file's order. Write dates like 2025-03-31."
        )
        return lots
    return lots.take(orders[0]) if orders else lots


def history_of(
    records: Records, lots: Lots, unit: str, file: str, chosen_by: Sequence[Column], log: Log
) -> History:
    """The lots, with what was used and what was not."""
    roles = records.roles
    used = {**roles.measures, **(roles.sizes if lots.released is not None else {})}
    used |= {r: found for r, found in roles.labels.items() if r not in ("step", "part")}
    taken = {column for found in used.values() for column in found}
    if filters := tuple(c for c in dict.fromkeys(chosen_by) if c not in taken):
        used["filter"] = filters
    yields = lots.yields + 0.0  # no negative zero
    for values in (yields, lots.released, lots.good):
        if values is not None:
            values.flags.writeable = False
    return History(
        yields,
        file,
        records.table.sheet,
        roles.layout.names,
        unit,
        {reason: sorted(rows) for reason, rows in log.skipped.items()},
        tuple(log.warnings),
        lots.released,
        lots.good,
        {role: tuple(column.name for column in found) for role, found in used.items()},
        tuple(c.name for c in roles.columns if c.name and c not in taken and c not in filters),
    )
