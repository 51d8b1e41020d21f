"""Find a history's sheet and header row."""

from collections.abc import Sequence

from .. import names
from ..cells import at, filled
from ..layout import Layout, by_name, by_shape, called
from ..table import Row, Table
from .columns import Column, columns_under
from .options import Name
from .proposals import GOOD, RATES, RELEASED, propose, tags_of

_QUANTITIES = {*RELEASED, *GOOD, "scrap"}
_LONGEST_NAME = 5  # words; a longer text is a title


def find_header(table: Table, given: Sequence[Name]) -> tuple[Layout, list[Column]]:
    """The row with the names given, or with a rate or two quantities, or just above the numbers."""

    def match(row: Row, numeric: set[int]) -> list[int]:
        if given:
            found = [called(row, name) for name in given]
            return found[0][:1] if all(found) else []
        proposals = {c: propose(tags_of(at(row, c))) for c in sorted(numeric)}
        rates = [c for c, proposal in proposals.items() if proposal in RATES]
        amounts = [c for c, proposal in proposals.items() if proposal in _QUANTITIES]
        return [] if names.is_units_row(row) else (rates or amounts[1:])[:1]

    if layout := by_name(table, match):
        return layout, columns_under(layout, is_title=False)
    layout = by_shape(table)
    lone = [cell for cell in layout.headings if cell != ""]
    is_title = len(lone) == 1 and len(names.words(lone[0])) > 1 and layout.columns != (0,)
    return layout, columns_under(layout, is_title)


def bare_column(layout: Layout) -> int | None:
    """The only column of numbers, unless its name says that it holds something else."""
    below = layout.table.rows[layout.header + 1 :]
    # Commas may split a title, which an empty row then tells from a header.
    titled = all(len(row) <= 1 for row in below) and not any(map(filled, below[:1]))
    if len(layout.columns) != 1 or not (titled or filled(layout.headings) <= 1):
        return None
    said = [word for cell in layout.headings for word in names.words(cell)]
    other = names.OTHER | names.DEMAND | names.PERIOD
    if names.PERCENT.isdisjoint(said):
        other |= names.QUANTITY | names.AMOUNT | names.GOOD | names.RELEASED - {"in"}
    numbering = bool(said) and names.LOT.issuperset(said)
    standard = propose(tags_of(" ".join(said))) in ("standard", "scrap")
    if len(said) > _LONGEST_NAME or (other.isdisjoint(said) and not numbering and not standard):
        return layout.columns[0]
    return None
