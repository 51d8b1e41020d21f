"""Tables in the report's triangular form: a row for each period k, and j falling to the right."""

from collections.abc import Callable

from yieldbook.display.html_tables import Cell, table
from yieldbook.printed import PERIODS, PrintedTable


def triangle(cell: Callable[[int, int], object], periods: int, caption: str) -> None:
    """Display ``cell(k, j)`` for k = 1..n−1 and j = 1..n−k, with each j in its own column."""
    columns = range(periods - 1, 0, -1)
    rows = [
        [Cell(k, mark="strong"), *(cell(k, j) if k + j <= periods else None for j in columns)]
        for k in range(1, periods)
    ]
    header = ["$k$", *(f"$j={j}$" for j in columns)]
    table(rows, header, caption=caption, digits=6, math=True)


def comparison(printed: PrintedTable) -> None:
    """Display one of Tables 1-18: each computed cell over its printed text."""
    decimals = max(len(text.partition(".")[2]) for text in printed.cells.values())
    mismatches = printed.mismatches

    def cell(k: int, j: int) -> Cell:
        value = f"{printed.computed[k, j]:.{decimals}f}"
        text = printed.cells[k, j].ljust(len(value), "\N{FIGURE SPACE}")  # digit under digit
        if (k, j) in mismatches:
            return Cell(value, mark="bad", link="errata.ipynb#Three-cells-of-the-tables", note=text)
        return Cell(value, note=text)

    count = len(printed.cells)
    caption = (
        f"Table {printed.number}. Beta({printed.a}, {printed.b}), γ = {printed.service_level:g}: "
        f"{count - len(mismatches)} of {count} cells agree"
    )
    triangle(cell, PERIODS, caption)
