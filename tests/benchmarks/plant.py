"""Time `yieldlib plan` on long plans and a large plant, and write the tables of book/speed.md."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "book" / "speed"
HISTORY = ROOT / "yieldlib" / "examples" / "batch-yield-and-purity.csv"
PRODUCTS, LOTS, PERIODS = 200, 100, 12
WEEKS, MOST_MEGABYTES = 52, 1000
# The most seconds that each run may take, or None.
PLANT = {
    "": 30,
    "--json": None,
    "--holding-cost 0.02": None,
    "--fit adaptive": None,
    "--lead-time 2": 100,
}
YEAR = {
    (1000, "--lead-time 4"): 12,
    (1000, "--lead-time 4 --holding-cost 0.02"): 12,
    (50, "--fit beta --demand-sd 20% --setup-cost 20 --holding-cost 0.02"): 5,
}


def write_plant(folder):
    """Each product has its own Beta yield and its own size of demand."""
    rng = np.random.default_rng(1)
    lots = ["Item,Released,Good"]
    demand = ["Item," + ",".join(f"Week {week}" for week in range(1, PERIODS + 1))]
    for product in range(PRODUCTS):
        mean, size = rng.uniform(0.7, 0.97), rng.integers(50, 1000)
        released = rng.integers(size, 3 * size, LOTS)
        good = np.round(released * rng.beta(50 * mean, 50 * (1 - mean), LOTS))
        lots += [f"P-{product},{q},{g:.0f}" for q, g in zip(released, good, strict=True)]
        due = rng.integers(size // 2, 3 * size // 2, PERIODS)
        demand.append(f"P-{product}," + ",".join(map(str, due)))
    (folder / "lots.csv").write_text("\n".join(lots))
    (folder / "demand.csv").write_text("\n".join(demand))


def measure(folder, *arguments):
    """The seconds by the clock of one run, and the peak MB of its largest process."""
    command = [sys.executable, "-m", "yieldlib", "plan", *arguments]
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def write(name, header, rows):
    lines = ["| " + " | ".join(row) + " |\n" for row in (header, ["---"] * len(header), *rows)]
    (RESULTS / name).write_text("".join(lines))
    print(*lines, sep="")


def main():
    plant, year, missed = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        write_plant(Path(folder))
        for options, target in PLANT.items():
            arguments = f"lots.csv --demand demand.csv --by Item {options}".split()
            seconds, _ = measure(folder, *arguments)
            plant.append([f"`{options}`" if options else "None", f"{seconds:.0f}"])
            if target and seconds > target:
                missed.append(f"Missed: the plant in {target} s {options}")
        for (size, options), target in YEAR.items():
            demand = ",".join([str(size)] * WEEKS)
            seconds, megabytes = measure(folder, HISTORY, "--demand", demand, *options.split())
            year.append([f"{size:,}", f"`{options}`", f"{seconds:.1f}", f"{megabytes:.0f}"])
            if seconds > target or megabytes > MOST_MEGABYTES:
                missed.append(f"Missed: {options} in {target} s and {MOST_MEGABYTES} MB")
    write("plant.txt", ["Further options", "Seconds"], plant)
    write("year.txt", ["Demand", "Options", "Seconds", "Peak MB"], year)
    return "\n".join(missed) or None


if __name__ == "__main__":
    sys.exit(main())
