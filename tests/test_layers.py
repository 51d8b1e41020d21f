"""Imports run one way and never in a circle, and a package loads no more than it needs."""

import ast
import graphlib
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = {"yieldlib": ROOT, "yieldplan": ROOT, "yieldbook": ROOT / "book"}
MODULES = {
    ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): path
    for package, folder in FOLDERS.items()
    for path in (folder / package).rglob("*.py")
}
# A module may import from its own part of its package, and from the rows above that part.
LAYERS = {
    "yieldlib": [
        {"_checks"},
        {"_plots", "_progress"},
        {"_yields"},
        {"_solver"},
        {"_lots"},
        {"_simulate"},
        {"_cli", ""},
        {"__main__"},
    ],
    "yieldplan": [
        {"", "plumbing", "quoting"},
        {"checks", "plots"},
        {"reading", "fits"},
        {"options"},
        {"planning"},
        {"output"},
        {"results"},
        {"api"},
        {"commands"},
    ],
}
BOOK_TOOLS = {"IPython", "jupyter_client", "nbformat", "papermill", "sphinx"}
MOST_SOLVER_LINES = 5_100  # The aim is about 5,000.


def imports(module):
    """The full name of everything that a module imports, also in functions and for typing."""
    path = MODULES[module]
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)


def top(name):
    return name.partition(".")[0]


def home(name):
    """The module of ours that holds a name, or None."""
    return next((m for m in (name, name.rpartition(".")[0]) if m in MODULES), None)


def importers(package, wanted):
    return {m for m in MODULES if top(m) == package and any(map(wanted, imports(m)))}


@pytest.mark.parametrize("package", LAYERS)
def test_a_package_imports_downwards(package):
    def part(module):
        return [*module.split("."), ""][1]

    height = {name: row for row, names in enumerate(LAYERS[package]) for name in names}
    for module in (m for m in MODULES if top(m) == package):
        for name in imports(module):
            assert top(name) not in BOOK_TOOLS | {"yieldbook"}, module
            if top(name) == package and part(home(name)) != part(module):
                assert height[part(home(name))] < height[part(module)], (module, name)


def test_the_solver_names_the_planner_only_to_hand_over():
    assert importers("yieldlib", lambda name: top(name) == "yieldplan") == {"yieldlib"}


@pytest.mark.parametrize("gate", ["yieldplan.plumbing", "yieldbook.inside"])
def test_one_module_of_a_package_uses_the_private_names_of_others(gate):
    def is_private(name):
        hidden = top(name) == "yieldplan" or (top(name) == "yieldlib" and "._" in name)
        return hidden and top(name) != top(gate)

    assert importers(top(gate), is_private) == {gate}


def test_no_modules_import_one_another_in_a_circle():
    graph = {module: {home(name) for name in imports(module)} - {None} for module in MODULES}
    # The hand-over is for type checkers. At run time it waits until a name is used.
    graph["yieldlib"] = {module for module in graph["yieldlib"] if top(module) == "yieldlib"}
    order = list(graphlib.TopologicalSorter(graph).static_order())  # raises at a circle
    assert order.index("yieldlib") < order.index("yieldplan.api")


def test_the_solver_stays_small():
    texts = (path.read_text("utf-8") for m, path in MODULES.items() if top(m) == "yieldlib")
    assert sum(text.count("\n") for text in texts) <= MOST_SOLVER_LINES


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        ("yieldlib", {"yieldbook", "yieldplan"}),
        ("yieldlib._cli, yieldplan.commands.plan, yieldbook.build.command", set()),
    ],
)
def test_an_import_loads_no_plots_and_no_jupyter(modules, unwanted):
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & (
        BOOK_TOOLS | {"matplotlib", "pandas", "python_calamine", "xlrd"} | unwanted
    )
