"""The command `yieldlib plan`: a thin call of `yieldlib.plan`."""

import argparse
import sys
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain

from ..api import plan
from ..output.export import as_csv, as_json
from ..output.products import idle
from ..planning.cores import all_cores
from ..plumbing import silenced
from ..results import Plan, Plant
from .flags import Flag, collect, declare, show
from .reading_flags import READING, TITLE

_GROUPS = {
    "the plan": (
        Flag(
            "--demand",
            "LIST|FILE",
            "by period: 100,120,90, or a file",
            instead="List the periods in one, as --demand 100,120,90.",
        ),
        Flag(
            "--service-level", "LEVEL", "probability of meeting each period's demand (default 0.95)"
        ),
        Flag(
            "--inventory",
            "UNITS|FILE",
            "stock today, negative for a backlog; with --by also a file",
        ),
        Flag(
            "--holding-cost",
            "H",
            "cost per unit left after a period; a release costs 1 (default 0)",
        ),
        Flag("--fit", "MODEL", "empirical (default), beta, binomial or adaptive"),
        Flag(
            "--yield",
            "RATE",
            "a stated yield in place of a history, such as 0.98",
            instead="For stages in series, multiply their yields: 0.9 and 0.8 make --yield 0.72.",
        ),
        Flag("--yield-sd", "SD", "its standard deviation from lot to lot"),
        Flag("--lead-time", "PERIODS", "how long a lot takes (default 0)"),
        Flag(
            "--in-progress",
            "LIST|open",
            "lots under way, by the period they serve: 0,600; or the history's open orders",
            instead="List the periods in one, as --in-progress 0,600.",
        ),
        Flag("--by", "NAME", "a column of products: plan each of them"),
    ),
    "batch rules": (
        Flag("--minimum", "UNITS", "the smallest release"),
        Flag("--multiple", "UNITS", "release in multiples of this"),
        Flag("--capacity", "UNITS", "the largest release without overtime; one, or one per period"),
        Flag("--overtime-cost", "COST", "extra cost per unit above capacity (default 100)"),
        Flag("--setup-cost", "COST", "cost of each release; one, or one per period"),
        Flag("--setup-loss", "UNITS", "units of each release that are lost in setting up"),
        Flag(
            "--demand-sd",
            "SD",
            "demand's standard deviation: 15 or 10%%; one, or one per period",
        ),
    ),
    TITLE: (*READING, Flag("--demand-column", "NAME", "the column of demand in its file")),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.usage = "%(prog)s [history] --demand LIST|FILE [options]"  # keeps an error to two lines
    parser.add_argument("history", nargs="*", help="text files or workbooks of past lots")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print one JSON object")
    output.add_argument("--csv", action="store_true", help="print a row for each product")
    declare(parser, _GROUPS)
    parser.set_defaults(refuse=parser.error)


def run(args: argparse.Namespace) -> int:
    """Print the plan. Bad input raises ValueError; a product without a plan gives status 1."""
    if args.demand is None:
        args.refuse("the following arguments are required: --demand")
    if not args.history and args.yield_rate is None:
        args.refuse("give a history of lots, or --yield")
    keywords, dropped = collect(args, chain(*_GROUPS.values()))
    history = args.history[0] if len(args.history) == 1 else args.history or None
    try:
        with silenced() if args.json else nullcontext(), all_cores():
            result = _warned(plan(history, **keywords), dropped)
    except ValueError as error:
        raise ValueError("\n".join([str(error), *dropped])) from None
    show(
        as_json(result) if args.json else as_csv(result) if args.csv else str(result), utf8=args.csv
    )
    if isinstance(result, Plant) and args.csv:  # whose rows are those of the demand
        for name, products in idle(result):
            print(f"yieldlib: {name}: {products}", file=sys.stderr)
    if isinstance(result, Plant) and (failed := len(result.errors)):
        raise ValueError(f"no plan for {failed:,} of {failed + len(result):,} products.")
    return 0


def _warned(result: Plan | Plant, warnings: list[str]) -> Plan | Plant:
    """The result, with more warnings in each of its plans."""

    def warned(one: Plan) -> Plan:
        return replace(one, warnings=(*one.warnings, *warnings))

    if not warnings:
        return result
    if isinstance(result, Plan):
        return warned(result)
    plans = {product: warned(one) for product, one in result.items()}
    return replace(result, _outcomes=result._outcomes | plans)
