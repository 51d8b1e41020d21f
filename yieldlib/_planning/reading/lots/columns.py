"""Find a history's column of yields, or its pair of quantities."""

from .. import names
from ..cells import at, filled, listed
from ..layout import Layout, NotFoundError, by_name, by_shape, called
from ..table import Row, Table


def find_lots(table: Table, column: str | None, released: str | None, good: str | None) -> Layout:
    """The columns given by name, or else those with the usual names, or else a bare column."""
    given = [name for name in (column, released, good) if name is not None]

    def usual(row: Row, numeric: set[int], vocabulary: frozenset[str]) -> list[int]:
        return [c for c, cell in enumerate(row) if c in numeric and names.named(cell, vocabulary)]

    def quantity(row: Row, numeric: set[int], name: str | None, kind: frozenset[str]) -> list[int]:
        if name is not None:
            return called(row, name)
        found = usual(row, numeric, kind)
        return [c for c in found if (names.PERCENT | {"rate"}).isdisjoint(names.words(row[c]))]

    def perhaps(row: Row, numeric: set[int], kind: frozenset[str]) -> list[int]:
        return [c for c in quantity(row, numeric, None, kind) if names.says_only(row[c], kind)]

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
        if outputs and not inputs and released is None:
            inputs = perhaps(row, numeric - {*outputs}, names.PERHAPS_RELEASED)
        elif inputs and not outputs and good is None:
            outputs = perhaps(row, numeric - {*inputs}, names.PERHAPS_GOOD)
        if inputs and outputs:
            return [inputs, outputs]
        rates = [c for c in sorted(numeric) if names.is_pass_rate(at(row, c))]
        return [rates] if rates and not given else []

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
    narrow = all(len(row) <= 1 for row in table.rows[layout.header + 1 :])
    # Commas may split a title, which an empty row then tells from a header.
    titled = narrow and not filled(table.rows[layout.header + 1])
    if len(layout.columns) == 1 and (titled or filled(layout.headings) <= 1):
        said = [word for cell in headings for word in names.words(cell)]
        other = names.OTHER | names.DEMAND | names.PERIOD
        if names.PERCENT.isdisjoint(said):
            other |= names.QUANTITY | names.AMOUNT | names.GOOD | names.RELEASED - {"in"}
        numbering = bool(said) and names.LOT.issuperset(said)
        if (other.isdisjoint(said) and not numbering) or len(said) > 5:  # so long a text is a title
            return layout
    advice = "Name it with --column, or quantities with --released and --good"
    if not headings:
        advice = "Give one row per lot, under a header"
    raise NotFoundError(f"no column of numbers is named as a yield; {has}. {advice}.")
