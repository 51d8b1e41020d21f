"""Read a lot history."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from .cells import Floats, listed, quoted
from .columns import find_lots
from .files import read_tables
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
            lambda table: find_lots(table, column, released, good),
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
