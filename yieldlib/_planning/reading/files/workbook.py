"""Tell the kinds of workbook apart, and turn any damage in one into a plain message."""

import struct
import zipfile
import zlib
from xml.parsers import expat

from ..table import Table
from .grid import UnsupportedError
from .markup import Package
from .ods import read_ods
from .xlsx import read_xlsx

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError)
_BAD_CONTENT = (expat.ExpatError, struct.error, LookupError, ValueError)


def is_workbook(data: bytes) -> bool:
    """The first bytes decide, since exports often have the wrong extension."""
    return data.startswith((_ZIP, _COMPOUND))


def sheets(data: bytes) -> list[Table]:
    """One table per visible sheet."""
    try:
        if data.startswith(_COMPOUND):
            from .xls import read_xls  # only this kind loads calamine

            return read_xls(data)
        package = Package(data)
        return read_ods(package) if "content.xml" in package else read_xlsx(package)
    except UnsupportedError:
        raise
    except (*_BAD_ARCHIVE, *_BAD_CONTENT):
        raise ValueError(
            "this is not a readable xlsx, xls or ods workbook. Save it as CSV or xlsx."
        ) from None
