"""The failure that a build reports to its user."""

import re


class BuildError(ValueError):
    """A notebook, a page or a tool failed. The message says which, and needs no traceback."""


def without_colour(text: str) -> str:
    """A tool's output without the terminal's colour codes."""
    return re.sub(r"\x1b\[[\d;]*m", "", text)
