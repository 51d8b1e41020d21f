"""The three-period problem from its first-order condition, without the solver. Demand is 1."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from yieldbook.arrays import Array
from yieldbook.audit.yields import Humps


@cache
def gauss(points: int) -> tuple[Array, Array]:
    """Return the nodes and weights of Gauss-Legendre quadrature on (0, 1)."""
    nodes, weights = special.roots_legendre(points)
    return (nodes + 1) / 2, weights / 2


class ThreePeriods:
    """The first of three periods. The last two have the closed form of Proposition 1.

    One integral is left, which is taken on `nodes` points. Narrower humps need more of them.
    """

    def __init__(self, humps: Humps, service_level: float, nodes: int = 256) -> None:
        self.humps, self.nodes = humps, nodes
        self.q = humps.quantile(1 - service_level)
        if humps.mean <= self.q:
            raise ValueError(f"Assumption 1 fails for {humps} at service_level {service_level:g}")
        self.eta = humps.cutoff(self.q)
        self.y1 = (self.eta - 2 * self.q) / (self.eta - self.q)

    def floor(self, inventory: ArrayLike) -> Any:
        return np.maximum(1 - np.asarray(inventory, dtype=float), 0) / self.q

    def worth(self, inventory: ArrayLike) -> Any:
        """Return −J′ with two periods left, below 2: what one more unit of stock saves."""
        shortfall = 1 - np.minimum(inventory, self.y1)
        enough = self.q * (1 + 1 / shortfall)
        return (1 + self.humps.cdf(enough) - self.humps.partial_mean(enough) / self.q) / self.q

    def saving(self, inventory: ArrayLike, release: ArrayLike) -> Any:
        """Return E[−U J′(I + UQ − 1)]: what one more unit released now saves later."""
        stock, size = np.broadcast_arrays(np.asarray(inventory, float), np.asarray(release, float))
        plain = self.humps.cdf(self.eta) / self.q
        # Only the lots that leave less than y₁ meet the curved part of J.
        top = np.clip((self.y1 + 1 - stock) / size, 1e-300, 1 - 1e-16)
        nodes, weights = gauss(self.nodes)
        u = top[..., None] * nodes
        extra = self.worth(stock[..., None] - 1 + u * size[..., None]) - plain
        curved = top * ((u * self.humps.pdf(u) * extra) @ weights)
        return plain * self.humps.partial_mean((3 - stock) / size) + curved

    def gain_at_floor(self, inventory: ArrayLike) -> Any:
        """Return the net gain from a unit beyond the myopic release: negative where it is best."""
        return self.saving(inventory, self.floor(inventory)) - 1

    def free_release(self, inventory: float) -> float:
        """Return the release at which a further unit saves just what it costs."""
        if inventory >= 3:
            return 0.0
        short = 3 - inventory
        return float(
            optimize.brentq(
                lambda size: self.saving(inventory, size) - 1, short, short / self.q, xtol=1e-14
            )
        )

    def scan(self, points: int) -> Array:
        """Return rising inventories that span all those at which the constraint could bind.

        They are even in the yield at which the myopic release would cover all three demands, which
        runs from q at an endless backlog to 1.
        """
        return 1 - 2 * self.q / ((1 - self.q) * np.linspace(1e-6, 1, points))

    def switches(self) -> list[float]:
        """Return, in rising order, the inventories at which the constraint starts or stops
        binding."""
        inventory = self.scan(200)
        slack = self.gain_at_floor(inventory) > 0
        return [
            float(optimize.brentq(self.gain_at_floor, inventory[i], inventory[i + 1]))
            for i in np.flatnonzero(slack[1:] != slack[:-1])
        ]

    def curvature(self, inventory: float) -> tuple[float, float]:
        """Return the two terms of the unconstrained release's second derivative.

        The slope is a function s(I, Q), so its derivative along the policy is ∂s/∂I + s ∂s/∂Q.
        The first term is the one whose sign the report's inequality (25) is about.
        """
        release, step = self.free_release(inventory), 1e-4
        moves = step * np.arange(-1, 2)
        near = self.saving(inventory + moves[:, None], release + moves)
        by_i, by_q = (near[2, 1] - near[0, 1]) / 2, (near[1, 2] - near[1, 0]) / 2
        by_ii, by_qq = np.diff(near[:, 1], 2)[0], np.diff(near[1], 2)[0]
        by_iq = (near[2, 2] - near[2, 0] - near[0, 2] + near[0, 0]) / 4
        slope = -by_i / by_q
        kept = -(by_ii + slope * by_iq) / (by_q * step)
        omitted = -slope * (by_iq + slope * by_qq) / (by_q * step)
        return float(kept), float(omitted)
