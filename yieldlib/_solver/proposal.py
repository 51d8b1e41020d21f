"""Where to put knots and which releases to try there. No bound depends on these being good."""

import numpy as np

from .._checks import Array
from . import tuning
from .cells import gaps, interpolate, subdivide
from .certificate import Allowance, Knots, NoProofError, Stage, knots_from
from .detail import Detail
from .expectation import Planes
from .objective import Flags, Objective
from .rounding import NOISE, ROUNDING, TINY
from .search import bracket, corner, secant


class Proposal:
    """The knots of one period: a few to see where J bends, and then as many as `wanted` needs."""

    def __init__(self, objective: Objective, future: Stage, wanted: Allowance) -> None:
        self.objective, self.future, self.wanted = objective, future, wanted
        self.problem, self.k = problem, k = objective.problem, objective.k
        self.idle_from = min(max(objective.pivot, objective.covered), 0.0)
        self.exact = objective.exact
        self.detail = Detail(problem, k, self.idle_from)
        self.fixed = np.append(wanted.bends, [self.idle_from, 0.0])
        if problem.discrete:
            # J has a kink where stock just runs out in some period. A release may rest on one,
            # and a tangent from close on either side puts it in exactly the right place.
            kinks = -problem.remaining[k:] / problem.unit
            kinks = np.append(self.idle_from, kinks[kinks > self.idle_from])[:, None]
            self.fixed = np.append(self.fixed, np.minimum(kinks + tuning.AROUND_KINK, 0.0))

    def knots(self) -> Knots:
        knots = self._solved(*self._start())
        for _ in range(tuning.MAX_PASSES):
            new = self._new_positions(knots)
            if not new.size:
                break
            columns = np.concatenate([knots, self._solved(new, *self._guess(knots, new))], axis=1)
            knots = Knots(*columns.take(columns[0].argsort(kind="stable"), axis=1))
        return self._thinned(knots)

    def _start(self) -> tuple[Array, Array, Array]:
        """Return the first positions, and a guess at each release with its relative error."""
        problem, covered, old = self.problem, self.objective.covered, self.future.position
        # J bends much where the next period's did: at the same position where nothing is
        # released, and at the same inventory where something is.
        idle = np.append(old[old > self.idle_from], self.fixed)
        shifted = old - problem.demand[self.k] / problem.unit
        busy = np.count_nonzero(self.future.release)
        if problem.repeats(self.k) and abs(shifted[busy] - self.idle_from) < tuning.STEADY:
            position = np.union1d(shifted[:busy], idle)
            guess = np.interp(position, shifted, self.future.release)
            free = guess > self.objective.floor(position) * (1 + tuning.PINNED)
            return position, guess * free, np.full(position.size, tuning.STEADY_STEP)
        backlog = covered - problem.scale(self.k) * tuning.BACKLOG_KNOTS
        stocked = self.idle_from + (covered - self.idle_from) * tuning.STOCKED_KNOTS
        borrowed = shifted[: busy : busy // tuning.BORROWED_KNOTS + 1]
        borrowed = borrowed[(borrowed > backlog[-2]) & (borrowed < self.idle_from)]
        position = np.unique(np.concatenate([backlog, stocked, borrowed, idle]))
        return position, *self._first_guess(position)

    def _first_guess(self, position: Array) -> tuple[Array, Array]:
        """Guess the free release as a multiple of the least, from the next period's multiple."""
        objective, old, release = self.objective, self.future.position, self.future.release
        least, best = objective.least_free(position), objective.law.lower.high
        ratio = np.full(position.size, np.sqrt(best / objective.assured))
        if release.any():
            floor = (self.problem.covered(self.k + 1) - old) / self.problem.assured[self.k + 1]
            if (free := np.flatnonzero(release > np.maximum(floor, 0.0))[::-1]).size:
                known = (old[np.flatnonzero(release)[-1] + 1] - old[free]) / best
                ratio = np.maximum(np.interp(least, known, release[free] / known), 1.0)
        shrink = tuning.SHRINK if self.idle_from > -tuning.ON_KINK else 1
        return least * ratio**shrink, ratio**tuning.SPREAD - 1 + tuning.LEAST_STEP

    def _guess(self, knots: Knots, new: Array) -> tuple[Array, Array]:
        """Guess the free release beside the knots that have one, and the floor elsewhere."""
        free = knots.release > self.objective.floor(knots.position)
        if not free.any():
            return np.zeros(new.size), np.full(new.size, tuning.LEAST_STEP)
        beside = np.interp(new, knots.position, free) > 0
        free[knots.position.searchsorted(self.idle_from)] = True
        guess, step = interpolate(knots.position[free], knots.release[free], new)
        return guess * beside, step

    def _solved(self, position: Array, guess: Array, step: Array) -> Knots:
        """Return knots at rising positions."""
        objective, busy, parts = self.objective, position.searchsorted(self.idle_from), []
        if busy:
            start = position[:busy], objective.floor(position[:busy]), guess[:busy], step[:busy]
            parts.append(bracket(objective, *start, self._settled))
        if busy < position.size:
            parts.append(np.array([objective.idle_planes(position[busy:])] * 2))
        low, high = np.concatenate(parts, axis=2)
        return knots_from(objective, self.future, Planes(*low), Planes(*high))

    def _settled(self, low: Planes, high: Planes) -> Flags:
        """Say where a bracket loses only a small part of what the cells around it may."""
        width, share = high.release - low.release, corner(low, high)
        loss = width * np.minimum(-low.by_release * share, high.by_release * (1 - share))
        room = self.wanted.relative * (not self.exact) * low.release
        if not self.detail.flat:
            slope = low.by_position + secant(low, high) * (high.by_position - low.by_position)
            room = np.minimum(room, self.detail(low.position, slope))
        allowed = tuning.SEARCH_SHARE * room + np.minimum(low.error, high.error)
        return (loss <= allowed) | (width < ROUNDING * low.release)

    def _strain(self, knots: Knots) -> tuple[Array, Array, Array]:
        """Return each cell's gap as a multiple of what value and releases allow, and its place."""
        position, problem = knots.position, self.problem
        cost = knots.height - problem.prices[self.k] * position
        allowed = self.wanted.at(cost, position)
        # Inside a cell the lower bound sags by the gap, and takes its allowance down with it.
        room = allowed / (1 + self.wanted.relative) - (knots.ceiling - knots.height)
        if not room.min() > 0:
            raise NoProofError("a knot by itself takes more than the allowance")
        gap, share = gaps(knots)
        detail = NOISE * (np.abs(knots.height) + np.abs(knots.slope * position)) + TINY
        binds = knots.release == self.objective.floor(position)
        detail += knots.error if self.exact else self.detail(position, knots.slope, binds)
        value = gap / np.minimum(room[1:], room[:-1])
        return value, gap / np.maximum(detail[1:], detail[:-1]), share

    def _new_positions(self, knots: Knots) -> Array:
        """Say where knots are lacking. The value must have its own; the releases get a budget."""
        value, detail, share = self._strain(knots)
        busy, most = np.count_nonzero(knots.release), 2 if self.exact else tuning.MAX_PARTS
        if not self.exact:
            # Where nothing is released, more knots would only copy the next period's.
            detail *= (knots.release[:-1] > 0) & (detail > tuning.DETAIL_LENIENCE)
        new = subdivide(knots.position, np.maximum(value, detail), share, most)
        budget = tuning.MAX_KNOTS / 2 if self.exact else tuning.DETAIL_KNOTS
        if busy + new.size > budget:
            # A cell whose strain is 2 is halved.
            detail = np.minimum(detail, 2) * (busy < budget)
            new = subdivide(knots.position, np.maximum(value, detail), share, most)
        # A smooth gap foretells the knots that it needs, so a hopeless case ends early.
        needs = np.minimum(np.sqrt(value[value > 1]), tuning.DETAIL_KNOTS)
        foretold = 0 if self.problem.discrete else needs.sum()
        if max(busy + new.searchsorted(self.idle_from), foretold) > tuning.MAX_KNOTS:
            raise NoProofError("too many knots are needed")
        return new

    def _thinned(self, knots: Knots) -> Knots:
        """Drop knots that neither the value nor the releases need: each slows the period before."""
        # Try the cells that would remain without every second knot; the next sweep tries the rest.
        start, keep = self.k % 2, np.ones(knots.position.size, dtype=bool)
        value, detail, _ = self._strain(Knots(*(column[start::2] for column in knots)))
        keep[start + 1 + 2 * np.flatnonzero(np.maximum(value, detail) < 1)] = False
        keep[knots.position.searchsorted(self.fixed)] = True
        return Knots(*(column[keep] for column in knots))
