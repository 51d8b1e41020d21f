"""The one place where the book uses private names of `yieldlib` and `yieldplan`."""

from yieldlib import _checks as checks
from yieldlib._cli import report_errors
from yieldlib._plots import BLUE, GREEN, GREY, PURPLE, RED
from yieldplan.fits import fit_yield, floor_rank, lots_needed
from yieldplan.fits.backtest import MAX_ORIGINS
from yieldplan.output import facts
from yieldplan.output import products as plant_facts

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "MAX_ORIGINS",
    "PURPLE",
    "RED",
    "checks",
    "facts",
    "fit_yield",
    "floor_rank",
    "lots_needed",
    "plant_facts",
    "report_errors",
]
