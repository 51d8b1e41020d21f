"""Stack several sheets or files into one table. Each part has found its own header and roles."""

from collections import Counter
from dataclasses import replace

from ...quoting import quoted
from ..cells import at
from ..roles import Roles, find_roles
from ..roles.columns import Column, by_column, columns_of, titles
from ..table import Row, Table
from .records import Records


def stack(parts: dict[str, Records], file: str) -> Records:
    """The rows that may be lots, under the first part's columns and any that only others have."""
    first = next(iter(parts.values()))
    options, headings = first.options, list(first.roles.layout.headings)
    headings += [""] * (first.roles.columns[-1].index + 1 - len(headings))
    places = {key: column.index for column, key in _keys(first.roles).items()}
    rows: list[Row] = []
    origins, hidden, sources = [("", 1)], set(), {}
    for name, part in parts.items():
        source = {ours.index: theirs.index for ours, theirs in _counterparts(first, part)}
        for column, key in _keys(part.roles).items():
            if column.index not in source.values():
                if key not in places or places[key] in source:
                    places[key] = len(headings)
                    headings.append(column.name)
                source[places[key]] = column.index
        sources[name] = source
        for row in part.rows.tolist():
            cells = part.table.rows[row - 1]
            rows.append(
                tuple(at(cells, source[c]) if c in source else "" for c in range(len(headings)))
            )
            origins.append((name, row))
            if row in part.table.hidden:
                hidden.add(len(origins))

    sheets = dict.fromkeys(part.table.sheet for part in parts.values() if part.table.sheet)
    table = Table([tuple(headings), *rows], hidden=frozenset(hidden), origins=origins)
    table = replace(table, warnings=tuple({w: 0 for p in parts.values() for w in p.table.warnings}))
    roles = find_roles([table], replace(options, sheet=None, sheets=None, header_row=1))
    for name, source in sources.items():
        if lacking := [c for c in columns_of(roles.measures) if c.index not in source]:
            raise ValueError(
                f"{quoted(name, 120)} has no column like {titles(lacking)}. Name the columns by "
                "their letters, or stack only tables of one kind."
            )
    records = Records(file, roles, options)
    records.parts, records.sheet = list(parts.values()), ", ".join(sheets) or None
    number = {origin: row for row, origin in enumerate(origins, 1)}
    for name, part in parts.items():
        records.before |= {(why, name): rows for why, rows in part.skipped.items()}
        for row, fault in part.faults.items():
            records.refuse(number[name, row], fault)
        records.doubts += [number[name, row] for row in part.doubts]
    return records


def _keys(roles: Roles) -> dict[Column, tuple[str | int, int]]:
    """What makes a column the same in two parts: its name and how often that came before."""
    seen, keys = Counter[str](), {}
    for column in roles.columns:
        name = " ".join(column.name.casefold().split())
        keys[column] = name or column.index, seen[name] if name else 0
        seen[name] += 1
    return keys


def _counterparts(first: Records, other: Records) -> list[tuple[Column, Column]]:
    """The columns that have the same role in both parts, whatever their names."""
    ours, theirs = first.roles, other.roles
    pairs = [(ours.named(name), theirs.named(name)) for name in first.options.filters]
    if [role for role, _ in first.measured] == [role for role, _ in other.measured]:
        pairs += zip(columns_of(ours.measures), columns_of(theirs.measures), strict=True)
    for role, column in by_column(ours.labels):
        if len(ours.labels[role]) == len(theirs.labels.get(role, ())) == 1:
            pairs.append((column, theirs.labels[role][0]))
    return pairs
