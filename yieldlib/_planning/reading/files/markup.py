"""Stream the XML parts of a zipped workbook, in time and memory that the limits bound."""

import io
import zipfile
from collections.abc import Collection, Iterator
from xml.parsers import expat

from .grid import too_large

MAX_UNPACKED_BYTES = 400_000_000
_CHUNK = 2**12
# No spreadsheet program comes near these. Each would let a small file fill the memory.
_MAX_DEPTH, _MAX_TAG_BYTES, _MAX_TEXT_PIECES, _MAX_SPACES = 100, 2**20, 10**6, 20
_SPACES = frozenset({"s", "tab", "line-break"})  # how ods writes white space within a text
Element = tuple[str, dict[str, str], str]  # its name with no prefix, its attributes and its text


class Package:
    """The parts of an xlsx or ods file. Their names count in any letter case."""

    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {p.filename.replace("\\", "/").lower(): p for p in self._archive.infolist()}
        self._unpacked = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def elements(
        self, part: str, wanted: Collection[str], skip: Collection[str] = ()
    ) -> Iterator[Element]:
        """The wanted elements as they close, so children first, but none within those to skip.

        A name such as "<row" asks for that element as it opens.
        """
        entry = self._parts[part.lower()]
        self._unpacked += entry.file_size
        if self._unpacked > MAX_UNPACKED_BYTES:
            raise too_large(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")
        stream = _Stream(wanted, skip)
        with self._archive.open(entry) as file:
            while chunk := file.read(_CHUNK):
                yield from stream.feed(chunk)
        yield from stream.feed(b"")


def unprefixed(attributes: dict[str, str]) -> dict[str, str]:
    """Attributes by their names without a namespace."""
    return {name.rpartition(" ")[2]: value for name, value in attributes.items()}


class _Stream:
    """A parser that builds no tree."""

    def __init__(self, wanted: Collection[str], skip: Collection[str]) -> None:
        self.wanted, self.skip = wanted, skip
        self.opening = {name[1:] for name in wanted if name.startswith("<")}
        self.open: list[tuple[str, dict[str, str]]] = []
        self.found: list[Element] = []
        self.text: list[str] = []
        self.skipping = self.fed = 0
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.StartDoctypeDeclHandler = self.refuse  # its entities could expand without end

    def feed(self, chunk: bytes) -> list[Element]:
        self.found = []
        self.parser.Parse(chunk, not chunk)
        self.fed += len(chunk)
        unfinished = self.fed - self.parser.CurrentByteIndex
        too_deep, too_long = len(self.open) > _MAX_DEPTH, len(self.text) > _MAX_TEXT_PIECES
        if too_deep or too_long or unfinished > _MAX_TAG_BYTES:
            self.refuse()
        return self.found

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(" ")[2]
        self.open.append((name, attributes))
        if name in self.wanted:
            self.text.clear()
        elif name in self.skip:
            self.skipping += 1
        elif name in self.opening and not self.skipping:
            self.found.append((f"<{name}", attributes, ""))
        elif name in _SPACES:
            self.text.append(" " * min(int(unprefixed(attributes).get("c", 1)), _MAX_SPACES))

    def end(self, _: str) -> None:
        name, attributes = self.open.pop()
        if name in self.skip:
            self.skipping -= 1
        elif name in self.wanted and not self.skipping:
            self.found.append((name, attributes, "".join(self.text)))
            self.text.clear()

    def refuse(self, *_: object) -> None:
        raise expat.ExpatError
