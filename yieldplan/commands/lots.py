"""The command `yieldlib lots`: a thin call of `yieldlib.read_lots`."""

import argparse
import sys
from dataclasses import replace

from ..api import read_lots
from ..output.lots import lots_as_csv
from .flags import Flag, collect, declare, show
from .reading_flags import READING, TITLE

_BY = Flag("--by", "NAME", "a column of products: show their lots together, as --pool does")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s history [options]"  # keeps an error to two lines
    parser.add_argument("history", nargs="+", help="text files or workbooks of past lots")
    parser.add_argument("--csv", action="store_true", help="print a row for each lot")
    declare(parser, {TITLE: (*READING, _BY)})


def run(args: argparse.Namespace) -> int:
    """Print the reading. Where it stops, print the top of the table, and raise ValueError."""
    keywords, dropped = collect(args, READING)
    keywords["pool"] |= bool(args.by)
    try:
        lots = read_lots(args.history, **keywords)
    except ValueError as error:
        for table in () if args.csv else getattr(error, "__notes__", ()):
            show(table + "\n")
        raise ValueError("\n".join([str(error), *dropped])) from None
    history = replace(lots._history, warnings=(*lots.warnings, *dropped))
    show(lots_as_csv(history) if args.csv else str(replace(lots, _history=history)), utf8=args.csv)
    for warning in history.warnings if args.csv else ():
        print(f"yieldlib: Warning: {warning}", file=sys.stderr)
    return 0
