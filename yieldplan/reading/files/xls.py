"""Read the visible sheets of an xls workbook, as Excel saved it until 2003.

xlrd gives all but the formulas. Those that were never calculated are found in the file's records.
"""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

from ..table import Cell, Table, cell_from
from .grid import Grid, UnsupportedError
from .styles import Style, style_of

_BOF, _EOF, _FORMULA = 0x809, 0x0A, 0x06  # kinds of record, as Microsoft's specification names them
_CALCULATE_ON_LOAD = 0x02
_EMPTY_RESULT = 3


def read_xls(data: bytes) -> list[Table]:
    """One table per visible sheet. Hidden ones are never loaded."""
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        codes = {key: found.format_str or "" for key, found in book.format_map.items()}
        custom = {key: code for key, code in codes.items() if code}
        styles = [style_of(xf.format_key, custom, bool(book.datemode)) for xf in book.xf_list]
        tables: list[Table] = []
        for index, name in enumerate(book.sheet_names()):
            if not book._sheet_visibility[index]:
                tables.append(_table(book, index, styles, Grid(name, tables)))
                book.unload_sheet(index)
    except xlrd.XLRDError:
        raise UnsupportedError(
            "this file has a password, is damaged, or is no workbook. Save it as CSV or xlsx, with "
            "no password."
        ) from None
    except Exception as error:  # xlrd meets a damaged file with errors of many kinds
        raise ValueError from error
    return tables


def _table(book: Any, index: int, styles: list[Style], grid: Grid) -> Table:
    sheet = book.sheet_by_index(index)
    for row in range(sheet.nrows):
        grid.put(row, [_cell(cell, styles) for cell in sheet.row(row)])
    grid.hidden += [slice(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
    for body in _formulas(book.mem, book._sh_abs_posn[index]):
        row, column, _, result, flags = struct.unpack_from("<3H8sB", body)
        unset = not any(result) and bool(flags & _CALCULATE_ON_LOAD)
        empty = result.endswith(b"\xff\xff") and result[0] == _EMPTY_RESULT
        grid.note_formula(row, column, placeholder=unset or empty)
    return grid.table()


def _cell(cell: Any, styles: list[Style]) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return styles[int(cell.xf_index)](cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return cell_from(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _formulas(content: bytes, at: int) -> Iterator[bytes]:
    """The formulas of the sheet that starts here, without those of the charts within it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<2H", content, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1 and kind == _FORMULA:
            yield content[at + 4 : at + 4 + length]
        at += 4 + length
