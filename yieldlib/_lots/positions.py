"""The inventory position I + Z, where Z is the good units of the lots in progress."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._checks import Array
from .good import Counts, Good, convolve
from .table import Block

KEPT_LOTS = 8_192  # Tuning: the distributions of so many lot sizes are remembered.


class Lot(NamedTuple):
    """One lot in progress, in each of several states."""

    good: Good
    at_risk: Counts


class OnGrid:
    """States with no lot in progress, one at each inventory of the grid."""

    def __init__(self, inventory: Counts) -> None:
        self.means = inventory

    def average(self, heights: Array) -> Array:
        return heights

    def expect(self, block: Block, heights: Array, states: Counts, rows: slice) -> Array:
        return block.expect(heights, states, rows)


@dataclass(frozen=True)
class Positions:
    """`chances[s, j]` is the chance that state s has the position `cells[j]` of the grid.

    The chance that is missing from a row lies above the grid.
    """

    means: Array
    cells: Counts
    chances: Array

    def average(self, heights: Array) -> Array:
        """Return E f(I + Z) for each state. f has these heights on the grid, and is 0 above it."""
        return np.asarray(self.chances @ heights[self.cells])

    def expect(self, block: Block, heights: Array, states: Counts, rows: slice) -> Array:
        """Return E f(I + Z + G) for each of these states and each release of the block."""
        return np.asarray(self.chances[states] @ block.expect(heights, self.cells, rows))


def positions(grid: Counts, step: int, stock: Counts, lots: list[Lot]) -> Positions:
    """Add up stock and lots. What falls between two inventories of the grid is shared by both."""
    start, rest = np.divmod(stock - grid[0], step)
    means, chances = stock.astype(np.float64), np.ones((stock.size, 1))
    if step > 1:
        chances = np.column_stack([1 - rest / step, rest / step])
    for lot in lots:
        good_units, theirs = lot_chances(lot, step, grid.size, round_down=False)
        means, chances = means + good_units, convolve(chances, theirs)[:, : grid.size]

    start = np.minimum(start, grid.size)
    first = min(start.min(), grid.size - 1)
    table = np.zeros((stock.size, start.max() - first + chances.shape[1]))
    np.put_along_axis(table, (start - first)[:, None] + np.arange(chances.shape[1]), chances, 1)
    table = table[:, : grid.size - first]
    return Positions(means, first + np.arange(table.shape[1]), table)


def lot_chances(lot: Lot, step: int, cells: int, *, round_down: bool) -> tuple[Array, Array]:
    """Return E G in each state, and a row of the chances of 0, 1, ... `cells − 1` steps of G."""
    sizes, which = np.unique(lot.at_risk, return_inverse=True)
    enough = 1 << cells.bit_length()  # few distinct values, so that tables are found again
    tables = [_table(lot.good, size, step, enough, round_down) for size in sizes.tolist()]
    width = min(cells, max(first + row.size for _, first, row in tables))
    chances = np.zeros((sizes.size, width))
    for mine, (_, first, row) in zip(chances, tables, strict=True):
        mine[first : first + row.size] = row[: max(width - first, 0)]
    return np.array([mean for mean, _, _ in tables])[which], chances[which]


@lru_cache(KEPT_LOTS)
def _table(
    good: Good, at_risk: int, step: int, cells: int, round_down: bool
) -> tuple[float, int, Array]:
    if not at_risk:
        return 0.0, 0, np.ones(1)
    means, first, chances = good.table(np.array([at_risk]), step, cells, round_down)
    return means[0], first, chances[0]
