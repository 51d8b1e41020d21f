"""HTML tables from rows of values."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from numbers import Integral, Real
from typing import Literal, get_args

from yieldbook.display.prose import publish

Mark = Literal["good", "warn", "bad", "strong", "muted"]

# Jupyter has none of the book's style sheet, so the element itself must show the mark.
_MARK_TAGS = {"good": "span", "warn": "mark", "bad": "mark", "strong": "strong", "muted": "small"}
_LOOKS_NUMERIC = re.compile(r"[-−+<>≤≥≈± ]*\.?\d[-−+±–×%.,\de ()\[\]]*")


@dataclass(frozen=True)
class Cell:
    """A value with a `mark`, a `link` such as ``tables.ipynb#Heading``, or a `note` below it."""

    value: object
    mark: Mark | None = None
    link: str | None = None
    note: str | None = None

    def __post_init__(self) -> None:
        if self.mark is not None and self.mark not in get_args(Mark):
            raise ValueError(f"mark must be one of {get_args(Mark)}, not {self.mark!r}")


def table(
    rows: Iterable[Iterable[object]],
    header: Sequence[object],
    *,
    caption: str = "",
    digits: int | Sequence[int] = 3,
    math: bool = False,
) -> None:
    """Display a table. All text is escaped; short rows are padded and None is an empty cell.

    `digits` is the number of decimals of floats, for all columns or for each. With `math`,
    text between dollar signs is typeset: leave it off where a user's text appears.
    """
    width = len(header)
    decimals = [digits] * width if isinstance(digits, int) else list(digits)
    body = [[_as_cell(value) for value in row] for row in rows]
    if len(decimals) != width or any(len(row) > width for row in body):
        raise ValueError(f"header has {width} columns: digits must match it, and no row be longer")
    body = [row + [Cell(None)] * (width - len(row)) for row in body]
    kinds = [_kind([_text(row[j].value, decimals[j]) for row in body]) for j in range(width)]

    def html_row(cells: Iterable[Cell], tag: str) -> str:
        parts = (
            f"<{tag}{kind}>{_content(cell, places, math)}</{tag}>"
            for cell, kind, places in zip(cells, kinds, decimals, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>"

    lines = [
        '<div class="yl-table tex2jax_ignore mathjax_ignore">',
        *([f'<p class="yl-caption">{_markup(caption, math)}</p>'] if caption else []),
        '<div class="yl-scroll" tabindex="0"><table>',
        f"<thead>{html_row(map(_as_cell, header), 'th')}</thead><tbody>",
        *(html_row(row, "td") for row in body),
        "</tbody></table></div></div>",
    ]
    publish({"text/html": "\n".join(lines)}, {})


def _as_cell(value: object) -> Cell:
    return value if isinstance(value, Cell) else Cell(value)


def _text(value: object, decimals: int) -> str:
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        places = 0 if isinstance(value, Integral) else decimals
        return f"{float(value):z,.{places}f}".replace("-", "−")
    return str(value)


def _kind(column: list[str]) -> str:
    """The attributes of a column: numbers align right, and sentences get room to wrap."""
    if all(_LOOKS_NUMERIC.fullmatch(text) for text in column if text):
        return ' class="num"'
    left = ' style="text-align: left"'  # Jupyter aligns everything to the right.
    return left + ' class="long"' * (max(map(len, column)) > 30)


def _markup(text: str, math: bool) -> str:
    html = escape(text, quote=False)
    if math:
        return re.sub(r"\$([^$]+)\$", r'<span class="math mathjax_process">\\(\1\\)</span>', html)
    # Jupyter typesets all of an output, but finds no formula across an element.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html)


def _content(cell: Cell, decimals: int, math: bool) -> str:
    html = _markup(_text(cell.value, decimals), math)
    if cell.mark:
        tag = _MARK_TAGS[cell.mark]
        html = f'<{tag} class="{cell.mark}">{html}</{tag}>'
    if cell.link:
        html = f'<a class="yl-ref" href="{escape(cell.link)}">{html}</a>'
    if cell.note:
        html += f"<br><small>{_markup(cell.note, math)}</small>"
    return html
