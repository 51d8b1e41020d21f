"""Tables from pandas, polars, pyarrow or a dict of columns, without importing those libraries."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...quoting import quoted
from ..table import MAX_ROWS, Cell, Table, cell_from, label


def is_frame(source: object) -> bool:
    """Whether `table_from` takes this object."""
    return isinstance(source, Mapping) or hasattr(type(source), "columns")


def is_series(source: object) -> bool:
    """Whether this is a pandas Series."""
    return hasattr(source, "keys") and not is_frame(source)


def series_columns(series: Any, unnamed: str, values: str) -> dict[object, Any] | None:
    """A Series as columns with these names, or None if its index only counts the rows."""
    index = {name or unnamed + " " * i: level for i, (name, level) in enumerate(_index(series))}
    return {**index, values: series.tolist()} if index else None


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
    if hasattr(frame, "column_names"):  # pyarrow
        return zip(frame.column_names, (c.to_pylist() for c in frame.columns), strict=True)
    if hasattr(frame, "collect") and not hasattr(frame, "index"):  # a lazy polars frame
        frame = frame.collect()
    if not hasattr(frame, "index"):
        return [(name, frame[name]) for name in frame.columns]
    index = [(name, level) for name, level in _index(frame) if name not in frame.columns]
    # pandas numbers the columns that have no names. Beside an index, those may be periods.
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    unnamed = numbered and (not index or frame.shape[1] == 1)
    return [*index, *(("" if unnamed else name, values) for name, values in frame.items())]


def _index(held: Any) -> list[tuple[Any, Any]]:
    """The levels of a pandas index with their names, but for one that only counts the rows."""
    levels = map(held.index.get_level_values, range(held.index.nlevels))
    several = held.index.nlevels > 1
    return [
        (i.name, i) for i in levels if several or i.name is not None or i.dtype.kind not in "iu"
    ]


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
