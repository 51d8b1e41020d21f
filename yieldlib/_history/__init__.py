"""From a spreadsheet of past lots to a release plan: `yieldlib plan` and its chapter."""

from pathlib import Path

# Two real histories. Their credit and licence are in data/LICENSE.txt.
BATCH_YIELD = Path(__file__).parent / "data" / "batch-yield-and-purity.csv"
CHEMICAL_PROCESS = Path(__file__).parent / "data" / "chem_proc_yield.csv"
