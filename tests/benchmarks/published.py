"""Run all 432 instances of the published test, and write the results that the book shows."""

import csv
import multiprocessing
import sys
from functools import partial

from yieldbook.lead.published import INSTANCES, PUBLISHED, RESULTS, Column, column, costs

RUNS = 400
AGREEMENT = 0.02  # of their rule's cost with the published one, which has 100 runs an instance


def main():
    with multiprocessing.get_context("spawn").Pool() as pool:
        results = pool.map(partial(costs, runs=RUNS), INSTANCES, chunksize=4)
    rows, missed = [["lead_time", "family", *Column._fields]], []
    for key, (their_cost, their_saving) in PUBLISHED.items():
        found = column([r for case, r in zip(INSTANCES, results, strict=True) if case[:2] == key])
        rows.append([*key, *(f"{figure:.5g}" for figure in found)])
        if abs(found.their_cost / their_cost - 1) > AGREEMENT or found.saving < their_saving:
            missed.append(f"Missed: {key}")
    with RESULTS.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    print(*rows, sep="\n")
    return "\n".join(missed) or None


if __name__ == "__main__":
    sys.exit(main())
