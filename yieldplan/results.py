"""What `plan` returns for many products."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .result import Plan


@dataclass(frozen=True, eq=False, repr=False)
class Plant(Mapping[str, Plan]):
    """The plans of many products: ``plant["BRK-10"]`` is a `Plan`.

    Every field of ``yieldlib plan --by NAME --json`` is an attribute. Printing a plant gives the
    command's table. Look at `errors`, since a product that fails does not stop the rest.
    """

    by: str
    """The name of the column of products."""
    without_demand: tuple[str, ...]
    """The products of the history or the stock that the demand does not list."""
    _outcomes: dict[str, Plan | str]

    @property
    def plans(self) -> dict[str, Plan]:
        """The plan of each product that has one, in the order of the demand."""
        return {name: plan for name, plan in self._outcomes.items() if isinstance(plan, Plan)}

    @property
    def errors(self) -> dict[str, str]:
        """Why each of the other products has no plan."""
        return {name: text for name, text in self._outcomes.items() if isinstance(text, str)}

    def __getitem__(self, product: str) -> Plan:
        outcome = self._outcomes[product]
        if isinstance(outcome, str):
            raise KeyError(f"{product} has no plan: {outcome}")
        return outcome

    def __iter__(self) -> Iterator[str]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)

    def __repr__(self) -> str:
        from .output.plant import as_table

        return as_table(self)
