"""The one place where the book uses private names of `yieldlib`."""

from yieldlib import _checks as checks
from yieldlib._cli import report_errors
from yieldlib._planning.backtest import MAX_ORIGINS
from yieldlib._planning.fit import fit_yield, floor_rank, lots_needed
from yieldlib._planning.output import facts
from yieldlib._planning.output import plant as plant_facts

__all__ = [
    "MAX_ORIGINS",
    "checks",
    "facts",
    "fit_yield",
    "floor_rank",
    "lots_needed",
    "plant_facts",
    "report_errors",
]
