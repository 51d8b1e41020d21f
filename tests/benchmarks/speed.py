"""Measure the solver beside QuantEcon, and write the results that book/speed.md shows."""

import os
import platform
import subprocess
import sys
import time
import timeit
from importlib.metadata import version
from pathlib import Path

import numpy as np
import peer
from scipy import stats

import yieldlib as yl
from yieldbook.display import BLUE, GREEN, RED, label, subplots

RESULTS = Path(__file__).resolve().parents[2] / "book" / "speed"
BETA = stats.beta(*peer.SHAPE)
GRIDS = [(81, 25), (161, 50), (321, 100), (641, 200)]
TOLERANCES = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7]
LONG_SOLVE = """
import sys, time, timeit, yieldlib
from scipy import stats
solve = lambda: yieldlib.solve(stats.beta(2, 2), [1] * int(sys.argv[1]), 0.95, holding_cost=0.05)
count = 1040 // int(sys.argv[1])
seconds = timeit.timeit(solve, timer=time.process_time, number=count) / count
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(seconds, int(peak.split()[1]) / 1000)
"""


def seconds(call, repeat=7):
    return min(timeit.repeat(call, timer=time.process_time, number=1, repeat=repeat))


def solve(law=BETA, periods=peer.PERIODS, **options):
    return yl.solve(law, [1] * periods, peer.LEVEL, **options)


def peer_point(truth, *arguments):
    """The peer's time, its error at zero, and its worst error away from the grid's lower edge."""
    grid, value = peer.solve(*arguments)
    exact = truth.value(grid)
    error = np.abs(value - exact) / np.maximum(exact, 1)
    taken = seconds(lambda: peer.solve(*arguments), repeat=3)
    return taken, error[grid.size // 2], error[grid >= -3].max()


def long_solve(periods):
    """Mean seconds over 1,040 periods in all, and peak megabytes, in a process of its own."""
    printed = subprocess.check_output([sys.executable, "-c", LONG_SOLVE, str(periods)])
    return map(float, printed.split())


def draw(ours, dense, tuned):
    figure, axes = subplots(height=3.8)
    for points, colour, name, offset in (
        (ours, BLUE, "yieldlib, certified", (8, 2)),
        (dense, RED, "QuantEcon, dense", (6, 6)),
        (tuned, GREEN, "QuantEcon, sparse", (6, -8)),
    ):
        (line,) = axes.loglog(*np.transpose(points)[:2], "o-", color=colour)
        label(line, name, points[-1 if points is tuned else -2][0], offset)
    axes.set(xlabel="Seconds", ylabel="Relative error of the value")
    figure.savefig(RESULTS / "error-against-time.png", dpi=200)


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def main():
    truth = solve(tolerance=1e-8)
    ours = [(seconds(lambda t=t: solve(tolerance=t)), t) for t in TOLERANCES]
    dense = [peer_point(truth, *grid, peer.rounded) for grid in GRIDS]
    tuned = [peer_point(truth, *grid, peer.quadrature) for grid in [*GRIDS, (1281, 400)]]
    certified = ours[TOLERANCES.index(1e-6)][0]
    rows = [
        ["yieldlib, certified", *[f"≤ {error:.0e}"] * 2, f"{taken:.3f}", f"{taken / certified:.1f}"]
        for taken, error in ours
        if error in (1e-4, 1e-6)
    ]
    for name, points, grids in ("dense", dense, GRIDS), ("sparse", tuned, [*GRIDS, (1281, 400)]):
        for (taken, error, worst), (states, actions) in list(zip(points, grids, strict=True))[-2:]:
            method = f"QuantEcon, {name}, {states:,} states × {actions} actions"
            rows.append(
                [method, f"{error:.1e}", f"{worst:.1e}", f"{taken:.2f}", f"{taken / certified:.1f}"]
            )
    comparison = markdown(
        ["Method", "Error at 0", "Worst error", "Seconds", "Times the default"], rows
    )

    (short, _), (long, memory) = long_solve(52), long_solve(520)
    lots = BETA.rvs(1000, random_state=1)
    smooth, sample = (
        seconds(lambda: solve(periods=12)),
        seconds(lambda: solve(yl.Empirical(lots), 12)),
    )
    stock = np.random.default_rng(1).uniform(-3, 9, 1_000_000)
    million = seconds(lambda: solve().release(stock), repeat=3)
    runs = seconds(lambda: yl.simulate(solve(), runs=1_000_000), repeat=2)
    scaling = markdown(
        ["Task", "Seconds", "Remark"],
        [
            ["Holding cost 0.05, 52 periods", f"{short:.2f}", ""],
            ["The same, 520 periods", f"{long:.1f}", f"{long / short:.1f} times; {memory:.0f} MB"],
            ["No holding cost, 12 periods", f"{smooth:.3f}", ""],
            ["The same, a sample of 1,000 lots", f"{sample:.3f}", f"{sample / smooth:.1f} times"],
            ["Solve, then `release` at a million inventories", f"{million:.2f}", ""],
            ["Solve, then `simulate` a million runs", f"{runs:.1f}", ""],
        ],
    )
    cpu = Path("/proc/cpuinfo").read_text().split("model name")[1].split(":")[1].splitlines()[0]
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "quantecon"))
    machine = (
        f"Measured on one of the {os.cpu_count()} logical cores of a machine with this "
        f"processor: {cpu.strip()}, "
        f"with Python {platform.python_version()}, {libraries}.\n"
    )
    RESULTS.mkdir(exist_ok=True)
    draw(ours, dense, tuned)
    for name, text in ("comparison", comparison), ("scaling", scaling), ("machine", machine):
        (RESULTS / f"{name}.txt").write_text(text, encoding="utf-8")
        print(text)
    targets = {
        "1/80 of the dense peer's time on its finest grid": 80 * certified <= dense[-1][0],
        "520 periods in 13 times the time of 52": long <= 13 * short,
        "520 periods in 500 MB": memory < 500,
        "1,000 lots in 5 times the time of a Beta": sample <= 5 * smooth,
        "a million releases in a second": million <= 1,
    }
    return "\n".join(f"Missed: {name}" for name, met in targets.items() if not met) or None


if __name__ == "__main__":
    sys.exit(main())
