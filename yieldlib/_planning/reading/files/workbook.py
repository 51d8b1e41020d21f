"""Read the visible sheets of an xlsx workbook.

calamine gives the values, fast. It drops two things that change a yield's meaning: that 0.875 is
shown as 87.5 %, and that a seemingly empty cell holds #DIV/0!. Those are looked up in the XML.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from ..table import MAX_ROWS, Cell, Table

MAX_UNPACKED_BYTES = 400_000_000
MAX_CELLS = 20_000_000
_BUILT_IN_PERCENT = {"9", "10"}
_LITERAL = re.compile(r'"[^"]*"|\\.')  # 0.0"%" shows a sign but does not scale
_PLACE = rb'<c r="([A-Z]+)(\d+)"'
_ERROR = re.compile(_PLACE + rb'[^>]* t="e"[^>]*>(?:<f[^>]*>(?:[^<]*</f>)?)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    _PLACE + rb"(?![^>]* t=\"str\")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>"
)
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError)


def sheets(data: bytes) -> list[Table]:
    """One table per visible sheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise _too_large(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")
            parts = {name: _unprefixed(archive.read(part)) for name, part in _visible(archive)}
            styles = _percent_styles(archive)
        for xml in parts.values():
            _check_extent(xml)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [_table(book, name, xml, styles) for name, xml in parts.items()]
    except (*_DAMAGE, RuntimeError, EOFError):
        raise ValueError("this is not a readable xlsx workbook. Save it as CSV or xlsx.") from None


def _too_large(limit: str) -> ValueError:
    return ValueError(f"the workbook is over the limit of {limit}. Copy the lots to a new one.")


def _unprefixed(xml: bytes) -> bytes:
    """Some writers put <x:c> for <c>."""
    root = re.search(rb"<(\w+:)worksheet", xml[:1000])
    return xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</") if root else xml


def _visible(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        attributes = {key.rpartition("}")[2]: value for key, value in sheet.items()}
        target = targets[attributes["id"]]
        if attributes.get("state", "visible") == "visible" and "chartsheets/" not in target:
            yield attributes["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _percent_styles(archive: zipfile.ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT | {
        entry.get("numFmtId")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERAL.sub("", entry.get("formatCode", ""))
    }
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return [index for index, style in styles if style.get("numFmtId") in formats]


def _column(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1


def _check_extent(xml: bytes) -> None:
    """A sheet is read as a full rectangle, so one stray cell far away would exhaust the memory."""
    height = max(map(int, re.findall(rb'<c r="[A-Z]+(\d+)"[^>/]*><[vfi]', xml)), default=0)
    if height > MAX_ROWS:
        raise _too_large(f"{MAX_ROWS:,} rows")
    width = max(map(_column, set(re.findall(rb'<c r="([A-Z]+)[^>/]*><[vfi]', xml))), default=0)
    if height * (width + 1) > MAX_CELLS:
        raise _too_large(f"{MAX_CELLS:,} cells")


def _cell(value: object) -> Cell:
    if isinstance(value, float | int) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def _table(book: CalamineWorkbook, name: str, xml: bytes, percent_styles: list[int]) -> Table:
    values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = [list(map(_cell, row)) for row in values]

    def reach(letters: bytes, digits: bytes) -> tuple[list[Cell], int]:
        rows.extend([] for _ in range(int(digits) - len(rows)))
        row, column = rows[int(digits) - 1], _column(letters)
        row.extend([""] * (column + 1 - len(row)))
        return row, column

    if percent_styles:
        styles = "|".join(map(str, percent_styles)).encode()
        for place in re.findall(_PLACE + rb'[^>]* s="(?:' + styles + rb')"[^>/]*><[vf]', xml):
            row, column = reach(*place)
            if isinstance(value := row[column], float):
                row[column] = f"{value * 100:.15g}%"
    for letters, digits, error in _ERROR.findall(xml) if b't="e"' in xml else ():
        row, column = reach(letters, digits)
        row[column] = error.decode(errors="replace")
    for place in _UNCALCULATED.findall(xml) if b"</f>" in xml else ():
        row, column = reach(*place)
        row[column] = "formula with no saved value"
    return Table(list(map(tuple, rows)), sheet=name)
