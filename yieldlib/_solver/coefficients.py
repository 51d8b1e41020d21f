"""The report's limiting coefficients."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._yields.laws import Law, as_law


class Coefficients(Mapping[tuple[int, int], float]):
    """A read-only mapping from the report's indices (k, j) to a limiting coefficient."""

    def __init__(self, rows: list[Array]) -> None:
        self._rows = rows

    def __getitem__(self, index: tuple[int, int]) -> float:
        periods = len(self._rows) + 1
        match index:
            case (int() | np.integer() as k, int() | np.integer() as j) if 0 < k < k + j <= periods:
                return float(self._rows[k - 1][j - 1])
        raise KeyError(f"[k, j] must have k ≥ 1, j ≥ 1 and k + j ≤ {periods}, not {index!r}")

    def __iter__(self) -> Iterator[tuple[int, int]]:
        for k, row in enumerate(self._rows, start=1):
            yield from ((k, j) for j in range(1, row.size + 1))

    def __len__(self) -> int:
        return sum(row.size for row in self._rows)

    def __repr__(self) -> str:
        title = f"Limiting coefficients for {len(self._rows) + 1} periods"
        if len(self._rows) > 12:
            return title
        lines = [
            f"k={k:<3}" + " ".join(f"{eta:.6f}" for eta in row[::-1])
            for k, row in enumerate(self._rows, start=1)
        ]
        return "\n".join([f"{title}; j falls to 1 along each row", *lines])


def limiting_coefficients(
    yield_rate: Any, service_level: float, periods: int
) -> Mapping[tuple[int, int], float]:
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
        Lemma 1's η*, and the diagonal j = n-k is Lemma 2's β.

    Raises
    ------
    ValueError
        If Assumption 1, μ > q, fails.

    Examples
    --------
    >>> from scipy import stats
    >>> round(limiting_coefficients(stats.beta(1, 1), 0.95, periods=8)[7, 1], 8)
    0.31622777
    """
    level = _checks.service_level(service_level)
    periods = _checks.whole_number("periods", periods, 2, _checks.MAX_PERIODS)
    law = as_law(yield_rate)
    if law.atoms is not None:
        raise TypeError(
            "yield_rate must be continuous for equation (41): use solve for an Empirical"
        )
    assured = law.assured(level)
    if law.mean <= assured * (1 + 1e-14):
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
    rows = [np.empty(periods - k) for k in range(1, periods)]
    for steps in range(periods - 1):
        eta = _invert(law, below, above)
        for j, coefficient in enumerate(eta):
            rows[periods - 2 - j - steps][j] = coefficient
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
    return Coefficients(rows)


def _invert(law: Law, below: Array, above: Array) -> Array:
    """Solve M(η) = below, or equally μ - M(η) = above, by bisection on the logarithm."""
    in_tail = above < below
    low = np.full(below.size, max(law.lower.low, float(below.min())))
    high = np.full(below.size, law.lower.high)
    for _ in range(62):
        middle = np.sqrt(low * high)
        short = np.empty(below.size, dtype=bool)
        short[in_tail] = -law.upper.moments(-middle[in_tail])[:, 1] >= above[in_tail]
        short[~in_tail] = law.lower.moments(middle[~in_tail])[:, 1] < below[~in_tail]
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high
