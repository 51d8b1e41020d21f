"""Checks of quantities that must be whole."""

from typing import Any

import numpy as np

from .. import _checks
from .good import Counts

MAX_COUNT = 10**12


def counts(name: str, given: Any, least: int = 0) -> Counts:
    """Return `given` as an array of integers. A float such as 100.0 is welcome."""
    array = _checks.numbers_in(name, given)
    if (fractional := array[array % 1 != 0]).size:
        raise ValueError(
            f"{name} must be a whole number of units, not {float(fractional[0])!r}: round it, or "
            "count in a smaller unit"
        )
    if array.min(initial=least) < least:
        raise ValueError(f"{name} must be at least {least:,}, not {array.min():,.0f}: raise it")
    if array.max(initial=0) > MAX_COUNT:
        raise ValueError(f"{name} must be at most {MAX_COUNT:,}: count in larger units")
    return array.astype(np.int64)


def count(name: str, given: Any, least: int = 0) -> int:
    """Return `given` as one integer."""
    return int(counts(name, _checks.number(name, given), least))
