"""The first step of reading: from a file, or a data frame, to tables.

Text goes through `encodings`, then `delimited` or `spaced`. `workbook` hands over to `xlsx`, `ods`
or `xls`, each of which fills a `grid`. `frames` takes pandas, polars and dicts.
"""

import re
from collections.abc import Sequence
from pathlib import Path

from ..table import Table
from .delimited import split
from .encodings import decode
from .frames import is_frame, table_from
from .workbook import is_workbook, sheets

__all__ = ["is_frame", "read_tables", "table_from"]

MAX_BYTES = 64_000_000
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta|head)\b|MIME-Version:)", re.IGNORECASE)
_NOT_A_TABLE = "this is neither text nor an xlsx, xls or ods workbook. Save it as CSV or xlsx."


def read_tables(path: Path, expected: Sequence[str] = ()) -> list[Table]:
    """The tables in a file. `expected` are names in it, which help to tell its code page."""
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
    if is_workbook(data):
        return sheets(data)
    try:
        text = decode(data, expected).replace("\ufeff", "").rstrip("\x00\x1a")
    except UnicodeDecodeError:
        raise ValueError(_NOT_A_TABLE) from None
    head = text[:4096]
    if len(_CONTROL.findall(head)) > 1 + len(head) // 50 or head.startswith("%PDF"):
        raise ValueError(_NOT_A_TABLE)
    if _MARKUP.match(head):
        raise ValueError("this is HTML or XML. Open it in a spreadsheet and save it as xlsx.")
    return [split(text)]
