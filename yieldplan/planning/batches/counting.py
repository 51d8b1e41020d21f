"""Whole numbers for `solve_lots`, from quantities that need not be whole."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import stats

FINE = 200  # a measure's busiest period has at least this many units, so whole ones lose little
MOST = 10**9  # units in any quantity, which leaves `solve_lots` room for low yields
_DEVIATIONS = 5  # a normal demand is cut here, where its tail holds 3e-7
_MOST_VALUES = 20_000  # in the table of one period's demand


def exact(quantity: float) -> Fraction:
    """The decimal that was meant: 0.1 + 0.2 is 3/10."""
    return Fraction(f"{quantity:.15g}")


def counting_unit(
    quantities: Iterable[float], multiple: float | None, busiest: float, largest: float
) -> Fraction:
    """The unit to count in. It is 1 if every quantity is whole, and otherwise divides them all.

    Where that would make more than `MOST` units of `largest`, it is instead `multiple` times a
    power of ten. Releases then still keep that rule, and the rest can be rounded to the safe side.
    """
    batch = exact(multiple or 1)
    values = [batch, *map(exact, quantities)]
    unit, denominator = Fraction(1), math.lcm(*(value.denominator for value in values))
    if denominator > 1:
        unit = Fraction(math.gcd(*(int(value * denominator) for value in values)), denominator)
        while 0 < busiest < FINE * unit:
            unit /= 10
    if largest > MOST * unit:
        unit = batch * Fraction(10) ** math.ceil(math.log10(largest / MOST / batch))
    return unit


def up(quantity: float, unit: Fraction) -> int:
    """The fewest units that cover a quantity."""
    return math.ceil(exact(quantity) / unit)


def down(quantity: float, unit: Fraction) -> int:
    """The most units that a quantity holds."""
    return math.floor(exact(quantity) / unit)


def counted_demand(mean: float, sd: float, unit: Fraction, backlog: int = 0) -> Any:
    """A period's demand in units, plus a backlog: a number, or a table of a normal demand.

    Pieces are rounded to the nearest, which keeps the mean. A measure is rounded up, which keeps
    the service level. A draw below 0 counts as 0.
    """
    if not (mean and sd):
        return up(mean, unit) + backlog
    centre, spread = float(mean / unit) - (0.5 if unit == 1 else 0), float(sd / unit)
    first = max(0, math.floor(centre - _DEVIATIONS * spread))
    last = max(first, math.ceil(centre + _DEVIATIONS * spread))
    stride = (last - first) // _MOST_VALUES + 1
    values = np.arange(first, last + stride, stride)
    covered = stats.norm.cdf(values[:-1], centre, spread)
    return stats.rv_discrete(values=(values + backlog, np.diff(covered, prepend=0, append=1)))
