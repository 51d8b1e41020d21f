"""The two real histories that ship with the package."""

from importlib.resources import files

BATCH_YIELD = files("yieldlib") / "examples" / "batch-yield-and-purity.csv"
CHEMICAL_PROCESS = files("yieldlib") / "examples" / "chem_proc_yield.csv"
