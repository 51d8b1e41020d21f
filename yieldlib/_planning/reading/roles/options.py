"""The options by which a user overrides any role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

# A name is a number where papermill has made one of it, as of `-p sheet 2026.10`.
Name = str | float
Names = Name | Sequence[Name] | None
NO_LOT_COLUMN = "none"  # the value of --lot which says that every row is a lot


@dataclass(frozen=True)
class Options:
    """`measures` has the names given for yield, loss, released, good and scrap."""

    measures: Mapping[str, tuple[Name, ...]] = field(default_factory=dict)
    lot: Name | None = None
    unit: str | None = None
    decimal: str | None = None
    pool: bool = False


def flag(role: str) -> str:
    """The option that gives a role."""
    return "--column" if role == "yield" else f"--{role}"


def given_measures(**options: Names) -> dict[str, tuple[Name, ...]]:
    """The names given for each role, if they go together."""
    given = {}
    for role, value in options.items():
        values = value if isinstance(value, Sequence) and not isinstance(value, str) else [value]
        if found := tuple(name for name in values if name is not None and name != ""):
            given[role] = found
        if len(found) > 1 and role in ("released", "good"):
            raise ValueError(f"{flag(role)} takes one name.")
    if len(given) > 1 and (rates := [role for role in given if role in ("yield", "loss")]):
        other = next(role for role in given if role != rates[0])
        raise ValueError(f"Give either {flag(rates[0])} or {flag(other)}, but not both.")
    return given
