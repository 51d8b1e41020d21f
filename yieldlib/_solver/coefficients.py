"""The report's limiting coefficients."""

from collections.abc import Iterator, Mapping
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .. import _checks
from .._checks import Array
from .._yields.laws import Law, as_law
from .rounding import SAME_MEAN

HALVINGS = 62  # bring the ratio of any two positive doubles down to rounding


class Coefficients(Mapping[tuple[int, int], float]):
    """A read-only mapping from the report's indices (k, j) to a limiting coefficient."""

    def __init__(self, table: Array) -> None:
        self._table = table  # [k - 1, j - 1], and NaN where k + j exceeds the horizon

    @overload
    def __getitem__(self, index: tuple[int, int]) -> float: ...
    @overload
    def __getitem__(self, index: tuple[slice, int | slice] | tuple[int, slice]) -> Array: ...
    def __getitem__(self, index: Any) -> Any:
        periods = len(self._table) + 1
        match index:
            case (int() | np.integer() as k, int() | np.integer() as j) if 0 < k < k + j <= periods:
                return float(self._table[k - 1, j - 1])
            case (slice() as ks, slice() as js):
                return self._table[np.ix_(self._places(ks), self._places(js))]
            case (slice() as ks, int() | np.integer() as j) if 0 < j < periods:
                return self._table[self._places(ks, periods - j), j - 1]
            case (int() | np.integer() as k, slice() as js) if 0 < k < periods:
                return self._table[k - 1, self._places(js, periods - k)]
        raise KeyError(f"[k, j] must have k ≥ 1, j ≥ 1 and k + j ≤ {periods}, not {index!r}")

    def _places(self, chosen: slice, last: Any = None) -> NDArray[np.intp]:
        """Turn a slice of the report's indices, 1 to `last`, into places in the table."""
        start, stop = (
            end - 1 if end is not None and end > 0 else end for end in (chosen.start, chosen.stop)
        )
        return np.arange(last or len(self._table))[start : stop : chosen.step]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("the coefficients are read-only, so an array of them is a copy")
        return np.array(self._table, dtype=dtype)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        periods = len(self._table) + 1
        return ((k, j) for k in range(1, periods) for j in range(1, periods - k + 1))

    def __len__(self) -> int:
        return len(self._table) * (len(self._table) + 1) // 2

    def __repr__(self) -> str:
        title = f"Limiting coefficients for {len(self._table) + 1} periods"
        if len(self._table) > 12:
            return title
        lines = [
            f"k={k:<3}" + " ".join(f"{eta:.6f}" for eta in self[k, ::-1])
            for k in range(1, len(self._table) + 1)
        ]
        return "\n".join([f"{title}; j falls to 1 along each row", *lines])


def limiting_coefficients(yield_rate: Any, service_level: float, periods: int) -> Coefficients:
    r"""Solve the report's equation (41) for the coefficients :math:`\eta_k^j`.

    Column j starts at k = n - j from :math:`M(\eta) = q / \sum_{i<j} \rho^i`, and steps back by
    :math:`M(\eta_k^j) = M(\eta_{k+1}^j) / F(\eta_{k+1}^j)`. The coefficients are not the
    policy: `solve` gives that.

    Parameters
    ----------
    yield_rate
        A continuous yield U, as for `solve`.
    service_level
        The probability γ of meeting demand.
    periods
        The horizon n, from 2 to 1,000.

    Returns
    -------
    :
        A read-only mapping, indexed ``[k, j]`` for k = 1..n-1 and j = 1..n-k. Column j = 1 is
        Lemma 1's η*, and the diagonal j = n-k is Lemma 2's β. A slice counts from 1 too
        and gives an array: ``[:, 1]`` is all of column 1, and ``[2, 1:3]`` has j = 1 and 2.
        ``np.asarray`` gives the square with ``[k, j]`` at ``[k - 1, j - 1]``, and NaN where
        k + j > n.

    Raises
    ------
    ValueError
        If Assumption 1, μ > q, fails.

    Examples
    --------
    >>> from scipy import stats
    >>> eta = limiting_coefficients(stats.beta(1, 1), 0.95, periods=4)
    >>> round(eta[3, 1], 8)
    0.31622777
    >>> eta[:, 1].round(4)
    array([0.7499, 0.5623, 0.3162])
    """
    level = _checks.service_level(service_level)
    periods = _checks.whole_number("periods", periods, 2, _checks.MAX_PERIODS)
    law = as_law(yield_rate)
    if law.atoms is not None:
        raise TypeError(
            "yield_rate must be continuous for equation (41): use solve for an Empirical"
        )
    assured = law.assured(level)
    if law.mean <= assured * (1 + SAME_MEAN):
        needed = float(law.upper.moments(np.array(-law.mean))[0])
        raise ValueError(
            f"Assumption 1 fails: the mean of yield_rate, {law.mean:.6g}, is not above q = "
            f"{assured:.6g}. Raise service_level above {needed:.6g}, or use solve, which does "
            "not need the assumption"
        )
    ratio = law.lower.shortfall(assured) / assured
    starts = assured / np.cumsum(ratio ** np.arange(periods - 1.0))
    # Carry both M(η) and μ - M(η): whichever is smaller has the precision.
    below, above = starts, law.mean - starts
    table = np.full((periods - 1, periods - 1), np.nan)
    for steps in range(periods - 1):
        eta = _invert(law, below, above)
        columns = np.arange(eta.size)
        table[periods - 2 - steps - columns, columns] = eta
        # Where the cdf is steep, η cannot be placed finely enough to fix F(η): M(η) does that.
        mass, mean, _, _ = law.lower.moments(eta).T
        reached = mass + (below - mean) / eta
        mass, mean, _, _ = law.upper.moments(-eta).T
        survival = mass + (above + mean) / eta
        in_tail = above < below
        above = np.maximum(above - law.mean * survival, 0.0) / np.where(in_tail, 1 - survival, 1)
        below = below / np.where(in_tail, 1, reached)
        below = np.where(in_tail, law.mean - above, below)[:-1]
        above = np.where(in_tail[:-1], above[:-1], law.mean - below)
    return Coefficients(table)


def _invert(law: Law, below: Array, above: Array) -> Array:
    """Solve M(η) = below, or equally μ - M(η) = above, by bisection on the logarithm."""
    in_tail = above < below
    low = np.full(below.size, max(law.lower.low, float(below.min())))
    high = np.full(below.size, law.lower.high)
    for _ in range(HALVINGS):
        middle = np.sqrt(low * high)
        short = np.empty(below.size, dtype=bool)
        short[in_tail] = -law.upper.moments(-middle[in_tail])[:, 1] >= above[in_tail]
        short[~in_tail] = law.lower.moments(middle[~in_tail])[:, 1] < below[~in_tail]
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high
