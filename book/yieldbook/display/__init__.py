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
from yieldbook.display.prose import glue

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
    "glue",
    "label",
    "show",
    "subplots",
    "table",
]
