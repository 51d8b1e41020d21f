"""The ``{versions}`` directive: a table of the software that is building the book."""

import platform
from importlib.metadata import version

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


class _Versions(SphinxDirective):
    """The content names the packages, separated by white space."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        rows = {
            "System": f"{platform.system()}, {platform.machine()}",
            "Python": platform.python_version(),
        } | {name: version(name) for name in " ".join(self.content).split()}
        lines = [f"| {name} | {number} |" for name, number in rows.items()]
        return self.parse_text_to_nodes("\n".join(["| Software | Version |", "|-|-|", *lines]))


def setup(app: Sphinx) -> None:
    app.add_directive("versions", _Versions)
