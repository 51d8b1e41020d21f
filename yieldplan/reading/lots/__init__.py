"""From a table with roles to a history of lots. `_history` lists the steps."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...quoting import quoted
from ..files import is_series, series_columns
from ..options import NO_COLUMN, Name, Reading
from ..table import cell_from, label
from .doubts import note_doubtful_rows, note_doubts
from .history import History, Lots, from_sequence
from .open_orders import open_orders
from .order import put_in_order
from .records import NO_LABEL, Ints, Mask, Records
from .repeats import check_rows_are_lots
from .rollup import roll_up
from .settled import keywords_for
from .sizes import size_warnings
from .sources import Source, are_tables, blamed_on, load, records_of
from .splits import check_splits
from .status import judge_unclear_statuses, leave_out_unfinished, note_signs_of_open_orders
from .where import rows_where
from .yields import compute_yields

__all__ = ["History", "history_in", "read_histories", "read_history", "size_warnings"]


def read_history(source: object, options: Reading) -> History:
    """The lots in files, in tables, or in a sequence of yields."""
    if is_series(source):
        name = label(cell_from(getattr(source, "name", None))) or "yield"
        if columns := series_columns(source, "date", name):  # Its values are the yields.
            source = columns
            options = replace(options, lot=options.lot or NO_COLUMN)
            options = options if options.measures else replace(options, column=name)
    if isinstance(source, Iterable) and not are_tables(source):
        return from_sequence(source, options)
    sources = load(source, options)
    return history_in(sources, records_of(sources, options))


@np.errstate(over="ignore")
def history_in(sources: list[Source], records: Records) -> History:
    """The one history in the records of these sources."""
    with blamed_on(sources, records.table):
        return _history(records, records.rows, rows_where(records))


@np.errstate(over="ignore")
def read_histories(source: object, options: Reading) -> dict[str, History | ValueError]:
    """One history, or the reason why there is none, for each value in the column `by`."""
    sources, by = load(source, options), options.by
    records = records_of(sources, options)
    assert by is not None
    histories: dict[str, History | ValueError] = {}
    with blamed_on(sources, records.table):
        wanted = rows_where(records)
        for product, rows in _rows_by_product(records, by, wanted):
            try:
                histories[product] = _history(records, rows, wanted)
            except ValueError as error:
                histories[product] = error
        if not histories:
            raise ValueError(f"there are no lots with a value under {quoted(by)}.")
    return histories


def _history(records: Records, rows: Ints, wanted: Mask) -> History:
    """The history in some of the rows. `wanted` says by row number which ones --where keeps."""
    if len(rows) and not wanted[rows].any():
        raise ValueError("no row meets every --where.")
    lots = Lots(records, rows)
    lots.leave_out(~wanted[rows], "left out by --where")
    leave_out_unfinished(lots)
    compute_yields(lots)
    lots.settle_bad_rows()
    judge_unclear_statuses(lots)
    note_doubtful_rows(lots)
    if records.options.lot is None:
        check_rows_are_lots(lots)
    elif "lot" in records.roles.labels:  # not so after --lot none
        roll_up(lots)
    put_in_order(lots)
    check_splits(lots)
    note_doubts(lots)
    note_signs_of_open_orders(lots)
    return lots.history(open_orders(lots), keywords_for(lots))


def _rows_by_product(records: Records, by: Name, wanted: Mask) -> Iterator[tuple[str, Ints]]:
    """A footer is no product, and neither is one that --where leaves out."""
    column = records.roles.named(by)
    labels = records.labels(column)
    codes = labels.codes[records.rows]
    order = np.argsort(codes, kind="stable")
    if nameless := records.rows[codes == NO_LABEL].tolist():
        records.skipped[f"nothing under {quoted(column.name)}"] = nameless
    for rows in np.split(records.rows[order], np.flatnonzero(np.diff(codes[order])) + 1):
        has_lots = any(row not in records.gaps for row in rows[wanted[rows]].tolist())
        if has_lots and labels.codes[rows[0]] != NO_LABEL:
            yield labels.name(rows[0]), rows
