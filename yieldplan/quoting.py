"""A user's text as it stands in a message."""

from collections.abc import Sequence


def quoted(text: object, limit: int = 60) -> str:
    """A user's text, made fit for one line of a terminal: short, and with no control characters."""
    shown = f"{text:.12g}" if isinstance(text, float) else str(text)
    if len(shown) > limit:
        shown = f"{shown[: limit // 2]}...{shown[-(limit // 2) :]}"
    return "'" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown) + "'"


def pasted(text: str) -> str:
    """A value in quotation marks, as a shell will hand it back."""
    if "'" in text and not set(text) & set('"$`!\\'):
        return f'"{quoted(text, len(text))[1:-1]}"'
    return "'" + quoted(text, len(text))[1:-1].replace("'", "'\\''") + "'"


def listed(names: Sequence[object], limit: int = 8) -> str:
    """The first few of some names, quoted."""
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(quoted(name) for name in names[:limit]) + more
