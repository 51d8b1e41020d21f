"""The table of P(G | Q), in blocks of neighbouring releases."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .._checks import Array
from .good import Counts, Good
from .grid import MAX_RELEASES, Grid
from .line import Line

# Tuning: none of these changes a result.
BLOCK_RELEASES, BLOCK_CELLS = 96, 256  # a block has about so many releases, or steps of mean G
CHUNK = 256  # inventories in one matrix product
SPARSE = 0.4  # of the columns
KEPT_BYTES = 450_000_000  # blocks beyond this are computed again in each period


@dataclass(frozen=True)
class Block:
    """`chances[r, j]` is the chance that `releases[r]` gives `first + j` steps of good units."""

    releases: Counts
    means: Array  # E G
    first: int
    chances: Array

    @cached_property
    def _possible(self) -> Counts | None:
        """Tuning: the columns that are not all zero, if they are few, as for all or nothing."""
        columns = np.flatnonzero(self.chances.any(axis=0))
        return columns if columns.size < SPARSE * self.chances.shape[1] else None

    def expect(self, heights: Array, states: Counts, rows: slice = slice(None)) -> Array:
        """Return E f(I + G) for each of the rising `states` and each release.

        f has these `heights` on the grid and is 0 above it. The matrix of f(I + g) is a Hankel
        matrix, so it is a view of one vector.
        """
        chances, heights = self.chances[rows], heights[self.first :]
        padded = np.zeros(states[-1] + 1 + chances.shape[1])
        padded[: heights.size] = heights[: padded.size]
        if len(chances) == 1:  # Tuning: for one release, copying the matrix would cost the most.
            return np.correlate(padded[states[0] :], chances[0])[states - states[0], None]
        hankel = as_strided(padded, (states[-1] + 1, chances.shape[1]), padded.strides * 2)
        result = np.empty((states.size, len(chances)))
        for start in range(0, states.size, CHUNK):
            some = states[start : start + CHUNK]
            width = max(heights.size - some[0], 0)
            if self._possible is None:
                result[start : start + CHUNK] = hankel[some, :width] @ chances[:, :width].T
            else:
                used = self._possible[self._possible < width]
                result[start : start + CHUNK] = padded[some[:, None] + used] @ chances[:, used].T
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
        """Yield blocks of rising releases. Each starts where the last one stopped."""
        size = int(
            np.clip(BLOCK_CELLS * self._step / (good.mean * self._stride), 1, BLOCK_RELEASES)
        )
        for start in range(0, 2 * MAX_RELEASES, size):
            key = good, start, round_down and self._step > 1
            block = self._kept.get(key) or self._block(good, start, size, round_down)
            if key not in self._kept and self._bytes < KEPT_BYTES:
                self._kept[key] = block
                self._bytes += block.chances.nbytes
            yield block
        raise ValueError(
            f"releasing costs so little that the best release lies beyond the first "
            f"{2 * MAX_RELEASES:,}: raise unit_cost or holding_cost"
        )

    def keep_only(self, goods: set[Good]) -> None:
        """Free the blocks of other yields."""
        self._kept = {key: block for key, block in self._kept.items() if key[0] in goods}
        self._bytes = sum(block.chances.nbytes for block in self._kept.values())

    def _least_cell(self, good: Good) -> int:
        return int((self._least - self._line.setup_loss - 1) * good.mean / self._step)

    def _block(self, good: Good, start: int, size: int, round_down: bool) -> Block:
        line, places = self._line, np.arange(start, start + size + 1)
        releases = self._least + self._stride * places
        if good.certain and self._stride > line.multiple:
            # These releases lead from one inventory of the grid exactly to another.
            lots = good.least_lots(self._step * (places + self._least_cell(good)), 1.0)
            releases = line.round_up(lots + line.setup_loss)
        inside = (self._bends > releases[0]) & (self._bends < releases[-1])
        releases = np.union1d(releases, self._bends[inside])
        lots = self._line.at_risk(releases)
        return Block(releases, *good.table(lots, self._step, self._cells, round_down))
