"""The first step of reading: from a file, or a data frame, to tables.

Text goes through `encodings`, then `delimited` or `spaced`. A workbook is read by `xlsx` or `ods`,
from its `markup`, or by `xls` or `xlsb`; each fills a `grid` with cells as their `styles` show
them. `frames` takes pandas, polars, pyarrow and dicts.
"""

import re
import struct
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from ..table import Table
from .delimited import split
from .encodings import decode
from .frames import is_frame, is_series, series_columns, table_from
from .grid import UnsupportedError
from .markup import Package
from .ods import read_ods
from .xlsx import read_xlsx

__all__ = ["is_frame", "is_series", "read_tables", "series_columns", "table_from"]

MAX_BYTES = 64_000_000
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError)
_BAD_CONTENT = (ExpatError, ParseError, struct.error, LookupError, ValueError)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta|head)\b|MIME-Version:)", re.IGNORECASE)
_NOT_A_TABLE = "this is neither text nor an xlsx, xls or ods workbook. Save it as CSV or xlsx."


def read_tables(
    path: Path, expected: Sequence[str] = (), encoding: str | None = None
) -> list[Table]:
    """The tables in a file. Without an `encoding`, the names `expected` in it help to tell one."""
    try:
        with path.open("rb") as file:
            # A pipe has no size, so the read is bounded as well.
            data = None if path.stat().st_size > MAX_BYTES else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot open the file ({error.strerror}).") from None
    if data is None or len(data) > MAX_BYTES:
        raise ValueError(
            f"the file is over the limit of {MAX_BYTES // 10**6} MB. "
            "Keep only the recent rows and the columns needed."
        )
    # The first bytes decide, since exports often have the wrong extension.
    if not data.startswith((_ZIP, _COMPOUND)):
        return [_text(data, expected, encoding)]
    tables = _sheets(data)
    if tables and all(table.refusal for table in tables):
        raise ValueError(tables[0].refusal)
    return tables


def _text(data: bytes, expected: Sequence[str], encoding: str | None) -> Table:
    try:
        text, code_page = decode(data, expected, encoding)
    except UnicodeError:
        wrong = f"the file is not in {encoding}. Give another --encoding, such as cp1252, or none."
        raise ValueError(wrong if encoding else _NOT_A_TABLE) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    head = text[:4096]
    if len(_CONTROL.findall(head)) > 1 + len(head) // 50 or head.startswith("%PDF"):
        raise ValueError(_NOT_A_TABLE)
    if _MARKUP.match(head):
        raise ValueError("this is HTML or XML. Open it in a spreadsheet and save it as xlsx.")
    return replace(split(text), encoding=code_page)


def _sheets(data: bytes) -> list[Table]:
    """One table per visible sheet."""
    try:
        if data.startswith(_COMPOUND):
            from .xls import read_xls  # only this kind loads xlrd

            return read_xls(data)
        package = Package(data)
        if "xl/workbook.bin" in package:
            from .xlsb import read_xlsb  # and only this one calamine

            return read_xlsb(data)
        return read_ods(package) if "content.xml" in package else read_xlsx(package)
    except UnsupportedError:
        raise
    except (*_BAD_ARCHIVE, *_BAD_CONTENT):
        raise ValueError(
            "this is not a readable xlsx, xls or ods workbook. Save it as CSV or xlsx."
        ) from None
