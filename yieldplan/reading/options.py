"""The options by which a user overrides any role, and chooses rows."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

from ..checks import choice, count, given, switch
from ..quoting import quoted
from .cells import MARKS
from .dates import ORDERS
from .table import cell_from, label

# A name is a number where papermill has made one of it, as of `-p sheet 2026.10`.
Name = str | float
Names = Name | Sequence[Name] | None
Where = str | Iterable[str] | Mapping[str, object] | None
UNITS = ("percent", "fraction", "ppm")
NO_COLUMN = "none"  # for --lot, --status and --date
_ROLES = {"column": "yield", "stage": "yield"}  # of the options that are not named after theirs
_CONDITION = re.compile(r"(.+?)(!=|<>|<=|>=|==|=|<|>)(.*)", re.DOTALL)


class Condition(NamedTuple):
    """One --where."""

    name: Name
    sign: str
    value: str


@dataclass(frozen=True)
class Reading:
    """The options of `yieldlib plan` that say how to read its files, checked as they are made."""

    column: Names = None
    stage: Names = None
    loss: Names = None
    released: Names = None
    good: Names = None
    scrap: Names = None
    lot: Name | None = None
    by: Name | None = None
    status: Names = None
    date: Name | None = None
    sheet: Name | None = None
    sheets: Names = None
    header_row: Any = None  # a whole number, once it is checked
    where: Where = None
    unit: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    demand_column: Name | None = None
    pool: bool = False
    skip_bad: bool = False
    products: Sequence[str] = ()  # names known from another file, which help to tell a code page

    def __post_init__(self) -> None:
        """An empty text leaves its option out, and a word may have any letter case."""
        tidy: dict[str, object] = {name: None for name, v in vars(self).items() if not given(v)}
        tidy["unit"] = choice("--unit", self.unit, UNITS)
        tidy["decimal"] = choice("--decimal", self.decimal, MARKS)
        tidy["date_order"] = choice("--date-order", self.date_order, ORDERS)
        tidy["skip_bad"] = switch("--skip-bad", self.skip_bad)
        if given(self.header_row):
            tidy["header_row"] = count("--header-row", self.header_row, "3, or 0 for no header")
        tidy["pool"] = switch("--pool", self.pool)
        for name, value in tidy.items():
            object.__setattr__(self, name, value)
        if self.sheet is not None and self.patterns:
            raise ValueError("Give either --sheet or --sheets, but not both.")
        try:
            b"0".decode(str(self.encoding or "utf-8"), "replace")
        except (LookupError, ValueError):
            raise ValueError(
                f"--encoding is {quoted(self.encoding)}; it must name an encoding, such as utf-8, "
                "cp1252 or cp850."
            ) from None

    @property
    def patterns(self) -> list[Name]:
        """The patterns of --sheets."""
        return [pattern for pattern in _each(self.sheets) if pattern != ""]

    @property
    def labels(self) -> dict[str, list[Name]]:
        """The names given for lot, status and date."""
        named = {role: _each(getattr(self, role)) for role in ("lot", "status", "date")}
        return {role: names for role, names in named.items() if names}

    @property
    def about_the_history(self) -> list[str]:
        """The names of the options that were given, and mean nothing without a history."""
        shared = ("by", "decimal", "date_order", "encoding", "demand_column", "products")
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in shared}
        return [name for name, value in values.items() if value is not False and _each(value)]

    @cached_property
    def measures(self) -> dict[str, list[Name]]:
        """The names given for yield, loss, released, good and scrap, if they go together."""
        given = {}
        for option in ("column", "stage", "loss", "released", "good", "scrap"):
            if names := [name for name in _each(getattr(self, option)) if name != ""]:
                given[option] = names
            if len(names) > 1 and option in ("column", "released", "good"):
                raise ValueError(f"--{option} takes one name.")
        if len(given) > 1 and given.keys() & {"column", "stage", "loss"}:
            rate, other, *_ = given
            raise ValueError(f"Give either --{rate} or --{other}, but not both.")
        return {_ROLES.get(option, option): names for option, names in given.items()}

    @property
    def measured_names(self) -> list[Name]:
        return [name for names in self.measures.values() for name in names]

    @cached_property
    def conditions(self) -> list[Condition]:
        """The conditions in one text, several texts, or a mapping from names to values."""
        if not isinstance(self.where, Mapping):
            return [_condition(str(text)) for text in _each(self.where)]
        return [
            Condition(name, "=", label(cell_from(value)))
            for name, values in self.where.items()
            for value in _each(values) or [None]
        ]

    @property
    def filters(self) -> list[Name]:
        """The names of the columns that choose rows."""
        return [condition.name for condition in self.conditions] + _each(self.by)

    @property
    def words(self) -> list[str]:
        """What the user expects to find in the file, which helps to tell its encoding."""
        labels = [name for names in self.labels.values() for name in names]
        said = [*self.measured_names, *labels, *self.filters, *(c.value for c in self.conditions)]
        return [str(name) for name in (*said, *self.products) if name]


def _each(value: object) -> list[Any]:
    """One value, several or none, as a list."""
    values = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [value for value in values if value is not None]


def _condition(text: str) -> Condition:
    if not (parts := _CONDITION.fullmatch(text)):
        raise ValueError(
            f"--where is {quoted(text)}; it must be like 'Product=A' or 'Released>=100', in "
            "quotation marks."
        )
    name, value = (re.sub(r"""^(['"])(.*)\1$""", r"\2", parts[i].strip()) for i in (1, 3))
    return Condition(name, {"==": "=", "<>": "!="}.get(parts[2], parts[2]), value)
