"""Read the values in the visible sheets of a binary xlsb workbook."""

import io
import re
import struct
import zipfile
from dataclasses import replace

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..table import Table, cell_from
from .grid import MAX_CELLS, Grid, too_large
from .markup import MAX_UNPACKED_BYTES

_UNSEEN = (
    "In an xlsb file, only the values can be seen. An error such as #DIV/0! reads as an empty "
    "cell, 87.5% as 0.875, and a hidden row as any other. If that matters, save it as xlsx."
)
_USED_RANGE = re.compile(rb"\x94\x01\x10(.{16})", re.DOTALL)  # the record BrtWsDim
_HEAD = 4096  # bytes of a sheet, within which that record stands


def read_xlsb(data: bytes) -> list[Table]:
    """One table per visible sheet."""
    _check_size(zipfile.ZipFile(io.BytesIO(data)))
    tables: list[Table] = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in book.sheets_metadata:
            if (sheet.typ, sheet.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible):
                grid = Grid(sheet.name, tables)
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                for row, values in enumerate(rows):
                    grid.put(row, list(map(cell_from, values)))
                tables.append(replace(grid.table(), warnings=(_UNSEEN,)))
    except BaseException as error:
        # A fault in calamine's Rust code is no Exception, and its class cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError from error
        raise
    return tables


def _check_size(archive: zipfile.ZipFile) -> None:
    """calamine fills a sheet's whole rectangle, so one stray cell could take all the memory."""
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise too_large(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")
    for name in archive.namelist():
        if "worksheets/" in name and (found := _USED_RANGE.search(archive.open(name).read(_HEAD))):
            _, last_row, _, last_column = struct.unpack("<4I", found[1])
            if (last_row + 1) * (last_column + 1) > MAX_CELLS:
                raise too_large(f"{MAX_CELLS:,} cells")
