"""The proof that the bounds hold, in the steps of the chapter "Computing the policy".

Nothing here is tuned. Whatever knots and releases are proposed, the bounds that come out are
true: a poor proposal makes them wide, or is refused. Step 1 is `Objective.planes`.

Heights are those of the excess, J(y) + y/μ, and y is the position: see `problem`.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._checks import Array
from .convex import Envelope
from .expectation import Planes
from .objective import Objective
from .rounding import flush


class NoProofError(ValueError):
    """A proposal gives no bounds."""


class Allowance(NamedTuple):
    """How far J may lie above its lower bound L: ε·L + δ, and σ·backlog for a few depths."""

    relative: float
    absolute: float
    slacks: Array
    bends: Array  # where each backlog begins: at zero inventory, or below

    def at(self, cost: Array, position: Array, carried: float = 1.0) -> Array:
        backlogs = carried * np.maximum(self.bends[:, None] - position, 0.0)
        return self.relative * cost + self.absolute + self.slacks @ backlogs

    def times(self, factor: float) -> "Allowance":
        relative, absolute, slacks, bends = self
        return Allowance(factor * relative, factor * absolute, factor * slacks, bends)


class Knots(NamedTuple):
    """At each position, a tangent that lies below J everywhere, and a ceiling that lies above."""

    position: Array
    height: Array
    slope: Array
    ceiling: Array
    release: Array  # the one whose cost is the ceiling
    error: Array  # of the plane at that release


@dataclass(frozen=True)
class Stage:
    """What has been proved about one period's J."""

    lower: Envelope  # L, the greatest of the tangents
    position: Array
    ceiling: Array
    release: Array
    price: float  # 1/μ
    backlog_cost: float  # J rises no faster than this to the left
    surplus_cost: float  # the slope of J once all demand is covered
    allowance: Allowance  # covers the gap between the bounds at every position

    def upper(self, position: Array) -> Array:
        """Return the chords between the ceilings, at positions up to 0."""
        beyond = np.maximum(self.position[0] - position, 0.0) * (self.backlog_cost - self.price)
        # Interpolating from the right keeps the far knots' rounding away from the near ones.
        return np.asarray(np.interp(-position, -self.position[::-1], self.ceiling[::-1]) + beyond)


_ZERO = np.zeros(1)
_NOTHING = Envelope(_ZERO, _ZERO, _ZERO, _ZERO[:0])
END = Stage(_NOTHING, _ZERO, _ZERO, _ZERO, 0.0, 0.0, 0.0, Allowance(0.0, 0.0, _ZERO[:0], _ZERO[:0]))


def knots_from(objective: Objective, future: Stage, low: Planes, high: Planes) -> Knots:
    """Turn two planes at each position, from any two releases, into knots."""
    floor = objective.floor(high.position)
    if (high.by_release < 0).any() or (high.release < floor).any():
        raise NoProofError("the higher release must be allowed, and the cost must not fall there")
    cheaper = (low.release >= floor) & (low.value + low.error < high.value + high.error)
    best = Planes(*np.where(cheaper, low, high))
    height, slope = tangent(objective, low, high)
    top = ceiling(objective, future, best)
    return Knots(high.position, height, slope, top, best.release, best.error)


def tangent(objective: Objective, low: Planes, high: Planes) -> tuple[Array, Array]:
    """Step 2: return the height and slope of a line that lies below J at every position."""
    # If one plane falls with the release and the other rises, a mixture of them is level.
    opposed = (low.by_release <= 0) & (low.by_release < high.by_release)
    spread = np.where(opposed, high.by_release - low.by_release, 1.0)
    of_low = np.where(opposed, high.by_release / spread, 0.0)
    of_high = np.where(opposed, -low.by_release / spread, 1.0)
    # Otherwise the rising plane is least at the floor, which falls by 1/q per unit of stock.
    floor = objective.floor(high.position)
    release = np.where(opposed, low.release, floor)
    relief = np.where(opposed | (floor == 0), 0.0, high.by_release / objective.assured)

    across = high.value + high.by_release * (release - high.release)
    height = of_low * low.value + of_high * across
    one, other = of_low * low.by_position - relief, of_high * high.by_position
    return height, flush(one + other, np.abs(one) + np.abs(other))


def ceiling(objective: Objective, future: Stage, planes: Planes) -> Array:
    """Step 3: bound what an allowed release costs, with the true future in place of L."""
    problem, k, position, release = objective.problem, objective.k, planes.position, planes.release
    # The period's own cost inherits no error. By Jensen's inequality it is at least this.
    stock = position + objective.law.mean * release - objective.covered
    own_cost = release + problem.holding_cost * np.maximum(stock, 0.0)
    later_cost = planes.value + planes.error - problem.prices[k] * position - own_cost
    # An allowed release leaves on average at most the share `carried` of any backlog.
    inherited = future.allowance.at(later_cost, position, problem.carried[k])
    # With no release the position stays, and the gap that it inherits is known exactly.
    if (idle := release == 0).any():
        gap = future.upper(position[idle]) - future.lower.at(position[idle])[0]
        inherited[idle] = problem.discount * np.maximum(gap, 0.0)
    return planes.value + planes.error + inherited


def end_slopes(objective: Objective, future: Stage, rate: float) -> tuple[float, float]:
    """Step 4: bound what a unit of backlog costs beyond the knots, and a unit of surplus.

    Each further unit of backlog is answered with a release of `rate`, or of 1/q if that is more.
    """
    problem, law = objective.problem, objective.law
    rate = max(rate, 1 / objective.assured)
    surplus_cost = problem.holding_cost + problem.discount * future.surplus_cost
    short, spare = rate * law.lower.shortfall(1 / rate), rate * law.upper.shortfall(-1 / rate)
    later = problem.discount * future.backlog_cost * short + surplus_cost * spare
    return rate + later, surplus_cost


def certify(objective: Objective, future: Stage, knots: Knots, shape: Allowance) -> Stage:
    """Step 5: join the knots into bounds, and find the multiple of `shape` that covers the gap."""
    position, price = knots.position, objective.problem.prices[objective.k]
    if (np.diff(position) <= 0).any() or position[-1] != 0 or knots.release[-1] != 0:
        raise NoProofError("the knots must rise to position 0, and nothing be released there")
    lower = Envelope.of_lines(position, knots.height, knots.slope)
    ends = end_slopes(objective, future, knots.release[0] / -position[0])
    stage = Stage(lower, position, knots.ceiling, knots.release, price, *ends, shape)
    # The gap and the allowance are both straight between these corners; right of 0 there is no gap.
    corners = np.concatenate([position, np.minimum(lower.breaks, 0.0), shape.bends])
    heights = lower.at(corners)[0]
    allowed = shape.at(heights - price * corners, corners)
    # Left of all corners it is their slopes that must be compared.
    steepest = price - lower.slopes[0]
    allowed = np.append(allowed, shape.relative * steepest + shape.slacks.sum())
    gap = np.append(stage.upper(corners) - heights, stage.backlog_cost - steepest)
    if not (allowed > 0).all():
        raise NoProofError("the lower bound must not be negative")
    # Only rounding can make the bounds cross, and that counts as a gap too.
    return replace(stage, allowance=shape.times(float((np.abs(gap) / allowed).max())))
