"""Resolve and check the links of a notebook, which are written as Jupyter follows them."""

import re
from html import unescape
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from yieldbook.build.extensions.numbering import label

_TABLE_LINK = re.compile(r'<a class="yl-ref" href="([^"]*)">(.*?)</a>', re.DOTALL)


def jupyter_anchor(heading: str) -> str:
    """What follows the # in a link to `heading`."""
    return heading.replace(" ", "-")


class _TableLinks(SphinxPostTransform):
    """Make each link in a table a reference, which Sphinx resolves or warns about."""

    default_priority = 6  # After outputs are chosen, before references resolve.

    def run(self, **kwargs: Any) -> None:
        for raw in list(self.document.findall(nodes.raw)):
            first, *rest = _TABLE_LINK.split(raw.astext())
            if not rest:
                continue
            parts: list[nodes.Node] = [nodes.raw("", first, format="html")]
            for address, text, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                link = self._reference(unescape(address), text)
                parts += [nodes.inline("", "", link), nodes.raw("", after, format="html")]
            raw.replace_self(nodes.container("", *parts))

    def _reference(self, address: str, html: str) -> addnodes.pending_xref:
        path, _, anchor = address.partition("#")
        here = self.env.docname
        page = self.env.path2doc(self.env.relfn2path(path, here)[1]) if path else here
        return addnodes.pending_xref(
            "",
            nodes.inline("", "", nodes.raw("", html, format="html")),
            refdoc=here,
            refdomain="doc",
            reftype="myst",
            reftarget=page or path,
            reftargetid=anchor,
            refexplicit=True,
        )


def _sharpen(app: Sphinx, doctree: nodes.document, here: str) -> None:
    """Jupyter can only link to a heading. Here a link that reads "Table 3" leads to the table."""
    labels = app.env.domaindata["std"]["anonlabels"]
    for link in doctree.findall(nodes.reference):
        words = link.astext().split()
        if len(words) != 2 or label(*words) not in labels:
            continue
        page, anchor = labels[label(*words)]
        address = app.builder.get_relative_uri(here, page)
        if link.get("refuri", "").partition("#")[0] == address:
            link["refuri"] = f"{address}#{anchor}"


def setup(app: Sphinx) -> None:
    app.add_post_transform(_TableLinks)
    app.connect("doctree-resolved", _sharpen)
