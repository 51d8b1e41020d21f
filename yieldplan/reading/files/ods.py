"""Read the visible sheets of an OpenDocument spreadsheet from its XML."""

import re
from xml.etree.ElementTree import Element

from ..table import UNCALCULATED, Cell, Table
from .grid import Grid, too_large
from .markup import Package
from .styles import iso_date, percent

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_SHEET_DEPTH = 4  # the tree, the document, its body, the spreadsheet, and then a sheet
_MAX_COLUMNS, _MAX_SPACES = 16_384, 20
_SPACES = (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break")
_NO_NUMBER = re.compile(r"#+[^#\d\s]|Err:|TRUE|FALSE")  # an error, in any language
_CALCULATED_KIND = (
    "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
)


def read_ods(package: Package) -> list[Table]:
    """One table per visible sheet."""
    tables: list[Table] = []
    hidden_styles = set()
    sheet, grid, row = None, None, 0
    for path, element in package.elements("content.xml", "table-properties", "table-row"):
        if element.get(_TABLE + "display") == "false":
            hidden_styles.add(path[-1].get(_STYLE + "name", ""))
        if len(path) <= _SHEET_DEPTH or (within := path[_SHEET_DEPTH]).tag != _TABLE + "table":
            continue
        if within.get(_TABLE + "style-name") in hidden_styles:
            continue
        if grid is None or within is not sheet:
            tables += [grid.table()] if grid else []
            sheet, grid, row = within, Grid(within.get(_TABLE + "name", ""), tables), 0
        count = _repeats(element, "rows")
        grid.put(row, _cells(element), count)
        if element.get(_TABLE + "visibility", "visible") != "visible":
            grid.hidden.append(slice(row, row + count))
        row += count
    return [*tables, grid.table()] if grid else tables


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _cells(row: Element) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for element in row:
        count = _repeats(element, "columns")
        if (cell := _cell(element)) != "":
            if column + count > _MAX_COLUMNS:
                raise too_large(f"{_MAX_COLUMNS:,} columns")
            cells += [""] * (column - len(cells)) + [cell] * count
        column += count
    return cells


def _text(element: Element) -> str:
    if element.tag in _SPACES:
        return " " * min(int(element.get(_TEXT + "c", 1)), _MAX_SPACES)
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _cell(element: Element) -> Cell:
    shown = "\n".join(map(_text, element.findall(_TEXT + "p"))).strip()
    kind, stored = element.get(_OFFICE + "value-type"), element.get(_OFFICE + "value")
    if element.get(_CALCULATED_KIND) == "error":
        return shown or "#ERROR!"
    if _TABLE + "formula" in element.attrib:
        if _NO_NUMBER.match(shown):  # whatever number is stored beside it
            return shown
        if kind is None and element.find(_TEXT + "p") is None:
            return UNCALCULATED
    if kind == "date":
        return iso_date(element.get(_OFFICE + "date-value", shown))
    if kind == "boolean":
        return element.get(_OFFICE + "boolean-value", shown).title()
    if stored is None or kind not in ("float", "percentage", "currency"):
        return shown or element.get(_OFFICE + "string-value", "").strip()
    value = float(stored)
    if kind == "percentage":
        return percent(value)
    if shown.endswith("%"):  # a sign that is only printed
        return f"{value:.15g}%"
    padded = len(shown) > 1 and shown[0] == "0" and shown.isdecimal() and float(shown) == value
    return shown if padded else value
