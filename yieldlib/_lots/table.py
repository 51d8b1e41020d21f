"""The table of P(G | Q), in blocks of neighbouring releases."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .._checks import Array
from .good import Counts, Good
from .grid import Grid
from .line import Line

# Tuning: none of these changes a result.
BLOCK_RELEASES, BLOCK_CELLS = 96, 256  # a block has about so many releases, or steps of mean G
CHUNK = 256  # inventories in one matrix product
KEPT_BYTES = 450_000_000  # blocks beyond this are computed again in each period


@dataclass(frozen=True)
class Block:
    """`chances[r, j]` is the chance that `releases[r]` gives `first + j` steps of good units."""

    releases: Counts
    means: Array  # E G
    first: int
    chances: Array

    def expect(self, heights: Array, states: Counts, rows: slice = slice(None)) -> Array:
        """Return E f(I + G) for each of the rising `states` and each release.

        f has these `heights` on the grid and is 0 above it. The matrix of f(I + g) is a Hankel
        matrix, so it is a view of one vector.
        """
        chances, heights = self.chances[rows], heights[self.first :]
        padded = np.zeros(states[-1] + 1 + chances.shape[1])
        padded[: heights.size] = heights[: padded.size]
        hankel = as_strided(padded, (states[-1] + 1, chances.shape[1]), padded.strides * 2)
        result = np.empty((states.size, len(chances)))
        for start in range(0, states.size, CHUNK):
            some = states[start : start + CHUNK]
            width = max(heights.size - some[0], 0)
            result[start : start + CHUNK] = hankel[some, :width] @ chances[:, :width].T
        return result


class Table:
    """The blocks of one line on one grid, each computed when it is first needed."""

    def __init__(self, line: Line, grid: Grid) -> None:
        self._line, self._step, self._stride, self._cells = line, grid.step, grid.stride, grid.cells
        self._least = int(line.round_up(1))
        # Cost bends at capacity, so the releases on either side of it must not be skipped.
        limits = np.array([p.capacity for p in line.periods if p.capacity < np.inf], dtype=np.int64)
        self._bends = line.round_up(np.append(limits - line.multiple + 1, limits))
        self._kept: dict[tuple[Good, int, bool], Block] = {}
        self._bytes = 0

    def blocks(self, good: Good, *, round_down: bool = False) -> Iterator[Block]:
        """Yield blocks of rising releases without end. Each starts where the last one stopped."""
        size = int(
            np.clip(BLOCK_CELLS * self._step / (good.mean * self._stride), 1, BLOCK_RELEASES)
        )
        for start in count(0, size):
            key = good, start, round_down and self._step > 1
            block = self._kept.get(key) or self._block(good, start, size, round_down)
            if key not in self._kept and self._bytes < KEPT_BYTES:
                self._kept[key] = block
                self._bytes += block.chances.nbytes
            yield block

    def keep_only(self, goods: set[Good]) -> None:
        """Free the blocks of other yields."""
        self._kept = {key: block for key, block in self._kept.items() if key[0] in goods}
        self._bytes = sum(block.chances.nbytes for block in self._kept.values())

    def _block(self, good: Good, start: int, size: int, round_down: bool) -> Block:
        releases = self._least + self._stride * np.arange(start, start + size + 1)
        inside = (self._bends > releases[0]) & (self._bends < releases[-1])
        releases = np.union1d(releases, self._bends[inside])
        lots = self._line.at_risk(releases)
        return Block(releases, *good.table(lots, self._step, self._cells, round_down))
