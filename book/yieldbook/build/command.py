"""The ``yieldlib build`` command."""

import argparse
from importlib.util import find_spec
from pathlib import Path

from yieldbook.build.errors import BuildError

_BOOK_MODULES = (
    "jupyter_book",
    "matplotlib",
    "papermill",
    "sphinx-mathjax-offline",
    "sphinx_exercise",
    "sphinx_proof",
)
_PDF_MODULES = (*_BOOK_MODULES, "playwright", "pypdf")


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
    parser.add_argument(
        "--pdf", action="store_true", help="also print the book to a PDF, which the site links to"
    )


def run(args: argparse.Namespace) -> int:
    """Build the book and print where it is."""
    extra, modules = ("pdf", _PDF_MODULES) if args.pdf else ("book", _BOOK_MODULES)
    if not all(map(find_spec, modules)):
        raise BuildError(f'this needs more packages: pip install "yieldlib[{extra}]"')
    from yieldbook.build import site, sources

    built = site.build(sources.locate(), args.out, dict(args.parameters), pdf=args.pdf)
    if args.pdf:
        print(f"The PDF is at {built / site.PDF_NAME}")
    print(f"The book is at {built / 'index.html'}")
    return 0
