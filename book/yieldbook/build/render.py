"""Rendering a staged book with Jupyter Book."""

import os
import subprocess
import sys
from pathlib import Path

from yieldbook.build.errors import BuildError, without_colour

_JUPYTER_BOOK = [sys.executable, "-P", "-c", "from jupyter_book.cli.main import main; main()"]
_STRICT = ["--all", "--warningiserror", "--nitpick", "--keep-going", "--quiet"]


def render(staged: Path) -> Path:
    """Render the book in `staged` and return the folder of the result. Any warning fails."""
    result = subprocess.run(
        [*_JUPYTER_BOOK, "build", str(staged), *_STRICT],
        env=os.environ | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        # What follows Sphinx's warnings is Jupyter Book's own traceback, which adds nothing.
        warnings = result.stderr.rpartition("Traceback (most recent call last):")[0]
        details = (warnings or result.stderr).replace(f"{staged}{os.sep}", "").strip()
        raise BuildError(f"the pages did not render cleanly:\n{without_colour(details)}")
    return staged / "_build" / "html"
