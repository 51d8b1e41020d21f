"""Plans as JSON for a program, and as CSV for a spreadsheet. The book documents the fields."""

import csv
import io
import json
import re
from collections.abc import Iterable
from typing import Any

from ..planning.solution import Solution
from ..planning.solutions import Solutions
from ..reading.dates import MONTH
from ..reading.names import known, words

JSON_FIELDS = (
    *("release", "release_units", "value", "lots", "demand", "inventory", "fit", "floor"),
    *("lots_below_floor", "backtest_service", "backtest_lots", "lookup", "capacity_service"),
    *("counted_in", "step", "step_error", "sheet", "columns", "roles", "ignored", "unit"),
    *("skipped", "warnings", "needed", "lead_time", "in_progress"),
)
CSV_FIELDS = (
    *("release", "release_units", "value", "inventory", "lots", "fit", "floor"),
    *("backtest_service", "capacity_service", "step"),
)

_WORD_AND_NUMBERS = re.compile(r"([^\W\d]{3,})[-./ ]*\d[-./ ,:\d]*")


def as_json(result: Solution | Solutions[Any]) -> str:
    """The object that `yieldlib plan --json` prints."""

    def fields(plan: Solution) -> dict[str, object]:
        return {name: getattr(plan, name) for name in JSON_FIELDS}

    if isinstance(result, Solution):
        return json.dumps(fields(result), allow_nan=False)
    plant = {
        "by": result.by,
        "plans": {product: fields(plan) for product, plan in result.items()},
        "errors": result.errors,
        "without_demand": result.without_demand,
    }
    return json.dumps(plant, allow_nan=False)


def as_csv(result: Solution | Solutions[Any]) -> str:
    """A header, and a row for each product of the demand."""
    rows: list[list[Any]] = [["product", *CSV_FIELDS, "warnings", "error", "needed"]]
    outcomes = result._outcomes if isinstance(result, Solutions) else {"": result}
    for product, plan in outcomes.items():
        if isinstance(plan, Solution):
            figures = [getattr(plan, name) for name in CSV_FIELDS]
            rows.append([product, *figures, " ".join(plan.warnings), "", plan.needed])
        else:
            rows.append([product, *("" for _ in CSV_FIELDS), "", plan, ""])
    return csv_text(rows)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows for a spreadsheet, in which text stays text."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    # Excel takes a file for UTF-8 only if it starts with a byte order mark.
    return "\ufeff" * (not text.getvalue().isascii()) + text.getvalue().removesuffix("\n")


def _text(cell: str) -> str:
    """Text that a spreadsheet leaves as it is, and that holds no control character."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in cell)
    # Where the list separator is a semicolon, what follows one opens a cell too.
    shown = re.sub(r';(?=[ "]*[-+=@])(?! --[a-z]{2})', ";'", shown)
    return shown if _stays_text(shown.lower()) else "'" + shown


def _stays_text(text: str) -> bool:
    """Whether no spreadsheet takes this for a formula, a number, a date or a truth value."""
    if dated := _WORD_AND_NUMBERS.fullmatch(text):
        return "".join(words(dated[1])) not in MONTH
    return not text or (text[0].isalpha() and text not in known("truth_values"))
