"""Tables from pandas, polars or a dict of columns, without importing either library."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...quoting import quoted
from ..table import MAX_ROWS, Cell, Table, cell_from, label


def is_frame(source: object) -> bool:
    """Whether `table_from` takes this object."""
    return isinstance(source, Mapping) or hasattr(type(source), "columns")


def table_from(frame: Any) -> Table:
    """The table whose row 1 holds the names of the columns."""
    columns = [(_heading(name), _cells(name, values)) for name, values in _columns(frame)]
    if len({len(cells) for _, cells in columns}) > 1:
        lengths = ", ".join(f"{quoted(name)} has {len(cells):,}" for name, cells in columns[:8])
        raise ValueError(f"the columns differ in length: {lengths}.")
    return Table(list(zip(*([name, *cells] for name, cells in columns), strict=True)))


def _columns(frame: Any) -> Iterable[tuple[object, Any]]:
    if isinstance(frame, Mapping):
        return frame.items()
    if hasattr(frame, "collect") and not hasattr(frame, "index"):  # a lazy polars frame
        frame = frame.collect()
    if not hasattr(frame, "index"):
        return [(name, frame[name]) for name in frame.columns]
    # A pandas index is a column too, unless it only counts the rows.
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    index = [(i.name, i) for i in levels if i.name is not None or i.dtype.kind not in "iu"]
    return [*(pair for pair in index if pair[0] not in frame.columns), *frame.items()]


def _heading(name: object) -> str:
    parts = name if isinstance(name, tuple) else (name,)  # pandas has headers of several rows
    return " ".join(label(cell_from(part)) for part in parts).strip()


def _cells(name: object, values: Any) -> list[Cell]:
    if isinstance(values, Mapping):  # as pandas' to_dict() gives
        values = list(values.values())
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise ValueError(f"the column {quoted(name)} must be a sequence, with one value per row.")
    cells = list(map(cell_from, values))
    if len(cells) > MAX_ROWS:
        raise ValueError(f"the table is over the limit of {MAX_ROWS:,} rows. Keep the recent ones.")
    return cells
