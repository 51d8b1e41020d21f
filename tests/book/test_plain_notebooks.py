"""A notebook reads and runs in any Jupyter, with nothing of the book around it."""

import ast
import re
import sys
from urllib.parse import unquote

import nbformat
import pytest
from tiny_book import ROOT, notebook

from yieldbook.build import execute, sources
from yieldbook.build.errors import BuildError

each_notebook = pytest.mark.parametrize("name", sources.notebooks(ROOT))

# Roles, directives, targets, definition lists, and values that were never filled in.
MYST = re.compile(r"\{[\w:-]+\}`|^(```+|:::+)\{|^\(.+\)=$|^: |\{\{\w+\}\}", re.MULTILINE)
IN_SIGHT = {"matplotlib", "numpy", "scipy", "yieldlib"}


def code(chapter):
    return [cell for cell in chapter.cells if cell.cell_type == "code"]


def shown(chapter, kind):
    outputs = [output for cell in code(chapter) for output in cell.outputs]
    return [output.data[kind] for output in outputs if kind in output.get("data", {})]


def markdown(chapter):
    written = [cell.source for cell in chapter.cells if cell.cell_type == "markdown"]
    return "\n\n".join(written + shown(chapter, "text/markdown"))


def anchors(path):
    text = path.read_text() if path.suffix == ".md" else markdown(execute.read(path))
    return {heading.replace(" ", "-") for heading in re.findall(r"^#+ (.+)", text, re.MULTILINE)}


def visible_part(chapter):
    cells = [cell for cell in code(chapter) if "hide-input" not in cell.metadata.get("tags", [])]
    return nbformat.v4.new_notebook(cells=cells)


def syntax(chapter):
    return list(ast.walk(ast.parse("\n".join(cell.source for cell in code(chapter)))))


def imported(chapter):
    for node in syntax(chapter):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@each_notebook
def test_no_myst_is_left(name):
    assert not MYST.search(markdown(execute.read(ROOT / name)))


@pytest.mark.parametrize("text", ["{glue:text}`x`", "```{note}", "(label)=", "A\n: b", "{{q}}"])
def test_myst_is_noticed(text):
    assert MYST.search(text)


@each_notebook
def test_every_link_leads_where_jupyter_would_go(name):
    path, chapter = ROOT / name, execute.read(ROOT / name)
    links = re.findall(r"\]\(([^)\s]+)\)", markdown(chapter))
    links += re.findall(r'href="([^"]+)"', "".join(shown(chapter, "text/html")))
    for link in {link for link in links if "://" not in link}:
        file, _, anchor = unquote(link).partition("#")
        target = path.parent / file if file else path
        assert target.is_file(), link
        assert not anchor or anchor in anchors(target), link


@each_notebook
def test_no_private_name_is_used(name):
    chapter = execute.read(ROOT / name)
    attributes = [node.attr for node in syntax(chapter) if isinstance(node, ast.Attribute)]
    names = attributes + ".".join(imported(chapter)).split(".")
    assert not [word for word in names if word.startswith("_") and not word.endswith("__")]


@each_notebook
def test_the_visible_cells_run_by_themselves(name):
    visible = visible_part(execute.read(ROOT / name))
    packages = {module.partition(".")[0] for module in imported(visible)}
    assert packages - sys.stdlib_module_names <= IN_SIGHT
    execute.execute(name, visible)


def test_a_visible_cell_that_leans_on_a_folded_one_is_noticed():
    chapter = notebook("import math", "math.sqrt(size)")
    chapter.cells[2].metadata.tags = ["hide-input"]
    with pytest.raises(BuildError, match="NameError"):
        execute.execute("chapter", visible_part(chapter))
