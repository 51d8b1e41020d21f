"""Turn the outputs of `yieldbook` into labelled figures and tables with working links."""

import json
import re
from html import unescape
from pathlib import PurePosixPath
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from yieldbook.display.prose import glued

_LINK = re.compile(r'<a class="yl-ref" href="#([^"]*)">(.*?)</a>', re.DOTALL)


def _myst(text: str) -> dict[str, Any]:
    return {"output_type": "display_data", "data": {"text/markdown": text}, "metadata": {}}


def _labelled(outputs: list[dict[str, Any]], page: str) -> list[dict[str, Any]]:
    result = []
    remaining = iter(outputs)
    for output in remaining:
        names = output.get("metadata", {}).get("yieldlib", {})
        if "figure" in names:
            key = f"fig-{page}-{names['figure']}".replace("_", "-")
            image = output["metadata"]["image/png"]
            caption = "".join(next(remaining)["data"]["text/markdown"])
            options = f":name: {key}\n:alt: {json.dumps(image['alt'], ensure_ascii=False)}\n"
            result += [
                output | glued(key, {"image/png": output["data"]["image/png"]}, hidden=True),
                _myst(
                    f"````{{glue:figure}} {key}\n{options}:width: {image['width']}px\n"
                    f":figclass: yl-figure\n\n{caption}\n````"
                ),
            ]
        elif "table" in names and "text/html" in output["data"]:
            key = f"tab-{page}-{names['table']}".replace("_", "-")
            result += [_myst(f"({key})=\n```{{div}} yl-anchor\n```"), output]
        else:
            result.append(output)
    return result


def _rewrite_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    """Change only what Sphinx reads: the notebook that a reader downloads stays as it ran."""
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        if "outputs" in cell:
            cell["outputs"] = _labelled(cell["outputs"], PurePosixPath(docname).name)
    source[0] = json.dumps(notebook)


class _TableLinks(SphinxPostTransform):
    """Make each link in a table a reference, which Sphinx resolves or warns about."""

    default_priority = 6  # After tables are pasted from other pages, before references resolve.

    def run(self, **kwargs: Any) -> None:
        for raw in list(self.document.findall(nodes.raw)):
            first, *rest = _LINK.split(raw.astext())
            if not rest:
                continue
            parts: list[nodes.Node] = [nodes.raw("", first, format="html")]
            for target, text, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                link = addnodes.pending_xref(
                    "",
                    nodes.inline("", "", nodes.raw("", text, format="html")),
                    refdoc=self.env.docname,
                    refdomain="",
                    reftype="myst",
                    reftarget=unescape(target),
                    refexplicit=True,
                )
                parts += [nodes.inline("", "", link), nodes.raw("", after, format="html")]
            raw.replace_self(nodes.container("", *parts))


def setup(app: Sphinx) -> None:
    app.connect("source-read", _rewrite_notebook)
    app.add_post_transform(_TableLinks)
