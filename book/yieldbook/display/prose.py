"""Notebook outputs that the text of the book can paste."""

from numbers import Integral
from typing import Any

from IPython.display import publish_display_data

# MyST-NB's convention for an output that is stored but not displayed.
HIDDEN = "application/papermill.record/"


def publish(data: dict[str, str], metadata: dict[str, Any]) -> None:
    """Add one output to the running cell."""
    publish_display_data(data, metadata)


def glued(name: str, data: dict[str, str], *, hidden: bool) -> dict[str, Any]:
    """The `data` and `metadata` of an output that the glue roles find under `name`."""
    prefix = HIDDEN if hidden else ""
    return {
        "data": {prefix + mime_type: content for mime_type, content in data.items()},
        "metadata": {"scrapbook": {"name": name, "mime_prefix": prefix}},
    }


def glue(**values: str | int) -> None:
    """Store words and rounded numbers for the ``{glue:text}`` role, each under its keyword."""
    for name, value in values.items():
        if not isinstance(value, str | Integral):
            raise TypeError(
                f"glue takes text or an integer, but {name} is {type(value).__name__}: "
                f'round it first, as in {name}=f"{{value:.2f}}"'
            )
        # The role evaluates literals, so an unquoted 1.50 would lose its last digit.
        publish(**glued(name, {"text/plain": repr(str(value))}, hidden=True))
