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

    # What is feasible at a lower inventory is feasible here, so `floor` and `release` are safe.
    period, high = line.periods[k], np.minimum(low + (inventory > stage.inventory[low]), last)
    if period.demand.known:
        floor = line.known_floors(k, inventory)
    more, less = stage.releases[low], stage.releases[high]
    alike = ((more > 0) == (less > 0)) & (np.abs(more - less) * period.good.mean <= JUMP * step)
    blend = np.ceil(more + (less - more) * ((inventory - stage.inventory[low]) / step))
    release = np.where(alike & (more > 0), np.maximum(line.round_up(blend), floor), more)
    at_floor = (less == stage.floors[high]) & ((more == stage.floors[low]) | (floor == 0))
    release = np.where(at_floor, floor, release)

    # The value jumps with the plan, so it is that of the neighbour whose plan is followed.
    for neighbour, followed in (low, release == more), (high, release == less):
        value = np.where(~alike & followed, stage.values[neighbour], value)
    return Decision(floor, release, value)
