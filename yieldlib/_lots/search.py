"""One period: the least feasible release and the best one, at every inventory of the grid.

W(y) is the expected cost of holding and of all later periods, given y = I + G. The best release
minimises c(Q) + E W(I + G), where c(Q) is its material, set-up and overtime.

No cost here is convex, so releases are tried in rising order until a bound shows that no larger one
can win. Let V(y) = W(y) + y/μ, and let V⁻(y) be the least V at or above y. As E G ≤ μn,

    c(Q) + E W(I + G)  =  c(Q) − E G/μ − I/μ + E V(I + G)  ≥  c(Q) − n − I/μ + E V⁻(I + G).

The right side never falls as Q rises: c(Q) − n does not, V⁻ does not fall with y, and a larger lot
makes every P(G ≥ m) larger. So it bounds the cost of this release and of all larger ones. It grows
without limit, because V does, so the search ends.
"""

from collections.abc import Iterator

import numpy as np

from .._checks import Array
from .good import Counts, passing
from .line import Line, Period
from .table import Block

TIE = 1e-12  # costs that agree to this share are equal, and the smaller release wins


def random_floors(period: Period, inventory: Counts, blocks: Iterator[Block]) -> Counts:
    """Return the first release in the table that meets the service level."""
    level = passing(period.service_level)
    risk = 1 - period.demand.covered_by(inventory)
    floors = np.zeros(inventory.size, dtype=np.int64)
    short = np.flatnonzero(1 - risk < level)
    risk = np.trim_zeros(risk, "b")
    while short.size:
        block = next(blocks)
        reached = 1 - block.expect(risk, short, slice(-1, None))[:, 0] >= level
        if reached.any():
            feasible = 1 - block.expect(risk, short[reached]) >= level
            feasible[:, -1] = True
            floors[short[reached]] = block.releases[feasible.argmax(axis=1)]
        short = short[~reached]
    return floors


def best_releases(
    line: Line,
    k: int,
    inventory: Counts,
    ahead: Array,
    slope: float,
    floors: Counts,
    blocks: Iterator[Block],
) -> tuple[Counts, Array]:
    """Return the best releases and their costs. W is `ahead`, and has this slope above the grid."""
    price = 1 / line.periods[k].good.mean
    above = inventory - inventory[-1]
    # W is a straight line plus a rest that is 0 above the grid. The line needs only E G.
    straight = ahead[-1] + slope * above
    rest = ahead - straight
    tilt = (slope + price) * above
    least_rest = np.minimum.accumulate((rest + tilt)[::-1])[::-1] - tilt  # the rest, with V⁻ for V

    releases = np.zeros(inventory.size, dtype=np.int64)
    best = np.where(floors == 0, ahead, np.inf)
    searching = np.ones(inventory.size, dtype=bool)
    while searching.any():
        block = next(blocks)
        states = np.flatnonzero(searching & (floors <= block.releases[-1]))
        if not states.size:
            continue
        later = block.expect(rest, states) + slope * block.means
        release, cost = _cheapest(line, k, block.releases, later, floors[states], straight[states])
        better = cost + _tie(cost, straight[states]) < best[states]
        releases[states[better]], best[states[better]] = release[better], cost[better]

        last = block.releases[-1]
        bound = block.expect(least_rest, states, slice(-1, None))[:, 0] + straight[states]
        bound += line.cost(k, last) - line.at_risk(last)
        bound += (slope + price) * block.means[-1]
        searching[states] = bound < best[states]
    return releases, best


def _cheapest(
    line: Line, k: int, releases: Counts, later: Array, floors: Counts, straight: Array
) -> tuple[Counts, Array]:
    """Choose in one block. `later` is E W(I + G) less `straight`, by inventory and release."""
    cost = later + line.cost(k, releases)
    cost[releases < floors[:, None]] = np.inf
    # With a step, a floor may lie between two releases. It takes the place of the one below it.
    column = np.searchsorted(releases, floors)
    rows = np.flatnonzero((column > 0) & (releases[column] > floors))
    above, below = column[rows], column[rows] - 1
    share = (floors[rows] - releases[below]) / (releases[above] - releases[below])
    cost[rows, below] = (1 - share) * later[rows, below] + share * later[rows, above]
    cost[rows, below] += line.cost(k, floors[rows])

    least = cost.min(axis=1)
    choice = (cost <= (least + _tie(least, straight))[:, None]).argmax(axis=1)
    return np.maximum(releases[choice], floors), least + straight


def _tie(cost: Array, straight: Array) -> Array:
    return np.asarray(TIE * (np.abs(cost) + np.abs(straight)))
