"""Throw-away books of a page or two, with the real book's settings."""

import shutil
from pathlib import Path

import nbformat
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

ROOT = Path(__file__).resolve().parents[1]


def notebook(*code, parameters="size = 2  # how many", text="# A chapter"):
    """`text` is the opening Markdown cell, or a list of them."""
    cells = [
        *map(new_markdown_cell, [text] if isinstance(text, str) else text),
        new_code_cell(parameters, metadata={"tags": ["parameters"]}),
        *map(new_code_cell, code),
    ]
    return new_notebook(cells=cells)


def write_book(folder, **notebooks):
    """A book in `folder` with the given notebooks, of which the first is the opening page."""
    (folder / "notebooks").mkdir(parents=True)
    shutil.copytree(ROOT / "book/_static", folder / "book/_static")
    for name in ("_config.yml", "book/bibliography.md", "book/versions.md"):
        shutil.copyfile(ROOT / name, folder / name)
    for name, content in notebooks.items():
        nbformat.write(content, folder / f"notebooks/{name}.ipynb")
    first, *rest = [f"notebooks/{name}" for name in notebooks]
    chapters = [{"file": name} for name in [*rest, "book/versions", "book/bibliography"]]
    toc = {"format": "jb-book", "root": first, "parts": [{"caption": "All", "chapters": chapters}]}
    (folder / "_toc.yml").write_text(yaml.safe_dump(toc))
    return folder


def contents(folder):
    """Every file under `folder`, with its bytes."""
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def pages(root=ROOT):
    """The pages in the table of contents, without suffix."""
    toc = yaml.safe_load((root / "_toc.yml").read_text())
    return [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]


def text_outputs(executed):
    """All that a notebook shows, except for pixels."""
    return [
        content
        for cell in executed.cells
        for output in cell.get("outputs", [])
        for kind, content in output.get("data", {"text": output.get("text")}).items()
        if "image/png" not in kind
    ]
