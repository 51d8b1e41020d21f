"""Read the visible sheets of an xlsx workbook from its XML.

The values alone would not do. Only the XML says that 0.875 is shown as 87.5%, that a cell holds
#DIV/0!, that a row is hidden, or that a formula was never calculated.
"""

import posixpath
import re
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import unquote

from ..table import UNCALCULATED, Cell, Table
from .grid import Grid
from .markup import Package, unprefixed
from .styles import Style, iso_date, style_of

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_NO_CELLS = ("rPh", "extLst")  # readings of Japanese text, and extensions with names of their own
_DIGITS = "0123456789"


@dataclass(frozen=True)
class _Book:
    """What the sheets share."""

    strings: list[str]
    styles: dict[str, Style]  # by a cell's attribute s
    stale: bool  # the program that wrote it left the formulas for Excel to calculate


def read_xlsx(package: Package) -> list[Table]:
    """One table per visible sheet."""
    main = dict(_links(package, "").values()).get("officeDocument", "xl/workbook.xml")
    links = _links(package, main)
    parts = dict(links.values())
    found = list(package.elements(main, {"sheet", "workbookPr", "calcPr"}, _NO_CELLS))
    settings = {k: v for name, given, _ in found if name != "sheet" for k, v in given.items()}
    book = _Book(
        _strings(package, parts.get("sharedStrings", "xl/sharedStrings.xml")),
        _styles(package, parts.get("styles", "xl/styles.xml"), settings.get("date1904") in _TRUE),
        settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcOnSave", "1") not in _TRUE,
    )
    tables: list[Table] = []
    for sheet in (unprefixed(attributes) for name, attributes, _ in found if name == "sheet"):
        if sheet.get("state", "visible") == "visible" and links[sheet["id"]][0] == "worksheet":
            grid = Grid(sheet["name"], tables)
            _fill(grid, package, links[sheet["id"]][1], book)
            tables.append(grid.table())
    return tables


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to, by the reference's id."""
    folder, name = posixpath.split(part)
    listing, links = posixpath.join(folder, "_rels", f"{name}.rels"), {}
    for _, link, _ in package.elements(listing, {"Relationship"}) if listing in package else ():
        target = posixpath.join("/", folder, unquote(link["Target"]).replace("\\", "/"))
        links[link["Id"]] = posixpath.basename(link["Type"]), posixpath.normpath(target)[1:]
    return links


def _text(written: str) -> str:
    if "_x" in written:
        written = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), written)
    return written.strip()


def _strings(package: Package, part: str) -> list[str]:
    strings, runs = [], []
    for name, _, text in package.elements(part, {"si", "t"}, _NO_CELLS) if part in package else ():
        if name == "t":
            runs.append(text)
        else:
            strings.append(_text("".join(runs)))
            runs.clear()
    return strings


def _styles(package: Package, part: str, from_1904: bool) -> dict[str, Style]:
    if part not in package:
        return {}
    custom, formats = {}, []
    for name, given, _ in package.elements(part, {"numFmt", "xf"}, {"cellStyleXfs", "dxfs"}):
        if name == "xf":
            formats.append(int(given.get("numFmtId", 0)))
        else:
            custom[int(given["numFmtId"])] = given.get("formatCode", "")
    return {str(i): style_of(number, custom, from_1904) for i, number in enumerate(formats)}


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters := letters.upper()):
        raise ValueError(letters)
    return sum((ord(c) - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letters))) - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


def _fill(grid: Grid, package: Package, part: str, book: _Book) -> None:
    """Read a sheet. A row or a cell that does not give its place follows the one before."""
    row, column = -1, 0
    stored, formula = "", None
    arrays: dict[int, int] = {}  # by column, the last row that an array formula fills
    for name, attributes, text in package.elements(part, {"<row", "c", "v", "t", "f"}, _NO_CELLS):
        if name == "c":
            if "r" in attributes:
                row, column = _place(attributes["r"])
            cell = _cell(stored, attributes, book)
            in_array = row <= arrays.get(column, -1)
            if formula is None and not in_array:
                grid.put(row, column, cell)
            elif cell == "" and attributes.get("t") != "str":
                grid.put(row, column, UNCALCULATED)
            else:
                placeholder = book.stale and stored.strip() in ("", "0", "0.0")
                grid.put_formula(row, column, cell, placeholder=placeholder)
            if book.stale and formula and formula.get("t") == "array" and not in_array:
                bottom, right = _place(formula["ref"].rpartition(":")[2])
                grid.reach(row + 1, right + 1)
                arrays.update(dict.fromkeys(range(column, right + 1), bottom))
            column, stored, formula = column + 1, "", None
        elif name == "<row":
            row, column = int(attributes.get("r", row + 2)) - 1, 0
            if attributes.get("hidden") in _TRUE:
                grid.hide(row)
        elif name == "f":
            formula = attributes
        else:
            stored += text


def _cell(stored: str, attributes: dict[str, str], book: _Book) -> Cell:
    kind = attributes.get("t", "n")
    if not stored or stored.isspace():
        return "#ERROR!" if kind == "e" else ""
    if kind == "s":
        return book.strings[int(stored)]
    if kind == "b":
        return str(stored.strip() in _TRUE)
    if kind == "d":
        return iso_date(stored)
    if kind != "n":  # a text or an error
        return _text(stored)
    try:
        value = float(stored)
    except ValueError:
        return _text(stored)
    return book.styles.get(attributes.get("s", "0"), float)(value)
