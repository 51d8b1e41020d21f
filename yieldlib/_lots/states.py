"""Answers for any state: a period, a stock and the lots in progress. All quantities are counts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from .._checks import Array
from .between import Decision, decide
from .demand import MAX_VALUES, total
from .good import Counts, passing
from .grid import MAX_BACKLOG, Grid, first_grid
from .line import Line
from .positions import Lot, positions
from .recursion import less_demand, solve_stages
from .search import best_releases
from .service import floor_unit, least_releases, risks
from .table import Table

SPARE_STEPS = 500
AT_ONCE = 2_000_000  # Tuning: the states in one array, times the chances of each

# A simulation asks about one problem many times. Only that table is kept, since it is large.
_last_table = lru_cache(maxsize=1)(Table)


@dataclass(frozen=True)
class States:
    """States of period k. Column j of `lots` holds quantities that arrive in k + `waits[j]`."""

    k: int
    stock: Counts
    lots: Counts
    waits: tuple[int, ...]

    def __getitem__(self, some: Counts) -> "States":
        return replace(self, stock=self.stock[some], lots=self.lots[some])

    def with_lot(self, sizes: Counts, wait: int) -> "States":
        """Return the states with one more lot, in the last column."""
        return replace(self, lots=np.column_stack([self.lots, sizes]), waits=(*self.waits, wait))

    def arriving(self, line: Line, within: int) -> list[Lot]:
        """Return the lots that arrive by period k + `within`."""
        return [
            Lot(line.good_of(self.k, wait), line.at_risk(sizes))
            for wait, sizes in zip(self.waits, self.lots.T, strict=True)
            if wait <= within and sizes.any()
        ]

    def groups(self, cells: int) -> Iterator[tuple["States", Counts, Counts]]:
        """Yield the distinct states in groups, with where they stand and which stands there."""
        _, first, which = np.unique(
            np.column_stack([self.stock, self.lots]), axis=0, return_index=True, return_inverse=True
        )
        size, which = max(AT_ONCE // cells, 1), which.ravel()
        for start in range(0, first.size, size):
            places = np.flatnonzero(which // size == start // size)
            yield self[first[start : start + size]], places, which[places] - start


class Solved:
    """A line with its solved stages. The grid widens when a state needs it."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self._solve(first_grid(line))

    def decide(self, states: States) -> Decision:
        """Return floors, releases and J. J leaves out the periods that no release can reach."""
        line, k = self.line, states.k
        none = np.zeros_like(states.stock)
        found = Decision(none, none.copy(), np.zeros(none.size))
        self._reach(states)
        if k not in line.deciding:
            return found
        listed = ~states.lots.any(axis=1) & (line.lead_time <= 1)
        looked_up = decide(line, k, self.stages[k], self.grid.step, states.stock[listed])
        for answers, part in zip(found, looked_up, strict=True):
            answers[listed] = part
        others = np.flatnonzero(~listed)
        if others.size:
            unit = floor_unit(line, self.grid.step)
            needed = (line.due[k].values[-1] - states.stock.min()) // unit
            for group, places, which in states[others].groups(max(self.grid.cells, needed)):
                for answers, part in zip(found, self._search(group, unit), strict=True):
                    answers[others[places]] = part[which]
        return found

    def value(self, states: States) -> Array:
        """Return the least expected cost. The lead time must be 0 or 1."""
        line, k, value = self.line, states.k, self.decide(states).value
        if line.lead_time:
            # Add this period's own cost. Above the grid it is that of holding, a straight line.
            grid, step, demand = self.grid.inventories(k), self.grid.step, line.periods[k].demand
            cost = less_demand(partial(line.stock_cost, k), demand, grid, step, 0)
            rest = cost - line.holding_cost * (grid - demand.mean)
            for group, places, which in states.groups(grid.size):
                start = positions(grid, step, group.stock, group.arriving(line, 0))
                own = start.average(rest) + line.holding_cost * (start.means - demand.mean)
                value[places] += own[which]
        return value

    def service(self, states: States, last: int) -> Array:
        """Return the chance that no backlog is left at the end of period `last`."""
        line, k = self.line, states.k
        due = total([period.demand for period in line.periods[k : last + 1]])
        needed = max(int(due.values[-1] - states.stock.min(initial=0)), 1)
        chances = np.empty(states.stock.size)
        if states.lots[:, :-1].any():
            unit = 1 if needed <= MAX_VALUES else floor_unit(line, self.grid.step)
            for group, places, which in states.groups(needed // unit + 1):
                risk = risks(due, group.stock, group.arriving(line, last - k), unit)
                chances[places] = 1 - risk[which, 0]
        else:  # The last column is the release. One lot needs no table, however large it is.
            lots = line.at_risk(states.lots[:, -1]) * (last == k + line.lead_time)
            for s, (stock, lot) in enumerate(zip(states.stock, lots.tolist(), strict=True)):
                chances[s] = line.periods[k].good.at_least(due.values - stock, lot) @ due.chances
        level = line.periods[last].service_level
        return np.where(chances >= passing(level), chances.clip(level, 1), chances.clip(0))

    def _search(self, states: States, unit: int) -> Decision:
        """Find the feasible Q with the least c(Q) + E W(I + Z + G), over the true law of Z."""
        line, k = self.line, states.k
        stage, lots = self.stages[k], states.arriving(line, line.lead_time)
        floors = least_releases(line, k, states.stock, lots, unit)
        if line.level(k) and line.due[k].known:  # With no lot in progress, nothing need be rounded.
            floors = np.where(states.lots.any(axis=1), floors, line.known_floors(k, states.stock))
        start = positions(stage.inventory, self.grid.step, states.stock, lots)
        blocks = _last_table(line, self.grid).blocks(line.periods[k].good)
        best = best_releases(
            line, k, stage.inventory, stage.ahead, stage.slope, floors, blocks, start
        )
        return Decision(floors, *best)

    def _solve(self, grid: Grid) -> None:
        table = _last_table if self.line.lead_time > 1 else Table
        self.stages, self.grid = solve_stages(self.line, grid, table(self.line, grid)), grid

    def _reach(self, states: States) -> None:
        """Widen the grid until it holds these stocks, and all that can follow from them."""
        grid, k, least = self.grid, states.k, int(states.stock.min(initial=0))
        earlier = int(sum(period.demand.mean for period in self.line.periods[:k]))
        allowed = earlier + MAX_BACKLOG * grid.step
        if least < -allowed:
            raise ValueError(
                f"inventory must be at least {-allowed:,} in period {k + 1}, not {least:,}: add "
                "the backlog to that period's demand, and solve again"
            )
        if (backlog := -least - int(grid.starts[k])) > grid.backlog:
            # Room to spare, so that a series of ever deeper questions needs few solves.
            spare = min(backlog, SPARE_STEPS * grid.step, allowed + least)
            self._solve(replace(grid, backlog=backlog + spare))
