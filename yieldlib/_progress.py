"""A line of progress for long work: on a terminal or in a notebook, and nowhere else."""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

SWITCH = "YIELDLIB_PROGRESS"  # an environment variable: 0 turns the line off
PATIENCE = 3.0  # seconds of work before the line appears
REFRESH = 0.25  # seconds between two drawings of it

Item = TypeVar("Item")


class _Line(threading.local):
    """The state of the line, which nested loops share."""

    def __init__(self) -> None:
        self.counts: list[str] = []  # one for each running loop, the outermost first
        self.started = self.due = 0.0
        self.width = 0  # of what has been drawn
        self.silent = False

    def draw(self) -> None:
        now = monotonic()
        if now < self.due or self.silent or os.environ.get(SWITCH) == "0":
            return
        self.due = now + REFRESH
        if _in_notebook() or _on_terminal():
            self.write(
                f"yieldlib: {', '.join(filter(None, self.counts))} ({now - self.started:.0f} s)"
            )

    def write(self, text: str, end: str = "") -> None:
        self.width = max(self.width, len(text))
        print(f"\r{text:<{self.width}}", end=end, file=sys.stderr, flush=True)

    def close(self) -> None:
        """Erase the line. A notebook would keep an empty box, so there it gives the time."""
        if self.width and _in_notebook():
            self.write(f"yieldlib: ran for {monotonic() - self.started:.0f} s", end="\n")
        elif self.width:
            self.write("", end="\r")
        self.width = 0


_line = _Line()


def _in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def _on_terminal() -> bool:
    return hasattr(sys.stderr, "isatty") and sys.stderr.isatty()


@contextmanager
def ongoing() -> Iterator[int]:
    """Treat the loops in this block as one piece of work, with one clock and one line."""
    depth = len(_line.counts)
    if not depth:
        _line.started = monotonic()
        _line.due = _line.started + PATIENCE
    _line.counts.append("")
    try:
        yield depth
    finally:
        del _line.counts[depth:]
        if not depth:
            _line.close()


def progress(items: Sequence[Item], noun: str) -> Iterator[Item]:
    """Yield the items, and show "`noun` 3 of 12" on standard error once the work is slow.

    Loops may nest: the outermost starts the clock, and all share one line.
    """
    with ongoing() as depth:
        for count, item in enumerate(items, start=1):
            _line.counts[depth:] = [f"{noun} {count:,} of {len(items):,}"]
            _line.draw()
            yield item


@contextmanager
def silenced() -> Iterator[None]:
    """Show no progress inside this block, as when a program will read the output."""
    before, _line.silent = _line.silent, True
    try:
        yield
    finally:
        _line.silent = before
