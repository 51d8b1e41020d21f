"""Theorem B's test for one threshold, on a grid. A grid is evidence, and not a proof."""

from dataclasses import dataclass

import numpy as np

from yieldbook.arrays import Array
from yieldbook.audit.yields import Humps
from yieldlib import limiting_coefficients

_POINTS = 2000


@dataclass(frozen=True)
class Side:
    """The ratio r(z) = (z − q) m(z) / (M(z) − κ) on one of its two ranges of yields z."""

    yields: Array
    ratio: Array


def sides(humps: Humps, service_level: float, left: int) -> tuple[Side, Side]:
    """The ratio below q, and from M⁻¹(κ) up to the η* of a period with `left` periods left."""
    q = humps.quantile(1 - service_level)
    kappa = service_level * q + humps.partial_mean(q)
    eta = limiting_coefficients(humps.distribution(), service_level, left)[1, 1]

    def side(start: float, end: float) -> Side:
        z = np.linspace(start, end, _POINTS + 1)[1:]
        return Side(z, (z - q) * z * humps.pdf(z) / (humps.partial_mean(z) - kappa))

    return side(0, q), side(humps.cutoff(kappa), eta)


def passes(humps: Humps, service_level: float, left: int) -> bool:
    """Whether the ratio below q stays under the ratio on the upper range."""
    lower, upper = sides(humps, service_level, left)
    return bool(lower.ratio.max() <= upper.ratio.min())
