"""Finding the book's sources, and copying them to where they are rendered."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from nbformat import NotebookNode

from yieldbook.build import execute


def locate() -> Path:
    """The folder that holds ``_toc.yml``: inside an installed wheel, or else the checkout."""
    package = Path(__file__).resolve().parents[1]
    shipped = package / "_sources"
    return shipped if shipped.is_dir() else package.parents[1]


def notebooks(root: Path) -> list[str]:
    """The notebooks under `root`, as relative paths."""
    return [f"notebooks/{path.name}" for path in sorted(root.glob("notebooks/[!.]*.ipynb"))]


def stage(root: Path, executed: Mapping[str, NotebookNode], folder: Path, pdf: str = "") -> None:
    """Make `folder` a complete book: the pages of `root` and the `executed` notebooks.

    `pdf` is the name of the PDF that the pages should link to, if there will be one.
    """
    (folder / "notebooks").mkdir(parents=True)
    (folder / "book").mkdir()
    # File by file, so that the copy of a read-only installation can be deleted again.
    for path in [root / "_toc.yml", *(root / "book").rglob("*")]:
        relative = path.relative_to(root)
        hidden = any(part.startswith(".") for part in relative.parts)
        if path.is_file() and not hidden and not relative.is_relative_to("book/yieldbook"):
            (folder / relative).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, folder / relative)
    for name, notebook in executed.items():
        execute.write(notebook, folder / name)
    config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
    config["sphinx"]["config"]["yieldlib_pdf"] = pdf
    _add_repository(config)
    (folder / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def _add_repository(config: dict[str, Any]) -> None:
    """Turn on the repository and launch buttons where GitHub Actions gives an address."""
    server, name = os.environ.get("GITHUB_SERVER_URL"), os.environ.get("GITHUB_REPOSITORY")
    if not (server and name):
        return
    branch = os.environ.get("GITHUB_REF_NAME") or "main"
    config["repository"] = {"url": f"{server.rstrip('/')}/{name}", "branch": branch}
    config["html"] |= {"use_repository_button": True, "use_issues_button": True}
    config["launch_buttons"] = {
        "binderhub_url": "https://mybinder.org",
        "notebook_interface": "jupyterlab",
    }
