"""One plan as text for a person."""

import re
import textwrap

from ..planning.solution import Solution
from .facts import Facts, answer, lookup_table, reading, schedule_table, trust, urgent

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


def aligned(rows: list[list[str]], header: list[str]) -> list[str]:
    """The lines of a table of numbers."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in (header, *rows)]


def as_text(plan: Solution) -> str:
    """What `yieldlib plan` prints."""
    schedule, lookup = schedule_table(plan), lookup_table(plan)
    shown = len(schedule[0])
    part = f" for the first {shown} periods" if shown < len(plan.demand) else ""
    expected = f"Expected schedule{part}, from {plan._outlook.runs:,} simulated runs:"
    later = "Release in later periods, by the inventory at their start:"
    warnings, first = [("Warning", warning) for warning in plan.warnings], len(urgent(plan))
    return joined(
        wrapped(warnings[:first]),
        wrapped(answer(plan)),
        [expected, *aligned(*schedule)] if shown > 1 else [],
        [later, *aligned(*lookup)] if lookup[0] else [],
        wrapped(reading(plan)),
        wrapped(trust(plan) + warnings[first:]),
    )
