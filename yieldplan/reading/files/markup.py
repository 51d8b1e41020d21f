"""Stream the XML parts of a zipped workbook, in time and memory that the limits bound."""

import io
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from .grid import too_large

MAX_UNPACKED_BYTES = 400_000_000
_MAX_ELEMENT_BYTES = 2**21  # far more than a row takes; it bounds the tree in memory
_MAX_DEPTH = 100
_CHUNK = 2**12  # small, so that few elements live long enough to burden the garbage collector
Found = tuple[tuple[Element, ...], Element]  # an element, after those that it lies within


class Package:
    """The parts of an xlsx or ods file. Their names count in any letter case."""

    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {p.filename.replace("\\", "/").lower(): p for p in self._archive.infolist()}
        self._unpacked = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def elements(self, part: str, *wanted: str) -> Iterator[Found]:
        """The elements with these names, each one whole."""
        entry = self._parts[part.lower()]
        self._unpacked += entry.file_size
        if self._unpacked > MAX_UNPACKED_BYTES:
            raise too_large(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")
        builder = TreeBuilder()
        tree = builder.start("tree", {})  # the document grows in here, and is pruned as it grows
        parser, prolog = XMLParser(target=builder), expat.ParserCreate()
        prolog.StartDoctypeDeclHandler = _refuse  # its entities could expand without end
        pending = 0  # bytes since anything was pruned
        with self._archive.open(entry) as file:
            while chunk := file.read(_CHUNK):
                if len(tree) == 0:
                    prolog.Parse(chunk)
                parser.feed(chunk)
                pruned = _prune((tree,), wanted, growing=True)
                pending = 0 if pruned else pending + len(chunk)
                if pending > _MAX_ELEMENT_BYTES:
                    _refuse()
                yield from (found for found in pruned if name_of(found[1].tag) in wanted)
        parser.close()
        pruned = _prune((tree,), wanted, growing=False)
        yield from (found for found in pruned if name_of(found[1].tag) in wanted)


@lru_cache(maxsize=1024)
def name_of(tag: str) -> str:
    """The name of an element or an attribute, without its namespace."""
    return tag.rpartition("}")[2]


def _prune(path: tuple[Element, ...], wanted: tuple[str, ...], *, growing: bool) -> list[Found]:
    """Cut off what is finished under the end of the path. A last child may still be growing."""
    if len(path) > _MAX_DEPTH:
        _refuse()
    parent, pruned = path[-1], []
    finished = parent[:-1] if growing else parent[:]
    del parent[: len(finished)]
    for child in finished:
        if name_of(child.tag) not in wanted:
            pruned += _prune((*path, child), wanted, growing=False)
        pruned.append((path, child))
    if len(parent) and name_of(parent[0].tag) not in wanted:
        pruned += _prune((*path, parent[0]), wanted, growing=True)
    return pruned


def _refuse(*_: object) -> None:
    raise ValueError("no spreadsheet program writes such XML")
