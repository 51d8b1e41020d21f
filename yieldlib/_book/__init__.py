"""What the notebooks share. Not public: it changes with the book."""

from yieldlib._book.figures import (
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
from yieldlib._book.html_tables import Cell, table
from yieldlib._book.prose import glue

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
