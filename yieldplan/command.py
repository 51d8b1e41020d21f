"""The command `yieldlib plan`: a thin call of `yieldlib.plan`."""

import argparse
import io
import re
import sys
from contextlib import nullcontext

from .._progress import silenced
from .plan import plan
from .plant import Plant

# Values stay text here: `plan` checks them, with the same messages as in a notebook.
_GROUPS = {
    "the plan": (
        ("--service-level", "LEVEL", "probability of meeting each period's demand (default 0.95)"),
        ("--inventory", "UNITS|FILE", "stock today, negative for a backlog; with --by also a file"),
        ("--holding-cost", "H", "cost per unit left after a period; a release costs 1 (default 0)"),
        ("--fit", "MODEL", "empirical (default), beta, binomial or adaptive"),
        ("--yield", "RATE", "a stated yield in place of a history, such as 0.98"),
        ("--yield-sd", "SD", "its standard deviation from lot to lot"),
        ("--by", "NAME", "a column of products: plan each of them"),
    ),
    "batch rules": (
        ("--minimum", "UNITS", "the smallest release"),
        ("--multiple", "UNITS", "release in multiples of this"),
        ("--capacity", "UNITS", "the largest release without overtime; one, or one per period"),
        ("--overtime-cost", "COST", "extra cost per unit above capacity (default 100)"),
        ("--setup-cost", "COST", "cost of each release; one, or one per period"),
        ("--setup-loss", "UNITS", "units of each release that are lost in setting up"),
        (
            "--demand-sd",
            "SD",
            "demand's standard deviation: 15 or 10%%; one, or one per period",
        ),
    ),
    "reading the history": (
        ("--where", "NAME=VALUE", "keep these rows; also != < <= > >=; may be repeated"),
        ("--pool", "", "treat products that differ as one"),
        ("--column", "NAME", "the column of yields"),
        ("--stage", "NAME", "a column of one stage's yields; repeat it for each stage in series"),
        ("--loss", "NAME", "a column of rates of loss; may be repeated"),
        ("--unit", "UNIT", "percent, fraction or ppm, for rates without a %% sign"),
        ("--released", "NAME", "the column of quantities released"),
        ("--good", "NAME", "the column of good quantities"),
        ("--scrap", "NAME", "a column of quantities lost; may be repeated"),
        ("--lot", "NAME", "rows with one value in this column are one lot"),
        ("--sheet", "NAME", "the workbook's sheet of lots"),
        ("--decimal", "point|comma", "the decimal mark in quantities such as 1,234"),
    ),
}
_REPEATED = ("--where", "--stage", "--loss", "--scrap")
_KEYWORDS = {
    flag: "yield_rate" if flag == "--yield" else flag[2:].replace("-", "_")
    for options in _GROUPS.values()
    for flag, _, _ in options
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s [history] --demand LIST|FILE [options]"  # keeps an error to two lines
    # Otherwise argparse takes -1e3 and -5,100 for options.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("history", nargs="?", help="a text file or workbook of past lots")
    parser.add_argument(
        "--demand", required=True, metavar="LIST|FILE", help="by period: 100,120,90, or a file"
    )
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print one JSON object")
    output.add_argument("--csv", action="store_true", help="print a row for each product")
    for title, options in _GROUPS.items():
        group = parser.add_argument_group(title)
        for flag, metavar, text in options:
            if metavar:
                action = "append" if flag in _REPEATED else "store"
                group.add_argument(
                    flag, dest=_KEYWORDS[flag], action=action, metavar=metavar, help=text
                )
            else:
                group.add_argument(flag, action="store_true", help=text)
    parser.set_defaults(refuse=parser.error)


def run(args: argparse.Namespace) -> int:
    """Print the plan. Bad input raises ValueError; a product without a plan gives status 1."""
    from .output.export import as_csv, as_json
    from .output.plant import idle

    if args.history is None and args.yield_rate is None:
        args.refuse("give a history of lots, or --yield")
    options = {name: getattr(args, name) for name in _KEYWORDS.values()}
    with silenced() if args.json else nullcontext():
        result = plan(args.history, args.demand, **options)
    text = as_json(result) if args.json else as_csv(result) if args.csv else str(result)
    if args.csv and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    encoding = sys.stdout.encoding or "utf-8"  # which may not hold a column's name
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    if isinstance(result, Plant) and args.csv:  # whose rows are those of the demand
        for name, products in idle(result):
            print(f"yieldlib: {name}: {products}", file=sys.stderr)
    if isinstance(result, Plant) and (failed := len(result.errors)):
        raise ValueError(f"no plan for {failed:,} of {failed + len(result):,} products.")
    return 0
