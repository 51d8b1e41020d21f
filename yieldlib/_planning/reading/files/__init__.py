"""From a path to tables: the size limit, the kind of file and its encoding."""

import codecs
import re
from collections.abc import Sequence
from pathlib import Path

from ..names import NON_LATIN_YIELD
from ..table import Table
from .delimited import split
from .frames import is_frame, table_from
from .workbook import sheets

__all__ = ["is_frame", "read_tables", "table_from"]

MAX_BYTES = 64_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gbk", "cp950", "cp949", "mac_roman", "cp850"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_NOT_A_TABLE = "this is neither text nor an xlsx workbook. Save it as CSV or xlsx."


def read_tables(path: Path, expected: Sequence[str] = ()) -> list[Table]:
    """The tables in a file. `expected` are column names, which help to tell its code page."""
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
    if data.startswith(b"PK\x03\x04"):
        return sheets(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old or password-protected workbook. Save it as CSV or xlsx.")
    text = _decode(data, expected).replace("\ufeff", "").rstrip("\x00\x1a")
    head = text[:4096]
    if len(_CONTROL.findall(head)) > 1 + len(head) // 50 or head.startswith("%PDF"):
        raise ValueError(_NOT_A_TABLE)
    return [split(text)]


def _decode(data: bytes, expected: Sequence[str]) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.rstrip(b"\0").count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ValueError(_NOT_A_TABLE) from None
    return data.decode(_code_page(data, expected), errors="replace")


def _code_page(data: bytes, expected: Sequence[str]) -> str:
    """Digits are the same in all of them, so a wrong guess can garble a name but no number."""
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
    for name in (*expected, *NON_LATIN_YIELD):
        for page in () if name.isascii() else _CODE_PAGES:
            if name.casefold() in sample.decode(page, errors="replace").casefold():
                return page
    # The detector has too little to go on where accents are few, as in Western text.
    letters = sum(byte > 127 or chr(byte).isalpha() for byte in sample)
    if sum(byte > 127 and byte != 0xA0 for byte in sample) <= letters / 2:
        return _CODE_PAGES[0]
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _CODE_PAGES[0]
