"""How a notebook shows its sentences, figures and tables."""

from yieldbook.display.figures import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    label,
    show,
    subplots,
)
from yieldbook.display.html_tables import Cell, table
from yieldbook.display.prose import say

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
