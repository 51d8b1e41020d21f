"""A table's columns: each one's name, what that proposes, and a sample of its cells."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...quoting import pasted, quoted
from ..cells import Floats, Number, decimal_mark, either, number
from ..names import words
from ..table import Cell
from .proposals import UNKNOWN, Tagger, Tags

_MOST = 0.8  # of the rows: open orders and totals may break a rule that the lots obey
_MOST_TITLES = 8
NO_NUMBER = Number(math.nan, math.nan)
_unit_tags = Tagger("units")


@dataclass(eq=False)
class Column:
    """One column. The numbers may overrule its `proposal`."""

    index: int
    name: str
    tags: Tags
    proposal: str | None
    sample: list[Cell]
    handle: str  # what an option must say to mean this column: its name, or else its letter

    @property
    def title(self) -> str:
        """The column in a message."""
        if self.handle.split() == self.name.split():
            return quoted(self.name)
        return f"{quoted(self.name)} ({self.handle})" if self.name else f"column {self.handle}"

    @property
    def argument(self) -> str:
        """The column after an option, ready to be pasted."""
        return pasted(self.handle)

    @cached_property
    def _numbers(self) -> list[Number]:
        return [number(cell) or NO_NUMBER for cell in self.sample]

    @cached_property
    def amounts(self) -> Floats:
        """The sample read as quantities."""
        return amounts_in(self.sample)

    @cached_property
    def rates(self) -> Floats:
        """The sample read as rates, where 1,002 is a decimal."""
        return np.fmin(*either(self._numbers))

    @cached_property
    def is_numeric(self) -> bool:
        return bool(np.isfinite(self.rates).any())

    @cached_property
    def is_share(self) -> bool:
        """Whether the heading or a % sign says that this is no quantity."""
        return "share" in self.tags or mostly(
            [n.percent for n in self._numbers if n is not NO_NUMBER and n.point != 0]
        )

    @property
    def is_plain(self) -> bool:
        """Whether every word of the heading is known."""
        return "plain" in self.tags

    @property
    def unit(self) -> str | None:
        """The unit that the heading ends with, if any."""
        last_word = "".join(words(self.name)[-1:])
        return min(_unit_tags(last_word) - {UNKNOWN}, default=None)

    @property
    def is_whole(self) -> bool:
        return not (self.amounts % 1 > 0).any()


Assigned = dict[str, tuple[Column, ...]]  # columns by role


def amounts_in(cells: list[Cell], mark: str | None = None) -> Floats:
    """Quantities, with NaN for no number. 1,234 is in the thousands unless a mark says no."""
    numbers = [number(cell) or NO_NUMBER for cell in cells]
    point, comma = either(numbers)
    mark = mark or decimal_mark([n for n in numbers if n is not NO_NUMBER])
    return np.fmax(point, comma) if mark is None else point if mark == "point" else comma


def proposing(columns: Iterable[Column], *proposals: str) -> list[Column]:
    """The columns with the first of these proposals that any column has."""
    found = ranked(columns, *proposals)
    return [column for column in found if column.proposal == found[0].proposal]


def ranked(columns: Iterable[Column], *proposals: str) -> list[Column]:
    """The columns with any of these proposals, in that order."""
    columns = list(columns)
    return [column for proposal in proposals for column in columns if column.proposal == proposal]


def by_column(assigned: Assigned) -> list[tuple[str, Column]]:
    """Each column with its role."""
    return [(role, column) for role, found in assigned.items() for column in found]


def columns_of(assigned: Assigned) -> list[Column]:
    """The columns of all these roles."""
    return [column for _, column in by_column(assigned)]


def titles(columns: Iterable[Column]) -> str:
    """The columns' names, for a message."""
    shown = [column.title for column in columns]
    more = f" and {len(shown) - _MOST_TITLES} more" if len(shown) > _MOST_TITLES else ""
    return ", ".join(shown[:_MOST_TITLES]) + more


def naming(option: str, columns: Iterable[Column]) -> str:
    """An option for each of these columns, ready to be pasted."""
    return " ".join(f"{option} {column.argument}" for column in columns)


def mostly(holds: Sequence[bool] | np.typing.NDArray[np.bool_]) -> bool:
    """Whether there are cases, and a rule holds in nearly all of them."""
    return len(holds) > 0 and bool(np.mean(holds) >= _MOST)


def equal(left: Floats, right: Floats, slack: Floats | float = 0.0) -> bool:
    """Whether two samples mostly agree, in the rows where both have a number."""
    gap = np.abs(left - right) - slack - 1e-9 * np.abs(left)
    return mostly(gap[np.isfinite(gap)] <= 0)


def typical(values: Floats) -> float:
    """The median of the numbers in a sample, or NaN."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else math.nan


def distinct(values: Floats) -> int:
    """How many different numbers a sample has."""
    return len(np.unique(values[np.isfinite(values)]))
