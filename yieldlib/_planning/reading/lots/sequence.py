"""A history that is only a sequence of yields."""

from collections.abc import Iterable, Mapping

import numpy as np

from ..cells import quoted
from ..table import cell_from
from .history import History
from .units import MAX_YIELD, SCALES


def from_sequence(values: Iterable[object], options: Mapping[str, object]) -> History:
    """Yields as fractions, or in the `unit` given, oldest first. None and NaN are missing lots."""
    for name, value in options.items():
        if value not in (None, "", False, (), []) and name not in ("unit", "decimal", "pool"):
            raise ValueError(f"--{name} needs a file or a table, but the history is a sequence.")
    unit = str(options.get("unit") or "fraction")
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
    yields.flags.writeable = False
    missing = [place for place, cell in enumerate(cells, 1) if cell == ""]
    over = f"The yield is above 100% in {(yields > 1).sum():,} of {len(yields):,} lots."
    return History(
        yields,
        file="",
        sheet=None,
        columns=("",),
        unit=unit,
        skipped={"missing value": missing} if missing else {},
        warnings=(f"{over} They were used as they are.",) if (yields > 1).any() else (),
    )
