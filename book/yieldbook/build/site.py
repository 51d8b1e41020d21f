"""The build from end to end: check, execute, render, and only then replace the site."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from yieldbook.build import execute, parameters, sources
from yieldbook.build.render import render

PDF_NAME = "yieldlib.pdf"
_MARKER = ".built-by-yieldlib"


def build(root: Path, out: Path, given: Mapping[str, str], *, pdf: bool = False) -> Path:
    """Build the book whose sources are in `root` into ``out/html``, and return that folder."""
    out = out.resolve()
    site = out / "html"
    _check_destination(root, site)
    notebooks = {name: execute.read(root / name) for name in sources.notebooks(root)}
    parameters.apply(notebooks, given)
    if pdf:
        from yieldbook.build import printing

        chromium = printing.find_chromium()
    out.mkdir(parents=True, exist_ok=True)
    # Beside the site, so that the last step is a rename within one file system.
    with tempfile.TemporaryDirectory(prefix=".staging-", dir=out) as scratch:
        staged = Path(scratch, "source")
        sources.stage(root, execute.execute_all(notebooks), staged, PDF_NAME if pdf else "")
        print("Rendering the pages", flush=True)
        rendered = render(staged)
        if pdf:
            print("Printing the PDF", flush=True)
            printing.print_book(chromium, rendered, rendered / PDF_NAME)
        (rendered / _MARKER).write_text("The next `yieldlib build` replaces this whole folder.\n")
        _check_destination(root, site)
        _swap(rendered, site, Path(scratch, "previous"))
    return site


def _check_destination(root: Path, site: Path) -> None:
    out = site.parent
    if any(out.is_relative_to(root.resolve() / folder) for folder in ("book", "notebooks")):
        raise ValueError(f"{out} is among the book's sources: choose another --out")
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file: --out takes a folder")
    if site.is_symlink() or (site.exists() and not (site / _MARKER).is_file()):
        raise ValueError(f"{site} was not made by yieldlib: move it, or choose another --out")


def _swap(new: Path, site: Path, previous: Path) -> None:
    try:
        if site.exists():
            site.rename(previous)
        new.rename(site)
    finally:
        if previous.exists() and not site.exists():
            previous.rename(site)
