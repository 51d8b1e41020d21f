"""What nbval leaves out when it compares a notebook with its committed outputs."""

import os

os.environ["YIELDLIB_PROGRESS"] = "0"  # which a slow machine would show and a fast one would not


def pytest_collectstart(collector):
    # The explorer's script holds thousands of points of curves, of which a few round differently
    # on another machine. Like pixels they are skipped; the browser tests check them against solve.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("application/javascript",)
