"""The ``yieldlib build`` command."""

import argparse
from importlib.util import find_spec
from pathlib import Path

from yieldlib._build.errors import BuildError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("_build"),
        metavar="DIR",
        help="write the site to DIR/html (default: _build)",
    )
    parser.add_argument(
        "-p",
        nargs=2,
        action="append",
        default=[],
        dest="parameters",
        metavar=("NAME", "VALUE"),
        help="set a parameter in every notebook that declares it; may be repeated",
    )


def run(args: argparse.Namespace) -> int:
    """Build the book and print where it is."""
    if not all(map(find_spec, ("jupyter_book", "papermill", "matplotlib", "sphinx_proof"))):
        raise BuildError('the book needs more packages: pip install "yieldlib[book]"')
    from yieldlib._build import site, sources

    built = site.build(sources.locate(), args.out, dict(args.parameters))
    print(f"The book is at {built / 'index.html'}")
    return 0
