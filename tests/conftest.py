"""Settings for all tests. The solver's tests load this without the `book` extra installed."""

import os

# Tests run one to a core, and nbval's kernels should sum in the same order as the build's.
for _library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"

# A loaded machine must not add a line of progress to the output that a test compares.
os.environ["YIELDLIB_PROGRESS"] = "0"
