"""From a spreadsheet of past lots to a release plan: `yieldlib plan` and its chapter."""

from pathlib import Path

# Two real histories. Their credit and licence are in examples/LICENSE.txt.
BATCH_YIELD = Path(__file__).parents[1] / "examples" / "batch-yield-and-purity.csv"
CHEMICAL_PROCESS = Path(__file__).parents[1] / "examples" / "chem_proc_yield.csv"
