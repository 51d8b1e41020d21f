"""Time `yieldlib plan --by` on a large plant, and write the table that book/speed.md shows."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

RESULT = Path(__file__).resolve().parents[2] / "book" / "speed" / "plant.txt"
PRODUCTS, LOTS, PERIODS = 200, 100, 12
TARGET = 30  # seconds, with no further option
OPTIONS = ["", "--json", "--holding-cost 0.02", "--fit adaptive"]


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


def seconds(folder, options):
    """The time by the clock of a run that plans every product."""
    command = f"-m yieldlib plan lots.csv --demand demand.csv --by Item {options}"
    start = time.perf_counter()
    subprocess.run([sys.executable, *command.split()], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_plant(Path(folder))
        times = {options: seconds(folder, options) for options in OPTIONS}
    rows = [f"| {f'`{name}`' if name else 'None'} | {took:.0f} |\n" for name, took in times.items()]
    RESULT.write_text("| Further options | Seconds |\n| --- | --- |\n" + "".join(rows))
    print(RESULT.read_text())
    if times[""] > TARGET:
        sys.exit(f"The plant took more than {TARGET} s.")


if __name__ == "__main__":
    main()
