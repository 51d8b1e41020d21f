"""Argument checks. Every message names the argument and the way out."""

import numbers
from operator import length_hint
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

MAX_PERIODS = 1_000
MAX_SAMPLE = 1_000_000
MIN_TOLERANCE = 1e-10


def numbers_in(name: str, given: Any) -> Array:
    """Return `given` as an array of finite floats."""
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries: remove them or fill them in")
    try:
        array = np.asarray(given)
        if array.dtype.kind not in "iufO" or given is None:
            raise TypeError
        array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(
            f"{name} must be a number or a list of numbers, not {given!r:.60}"
        ) from None
    finite = np.isfinite(array)
    if not finite.all():
        raise ValueError(f"{name} must be finite, but has {array[~finite][0]}: give real numbers")
    return array


def number(name: str, given: Any) -> float:
    """Return `given` as one finite float."""
    array = numbers_in(name, given)
    if array.ndim:
        raise TypeError(f"{name} must be one number, not a sequence")
    return float(array)


def whole_number(name: str, given: Any, least: int, most: int) -> int:
    """Return `given` as an integer from `least` to `most`."""
    if isinstance(given, bool) or not isinstance(given, numbers.Integral):
        raise TypeError(
            f"{name} must be a whole number from {least} to {most:,}, not {given!r:.60}"
        )
    if not least <= int(given) <= most:
        raise ValueError(f"{name} must be from {least} to {most:,}, not {given}")
    return int(given)


def service_level(given: Any) -> float:
    """Return one service level, strictly between 0 and 1."""
    level = number("service_level", given)
    if not 0 < level < 1:
        hint = f"for {level:g}% write {level / 100:g}" if 1 < level < 100 else "try 0.95"
        raise ValueError(
            f"service_level must be a probability strictly between 0 and 1, not {level:g}: {hint}"
        )
    return level


def demand(given: Any) -> Array:
    """Return the demand of each period."""
    if isinstance(given, numbers.Real):
        raise TypeError(
            f"demand must list one number per period: for 8 periods write [{given}] * 8"
        )
    if (periods := length_hint(given)) > MAX_PERIODS:
        raise ValueError(
            f"demand has {periods:,} periods and the limit is {MAX_PERIODS:,}: shorten the "
            "horizon, or use solve_stationary"
        )
    array = numbers_in("demand", given)
    if array.ndim != 1 or array.size == 0:
        raise ValueError("demand must be a flat list with at least one period, such as [100] * 8")
    if array.min() < 0:
        period = int(array.argmin())
        raise ValueError(
            f"demand must not be negative, but period {period + 1} has {array[period]:g}: "
            "use 0 for a period with no demand"
        )
    if array.max() > 1e100 or 0 < array.max() < 1e-100:
        raise ValueError("demand must peak between 1e-100 and 1e100: count it in other units")
    return array


def per_period(name: str, given: Any, periods: int) -> list[Any]:
    """Repeat one value for every period, or check that a sequence has one per period."""
    if isinstance(given, str | bytes | dict | set) or not np.iterable(given):
        return [given] * periods
    values = list(given)
    if len(values) != periods:
        hint = ""
        if name == "yield_rate" and values and isinstance(values[0], numbers.Real):
            hint = "; wrap a sample of yields in Empirical(...)"
        raise ValueError(
            f"{name} has {len(values)} entries but demand has {periods} periods: "
            f"give one value, or one per period{hint}"
        )
    return values


def costs(holding_cost: Any, discount: Any) -> tuple[float, float]:
    """Return the holding cost and the discount factor."""
    holding, factor = number("holding_cost", holding_cost), number("discount", discount)
    if holding < 0:
        raise ValueError(f"holding_cost must not be negative, not {holding:g}: use 0 for none")
    if not 0 < factor <= 1:
        raise ValueError(
            f"discount must be above 0 and at most 1, not {factor:g}: it is the weight of the "
            "next period, such as 0.97, and 1 means no discounting"
        )
    return holding, factor


def tolerance(given: Any, least: float = MIN_TOLERANCE) -> float:
    """Return a relative tolerance that double precision can honour."""
    value = number("tolerance", given)
    if not least <= value < 1:
        raise ValueError(
            f"tolerance {value:g} cannot be met: give a relative error of at least {least:g} "
            "and below 1"
        )
    return value
