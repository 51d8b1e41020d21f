"""What the proof assumes of floating point. Unlike the numbers in `tuning`, these it relies on."""

import numpy as np

from .._checks import Array
from .._yields.tails import EPS

ROUNDING = 16 * EPS  # the error of one sum, relative to the size of its terms
NOISE = 1e-13  # the same after many periods: a relative gap or slope below this counts as none
TINY = 1e-200  # and so does an absolute one, which is about to underflow
SAME_MEAN = 1e-14  # yields that differ by less, relatively, differ by rounding alone
FAR = 10  # a point so many times further out than its use would bring its rounding along
MARGIN = 0.095  # the share of the tolerance added on each side, for any rounding that is left


def flush(total: Array, size: Array) -> Array:
    """Set to zero a sum that is only the rounding error of terms of the given size."""
    return np.where(np.abs(total) > ROUNDING * size + TINY, total, 0.0)
