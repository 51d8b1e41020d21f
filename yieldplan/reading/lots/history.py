"""A lot history: `Lots` while the steps of reading work on it, and `History` when they are done."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...checks import flag
from ...quoting import listed, quoted
from ..cells import Floats
from ..options import Reading
from ..roles.columns import Column
from ..rows import list_faults
from ..table import cell_from
from .records import Ints, Mask, Records

MAX_YIELD = 2.0  # also the largest plain number that can be a fraction
SCALES = {"ppm": 1e6, "permille": 1e3, "percent": 100.0, "fraction": 1.0}
_OTHER_COLUMNS = {  # the advice if most rows are bad
    "yield": "Check --column and --unit, or name quantities with --released and --good.",
    "loss": "Check --loss, give --unit ppm, or name a quantity with --scrap.",
} | dict.fromkeys(
    ("released", "good"), "Check --released, --good and --scrap, or name a rate with --column."
)


class OpenOrders(NamedTuple):
    """The orders of a history that are still running."""

    rows: tuple[str, ...] = ()  # where they stand
    quantity: float = 0.0  # what they have not yet reported as good or scrap
    unknown: str | None = None  # why that cannot be told


NO_STATUS = OpenOrders(unknown="the history has no column of statuses; name one with --status")


@dataclass(frozen=True, eq=False)
class History:
    """Past lots, oldest first, and how the source was read."""

    yields: Floats  # as fractions
    file: str  # "" if the source is no file
    sheet: str | None
    columns: tuple[str, ...]  # those that the yields come from; "" for one with no name
    unit: str  # one of SCALES, or "quantities"
    skipped: Mapping[str, list[int]]  # row numbers by reason
    warnings: tuple[str, ...]
    released: Floats | None = None  # each lot's quantities, if the source has them
    good: Floats | None = None
    roles: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # column names by role
    ignored: tuple[str, ...] = ()  # the names of the other columns
    origins: tuple[tuple[str, int], ...] = ()  # each lot's part of a stack, and its first row
    open_orders: OpenOrders = NO_STATUS
    keywords: Mapping[str, Any] = field(default_factory=dict)  # that repeat this reading

    def __post_init__(self) -> None:
        for values in (self.yields, self.released, self.good):
            if values is not None:
                values.flags.writeable = False


class Lots:
    """A history in the making. `rows` has the row number of each lot, or the first of its rows."""

    def __init__(self, records: Records, rows: Ints) -> None:
        self.records, self.roles, self.rows = records, records.roles, rows
        self.yields: Floats = np.full(len(rows), np.nan)
        self.released: Floats | None = None
        self.good: Floats | None = None
        self.unit = "quantities"
        self.skipped, self.warnings = dict(records.skipped), list(records.warnings)
        self.unfinished: list[int] = []  # rows left out, whose lots cannot be complete
        self.open: list[int] = []  # those of them that are open orders
        self.bad: dict[int, str] = {}  # what is wrong with each row that has a bad cell
        self.settled: dict[str, Any] = {}  # the guesses that were made, as keywords of `plan`
        self.place = records.table.place

    def codes(self, column: Column) -> Ints:
        """Each lot's group in a column of labels."""
        return self.records.labels(column).codes[self.rows]

    def varying(self, role: str) -> list[Column]:
        """The columns with this role in which the lots differ."""
        return [c for c in self.roles.labels.get(role, ()) if np.ptp(self.codes(c)) > 0]

    def warn(self, doubt: str) -> None:
        self.warnings.append(doubt)

    def keep(self, which: Ints | Mask) -> None:
        """Keep these lots, in this order."""
        self.rows, self.yields = self.rows[which], self.yields[which]
        self.released = None if self.released is None else self.released[which]
        self.good = None if self.good is None else self.good[which]

    def leave_out(self, which: Mask, reason: str, *, unfinished: bool = False) -> None:
        """Drop these rows, and keep the reason for the report."""
        if which.all():
            raise ValueError(f"there are no lots under {listed(self.roles.layout.names)}.")
        if rows := self.rows[which].tolist():
            self.skipped[reason] = self.skipped.get(reason, []) + rows
            self.unfinished += rows if unfinished else []
            self.keep(~which)

    def set_aside(self, faults: dict[int, str]) -> None:
        """Drop rows that have a bad cell. `settle_bad_rows` must follow."""
        self.bad |= faults
        good = ~np.isin(self.rows, list(faults))
        if not good.any():
            self.settle_bad_rows(all_bad=True)
        self.keep(good)

    def settle_bad_rows(self, *, all_bad: bool = False) -> None:
        """Refuse all the bad rows at once, or with --skip-bad list them."""
        if not self.bad:
            return
        table, other_columns = self.records.table, _OTHER_COLUMNS[next(iter(self.roles.measures))]
        if all_bad or not self.records.options.skip_bad:
            them = "it" if len(self.bad) == 1 else "them"
            way_out = f"Leave {them} out with --skip-bad." * (not all_bad)
            if all_bad or len(self.bad) >= len(self.rows):
                way_out = f"{other_columns} {way_out}".strip()
            raise ValueError(list_faults(table, self.bad, way_out))
        self.skipped["bad cell"] = sorted(self.bad)
        self.unfinished += self.bad
        found = list_faults(table, self.bad, "").split()
        self.warn(f"--skip-bad left out {'what follows. ' * (len(self.bad) > 1)}{' '.join(found)}")

    def history(self, open_orders: OpenOrders, keywords: Mapping[str, Any]) -> History:
        """The lots, with the columns that were used and those that were not."""
        roles, options = self.roles, self.records.options
        used = {**roles.measures, **(roles.sizes if self.released is not None else {})}
        used |= {r: found for r, found in roles.labels.items() if r not in ("step", "part")}
        taken = {column for found in used.values() for column in found}
        filters = dict.fromkeys(map(roles.named, options.filters))
        used["filter"] = tuple(column for column in filters if column not in taken)
        skipped = {key: list(rows) for key, rows in self.records.before.items()}
        for reason, rows in self.skipped.items():
            for part, row in map(self.records.table.origin, sorted(rows)):
                skipped.setdefault((reason, part), []).append(row)
        return History(
            yields=self.yields + 0.0,  # no negative zero
            file=self.records.file,
            sheet=self.records.sheet,
            columns=roles.layout.names,
            unit=self.unit,
            skipped={
                f"{reason} in {quoted(part, 120)}" if part else reason: rows
                for (reason, part), rows in skipped.items()
            },
            warnings=tuple(self.warnings),
            released=self.released,
            good=self.good,
            roles={role: tuple(c.name for c in found) for role, found in used.items() if found},
            ignored=tuple(c.name for c in roles.columns if c.name and c not in {*taken, *filters}),
            origins=tuple(map(self.records.table.origin, self.rows.tolist())),
            open_orders=open_orders,
            keywords=keywords,
        )


def from_sequence(values: Iterable[object], options: Reading) -> History:
    """Yields as fractions, or in the `unit` given, oldest first. None and NaN are missing lots."""
    for name in options.about_the_history:
        if name not in ("unit", "pool"):
            raise ValueError(
                f"{flag(name)} needs a file or a table, but the history is a sequence."
            )
    unit = options.unit or "fraction"
    cells = list(map(cell_from, values))
    for place, cell in enumerate(cells, 1):
        if cell != "" and (isinstance(cell, str) or not 0 <= cell <= MAX_YIELD * SCALES[unit]):
            raise ValueError(
                f"The history: lot {place} is {quoted(cell)}. A sequence holds yields from 0 to "
                f'{MAX_YIELD:g} as fractions, such as 0.85; for 85, give unit="percent".'
            )
    yields = np.array([cell for cell in cells if cell != ""], dtype=float) + 0.0
    if not len(yields):
        raise ValueError("The history has no lots.")
    if unit != "fraction":
        yields = (yields / SCALES[unit]).round(15)
    missing = [place for place, cell in enumerate(cells, 1) if cell == ""]
    over = f"The yield is above 100% in {(yields > 1).sum():,} of {len(yields):,} lots."
    return History(
        yields,
        file="",
        sheet=None,
        columns=("",),
        unit=unit,
        origins=tuple(("", place) for place, cell in enumerate(cells, 1) if cell != ""),
        keywords={"unit": unit},
        skipped={"missing value": missing} if missing else {},
        warnings=(f"{over} They were used as they are.",) if (yields > 1).any() else (),
    )
