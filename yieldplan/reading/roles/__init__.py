"""From a table to the roles of its columns. Names propose, the numbers decide, options override.

`_roles` lists the steps.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...quoting import listed, pasted
from ..layout import Layout, NotFoundError, called
from ..options import NO_COLUMN, Name, Reading
from ..sheets import choose_sheet, patterns_for
from ..table import Table
from .arithmetic import agrees, yields_of_quantities
from .columns import Assigned, Column, columns_of, proposing, titles
from .corrections import check_units, correct_proposals, note_other_losses
from .header import bare_column, find_header, named, offered
from .labels import find_labels
from .quantities import by_sum_alone, choose_quantities, lone_size
from .rates import choose_rate


@dataclass(frozen=True)
class Roles:
    """What the columns of a table mean."""

    layout: Layout  # its columns are those of `measures`
    columns: list[Column]
    measures: Assigned  # where the yields come from: yield, or loss, or two quantities
    sizes: Assigned  # beside a rate, the quantities that bear it out, or only the one released
    labels: Assigned  # lot, product, step, part, status and date
    notes: list[str]

    def named(self, name: Name) -> Column:
        """The column that an option names."""
        return named(self.layout, self.columns, name)

    @property
    def unused(self) -> list[Column]:
        """The columns that the yields do not come from."""
        return [column for column in self.columns if column.index not in self.layout.columns]


def find_roles(tables: Sequence[Table], options: Reading) -> Roles:
    """The roles in the sheet asked for, or in the only one that holds lots."""
    found: dict[str | None, Roles] = {}

    def find(table: Table) -> Layout:
        found[table.sheet] = _roles(table, options)
        return found[table.sheet].layout

    def way_out(rivals: list[str]) -> str:
        stack = " ".join(f"--sheets {pasted(text)}" for text in patterns_for(rivals, tables))
        return f"Choose one with --sheet {pasted(rivals[0])}, or stack them with {stack}."

    try:
        return found[choose_sheet(tables, find, options.sheet, way_out).table.sheet]
    except ValueError:
        # A sheet that plainly has yields outranks, say, a list of orders and deliveries.
        plain = [roles for roles in found.values() if _is_plain(roles)]
        if len(plain) != 1 or len(found) < 2:
            raise
    others = listed([name for name, roles in found.items() if roles is not plain[0]])
    plain[0].notes.append(
        f"The sheet {others} may hold lots as well. Choose one with --sheet, or stack them with "
        "--sheets."
    )
    return plain[0]


def _is_plain(roles: Roles) -> bool:
    proposals = {column.proposal for column in columns_of(roles.measures)}
    return not proposals.isdisjoint({"yield", "pass rate", "good", "output"})


def _roles(table: Table, options: Reading) -> Roles:
    notes: list[str] = []
    layout, columns = find_header(table, options)
    given = _given(layout, columns, options)
    correct_proposals(columns, [] if given else notes)
    measures, sizes = _measures(columns, given, notes)
    measures = measures or _last_resort(layout, columns, given, notes)
    if options.lot is not None and len(sizes) == 2 and not given:
        measures, sizes = sizes, {}  # quantities show how the rows of a lot fit together
    check_units(measures, given, notes)
    chosen = columns_of(measures)
    if not given and not any("--good" in note for note in notes):
        note_other_losses(measures, columns, notes)
    unsure = [c for c in chosen if not (c.name.isascii() or c.is_plain)]
    if unsure and table.encoding and not (given or options.encoding):
        notes.append(
            f"The file was read as {table.encoding}, which is a guess. If the heading "
            f"{titles(unsure)} is garbled, it may be the wrong column: give --encoding, such as "
            "cp850 or mac_roman."
        )
    labels = find_labels([column for column in columns if column not in chosen])
    for role, names in options.labels.items():
        labels.pop(role, None)
        if names := [n for n in names if called(layout.headings, n) or str(n).lower() != NO_COLUMN]:
            labels[role] = tuple(named(layout, columns, name) for name in names)
    layout = replace(layout, columns=tuple(column.index for column in chosen))
    return Roles(layout, columns, measures, sizes, labels, notes)


def _given(layout: Layout, columns: list[Column], options: Reading) -> Assigned:
    """The columns to which the options give a role."""
    given = {
        role: tuple(named(layout, columns, name) for name in names)
        for role, names in options.measures.items()
    }
    if len(set(chosen := columns_of(given))) < len(chosen):
        raise ValueError(f"name two different columns, not {titles(chosen)}.")
    return given


def _measures(
    columns: list[Column], given: Assigned, notes: list[str]
) -> tuple[Assigned, Assigned]:
    """The columns that the yields come from and, if those are rates, the quantities beside them."""
    if given and given.keys().isdisjoint({"yield", "loss"}):
        return choose_quantities(columns, given, notes), {}
    doubts: list[str] = []
    refusal = None
    try:
        quantities = choose_quantities(columns, {}, doubts)
    except ValueError as error:  # it matters only if there is no rate
        quantities, refusal = {}, error
    rate = given or choose_rate(columns, quantities, notes)
    if not rate:
        if refusal:
            raise refusal
        notes += doubts
        return quantities, {}
    (rates,) = rate.values()
    if quantities and agrees(rates, yields_of_quantities(quantities)):
        return rate, quantities
    return rate, lone_size([column for column in columns if column not in rates])


def _last_resort(
    layout: Layout, columns: list[Column], given: Assigned, notes: list[str]
) -> Assigned:
    """The columns to read where no name settles it, or the reason why there are none."""
    if not given:
        wordy = proposing(columns, "yield")  # it holds no number: let its first cell be refused
        if len(wordy) == 1 and len(columns) > 1:
            return {"yield": (wordy[0],)}
        if (index := bare_column(layout)) is not None:
            return {"yield": tuple(column for column in columns if column.index == index)}
        if found := by_sum_alone(columns, notes):
            return found
    advice = (
        "Name a yield with --column, a rate of loss with --loss, or quantities with --released "
        "and --good, or with one of those and --scrap"
    )
    if not any(column.name for column in columns):
        advice = f"Give --header-row, or use the columns' letters. {advice}"
    problem = "no column of numbers is named as a yield"
    if given:
        problem = "a second quantity is needed"
    elif standards := proposing(columns, "standard"):
        problem = f"{titles(standards)} is a planned figure, not what the lots gave"
    raise NotFoundError(f"{problem}; {offered(columns)}. {advice}.")
