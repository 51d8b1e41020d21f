"""The optimal policy at every setting of the sliders, for a demand of 1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import stats

from yieldbook.arrays import Array
from yieldlib import Policy, solve

T = TypeVar("T")
Shape = tuple[float, float]

#: The lowest inventory that is drawn.
LEFT = -1.0
_ACCURACY = 0.002
_HALVINGS = 12
_SHAPES = [(1, 1), (2, 2), (4, 2), (8, 2)]
_LEVELS = [0.9, 0.95, 0.99]
_HOLDING_COSTS = [0.01, 0.1]


class Setting(NamedTuple):
    """One position of the four sliders."""

    shape: Shape
    service_level: float
    holding_cost: float
    periods: int


@dataclass(frozen=True)
class Curve:
    """Today's policy: the corners of a broken line through it, and its landmarks."""

    inventory: Array
    release: Array
    threshold: float
    reorder_point: float
    value: float

    @classmethod
    def of(cls, policy: Policy, period: int) -> "Curve":
        threshold, reorder_point = policy.threshold(period), policy.reorder_point(period)
        # Below the threshold the policy is the myopic release, which is straight.
        bends = np.linspace(max(threshold, LEFT), reorder_point, 25)
        inventory = np.union1d([LEFT, 0.0], bends)
        for _ in range(_HALVINGS):
            middle = (inventory[:-1] + inventory[1:]) / 2
            ends, true = policy.release(inventory, period), policy.release(middle, period)
            off = np.abs((ends[:-1] + ends[1:]) / 2 - true) > _ACCURACY * np.maximum(true, 1)
            if not off.any():
                break
            inventory = np.union1d(inventory, middle[off])
        release = policy.release(inventory, period)
        return cls(inventory, release, threshold, reorder_point, policy.value(0, period))

    def at(self, inventory: float) -> float:
        return float(np.interp(inventory, self.inventory, self.release))


@dataclass(frozen=True)
class Grid:
    """The stops of each slider, in the order of `Setting`, and a curve for each combination."""

    start: Setting
    stops: tuple[list[Shape], list[float], list[float], list[int]]
    curves: dict[Setting, Curve]


def _including(value: T, stops: Sequence[T], scale: Callable[[T], float]) -> list[T]:
    """`stops` in order of `scale`, with `value` in place of the nearest."""
    nearest = min(stops, key=lambda stop: abs(scale(stop) - scale(value)))
    return sorted((value if stop == nearest else stop for stop in stops), key=scale)


def _steadiness(shape: Shape) -> float:
    return float(np.log(stats.beta.mean(*shape) / stats.beta.std(*shape)))


def slider_stops(start: Setting) -> tuple[list[Shape], list[float], list[float], list[int]]:
    """The stops of the sliders. They include `start`, and a holding cost of 0."""
    costs = _HOLDING_COSTS
    return (
        _including(start.shape, _SHAPES, _steadiness),
        _including(start.service_level, _LEVELS, float),
        [0.0, *(_including(start.holding_cost, costs, np.log) if start.holding_cost else costs)],
        list(range(1, start.periods + 1)),
    )


def solve_grid(start: Setting) -> Grid:
    """Solve each problem once, over the longest horizon: its later periods are the shorter ones."""
    stops, longest, curves = slider_stops(start), start.periods, {}
    for shape, level, cost in product(*stops[:3]):
        policy = solve(stats.beta(*shape), [1] * longest, level, holding_cost=cost, tolerance=1e-4)
        for periods in stops[3]:
            curves[Setting(shape, level, cost, periods)] = Curve.of(policy, longest - periods + 1)
    return Grid(start, stops, curves)
