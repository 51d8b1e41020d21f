"""Sentences whose numbers come from the computation."""

import inspect
import re
from numbers import Integral
from typing import Any

from IPython.display import publish_display_data

_PLACEHOLDER = re.compile(r"\{\{(\w+)\}\}")
_MARKUP = re.compile(
    r"""[!#&*<=>@\[\]_`{|}~$\\]
    | :(?=//) | (?<=www)\.  # would start a link
    | ^[-+%:](?!\d) | (?<=\d)[.)](?=\ )  # would start a list or a comment
    """,
    re.VERBOSE,
)


def publish(data: dict[str, str], metadata: dict[str, Any]) -> None:
    """Add one output to the running cell."""
    publish_display_data(data, metadata)


def say(text: str, /, **values: str | int) -> None:
    """Display the Markdown `text`, with each ``{{name}}`` replaced by the value of that name.

    A value is shown to the letter, so a user's text is safe in it. It cannot stand inside a
    formula: write ``$q$ = {{q}}``.
    """
    for name, value in values.items():
        if not isinstance(value, str | Integral):
            raise TypeError(
                f"say takes text or an integer, but {name} is {type(value).__name__}: "
                f'round it first, as in {name}=f"{{value:.2f}}"'
            )
    if unmatched := set(_PLACEHOLDER.findall(text)) ^ values.keys():
        raise ValueError(f"the text and the values do not both have {', '.join(sorted(unmatched))}")
    # At the start of a line, the value 1 before a full stop would begin a list.
    text = re.sub(r"(?<=[^\s|])\n(?=\{\{)", " ", inspect.cleandoc(text))
    text = _PLACEHOLDER.sub(lambda match: _literal(str(values[match[1]])), text)
    publish({"text/markdown": text}, {"yieldlib": "prose"})


def _literal(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        entity = f"&#{ord(match[0])};"
        # Jupyter looks for formulas in the finished page, but never across an element.
        return f"<span>{entity}</span>" if match[0] in "$\\" else entity

    return _MARKUP.sub(escaped, " ".join(text.split()))
