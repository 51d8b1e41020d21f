"""Declare flags, collect their values, and print an answer.

Values stay text here. The public functions check them, with the same messages as in a notebook.
"""

import argparse
import io
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..quoting import quoted


class Flag(NamedTuple):
    """One option of a command. A switch has no `metavar`."""

    name: str
    metavar: str
    help: str
    repeats: bool = False  # whether it takes all the values given, and not just the last
    instead: str = ""  # what to do, for someone who repeats it and means all its values

    @property
    def keyword(self) -> str:
        return "yield_rate" if self.name == "--yield" else self.name[2:].replace("-", "_")


def declare(parser: argparse.ArgumentParser, groups: Mapping[str, Sequence[Flag]]) -> None:
    """Add the flags to a command, under the titles of their groups."""
    # Otherwise argparse takes -1e3 and -5,100 for options.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    for title, flags in groups.items():
        group = parser.add_argument_group(title)
        for flag in flags:
            if flag.metavar:
                group.add_argument(
                    flag.name,
                    dest=flag.keyword,
                    action="append",
                    metavar=flag.metavar,
                    help=flag.help,
                )
            else:
                group.add_argument(flag.name, action="store_true", help=flag.help)


def collect(args: argparse.Namespace, flags: Iterable[Flag]) -> tuple[dict[str, Any], list[str]]:
    """The keywords that the flags stand for, and a warning for each value that was dropped."""
    keywords, warnings = {}, []
    for flag in flags:
        value = getattr(args, flag.keyword)
        if flag.metavar and value and not flag.repeats:
            if len(set(value)) > 1:
                warnings.append(
                    f"{flag.name} was given {len(value)} times, and only the last value, "
                    f"{quoted(value[-1])}, was used. {flag.instead}".rstrip()
                )
            value = value[-1]
        keywords[flag.keyword] = value
    return keywords, warnings


def show(text: str, *, utf8: bool = False) -> None:
    """Print an answer, even where the terminal's encoding cannot hold a column's name."""
    if utf8 and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
