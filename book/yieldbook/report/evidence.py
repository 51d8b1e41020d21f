"""Comparisons at the solver's accuracy, and the words and digits that report them."""

import numpy as np
from numpy.typing import ArrayLike

#: The solver's accuracy, relative to the larger of the result and one period's demand.
RELEASE = 1e-4
VALUE = 1e-6


def error(actual: ArrayLike, expected: ArrayLike, demand: float) -> float:
    """The largest difference, relative to the larger of `expected` and `demand`."""
    scale = np.maximum(np.abs(expected), demand)
    return float(np.max(np.abs(np.subtract(actual, expected)) / scale))


def is_convex(values: ArrayLike, accuracy: float, demand: float) -> bool:
    """Whether no value on an even grid is above its neighbours' chord by more than its error."""
    y = np.asarray(values, dtype=float)
    above = y[1:-1] - (y[:-2] + y[2:]) / 2
    return bool(np.all(above <= 2 * accuracy * np.maximum(np.abs(y[1:-1]), demand)))


def trend(releases: ArrayLike, demand: float) -> str:
    """What a sequence of releases does, leaving out steps that are within their error."""
    y = np.asarray(releases, dtype=float)
    steps = np.diff(y) / np.maximum(np.abs(y[1:]), demand)
    up, down = bool(np.any(steps > 2 * RELEASE)), bool(np.any(steps < -2 * RELEASE))
    return ("stays level", "rises", "falls", "goes both ways")[up + 2 * down]


def rounded(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant digits, with no exponent and with a true minus sign."""
    mantissa = f"{value:.{digits - 1}e}"
    decimals = max(digits - 1 - int(mantissa.partition("e")[2]), 0) if value else 0
    return f"{float(mantissa):z,.{decimals}f}".replace("-", "−")


def in_demands(value: float, demand: float) -> str:
    """An inventory as a multiple of d, such as "−0.17 d"."""
    return f"{value / demand:z,.2f}\N{NO-BREAK SPACE}d".replace("-", "−")


def percent(probability: float) -> str:
    """A service level with all the digits that it was given."""
    return f"{100 * probability:.10g}%"
