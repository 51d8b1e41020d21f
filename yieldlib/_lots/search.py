"""One period: the least feasible release and the best one, at every inventory of the grid.

W(y) is the expected cost of holding and of all later periods, given y = I + G. The best release
minimises c(Q) + E W(I + G), where c(Q) is its material, set-up and overtime.

No cost here is convex, so releases are tried in rising order until a bound shows that no larger one
can win. Let u be the cost of a released unit, and p = u/μ that of a good one. Let
V(y) = W(y) + p·y, and let V⁻(y) be the least V at or above y. As E G ≤ μn,

    c(Q) + E W(I + G)  =  c(Q) − p·E G − p·I + E V(I + G)  ≥  c(Q) − u·n − p·I + E V⁻(I + G).

The right side never falls as Q rises: c(Q) − u·n does not, V⁻ does not fall with y, and a larger
lot makes every P(G ≥ m) larger. So it bounds the cost of this release and of all larger ones. It
grows without limit, because V or the overtime does, so the search ends.

With lots in progress, I is random. The same holds for the average over its `Positions`.
"""

from collections.abc import Iterator

import numpy as np

from .._checks import Array
from .demand import Demand
from .good import Counts, passing
from .line import Line
from .positions import OnGrid, Positions
from .table import Block

TIE = 1e-12  # costs that agree to this share are equal, and the smaller release wins
ALL, LAST = slice(None), slice(-1, None)  # of a block's releases


def random_floors(
    demand: Demand, service_level: float, inventory: Counts, blocks: Iterator[Block]
) -> Counts:
    """Return the first release in the table that meets the service level."""
    level = passing(service_level)
    risk = 1 - demand.covered_by(inventory)
    floors = np.zeros(inventory.size, dtype=np.int64)
    short = np.flatnonzero(1 - risk < level)
    risk = np.trim_zeros(risk, "b")
    while short.size:
        block = next(blocks)
        reached = 1 - block.expect(risk, short, LAST)[:, 0] >= level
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
    start: OnGrid | Positions,
) -> tuple[Counts, Array]:
    """Return the best releases and their costs. W is `ahead`, and has this slope above the grid."""
    price = line.unit_cost / line.periods[k].good.mean
    above = inventory - inventory[-1]
    # W is a straight line plus a rest that is 0 above the grid. The line needs only the means.
    rest = ahead - (ahead[-1] + slope * above)
    straight = ahead[-1] + slope * (start.means - inventory[-1])
    tilt = (slope + price) * above
    least_rest = np.minimum.accumulate((rest + tilt)[::-1])[::-1] - tilt  # the rest, with V⁻ for V

    releases = np.zeros(floors.size, dtype=np.int64)
    best = np.where(floors == 0, straight + start.average(rest), np.inf)
    searching = np.ones(floors.size, dtype=bool)
    while searching.any():
        block = next(blocks)
        states = np.flatnonzero(searching & (floors <= block.releases[-1]))
        if not states.size:
            continue
        paid = line.cost(k, block.releases)
        costs = start.expect(block, rest, states, ALL)
        costs += paid + slope * block.means
        _apply_floors(line, k, costs, block.releases, floors[states])
        least = costs.min(axis=1)
        tie = TIE * (np.abs(least) + np.abs(straight[states]))
        choice = block.releases[(costs <= (least + tie)[:, None]).argmax(axis=1)]
        least += straight[states]
        better = least + tie < best[states]
        best[states[better]] = least[better]
        releases[states[better]] = np.maximum(choice, floors[states])[better]

        bound = start.expect(block, least_rest, states, LAST)[:, 0] + straight[states]
        bound += paid[-1] - line.unit_cost * line.at_risk(block.releases[-1])
        bound += (slope + price) * block.means[-1]
        searching[states] = bound < best[states]
    return releases, best


def _apply_floors(line: Line, k: int, costs: Array, releases: Counts, floors: Counts) -> None:
    """Strike out the costs of releases below each row's floor.

    With a step, a floor may lie between two releases. It then takes the place of the lower one,
    with its own c(Q) and an E W between theirs.
    """
    column = np.searchsorted(releases, floors)
    rows = np.flatnonzero((column > 0) & (releases[column] > floors))
    if rows.size:
        above, below, paid = column[rows], column[rows] - 1, line.cost(k, releases)
        share = (floors[rows] - releases[below]) / (releases[above] - releases[below])
        later = (1 - share) * (costs[rows, below] - paid[below])
        later += share * (costs[rows, above] - paid[above])
        costs[rows, below] = line.cost(k, floors[rows]) + later
        column[rows] = below
    costs[np.arange(releases.size) < column[:, None]] = np.inf
