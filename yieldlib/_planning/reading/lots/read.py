"""Read one history, or one for each product, from a file, a table or a sequence of yields."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..cells import quoted
from ..files import is_frame, read_tables, table_from
from ..roles import find_roles
from ..roles.options import Name, Names, Options, given_measures
from .assemble import assemble, history_of
from .history import History
from .records import NO_LABEL, Ints, Log, Records
from .sequence import from_sequence
from .where import Where, conditions, rows_where


@np.errstate(over="ignore")  # a part number such as 12E300 reads as a vast number
def read_history(source: object, **options: Any) -> History:
    """The lots in a file, a table or a sequence of yields. The options are those of `_Reader`."""
    if isinstance(source, Iterable) and not isinstance(source, str) and not is_frame(source):
        return from_sequence(source, options)
    reader = _Reader(source, **options)
    with _blamed_on(source):
        return reader.history(reader.records.rows)


@np.errstate(over="ignore")
def read_histories(source: object, *, by: Name, **options: Any) -> dict[str, History | ValueError]:
    """One history, or the reason why there is none, for each value in the column `by`."""
    reader = _Reader(source, by=by, **options)
    records = reader.records
    with _blamed_on(source):
        labels = records.labels(column := records.roles.named(by))
    reader.chosen_by.append(column)
    codes = labels.codes[records.rows]
    records.log.skip(records.rows[codes == NO_LABEL], f"nothing under {quoted(column.name)}")
    order = np.argsort(codes, kind="stable")
    histories: dict[str, History | ValueError] = {}
    for rows in np.split(records.rows[order], np.flatnonzero(np.diff(codes[order])) + 1):
        # A footer is no product, and neither is one that --where leaves out.
        wanted = rows[reader.kept[rows]].tolist()
        if any(row not in records.gaps for row in wanted) and labels.codes[rows[0]] != NO_LABEL:
            name = labels.names[labels.codes[rows[0]]]
            try:
                histories[name] = reader.history(rows)
            except ValueError as error:
                histories[name] = error
    if not histories:
        with _blamed_on(source):
            raise ValueError(f"there are no lots with a value under {quoted(column.name)}.")
    return histories


class _Reader:
    """A source with its roles and its filter. The arguments are the options of `yieldlib plan`."""

    def __init__(
        self,
        source: object,
        *,
        column: Names = None,
        released: Names = None,
        good: Names = None,
        scrap: Names = None,
        loss: Names = None,
        lot: Name | None = None,
        by: Name | None = None,
        unit: str | None = None,
        sheet: Name | None = None,
        decimal: str | None = None,
        where: Where = None,
        pool: bool = False,
    ) -> None:
        measures = given_measures(
            **{"yield": column}, loss=loss, released=released, good=good, scrap=scrap
        )
        lot, sheet = (None if name == "" else name for name in (lot, sheet))
        self.options = Options(measures, lot, unit, decimal, pool)
        wanted = conditions(where)
        spoken: list[Name | None] = [name for found in measures.values() for name in found]
        spoken += [lot, by, *(part for c in wanted for part in (c.name, c.value))]
        with _blamed_on(source):
            if isinstance(source, str | PathLike):
                self.file = Path(source).name
                tables = read_tables(Path(source), [str(name) for name in spoken if name])
            elif is_frame(source):
                self.file, tables = "", [table_from(source)]
            else:
                raise ValueError(
                    f"give a file or a table with named columns, not {quoted(source)}."
                )
            roles = find_roles(tables, sheet, self.options)
            self.records = Records(roles)
            self.kept = rows_where(self.records, wanted, decimal)
        self.chosen_by = [roles.named(condition.name) for condition in wanted]
        # To ask for a status is to overrule what it seems to mean.
        asked = [roles.named(condition.name) for condition in wanted if condition.sign == "="]
        self.statuses = [c for c in roles.labels.get("status", ()) if c not in asked]

    def history(self, rows: Ints) -> History:
        """The history in some of the rows."""
        records, kept = self.records, self.kept[rows]
        log = Log(dict(records.log.skipped), list(records.log.warnings))
        log.skip(rows[~kept], "left out by --where")
        if len(rows) and not kept.any():
            raise ValueError("no row meets every --where.")
        lots, unit = assemble(records, rows[kept], self.statuses, self.options, log)
        return history_of(records, lots, unit, self.file, self.chosen_by, log)


@contextmanager
def _blamed_on(source: object) -> Iterator[None]:
    """Start every refusal with the name of the file."""
    try:
        yield
    except ValueError as error:
        name = quoted(source, 120) if isinstance(source, str | PathLike) else "The history"
        raise ValueError(f"{name}: {error}") from None
