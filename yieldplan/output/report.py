"""One plan as text for a person."""

import re
import textwrap

from ..planning.solution import Solution
from .facts import Facts, answer, lookup_table, reading, trust

_WRAPPER = textwrap.TextWrapper(
    80, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
)
_UNBROKEN = re.compile(r"(?<!\S)'[^']*'|--[a-z-]+ ")


def wrapped(facts: Facts) -> list[str]:
    """A paragraph for each fact. No quoted name is broken, nor an option from its value."""
    lines = []
    for name, text in facts:
        glued = _UNBROKEN.sub(lambda match: match[0].replace(" ", "\0"), f"{name}: {text}")
        lines.append(_WRAPPER.fill(glued).replace("\0", " "))
    return lines


def joined(*blocks: list[str]) -> str:
    """Blocks of lines, with an empty line between them."""
    return "\n\n".join("\n".join(block) for block in blocks if block)


def as_text(plan: Solution) -> str:
    """The report that `yieldlib plan` prints."""
    rows, header = lookup_table(plan)
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    table = ["  ".join(map(str.rjust, row, widths)) for row in (header, *rows)]
    title = "Release in later periods, by the inventory at their start:"
    warnings = [("Warning", warning) for warning in plan.warnings]
    urgent = int(plan.capacity_service is not None)  # its warning is the first
    return joined(
        wrapped(warnings[:urgent]),
        wrapped(answer(plan)),
        [title, *table] if rows else [],
        wrapped(reading(plan)),
        wrapped(trust(plan) + warnings[urgent:]),
    )
