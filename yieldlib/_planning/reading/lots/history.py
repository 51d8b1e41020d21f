"""The result of reading a lot history."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..cells import Floats


@dataclass(frozen=True, eq=False)
class History:
    """Past lots, oldest first, and how the source was read."""

    yields: Floats  # as fractions
    file: str  # "" if the source is no file
    sheet: str | None
    columns: tuple[str, ...]  # those that the yields come from; "" for one with no name
    unit: str  # "percent", "fraction", "ppm" or "quantities"
    skipped: Mapping[str, list[int]]  # row numbers by reason
    warnings: tuple[str, ...]
    released: Floats | None = None  # each lot's quantities, if the source has them
    good: Floats | None = None
    roles: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # column names by role
    ignored: tuple[str, ...] = ()  # the names of the other columns
