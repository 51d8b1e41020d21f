"""Read a lot history."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..cells import listed, quoted
from ..files import read_tables
from ..rows import read_body
from ..sheets import choose_sheet
from .columns import find_lots
from .history import History
from .units import from_quantities, from_yields

Name = str | float | None  # papermill passes a name such as 2026.10 as a number
Where = str | Sequence[str] | Mapping[str, object] | None


def read_histories(source: object, *, by: Name, **options: Any) -> dict[str, History | ValueError]:
    """One history, or the reason why there is none, for each value in the column `by`."""
    raise NotImplementedError


def read_history(
    source: object,
    *,
    column: Name = None,
    released: Name = None,
    good: Name = None,
    scrap: Name = None,
    loss: Name = None,
    lot: Name = None,
    unit: str | None = None,
    sheet: Name = None,
    decimal: str | None = None,
    where: Where = None,
    pool: bool = False,
) -> History:
    """The lots in a CSV, TSV or xlsx file. The options are those of `yieldlib plan`."""
    column, released, good, sheet = (
        None if name in (None, "") else str(name) for name in (column, released, good, sheet)
    )
    if column is not None and (released is not None or good is not None):
        raise ValueError("Give either --column, or --released and --good, but not both.")
    path = Path(str(source))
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
    roles = dict(zip(("released", "good") if pair else ("yield",), zip(layout.names), strict=True))
    notes = tuple(body.warnings)
    return History(yields, path.name, sheet, layout.names, unit, skipped, notes, roles=roles)
