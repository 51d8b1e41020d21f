"""Read a lot history."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from . import names
from .cells import Floats, Row, Table, at, filled, listed, quoted
from .files import read_tables
from .layout import Layout, NotFoundError, by_name, by_shape, called
from .rows import read_body
from .sheets import choose_sheet
from .units import from_quantities, from_yields


@dataclass(frozen=True, eq=False)
class History:
    """Past lots in the file's order, and how the file was read."""

    yields: Floats  # as fractions
    file: str
    sheet: str | None
    columns: tuple[str, ...]  # the yield's ("" if unnamed), or released and good
    unit: str  # "percent", "fraction" or "quantities"
    skipped: Mapping[str, list[int]]  # row numbers by reason
    warnings: tuple[str, ...]


def read_history(
    path: str | PathLike[str],
    *,
    column: str | None = None,
    released: str | None = None,
    good: str | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> History:
    """The lots in a CSV, TSV or xlsx file. The options are those of `yieldlib plan`."""
    if column is not None and (released is not None or good is not None):
        raise ValueError("Give either --column, or --released and --good, but not both.")
    path = Path(path)
    try:
        tables = read_tables(path, [name for name in (column, released, good) if name])
        layout = choose_sheet(
            tables,
            lambda table: _find(table, column, released, good),
            sheet,
            "Choose with --sheet.",
        )
        pair = len(layout.columns) == 2
        body = read_body(layout, "quantity" if pair else "yield")
        if body.rows and pair:
            yields, unit = from_quantities(layout, body, decimal), "quantities"
        elif body.rows:
            yields, unit = from_yields(layout, body, unit)
        if not body.rows or unit is None:
            raise ValueError(f"there are no lots under {listed(layout.names)}.")
    except ValueError as error:
        raise ValueError(f"{quoted(path, 120)}: {error}") from None
    if (over := yields > 1).any():
        body.warnings.append(
            f"The yield is above 100% in {over.sum():,} of {len(yields):,} lots, first in row "
            f"{body.rows[int(over.argmax())]}. They were used as they are."
        )
    yields = yields + 0.0  # no negative zero
    yields.flags.writeable = False
    skipped = {reason: sorted(rows) for reason, rows in body.skipped.items()}
    sheet = layout.table.sheet
    return History(yields, path.name, sheet, layout.names, unit, skipped, tuple(body.warnings))


def _find(table: Table, column: str | None, released: str | None, good: str | None) -> Layout:
    given = [name for name in (column, released, good) if name is not None]

    def usual(row: Row, numeric: set[int], vocabulary: frozenset[str]) -> list[int]:
        return [c for c, cell in enumerate(row) if c in numeric and names.named(cell, vocabulary)]

    def quantity(row: Row, numeric: set[int], name: str | None, kind: frozenset[str]) -> list[int]:
        if name is not None:
            return called(row, name)
        found = usual(row, numeric, kind)
        return [c for c in found if names.PERCENT.isdisjoint(names.words(row[c]))]

    def match(row: Row, numeric: set[int]) -> list[list[int]]:
        if column is not None:
            return [found] if (found := called(row, column)) else []
        if not given and (found := usual(row, numeric, names.YIELD)):
            return [found]
        outputs = quantity(row, numeric, good, names.GOOD)
        inputs = quantity(row, numeric, released, names.RELEASED)
        if released is None:
            inputs = [c for c in inputs if c not in outputs]
        outputs = [c for c in outputs if c not in inputs]
        return [inputs, outputs] if inputs and outputs else []

    if layout := by_name(table, match, has_options=True):
        return layout
    layout = by_shape(table)
    headings = [cell for cell in layout.headings if cell != ""]
    has = f"the columns are {listed(headings)}" if headings else "there is no header row"
    if given:
        absent = [name for name in given if not called(layout.headings, name)]
        if absent:
            raise NotFoundError(f"there is no column {listed(absent)}; {has}.")
        raise NotFoundError(f"name two different columns with --released and --good; {has}.")
    wordy = usual(layout.headings, set(range(len(layout.headings))), names.YIELD)
    if len(wordy) == 1 and len(headings) > 1:  # it holds no number: let its first cell be refused
        return Layout(table, layout.header, (wordy[0],))
    if len(layout.columns) == 1 and filled(layout.headings) <= 1:
        said = names.words(at(layout.headings, layout.columns[0]))
        other = names.OTHER | names.DEMAND | names.PERIOD
        if names.PERCENT.isdisjoint(said):
            other |= names.QUANTITY | names.AMOUNT | names.GOOD | names.RELEASED - {"in"}
        if other.isdisjoint(said) or len(said) > 5:  # so long a text is a title
            return layout
    advice = "Name it with --column, or quantities with --released and --good"
    raise NotFoundError(
        f"no column of numbers is named as a yield; {has}. {advice if headings else 'Add one'}."
    )
