"""From bytes to text: Unicode in its several forms, or a legacy code page."""

import codecs
import re
from collections.abc import Sequence

from ..names import VOCABULARY

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Where nothing tells them apart, the earlier is taken.
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp932", "gbk", "cp950", "cp949"),
    *("cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "mac_roman", "cp850"),
]
# Finding one of these words tells the code page.
_TELLING = [
    entry.lstrip("*").replace("_", " ").casefold()
    for section in ("headings", "states")
    for tag, entries in VOCABULARY[section].items()
    for entry in entries.split()
    if not entry.isascii() and (tag == "yield" or re.search("[a-z]{2}", entry))
] + VOCABULARY["spellings"]["code_pages"].casefold().split()
# Read as cp1252, Turkish and Baltic text is full of letters that only Icelandic uses.
_ICELANDIC = set("þðýÞÐÝ")
_ALPHABETS = {"cp1254": "çğıöşüâîÇĞİÖŞÜ", "cp1257": "ąčęėįšųūžāēģīķļņĄČĘĖĮŠŲŪŽĀĒĢĪĶĻŅ"}
_HEBREW_WORD = re.compile("((?![ךםןףץ])[א-ת])+[א-ת]")  # five letters may only end a word
_SAMPLE_BYTES, _MAX_EXPECTED = 200_000, 200
_REPEATS = 5  # the detector judges no language in a very short text


def decode(data: bytes, expected: Sequence[str], given: str | None) -> tuple[str, str | None]:
    """The text, and the code page if it is not Unicode.

    Raises UnicodeError only if the text is said to be Unicode, or starts as such, and is not.
    """
    if given:
        unicode = codecs.lookup(str(given)).name.startswith("utf")
        return data.decode(
            str(given), "strict" if unicode else "replace"
        ), None if unicode else given
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.rstrip(b"\0").count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), None
    except UnicodeDecodeError:
        if encoding:
            raise
    # A stray byte does not make UTF-8 a code page, in which few sequences would be valid.
    sample = data[:_SAMPLE_BYTES].decode("utf-8", errors="replace")
    invalid = sample.count("\ufffd")
    if sum(not c.isascii() for c in sample) - invalid > 2 * invalid:
        return data.decode("utf-8", errors="replace"), None
    page = _code_page(data, expected)
    return data.decode(page, errors="replace"), page


def _code_page(data: bytes, expected: Sequence[str]) -> str:
    """A wrong guess garbles names, and with them perhaps the roles of columns."""
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data[:_SAMPLE_BYTES].splitlines() if not line.isascii())
    given = [name.casefold() for name in expected if not name.isascii()][:_MAX_EXPECTED]

    def recognised(page: str) -> tuple[int, int]:
        text = sample.decode(page, errors="replace").casefold()
        return sum(name in text for name in given), sum(word in text for word in _TELLING)

    likeliest = max(_CODE_PAGES, key=recognised)
    if any(recognised(likeliest)):
        return likeliest
    words = sorted({w for w in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not w.isascii()})
    if words and all(_HEBREW_WORD.fullmatch(w.decode("cp1255", "replace")) for w in words):
        return "cp1255"
    # The detector has too little to go on where accents are few, as in Western text.
    letters = sum(byte > 127 or chr(byte).isalpha() for byte in sample)
    if sum(byte > 127 and byte != 0xA0 for byte in sample) <= letters / 2:
        return _latin_page(bytes(byte for byte in set(sample) if byte >= 0xC0))
    # Each name once, and no digits, so that the detector weighs letters alone.
    names = dict.fromkeys(w for w in re.split(rb"[\s;,]+", sample) if not w.isascii())
    best = from_bytes(b" ".join([*names] * _REPEATS), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _CODE_PAGES[0]


def _latin_page(letters: bytes) -> str:
    if not _ICELANDIC.isdisjoint(letters.decode("cp1252")):
        for page, alphabet in _ALPHABETS.items():
            if set(letters.decode(page)) <= set(alphabet):
                return page
    return _CODE_PAGES[0]
