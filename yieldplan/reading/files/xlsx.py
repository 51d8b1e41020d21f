"""Read the visible sheets of an xlsx workbook from its XML.

The values alone would not do. Only the XML says that 0.875 is shown as 87.5%, that a cell holds
#DIV/0!, that a row is hidden, or that a formula was never calculated.
"""

import posixpath
import re
from collections.abc import Iterable
from functools import lru_cache
from string import ascii_letters, digits
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from ..table import UNCALCULATED, Cell, Table, column_of
from .grid import Grid
from .markup import Package, name_of
from .styles import Style, iso_date, style_of

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")  # how a text holds a control character


def read_xlsx(package: Package) -> list[Table]:
    """One table per visible sheet."""
    main = dict(_links(package, "").values()).get("officeDocument", "xl/workbook.xml")
    links = _links(package, main)
    sheets, settings = [], {}
    for path, element in package.elements(main, "sheet", "workbookPr", "calcPr"):
        if name_of(path[-1].tag) == "sheets":
            sheets.append({name_of(key): value for key, value in element.items()})
        else:
            settings.update(element.attrib)
    book = _Book(package, dict(links.values()), settings)
    tables: list[Table] = []
    for sheet in sheets:
        if sheet.get("state", "visible") == "visible" and links[sheet["id"]][0] == "worksheet":
            found = package.elements(links[sheet["id"]][1], "row")
            rows = (row for path, row in found if name_of(path[-1].tag) == "sheetData")
            tables.append(book.read_sheet(rows, Grid(sheet["name"], tables)))
    return tables


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to, by the reference's id."""
    folder, name = posixpath.split(part)
    listing, links = posixpath.join(folder, "_rels", f"{name}.rels"), {}
    for _, element in package.elements(listing, "Relationship") if listing in package else ():
        link = element.attrib
        target = posixpath.join("/", folder, unquote(link["Target"]).replace("\\", "/"))
        links[link["Id"]] = posixpath.basename(link["Type"]), posixpath.normpath(target)[1:]
    return links


class _Book:
    """What the sheets share: texts, number formats, and whether formulas were calculated."""

    def __init__(self, package: Package, parts: dict[str, str], settings: dict[str, str]) -> None:
        self._strings: list[str] = []
        self._styles: dict[str, Style] = {}  # by a cell's attribute s
        if (part := parts.get("sharedStrings", "xl/sharedStrings.xml")) in package:
            self._strings = [_text(_runs(item)) for _, item in package.elements(part, "si")]
        if (part := parts.get("styles", "xl/styles.xml")) in package:
            self._styles = _styles(package, part, settings.get("date1904") in _TRUE)
        self._arrays: dict[int, int] = {}  # by column, the last row that an array formula fills
        self._left_for_excel = (
            settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcOnSave", "1") not in _TRUE
        )

    def read_sheet(self, rows: Iterable[Element], grid: Grid) -> Table:
        """A row that does not give its place follows the one before, and so does a cell."""
        row = -1
        self._arrays.clear()
        for element in rows:
            first = element[0].get("r", "") if len(element) else ""
            row = int(first.lstrip(ascii_letters) or element.get("r") or row + 2) - 1
            if element.get("hidden") in _TRUE:
                grid.hidden.append(slice(row, row + 1))
            cell_tag, value_tag, formula_tag = _tags_beside(element.tag)
            cells: list[Cell] = []
            column = -1
            for c in element.findall(cell_tag):
                column = _column(place.rstrip(digits)) if (place := c.get("r")) else column + 1
                cell = self._cell(c, c.findtext(value_tag))
                if self._arrays or c.find(formula_tag) is not None:
                    cell = self._result(c, cell, row, column, grid)
                if column == len(cells):
                    cells.append(cell)
                elif cell != "":
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = cell
            grid.put(row, cells)
        return grid.table()

    def _result(self, c: Element, cell: Cell, row: int, column: int, grid: Grid) -> Cell:
        """What a formula has stored. Only the first cell of an array formula holds the formula."""
        namespace = c.tag.removesuffix("c")
        formula = c.find(namespace + "f")
        if formula is None and row > self._arrays.get(column, -1):
            return cell
        if formula is not None and self._left_for_excel and formula.get("t") == "array":
            corner = formula.attrib["ref"].rpartition(":")[2]
            bottom, right = int(corner.lstrip(ascii_letters)) - 1, _column(corner.rstrip(digits))
            self._arrays.update(dict.fromkeys(range(column, right + 1), bottom))
        if cell == "" and c.get("t") != "str":
            return UNCALCULATED
        unset = c.findtext(namespace + "v", "").strip() in ("", "0", "0.0")
        grid.note_formula(row, column, placeholder=self._left_for_excel and unset)
        return cell

    def _cell(self, c: Element, stored: str | None) -> Cell:
        kind = c.get("t", "n")
        if not stored or stored.isspace():
            inline = _text("".join(map(_runs, c))) if len(c) else ""
            return "#ERROR!" if kind == "e" else inline
        if kind == "n":
            try:
                value = float(stored)
            except ValueError:
                return _text(stored)
            return self._styles.get(c.get("s", "0"), float)(value)
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return str(stored.strip() in _TRUE)
        return iso_date(stored) if kind == "d" else _text(stored)  # a text, or an error


@lru_cache(maxsize=4)
def _tags_beside(row_tag: str) -> tuple[str, ...]:
    """The tags of a cell, its value and its formula, in the namespace of the row."""
    return tuple(row_tag.removesuffix("row") + name for name in ("c", "v", "f"))


def _runs(item: Element) -> str:
    """A text, which may come in runs of different fonts. Phonetic readings are no part of it."""
    text = ""
    for child in item:
        if (name := name_of(child.tag)) == "t":
            text += child.text or ""
        elif name == "r":
            text += _runs(child)
    return text


def _text(written: str) -> str:
    if "_x" in written:
        written = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), written)
    return written.strip()


def _styles(package: Package, part: str, from_1904: bool) -> dict[str, Style]:
    custom, formats = {}, []
    for path, element in package.elements(part, "numFmt", "xf"):
        if name_of(path[-1].tag) == "cellXfs":
            formats.append(int(element.get("numFmtId", 0)))
        elif name_of(path[-1].tag) == "numFmts":
            custom[int(element.attrib["numFmtId"])] = element.get("formatCode", "")
    return {str(i): style_of(number, custom, from_1904) for i, number in enumerate(formats)}


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if (column := column_of(letters)) is None:
        raise ValueError(letters)
    return column
