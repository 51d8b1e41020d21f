"""From a table with roles to a history of lots. `_history` lists the steps."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import numpy as np

from ...quoting import quoted
from ..files import is_frame, read_tables, table_from
from ..options import Name, Reading
from ..roles import find_roles
from .doubts import note_doubtful_rows, note_doubts, size_warnings
from .history import History, Lots, from_sequence
from .order import put_in_order
from .records import NO_LABEL, Ints, Mask, Records
from .repeats import check_rows_are_lots
from .rollup import roll_up
from .splits import check_splits
from .status import judge_unclear_statuses, leave_out_unfinished, note_signs_of_open_orders
from .where import rows_where
from .yields import compute_yields

__all__ = ["History", "read_histories", "read_history", "size_warnings"]


@np.errstate(over="ignore")  # a part number such as 12E300 reads as a vast number
def read_history(source: object, options: Reading) -> History:
    """The lots in a file, a table or a sequence of yields."""
    if isinstance(source, Iterable) and not isinstance(source, str) and not is_frame(source):
        return from_sequence(source, options)
    records = _open(source, options)
    with _blamed_on(source):
        return _history(records, records.rows, rows_where(records))


@np.errstate(over="ignore")
def read_histories(source: object, options: Reading) -> dict[str, History | ValueError]:
    """One history, or the reason why there is none, for each value in the column `by`."""
    records, by = _open(source, options), options.by
    assert by is not None
    histories: dict[str, History | ValueError] = {}
    with _blamed_on(source):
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
    return lots.history()


def _open(source: object, options: Reading) -> Records:
    """File -> table -> roles, and the rows parsed."""
    expected = options.words
    with _blamed_on(source):
        if isinstance(source, str | PathLike):
            file, tables = Path(source).name, read_tables(Path(source), expected)
        elif is_frame(source):
            file, tables = "", [table_from(source)]
        else:
            raise ValueError(f"give a file or a table with named columns, not {quoted(source)}.")
        return Records(file, find_roles(tables, options), options)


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


@contextmanager
def _blamed_on(source: object) -> Iterator[None]:
    """Start every refusal with the name of the file."""
    try:
        yield
    except ValueError as error:
        name = quoted(source, 120) if isinstance(source, str | PathLike) else "The history"
        raise ValueError(f"{name}: {error}") from None
