"""What `plan` returns: the solutions of `planning`, which print as `output` words them."""

from dataclasses import dataclass

from .output.products import as_table
from .output.report import as_text
from .planning.solution import Solution
from .planning.solutions import Solutions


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
