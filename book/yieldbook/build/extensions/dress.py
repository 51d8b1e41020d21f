"""Dress a notebook in plain Jupyter Markdown as a page of the book.

Only what Sphinx reads is changed: the notebook that a reader downloads stays as it ran.
"""

import ast
import json
import re
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath
from typing import Any

from sphinx.application import Sphinx

from yieldbook.build.extensions.numbering import label

Json = dict[str, Any]

_STATEMENTS = "Assumption|Corollary|Criterion|Definition|Lemma|Proposition|Remark|Theorem"
_LEAD = re.compile(
    rf"\*\*(?P<kind>{_STATEMENTS}|Proof|Exercise|Solution|Warning)"
    r"(?: (?P<number>\d+|[A-Z]))?(?: \((?P<title>.+?)\))?\.\*\*\s*",
    re.DOTALL,
)
_DISPLAYED = re.compile(r"^\$\$\n(.*?)\n\$\$$", re.DOTALL | re.MULTILINE)
_REPORT_FIGURE = re.compile(r"\*\*Figure (\d+)\.")
_REPORT_TABLE = re.compile(r'class="yl-caption">Table (\d+)\b')
# MyST-NB's prefix for an output that is stored for pasting, and not displayed.
_STORED = "application/papermill.record/"


def _markdown(text: str) -> Json:
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _tagged(cell: Json, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", [])


def _directive(name: str, argument: str = "", body: str = "", /, **options: str) -> str:
    lines = [f":{option.rstrip('_')}: {value}" for option, value in options.items()]
    return "\n".join(
        [f"`````{{{name}}} {argument}", *lines, *(["", body] if body else []), "`````"]
    )


def _headline_first(cells: list[Json]) -> list[Json]:
    """A notebook can state its result only after computing it, but a page can open with it."""
    title, *rest = cells
    return [title, *sorted(rest, key=lambda cell: not _tagged(cell, "headline"))]


def _lift_prose(cells: Iterable[Json]) -> Iterator[Json]:
    """Turn what `say` displays at the end of a cell into text, and drop code that only says it."""
    for cell in cells:
        outputs, said = cell.get("outputs", []), list[Json]()
        while outputs and outputs[-1].get("metadata", {}).get("yieldlib") == "prose":
            said.insert(0, _markdown("".join(outputs.pop()["data"]["text/markdown"])))
        if not said or outputs or not _only_says("".join(cell["source"])):
            yield cell
        yield from said


def _only_says(code: str) -> bool:
    return all(ast.unparse(statement).startswith("say(") for statement in ast.parse(code).body)


def _boxes(cells: Iterable[Json], page: str) -> Iterator[Json]:
    """Box each cell with a bold lead. A solution runs up to the next exercise or heading."""
    exercise, in_solution = "", False
    for index, cell in enumerate(cells):
        if cell["cell_type"] != "markdown":
            yield cell
            continue
        text = _DISPLAYED.sub(_keep_tag, "".join(cell["source"]))
        lead = _LEAD.match(text)
        kind = lead["kind"] if lead else None
        if in_solution and (kind == "Exercise" or text.startswith("#")):
            in_solution = False
            yield _markdown(_directive("solution-end"))
        if lead:
            name = exercise if kind == "Solution" else f"{page}-{index}"
            exercise = name if kind == "Exercise" else exercise
            in_solution |= kind == "Solution"
            text = _box(lead, text[lead.end() :], name, _tagged(cell, "dropdown"))
        yield _markdown(text)
    if in_solution:
        yield _markdown(_directive("solution-end"))


def _keep_tag(formula: re.Match[str]) -> str:
    """Sphinx wraps a formula of several lines in `split`, where MathJax allows no number."""
    if "\\\\" in formula[1] and "\\tag" in formula[1]:
        return f"\\begin{{equation*}}\n{formula[1]}\n\\end{{equation*}}"
    return formula[0]


def _box(lead: re.Match[str], body: str, name: str, folded: bool) -> str:
    """`name` labels the box, or for a solution its exercise."""
    kind, title = lead["kind"].lower(), " ".join((lead["title"] or "").split())
    if kind == "exercise":
        return _directive(kind, title, body, label=name)
    if kind == "solution":
        return f"{_directive('solution-start', name, class_='dropdown')}\n\n{body}"
    if kind == "warning":
        return _directive(kind, "", body)
    if kind == "proof" and (folded or title):
        heading = f"Proof ({title})" if title else "Proof"
        return _directive("admonition", heading, body, class_="yl-proof" + " dropdown" * folded)
    if kind == "proof":
        return _directive("prf:proof", "", body)
    if lead["number"]:
        return _directive(f"prf:{kind}", title, body, label=label(kind, lead["number"]))
    if folded:
        return _directive(
            "admonition", f"{lead['kind']} ({title})", body, class_="yl-proof dropdown"
        )
    return _directive(f"prf:{kind}", title, body, label=name, nonumber="")


def _myst(text: str) -> Json:
    return {"output_type": "display_data", "data": {"text/markdown": text}, "metadata": {}}


def _figures(outputs: list[Json], prefix: str) -> Iterator[Json]:
    """Join each picture to its caption, and label the figures and tables of the report."""
    remaining = iter(outputs)
    for index, output in enumerate(remaining):
        data, metadata = output.get("data", {}), output.get("metadata", {})
        if metadata.get("yieldlib") == "figure":
            caption = "".join(next(remaining)["data"]["text/markdown"])
            numbered = _REPORT_FIGURE.match(caption)
            key = label("figure", numbered[1]) if numbered else f"{prefix}-{index}"
            yield output | {
                "data": {f"{_STORED}image/png": data["image/png"]},
                "metadata": {"scrapbook": {"name": key, "mime_prefix": _STORED}},
            }
            image = metadata["image/png"]
            options = {
                "name": key,
                "alt": json.dumps(image["alt"], ensure_ascii=False),
                "width": f"{image['width']}px",
                "figclass": "yl-figure",
            }
            yield _myst(_directive("glue:figure", key, caption, **options))
            continue
        if numbered := _REPORT_TABLE.search("".join(data.get("text/html", ""))):
            yield _myst(f"({label('table', numbered[1])})=\n{_directive('div', 'yl-anchor')}")
        yield output


def _dress(app: Sphinx, docname: str, source: list[str]) -> None:
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    page = PurePosixPath(docname).name.replace("_", "-")
    notebook["cells"] = list(_boxes(_lift_prose(_headline_first(notebook["cells"])), page))
    for index, cell in enumerate(notebook["cells"]):
        cell["id"] = str(index)
        if "outputs" in cell:
            cell["outputs"] = list(_figures(cell["outputs"], f"fig-{page}-{index}"))
    source[0] = json.dumps(notebook)


def setup(app: Sphinx) -> None:
    app.connect("source-read", _dress)
