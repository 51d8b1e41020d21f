"""Imports run one way, and the package loads no more than it needs."""

import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# A module may import from its own part of the package, and from the rows above it.
LAYERS = [
    {"_checks"},
    {"_plots", "_progress"},
    {"_yields"},
    {"_solver"},
    {"_lots"},
    {"_simulate"},
    {"_planning"},
    {"_cli", "__init__"},
    {"__main__"},
]
HEIGHT = {part: height for height, parts in enumerate(LAYERS) for part in parts}
BOOK_TOOLS = {"IPython", "jupyter_client", "nbformat", "papermill", "sphinx", "yieldbook"}


def imports(path, root):
    """The full name of everything that the module at `path` imports."""
    package = ".".join(path.relative_to(root).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from ([*module.split("."), alias.name] for alias in node.names)


def test_the_package_imports_downwards_and_never_the_books_tools():
    for path in ROOT.glob("yieldlib/**/*.py"):
        own = path.relative_to(ROOT / "yieldlib").parts[0].removesuffix(".py")
        for top, *rest in imports(path, ROOT):
            assert top not in BOOK_TOOLS, path
            if top == "yieldlib" and rest[0] != own:
                assert HEIGHT[rest[0]] < HEIGHT[own], (path, rest)


def test_only_one_module_of_the_book_looks_inside_the_package():
    looking = {
        path.name
        for path in ROOT.glob("book/yieldbook/**/*.py")
        for top, *rest in imports(path, ROOT / "book")
        if top == "yieldlib" and any(part.startswith("_") for part in rest)
    }
    assert looking == {"inside.py"}


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        ("yieldlib", {"yieldbook", "yieldlib._planning.reading", "python_calamine"}),
        ("yieldlib._cli, yieldlib._planning.command, yieldbook.build.command", set()),
    ],
)
def test_an_import_loads_no_plots_and_no_jupyter(modules, unwanted):
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & (BOOK_TOOLS - {"yieldbook"} | {"matplotlib", "pandas"} | unwanted)
