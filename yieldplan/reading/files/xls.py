"""Read the visible sheets of an xls workbook, as Excel 97 to 2003 save it.

calamine gives the values. What it drops is looked up in the file's records: the number formats,
the error cells, the hidden rows and the formulas that were never calculated.
"""

import io
import struct
from collections.abc import Iterator

from python_calamine import CalamineError, CalamineWorkbook

from ..table import Cell, Table, cell_from
from .compound import stream
from .grid import Grid, UnsupportedError
from .styles import Style, style_of

# Kinds of record, by their names in Microsoft's specification of the format.
_BOF, _EOF, _FILEPASS, _BOUNDSHEET, _FORMAT, _XF = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_ROW, _NUMBER, _RK, _MULRK, _FORMULA, _BOOLERR = 0x208, 0x203, 0x27E, 0xBD, 0x06, 0x205
_DATE_1904 = 0x22
_EXCEL_97 = b"\x00\x06"
_HIDDEN_ROW, _CALCULATE_ON_LOAD = 0x20, 0x02
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
Record = tuple[int, bytes, int]  # its kind, its body, and where that starts


def read_xls(data: bytes) -> list[Table]:
    """One table per visible sheet."""
    copy = memoryview(bytearray(data))
    sectors = stream(copy, "workbook")
    content = b"".join(sectors)
    shared = list(_records(content, 0)) if content[4:6] == _EXCEL_97 else []
    if not shared or any(kind == _FILEPASS for kind, _, _ in shared):
        raise UnsupportedError(
            "this file has a password, is older than Excel 97, or is no workbook. "
            "Save it as xlsx or CSV, with no password."
        )
    custom = {_word(body, 0): _format_code(body) for kind, body, _ in shared if kind == _FORMAT}
    from_1904 = any(kind == _DATE_1904 and _word(body, 0) for kind, body, _ in shared)
    styles = [
        style_of(_word(body, 2), custom, from_1904) for kind, body, _ in shared if kind == _XF
    ]
    sheets = [struct.unpack_from("<IBB", body) for kind, body, _ in shared if kind == _BOUNDSHEET]
    # calamine fails on a huge duration, so in its copy every style has the format 0, General.
    for at in (start + byte for kind, _, start in shared if kind == _XF for byte in (2, 3)):
        sector, place = divmod(at, len(sectors[0]))
        sectors[sector][place] = 0
    tables: list[Table] = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(copy))
        for name, (start, hidden, not_cells) in zip(book.sheet_names, sheets, strict=True):
            if not (hidden or not_cells):
                values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                rows = [list(map(cell_from, row)) for row in values]
                tables.append(_amended(rows, _records(content, start), styles, Grid(name, tables)))
    except BaseException as error:
        # A fault in calamine's Rust code is no Exception, and its class cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError from error
        raise
    return tables


def _word(body: bytes, at: int) -> int:
    return int.from_bytes(body[at : at + 2], "little")


def _format_code(body: bytes) -> str:
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _records(content: bytes, at: int) -> Iterator[Record]:
    """The records of the part that starts here, without those of the charts within it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<2H", content, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, content[at + 4 : at + 4 + length], at + 4
        at += 4 + length


def _amended(
    rows: list[list[Cell]], records: Iterator[Record], styles: list[Style], grid: Grid
) -> Table:
    def restyle(row: int, column: int, style: int) -> None:
        if isinstance(value := rows[row][column], float) and style < len(styles):
            rows[row][column] = styles[style](value)

    for kind, body, _ in records:
        row, column = _word(body, 0), _word(body, 2)
        if kind == _ROW and body[12] & _HIDDEN_ROW:
            grid.hidden.append(slice(row, row + 1))
        elif kind in (_NUMBER, _RK):
            restyle(row, column, _word(body, 4))
        elif kind == _MULRK:  # several numbers side by side, of six bytes each with their style
            for place, at in enumerate(range(4, len(body) - 2, 6), column):
                restyle(row, place, _word(body, at))
        elif kind == _BOOLERR and body[7]:
            rows[row][column] = _ERRORS.get(body[6], "#N/A")
        elif kind == _FORMULA:
            restyle(row, column, _word(body, 4))
            result = body[6] if body[12:14] == b"\xff\xff" else None  # None: it is a number
            if result == _ERROR_RESULT:
                rows[row][column] = _ERRORS.get(body[8], "#N/A")
            unset = not any(body[6:14]) and bool(body[14] & _CALCULATE_ON_LOAD)
            grid.note_formula(row, column, placeholder=unset or result == _EMPTY_RESULT)
    for row, cells in enumerate(rows):
        grid.put(row, cells)
    return grid.table()
