"""Read the visible sheets of an OpenDocument spreadsheet from its XML."""

import re

from ..table import UNCALCULATED, Cell, Table
from .grid import Grid
from .markup import Package, unprefixed
from .styles import iso_date, percent

_OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0 "
_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "
_CELLS = ("table-cell", "covered-table-cell")  # the second lies under a merged cell
_WANTED = {"<style", "table-properties", "<table", "table-row", "p", *_CELLS}
_NO_CELLS = {"annotation", "frame", "custom-shape", "shapes", "tracked-changes", "dde-links"}
_NO_NUMBER = re.compile(r"#[A-Z]|Err:|TRUE|FALSE")


def read_ods(package: Package) -> list[Table]:
    """One table per visible sheet."""
    tables: list[Table] = []
    grid: Grid | None = None  # None in a hidden sheet
    style, hidden_styles = "", set()
    row = column = 0
    lines: list[str] = []
    for name, attributes, text in package.elements("content.xml", _WANTED, _NO_CELLS):
        if name == "p":
            lines.append(text)
        elif name in _CELLS:
            count = _count(attributes, "columns")
            if grid and (cell := _cell(attributes, lines)) != "":
                for place in range(column, column + count):
                    grid.put(row, place, cell)
            column += count
            lines.clear()
        elif name == "table-row" and grid:
            count = _count(attributes, "rows")
            grid.repeat(row, count)
            if attributes.get(_TABLE + "visibility", "visible") != "visible":
                grid.hide(row, count)
            row, column = row + count, 0
        elif name == "<table":
            tables += [grid.table()] if grid else []
            visible = attributes.get(_TABLE + "style-name") not in hidden_styles
            grid = Grid(attributes.get(_TABLE + "name", ""), tables) if visible else None
            row = column = 0
        elif name == "<style":
            style = unprefixed(attributes).get("name", "")
        elif attributes.get(_TABLE + "display") == "false":
            hidden_styles.add(style)
    return [*tables, grid.table()] if grid else tables


def _count(attributes: dict[str, str], what: str) -> int:
    return max(1, int(attributes.get(f"{_TABLE}number-{what}-repeated", 1)))


def _cell(attributes: dict[str, str], lines: list[str]) -> Cell:
    shown = "\n".join(lines).strip()
    kind, stored = attributes.get(_OFFICE + "value-type"), attributes.get(_OFFICE + "value")
    if _TABLE + "formula" in attributes:
        if _NO_NUMBER.match(shown):  # whatever number is stored beside it
            return shown
        if not lines and kind is None:
            return UNCALCULATED
    if kind == "date":
        return iso_date(attributes.get(_OFFICE + "date-value", shown))
    if kind == "boolean":
        return attributes.get(_OFFICE + "boolean-value", shown).title()
    if stored is None or kind not in ("float", "percentage", "currency"):
        return shown or attributes.get(_OFFICE + "string-value", "").strip()
    value = float(stored)
    if kind == "percentage":
        return percent(value)
    if shown.endswith("%"):  # a sign that is only printed
        return f"{value:.15g}%"
    padded = len(shown) > 1 and shown[0] == "0" and shown.isdecimal() and float(shown) == value
    return shown if padded else value
