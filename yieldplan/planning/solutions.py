"""The answers for the products of a plant."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from .solution import Solution

S = TypeVar("S", bound=Solution)


@dataclass(frozen=True, eq=False, repr=False)
class Solutions(Mapping[str, S]):
    """All that a `Plant` knows, which is what `output` puts into words."""

    by: str
    """The name of the column of products."""
    without_demand: tuple[str, ...]
    """The products of the history or the stock that the demand does not list."""
    _outcomes: dict[str, S | str]

    @property
    def plans(self) -> dict[str, S]:
        """The plan of each product that has one, in the order of the demand."""
        return {name: plan for name, plan in self._outcomes.items() if not isinstance(plan, str)}

    @property
    def errors(self) -> dict[str, str]:
        """Why each of the other products has no plan."""
        return {name: text for name, text in self._outcomes.items() if isinstance(text, str)}

    def __getitem__(self, product: str) -> S:
        outcome = self._outcomes[product]
        if isinstance(outcome, str):
            raise KeyError(f"{product} has no plan: {outcome}")
        return outcome

    def __iter__(self) -> Iterator[str]:
        return iter(self.plans)

    def __len__(self) -> int:
        return len(self.plans)
