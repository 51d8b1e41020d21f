"""How a history was read: as text, as HTML and as CSV."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from ..checks import flag
from ..quoting import listed, pasted, quoted
from ..reading.lots import History
from ..reading.preview import Preview
from .export import csv_text
from .facts import Facts, lots_read
from .products import width
from .report import joined, wrapped

_SHOWN = 5  # lots, of the first and of the worst
_CELL = 'style="padding: 0.1em 0.5em"'
_PAGE = 100  # columns of a terminal; a wider table continues below


def as_arguments(keywords: Mapping[str, Any]) -> list[str]:
    """The command's arguments for some keywords of `plan`."""
    arguments = []
    for name, value in keywords.items():
        for each in value if isinstance(value, list | tuple) else [value]:
            if each is True:
                arguments.append(flag(name))
            elif str(each).startswith("-"):
                arguments.append(f"{flag(name)}={each}")
            else:
                arguments += [flag(name), str(each)]
    return arguments


def _repeat(history: History) -> str:
    arguments = as_arguments(history.keywords)
    return " ".join(a if re.fullmatch(r"[\w-]+", a, re.ASCII) else pasted(a) for a in arguments)


def _columns(history: History) -> dict[str, list[Any]]:
    """All the lots, oldest first."""
    parts, rows = zip(*history.origins, strict=True)
    columns: dict[str, list[Any]] = {"lot": list(range(1, len(rows) + 1))}
    columns |= {"source": list(parts), "row": list(rows)}
    for name, values in ("released", history.released), ("good", history.good):
        columns[name] = [""] * len(rows) if values is None else values.tolist()
    return columns | {"yield": history.yields.tolist()}


def lots_as_csv(history: History) -> str:
    """A header, and a row for each lot."""
    columns = _columns(history)
    return csv_text([list(columns), *zip(*columns.values(), strict=True)])


def _lot_tables(history: History) -> list[Preview]:
    columns = {name: values for name, values in _columns(history).items() if values[0] != ""}
    formats = {"source": "{}", "yield": "{:.1%}"}

    def table(title: str, lots: Sequence[int]) -> Preview:
        rows = [
            [formats.get(name, "{:,.12g}").format(values[lot]) for name, values in columns.items()]
            for lot in lots
        ]
        safe = [[quoted(cell, 120)[1:-1] for cell in row] for row in rows]
        return Preview(title, [name.title() for name in columns], safe)

    count, worst = len(history.yields), np.argsort(history.yields, kind="stable")[:_SHOWN]
    first = table("The first lots, oldest first", range(count)[:_SHOWN])
    return [first, table("The worst lots", worst.tolist())] if count > _SHOWN else [first]


def _facts(history: History) -> Facts:
    rows, quantity, unknown = history.open_orders
    orders = [
        ("Open orders", f"{len(rows):,}" + f", with {quantity:,.12g} in progress" * (not unknown))
    ]
    warnings = [("Warning", warning) for warning in history.warnings]
    return lots_read(history) + (orders if rows else []) + warnings


def tables_as_text(sheets: Sequence[str], tables: Sequence[Preview]) -> str:
    """The names of the sheets, and some tables."""
    named = [("Sheets", listed(sheets, len(sheets)))] if sheets else []
    return joined(wrapped(named), *(_lines(table) for table in tables))


def _lines(table: Preview) -> list[str]:
    rows = [table.header, *table.rows]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    pages, used = [[0]], widths[0]
    for column, size in enumerate(widths[1:], 1):
        if used + 2 + size > _PAGE:
            pages, used = [*pages, [0]], widths[0]
        pages[-1].append(column)
        used += 2 + size
    lines = [
        "  ".join(" " * (widths[c] - width(row[c])) + row[c] for c in page).rstrip()
        for page in pages
        for row in rows
    ]
    return [f"{table.title}:", *lines]


def lots_as_text(history: History, sheets: Sequence[str], tops: Sequence[Preview]) -> str:
    """What `yieldlib lots` prints."""
    return joined(
        [tables_as_text(sheets, [*tops, *_lot_tables(history)])],
        wrapped(_facts(history)),
        ["To repeat this reading with no guess:", f"  {_repeat(history)}"],
    )


def lots_as_html(history: History, sheets: Sequence[str], tops: Sequence[Preview]) -> str:
    """The same for a notebook. The classes keep MathJax from taking a $ for mathematics."""

    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag} {_CELL}>{escape(c)}</{tag}>" for c in cells) + "</tr>"

    def fact(name: str, text: str) -> str:
        return f"<b>{name}:</b> {escape(text)}<br>"

    parts = [fact("Sheets", listed(sheets, len(sheets)))] if sheets else []
    for table in (*tops, *_lot_tables(history)):
        body = "".join(row(cells, "td") for cells in table.rows)
        parts.append(
            f'<p><b>{escape(table.title)}</b></p><div style="overflow-x: auto; margin-bottom: 1em">'
            f'<table class="dataframe"><thead>{row(table.header, "th")}</thead>'
            f"<tbody>{body}</tbody></table></div>"
        )
    call = ", ".join(f"{name}={value!r}" for name, value in history.keywords.items())
    parts.append(f"<p>{''.join(fact(*pair) for pair in _facts(history))}</p>")
    parts.append(f"<p><b>To repeat this reading with no guess:</b> <code>{escape(call)}</code></p>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
