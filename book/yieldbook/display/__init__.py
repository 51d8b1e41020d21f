"""How a notebook shows its sentences, figures and tables."""

from yieldbook.display.figures import INK, ORANGE, SKY, label, show, subplots
from yieldbook.display.html_tables import Cell, table
from yieldbook.display.prose import say
from yieldbook.inside import BLUE, GREEN, GREY, PURPLE, RED

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Cell",
    "label",
    "say",
    "show",
    "subplots",
    "table",
]
