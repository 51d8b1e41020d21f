"""What `plan` and `read_lots` return, which prints as `output` words it."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from .output.lots import lots_as_html, lots_as_text
from .output.products import as_table
from .output.report import as_text
from .planning.solution import Solution
from .planning.solutions import Solutions
from .plumbing import Array
from .reading.lots import History
from .reading.preview import Preview


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Solution):
    """Today's release, the policy behind it, and the evidence for trusting it.

    Every field of ``yieldlib plan --json`` is an attribute. Printing a plan gives the command's
    text.
    """

    def __repr__(self) -> str:
        return as_text(self)


@dataclass(frozen=True, eq=False, repr=False)
class Plant(Solutions[Plan]):
    """The plans of many products: ``plant["BRK-10"]`` is a `Plan`.

    Every field of ``yieldlib plan --by NAME --json`` is an attribute. Printing a plant gives the
    command's table. Look at `errors`, since a product that fails does not stop the rest.
    """

    def __repr__(self) -> str:
        return as_table(self)


@dataclass(frozen=True, eq=False, repr=False)
class LotHistory:
    """Past lots, oldest first, and how they were read. `plan` takes it as a history.

    Printing it gives the text of ``yieldlib lots``, and a notebook shows it as tables.
    """

    _history: History
    _sheets: tuple[str, ...]
    _tops: tuple[Preview, ...]

    @property
    def yields(self) -> Array:
        """Each lot's yield, as a fraction."""
        return self._history.yields

    @property
    def released(self) -> Array | None:
        """Each lot's quantity released, if the source has it."""
        return self._history.released

    @property
    def good(self) -> Array | None:
        """Each lot's good quantity, if the source has it."""
        return self._history.good

    @property
    def rows(self) -> tuple[int, ...]:
        """The number of each lot's first row, in its own file or sheet."""
        return tuple(row for _, row in self._history.origins)

    @property
    def skipped(self) -> dict[str, list[int]]:
        """The numbers of the rows that were left out, by reason."""
        return {reason: list(rows) for reason, rows in self._history.skipped.items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every doubt about the reading, in sentences."""
        return self._history.warnings

    @property
    def options(self) -> dict[str, Any]:
        """The keywords of `read_lots` and `plan` that repeat this reading with no guess."""
        return deepcopy(dict(self._history.keywords))

    def __len__(self) -> int:
        return len(self.yields)

    def __repr__(self) -> str:
        return lots_as_text(self._history, self._sheets, self._tops)

    def _repr_html_(self) -> str:
        return lots_as_html(self._history, self._sheets, self._tops)
