"""The command `yieldlib plan`."""

import argparse
import re
import sys

# Values stay text here: `make_plan` checks them, with the same messages as in the notebook.
_OPTIONS = (
    ("--service-level", "LEVEL", "probability of meeting each period's demand (default 0.95)"),
    ("--inventory", "UNITS", "good units in stock today; negative for a backlog (default 0)"),
    ("--holding-cost", "H", "cost per unit left after a period; a release costs 1 (default 0)"),
    ("--fit", "empirical|beta", "the lots as they are (default), or a Beta fitted to them"),
    ("--column", "NAME", "the column of yields"),
    ("--unit", "percent|fraction", "the unit of yields written without a %% sign"),
    ("--released", "NAME", "the column of quantities released"),
    ("--good", "NAME", "the column of good quantities"),
    ("--sheet", "NAME", "the workbook's sheet of lots"),
    ("--decimal", "point|comma", "the decimal mark in quantities such as 1,234"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s history --demand LIST|FILE [options]"  # keeps an error to two lines
    # Otherwise argparse takes -1e3 and -5,100 for options.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("history", help="CSV, TSV or xlsx file of past lots, oldest first")
    parser.add_argument(
        "--demand", required=True, metavar="LIST|FILE", help="by period: 100,120,90, or a file"
    )
    for flag, metavar, text in _OPTIONS:
        parser.add_argument(flag, metavar=metavar, help=text)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    """Print the plan. Bad input raises ValueError."""
    from .plan import plan as make_plan
    from .report import as_json, as_text

    names = (flag[2:].replace("-", "_") for flag, _, _ in _OPTIONS)
    options = {name: value for name in names if (value := getattr(args, name)) is not None}
    plan = make_plan(args.history, args.demand, **options)
    text = as_json(plan) if args.json else as_text(plan)
    encoding = sys.stdout.encoding or "utf-8"  # which may not hold a column's name
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0
