"""Reading and setting the values in a notebook's `parameters` cell."""

import ast
import difflib
import math
from collections.abc import Mapping

from nbformat import NotebookNode


def defaults(notebook: NotebookNode) -> dict[str, object]:
    """The parameters that `notebook` declares, with their values."""
    return {
        name: ast.literal_eval(value)
        for cell in _parameter_cells(notebook)
        for name, value in _assignments(cell.source)
    }


def apply(notebooks: Mapping[str, NotebookNode], given: Mapping[str, str]) -> None:
    """Set each given parameter in every notebook that declares it.

    The values replace the defaults in the cell itself, so the page shows what was used.
    """
    declared = {}
    for title, notebook in notebooks.items():
        try:
            declared[title] = defaults(notebook)
        except (SyntaxError, ValueError) as error:
            raise ValueError(
                f"{title}: the parameters cell may hold only lines of the form name = literal"
            ) from error
    valid = sorted({name for names in declared.values() for name in names})
    for name in given:
        if name not in valid:
            hint = "".join(f" (is it {n}?)" for n in difflib.get_close_matches(name, valid, n=1))
            raise ValueError(
                f"no notebook has a parameter {name!r}{hint}\nValid names: {', '.join(valid)}"
            )
    for title, notebook in notebooks.items():
        values = {
            name: _convert(text, declared[title][name], f"{name} in {title}")
            for name, text in given.items()
            if name in declared[title]
        }
        for cell in _parameter_cells(notebook):
            cell.source = _rewrite(cell.source, values)


def _parameter_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]


def _assignments(source: str) -> list[tuple[str, ast.expr]]:
    found = []
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign([ast.Name(name)], value):
                found.append((name, value))
            case ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                found.append((name, value))
            case _:
                raise ValueError(f"line {statement.lineno} is not an assignment")
    return found


def _rewrite(source: str, values: Mapping[str, object]) -> str:
    lines = source.encode().splitlines(keepends=True)  # ast counts columns in bytes
    for name, old in reversed(_assignments(source)):
        if name in values:
            first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
            before, after = lines[first][: old.col_offset], lines[last][old.end_col_offset :]
            lines[first : last + 1] = [before + repr(values[name]).encode() + after]
    return b"".join(lines).decode()


def _convert(text: str, default: object, where: str) -> object:
    """`text` as a value of the same kind as `default`."""
    if isinstance(default, bool):
        if text.lower() not in ("true", "false"):
            raise ValueError(f"{where} is true or false, not {text!r}")
        return text.lower() == "true"
    if isinstance(default, int | float):
        if (number := _number(text)) is None:
            raise ValueError(f"{where} is one number, such as {default}, not {text!r}")
        return number
    if isinstance(default, list | tuple):
        if not default or not all(isinstance(item, int | float) for item in default):
            raise ValueError(f"{where} is not a list of numbers: set it with papermill's -y")
        numbers = [_number(item) for item in text.strip("[] ").split(",")]
        if None in numbers:
            raise ValueError(f"{where} is numbers with commas between them, not {text!r}")
        return numbers
    if default is None and (number := _number(text)) is not None:
        return number
    return text


def _number(text: str) -> float | None:
    for kind in (int, float):
        try:
            number: float = kind(text)
            return number if math.isfinite(number) else None
        except (ValueError, OverflowError):
            continue
    return None
