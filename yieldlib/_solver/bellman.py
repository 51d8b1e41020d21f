"""The certified backward recursion.

Each period gets a convex lower bound L, the greatest of some tangent lines, and a proof that
J ≤ L + relative·L + absolute + slack·backlog. Given that for period k + 1, any feasible release
at a knot costs at most its own cost, plus the expected L and the expected error; and J is convex,
so it lies below the chords between knots. The period's own cost carries no inherited error,
which leaves room of about `relative` times that cost for the gap between chords and tangents.

The service level makes a backlog rare, so the period before can bear much slack there. A stage
whose value is shown to the user is computed with none.
"""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .convex import Envelope
from .detail import Detail
from .expectation import ABOVE, BELOW, BY_POSITION, BY_RELEASE, RELEASE, VALUE
from .knots import Knots, between, guess_release, subdivide
from .objective import Flags, Objective
from .problem import Problem
from .search import bracket

MAX_KNOTS = 50_000  # at which something is released; the work grows with their square

# Shares of the tolerance. `MARGIN` is added on each side of the reported bounds: it absorbs
# rounding, and makes the bounds of a solve ten times tighter fall inside.
RELATIVE, ABSOLUTE, MARGIN = 0.77, 0.02, 0.1
# The most of a period's room that the next period's slack may take.
BACKLOG_SHARE = 0.3

# Where the first knots go: in multiples of remaining demand, and between the period's demand
# and its reorder point.
_BACKLOG = np.append(0.1 * np.expm1(np.geomspace(0.1, 9, 48)), 1e4)
_STOCKED = np.linspace(0, 1, 20)


@dataclass(frozen=True)
class Stage:
    """Bounds on one period's excess, as functions of the position."""

    lower: Envelope
    position: Array
    ceiling: Array  # an upper bound at each position
    release: Array  # a nearly best release at each position
    relative: float
    absolute: float
    slack: float
    backlog_cost: float  # J rises no faster than this to the left
    surplus_cost: float  # the slope of J once all demand is covered

    def upper(self, position: Array, price: float) -> Array:
        """Return the upper bound at positions up to 0, given this period's 1/μ."""
        left = np.maximum(self.position[0] - position, 0.0) * (self.backlog_cost - price)
        # Interpolating from the right keeps the far knots' rounding away from the near ones.
        inside = np.interp(-position, -self.position[::-1], self.ceiling[::-1])
        return np.asarray(inside + left)


_ZERO = np.zeros(1)
END = Stage(Envelope(_ZERO, _ZERO, _ZERO, _ZERO[:0]), _ZERO, _ZERO, _ZERO, *[0.0] * 5)


def step_back(problem: Problem, k: int, future: Stage, exact: bool = False) -> Stage:
    """Return the stage of period k. Only an `exact` one meets the tolerance under a backlog."""
    return _Step(problem, k, future, exact or k == 0).solve()


class _Step:
    """The work of one period."""

    def __init__(self, problem: Problem, k: int, future: Stage, exact: bool) -> None:
        self.problem, self.k, self.future = problem, k, future
        # The allowance grows period by period, so a state that costs nothing now has room too.
        progress = 1 - k / problem.demand.size
        self.relative = min(problem.tolerance, 1e-2) * RELATIVE * (0.88 + 0.12 * progress)
        self.absolute = min(problem.tolerance, 1e-2) * ABSOLUTE * progress
        # The allowance bends at zero inventory, so the proof needs a knot there.
        self.empty, self.slack = problem.covered(k - 1), 0.0
        if not exact:
            # Per unit released, the period before leaves at most this backlog on average.
            assured = problem.assured[k - 1]
            left = max(problem.laws[k - 1].lower.shortfall(assured), 1e-3 * assured)
            self.slack = BACKLOG_SHARE * self.relative / left
        self.objective = Objective(problem, k, future.lower, slack=self.slack)
        self.idle_from = min(max(self.objective.pivot, problem.covered(k)), 0.0)
        self.detail = Detail(problem, k, self.idle_from)

    def solve(self) -> Stage:
        position = self._first_positions()
        knots = self._evaluate(position, *self._first_guess(position))
        for attempt in range(100):
            if not (knots.room > 0).all():
                break
            new = self._new_positions(knots, attempt)
            if not new.size:
                return self._stage(knots.thinned(self.empty))
            knots = knots.merged(self._evaluate(new, *guess_release(knots, new)))
        raise self._unmet()

    def _new_positions(self, knots: Knots, attempt: int) -> Array:
        """Say where knots are lacking. The value must have its own; the releases get a budget."""
        value, detail, share = knots.strain()
        busy = np.count_nonzero(knots.release)
        # Where nothing is released, more knots would only copy the next period's.
        detail *= (knots.release[:-1] > 0) & (attempt < 12) & (busy < MAX_KNOTS / 8)
        new = subdivide(knots.position, np.maximum(value, detail), share)
        if busy + new.size > MAX_KNOTS / 4:
            new = subdivide(knots.position, np.maximum(value, np.minimum(detail, 3)), share)
        # With a continuous yield the gaps foretell the count, so a hopeless case ends early.
        smooth = (np.abs(share - 0.5) < 0.1) & (self.problem.laws[self.k].atoms is None)
        foretold = np.sqrt(np.minimum(value[smooth], 1e8)).sum() * (attempt == 0)
        if max(busy + new.searchsorted(self.idle_from), foretold) > MAX_KNOTS:
            raise self._unmet()
        return new

    def _unmet(self) -> ValueError:
        return ValueError(
            f"tolerance {self.problem.tolerance:g} cannot be met in period {self.k + 1}, within "
            f"{MAX_KNOTS:,} knots and the accuracy of the yield's cdf: give a larger tolerance"
        )

    def _first_positions(self) -> Array:
        problem, old = self.problem, self.future.position
        covered, scale = problem.covered(self.k), problem.scale(self.k)
        backlog = covered - scale * np.append(_BACKLOG, 1e3 / min(problem.tolerance, 1e-6))
        stocked = covered + (self.idle_from - covered) * _STOCKED
        stocked[-1] = self.idle_from
        ends = [self.empty, 0.0]
        return np.unique(np.concatenate([backlog, stocked, old[old > self.idle_from], ends]))

    def _first_guess(self, position: Array) -> tuple[Array, Array]:
        """Start from the next period's free release, as far below its reorder point."""
        problem, future, step = self.problem, self.future, np.full(position.size, 0.05)
        if not future.release.any():
            return np.zeros(position.size), step
        floor = (problem.covered(self.k + 1) - future.position) / problem.assured[self.k + 1]
        free = np.flatnonzero(future.release > np.maximum(floor * (1 + 1e-9), 0.0))
        if not free.size:
            return np.zeros(position.size), step
        idle = future.position[np.flatnonzero(future.release)[-1] + 1]
        known, distance = idle - future.position[free[::-1]], self.idle_from - position
        return distance * np.interp(distance, known, future.release[free[::-1]] / known), step

    def _evaluate(self, position: Array, guess: Array, step: Array) -> Knots:
        """Return knots at rising positions."""
        objective, problem = self.objective, self.problem
        busy = int(position.searchsorted(self.idle_from))
        moving, idle = position[:busy], position[busy:]
        # A bracket this narrow loses little, since the loss goes with the square of its width.
        nudge = 0.15 * min(self.relative, 1e-6) ** 0.5
        low, high = bracket(
            objective,
            moving,
            objective.floor(moving),
            guess[:busy],
            step[:busy],
            self._settled,
            nudge,
        )
        height, slope, release, over = objective.cut(low, high)
        over += self._inherited(moving, height + over, release)
        kept, kept_slope = objective.curve.at(idle)
        kept_slope[idle == 0] = objective.curve.slopes[-1]
        doubt = self.future.upper(idle, problem.prices[self.k + 1]) - self.future.lower.at(idle)[0]
        height, slope = np.append(height, kept), np.append(slope, kept_slope)
        release = np.append(release, np.zeros(idle.size))
        # Lowered by its rounding error, a line from far away cannot pass above a near knot.
        rounding = 4e-15 * (np.abs(height) + np.abs(slope * position))
        # Far out, a small excess is also what remains of two vast terms.
        far = position < -10 * problem.scale(self.k)
        rounding += 4e-15 * far * (release - problem.prices[self.k] * position)
        over = np.append(over, problem.discount * np.maximum(doubt, 0.0)) + 2 * rounding
        room = self._allowance(position, height) / (1 + self.relative) - over
        detail = self.detail(position, slope, release) + 20 * rounding
        return Knots(position, height - rounding, slope, over, release, room, detail)

    def _allowance(self, position: Array, height: Array) -> Array:
        cost = np.maximum(height - self.problem.prices[self.k] * position, 0.0)
        backlog = np.maximum(self.empty - position, 0.0)
        return np.asarray(self.relative * cost + self.absolute + self.slack * backlog)

    def _inherited(self, position: Array, height: Array, release: Array) -> Array:
        """Bound the error that the next period's lower bound hands on."""
        problem, k = self.problem, self.k
        stock = np.maximum(position + problem.laws[k].mean * release - problem.covered(k), 0.0)
        later = height - problem.prices[k] * position - release - problem.holding_cost * stock
        short = np.maximum(problem.covered(k) - position, 0.0)
        backlog = release * problem.laws[k].lower.shortfall(short / np.maximum(release, 1e-300))
        future = self.future
        error = future.relative * np.maximum(later, 0.0) + future.absolute
        return np.asarray(error + future.slack * backlog)

    def _settled(self, position: Array, low: Array, high: Array) -> Flags:
        width, spread = high[RELEASE] - low[RELEASE], high[BY_RELEASE] - low[BY_RELEASE]
        # The two tangents meet this far below the nearer end.
        corner = (high[BY_RELEASE] * width - high[VALUE] + low[VALUE]) / spread
        loss = np.minimum(-low[BY_RELEASE] * corner, high[BY_RELEASE] * (width - corner))
        release = low[RELEASE]
        slope = (low[BY_POSITION] * high[BY_RELEASE] - high[BY_POSITION] * low[BY_RELEASE]) / spread
        room = np.minimum(self.relative * release, self.detail(position, slope, release))
        noise = np.minimum(low[BELOW] + low[ABOVE], high[BELOW] + high[ABOVE])
        narrow = width < 0.01 * min(self.relative, 1e-5) * release
        return np.asarray(narrow | (loss <= 0.1 * room + 0.5 * noise))

    def _stage(self, knots: Knots) -> Stage:
        """Finish the proof with the two unbounded ends, and record how much room was used."""
        problem, k, future = self.problem, self.k, self.future
        law = problem.laws[k]
        surplus_cost = problem.holding_cost + problem.discount * future.surplus_cost
        # Answering each further unit of backlog with this release is always feasible.
        rate = max(1 / problem.assured[k], knots.release[0] / -knots.position[0])
        short, spare = law.lower.shortfall(1 / rate), law.upper.shortfall(-1 / rate)
        carried = problem.discount * future.backlog_cost * short + surplus_cost * spare
        backlog_cost = rate * (1 + carried)
        allowance = self._allowance(knots.position, knots.height) / (1 + self.relative)
        gap, share = knots.gaps()
        steepest = problem.prices[k] - knots.slope[0]
        used = max(
            (knots.over / allowance).max(),
            ((gap + between(knots.over, share)) / between(allowance, share)).max(),
            (backlog_cost - steepest) / (self.relative * steepest + self.slack),
        )
        lower = Envelope.of_lines(knots.position, knots.height, knots.slope)
        ceiling = knots.height + knots.over
        # Bounds that cross by more than the margin would show that rounding has won.
        cost = np.maximum(ceiling - problem.prices[k] * knots.position, 1.0)
        crossed = lower.at(knots.position)[0] - ceiling > MARGIN * problem.tolerance * cost
        if not used <= 1 + 1e-6 or crossed.any():
            raise self._unmet()
        return Stage(
            lower,
            knots.position,
            ceiling,
            knots.release,
            used * self.relative,
            used * self.absolute,
            used * self.slack,
            backlog_cost,
            surplus_cost,
        )
