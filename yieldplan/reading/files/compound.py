"""Take a stream out of a compound file, the small file system in which xls keeps a workbook."""

import struct
from collections.abc import Iterator, Sequence

_FIRST_MARK = 0xFFFFFFFA  # from here up, a sector's number marks the end of a chain or a gap
_HEADER_SECTORS = 109  # sectors of the allocation table that the header has room to list
_ENTRY, _SMALL_SECTOR, _SMALL_STREAM = 128, 64, 4096  # bytes


def stream(data: memoryview, name: str) -> list[memoryview]:
    """The sectors of the stream with this name in lower case, as views into the file."""
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    if size not in (512, 4096):
        raise ValueError(size)
    directory_start, _, _, small_table_start, _, more = struct.unpack_from("<6I", data, 48)
    sectors = _split(data[size:], size)

    # The allocation table gives each sector's successor. A chain of its own lists its sectors.
    listed = list(struct.unpack_from(f"<{_HEADER_SECTORS}I", data, 76))
    while more < _FIRST_MARK and len(listed) < len(sectors):
        *further, more = _numbers(sectors[more])
        listed += further
    needed = listed[: 4 * len(sectors) // size + 1]
    table = _numbers(b"".join(sectors[i] for i in needed if i < _FIRST_MARK))

    directory = b"".join(_chain(sectors, table, directory_start))
    entries: dict[str, tuple[int, int]] = {}
    for at in range(0, len(directory), _ENTRY):
        title = directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        entries.setdefault(title.lower(), struct.unpack_from("<2I", directory, at + 116))
    if name not in entries:
        return []
    start, length = entries[name]
    if length < _SMALL_STREAM:  # kept in small sectors, within the stream of the first entry
        store = list(_chain(sectors, table, next(iter(entries.values()))[0]))
        table = _numbers(b"".join(_chain(sectors, table, small_table_start)))
        sectors = [small for sector in store for small in _split(sector, _SMALL_SECTOR)]
    return list(_chain(sectors, table, start))


def _split(data: memoryview, size: int) -> list[memoryview]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _numbers(data: bytes | memoryview) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 4}I", data)


def _chain(sectors: Sequence[memoryview], table: Sequence[int], at: int) -> Iterator[memoryview]:
    for _ in range(len(sectors) + 1):
        if at >= _FIRST_MARK:
            return
        yield sectors[at]
        at = table[at]
    raise ValueError("the chain is a loop")
