"""Bring the outputs committed in notebooks up to date: ``./reproduce.sh refresh``."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from yieldbook.build import execute, sources
from yieldbook.inside import report_errors


def refresh(paths: Sequence[Path]) -> None:
    """Execute the notebooks at `paths` in place. If one fails, none is written."""
    done = execute.execute_all({str(path): execute.read(path) for path in paths})
    for path in paths:
        execute.write(done[str(path)], path)


def _run(args: argparse.Namespace) -> int:
    root = sources.locate()
    refresh(args.notebook or [root / name for name in sources.notebooks(root)])
    return 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="./reproduce.sh refresh", description=refresh.__doc__)
    parser.add_argument("notebook", nargs="*", type=Path, help="default: all of the book's")
    sys.exit(report_errors(_run, parser.parse_args()))
