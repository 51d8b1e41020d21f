"""A random search for three-period problems whose constraint binds on several intervals."""

from dataclasses import dataclass

import numpy as np

from yieldbook.audit.three_periods import ThreePeriods
from yieldbook.audit.yields import Humps

#: The range of a + b for each hump, from nearly flat to a standard deviation of about 0.03.
CONCENTRATION = 3, 200
#: A change in the gain below this may be an error of quadrature.
NOISE = 1e-5


@dataclass(frozen=True)
class Survey:
    """How many yields were `tried`, had a gain that `turns` down, and bound on `several` parts."""

    tried: int
    turns: int
    several: int


def random_yield(rng: np.random.Generator, humps: int) -> Humps:
    """Draw a mixture of Beta distributions with a, b ≥ 1."""
    mean = rng.uniform(0.03, 0.97, humps)
    low, high = CONCENTRATION
    size = low * (high / low) ** rng.random(humps)
    a, b = np.maximum(mean * size, 1), np.maximum((1 - mean) * size, 1)
    return Humps(tuple(zip(rng.dirichlet([0.7] * humps), a, b, strict=True)))


def survey(yields: list[Humps], service_level: float) -> Survey:
    """Scan the gain at the myopic release for each of the `yields` that meets Assumption 1."""
    tried = turns = several = 0
    for humps in yields:
        if humps.mean > humps.quantile(1 - service_level):
            problem = ThreePeriods(humps, service_level, nodes=48)
            gain = problem.gain_at_floor(problem.scan(60))
            best = np.maximum.accumulate(gain)
            tried += 1
            turns += bool(np.any(gain < best - NOISE))
            several += bool(np.any((best > NOISE) & (gain < -NOISE)))
    return Survey(tried, turns, several)
