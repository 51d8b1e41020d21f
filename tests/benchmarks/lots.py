"""Measure `solve_lots` beside QuantEcon, and write the table that book/speed.md shows."""

import multiprocessing
import sys
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

from scipy import stats

import yieldlib as yl

RESULT = Path(__file__).resolve().parents[2] / "book" / "speed" / "lots.txt"
CHANCE, LEVEL, COSTS = 0.85, 0.95, {"setup_cost": 80, "holding_cost": 0.02}


class Measured(NamedTuple):
    value: float
    seconds: float
    megabytes: float


def ours(demand, periods):
    return lambda: yl.solve_lots(yl.Binomial(CHANCE), [demand] * periods, LEVEL, **COSTS).value(0)


def proportional(demand, periods):
    return lambda: yl.solve_lots(stats.beta(16, 4), [demand] * periods, LEVEL).value(0)


def peer(demand, periods, tuned=False):
    from lots_peer import build, value_at_zero  # here, so that it adds nothing to our memory

    problem = CHANCE, demand, periods, LEVEL
    return lambda: value_at_zero(*build(*problem, **COSTS, tuned=tuned), periods)


def _measure(prepare, demand, periods, repeat):
    solve, times = prepare(demand, periods), []
    for _ in range(repeat):
        start = time.process_time()
        value = solve()
        times.append(time.process_time() - start)
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return Measured(value, min(times), int(peak) / 1000)


def measure(*arguments):
    """The least CPU time of several solves, and the peak memory, in a process of its own."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_measure, arguments)


def main():
    small, general = measure(ours, 40, 8, 20), measure(peer, 40, 8, 5)
    tuned = measure(partial(peer, tuned=True), 40, 8, 5)
    medium, large = measure(ours, 200, 12, 3), measure(proportional, 48_000, 12, 2)
    rows = {
        "8 periods of 40": small,
        "The same, QuantEcon, plain": general,
        "The same, QuantEcon, tuned": tuned,
        "12 periods of 200": medium,
        "Beta(16,4), no rules, 12 periods of 200": measure(proportional, 200, 12, 2),
        "The same, 12 periods of 48,000": large,
    }
    lines = ["| Problem | Value | Seconds | Peak MB |", "| --- | ---: | ---: | ---: |"]
    lines += [
        f"| {name} | {row.value:,.{1 if row is large else 6}f} | {row.seconds:.2g} "
        f"| {row.megabytes:.0f} |"
        for name, row in rows.items()
    ]
    ratio = general.seconds / small.seconds
    apart = abs(large.value / yl.solve(stats.beta(16, 4), [48_000] * 12, LEVEL).value(0) - 1)
    lines += [
        f"\nThe plain peer takes {ratio:.0f} times as long as yieldlib, and the tuned one "
        f"{tuned.seconds / small.seconds:.0f} times. The last row uses a step, "
        f"and its value is within {apart:.0e} of that of `solve`, in relative terms.\n"
    ]
    RESULT.write_text("\n".join(lines), encoding="utf-8")
    print(*lines, sep="\n")
    targets = {
        "the same value as QuantEcon": max(abs(p.value - small.value) for p in (general, tuned))
        < 1e-7,
        "1/30 of the plain peer's time": ratio >= 30,
        "12 periods of 200 in 3 seconds": medium.seconds <= 3,
        "12 periods of 48,000 in 10 seconds": large.seconds <= 10,
        "both in 1 GB": max(medium.megabytes, large.megabytes) < 1000,
        "within 1e-3 of solve": apart < 1e-3,
    }
    return "\n".join(f"Missed: {name}" for name, met in targets.items() if not met) or None


if __name__ == "__main__":
    sys.exit(main())
