"""Decisions at any whole inventory, from those on the grid."""

from typing import NamedTuple

import numpy as np

from .._checks import Array
from .good import Counts
from .line import Line
from .recursion import Stage

JUMP = 4  # neighbouring releases that differ by more steps of good units are different plans


class Decision(NamedTuple):
    floor: Counts
    release: Counts
    value: Array


def decide(line: Line, k: int, stage: Stage, step: int, inventory: Counts) -> Decision:
    """Look up a decision. Between two inventories of the grid, make one from theirs.

    The release is never below the floor, and always keeps the batch rules.
    """
    last = stage.inventory.size - 1
    low = np.minimum((inventory - stage.inventory[0]) // step, last)
    floor, release, value = stage.floors[low], stage.releases[low], stage.value(inventory)
    if step == 1:
        return Decision(floor, release, value)

    # What is feasible at the lower neighbour is feasible here, so its floor and release are safe.
    period, high = line.periods[k], np.minimum(low + (inventory > stage.inventory[low]), last)
    if line.level(k) and line.due[k].known:
        floor = line.known_floors(k, inventory)
    more, less = release, stage.releases[high]
    share = (inventory - stage.inventory[low]) / step
    alike = ((more > 0) == (less > 0)) & (np.abs(more - less) * period.good.mean <= JUMP * step)
    blend = np.maximum(line.round_up(np.ceil(more + share * (less - more))), floor)
    at_floor = (less == stage.floors[high]) & ((more == stage.floors[low]) | (floor == 0))
    release = np.select([at_floor, alike & (more > 0)], [floor, blend], more)

    # The value jumps with the plan, so there it comes from the neighbour whose plan is followed.
    share = np.select(
        [alike, release == less, (release == more) | (less == 0)], [share, 1, 0], share
    )
    mixed = (1 - share) * stage.values[low] + share * stage.values[high]
    # A floor's own cost is known, saw-tooth and all.
    paid = (1 - share) * line.cost(k, more) + share * line.cost(k, less)
    mixed += at_floor * (line.cost(k, release) - paid)
    return Decision(floor, release, np.where(low == last, value, mixed))
