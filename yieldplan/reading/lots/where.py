"""The rows that --where keeps."""

import math
import operator
import re

import numpy as np

from ...quoting import listed, pasted, quoted
from ..cells import Floats, choose_mark, decimal_mark, either, number
from ..dates import date_readings, read_dates
from ..options import Condition
from ..roles.columns import NO_NUMBER, Column, mostly
from .records import NO_LABEL, Mask, Records

_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def option(column: Column, sign: str, value: str) -> str:
    """A --where for a message to suggest."""
    return "--where " + pasted(f"{column.handle}{sign}{value}")


def rows_where(records: Records) -> Mask:
    """By row number, whether all conditions hold. Of several = on one column, any will do."""
    kept = np.ones(len(records.table.rows) + 1, dtype=bool)
    choices: dict[Column, Mask] = {}
    for condition in records.options.conditions:
        column = records.roles.named(condition.name)
        if condition.sign in _ORDERINGS:
            kept &= _compare(records, column, condition)
            continue
        same = _equals(records, column, condition.value)
        if not same.any():
            missing = f"no row has {quoted(condition.value)} under {quoted(column.name)}"
            values = listed(records.labels(column).names) or "nothing"
            if condition.sign == "=":
                raise ValueError(f"{missing}, which holds {values}.")
            records.warnings.append(f"--where left nothing out: {missing}.")
        if condition.sign == "=":
            choices[column] = choices.get(column, same) | same
        else:
            kept &= ~same
    return np.asarray(np.logical_and.reduce([kept, *choices.values()]))


def _equals(records: Records, column: Column, value: str) -> Mask:
    """The same text; or failing that the same number, or the same day."""
    labels = records.labels(column)
    if value == "":
        return np.asarray(labels.codes == NO_LABEL)
    codes = [code for code, name in enumerate(labels.names) if name.upper() == value.upper()]
    if not codes and (wanted := number(value)):
        numbers = enumerate(map(number, labels.names))
        codes = [code for code, n in numbers if n and wanted.point in (n.point, n.comma)]
    if not codes and np.isfinite(read_dates([value])[0][0]):
        days, day = _days(records, column, value)
        return np.asarray(days == day)
    return np.isin(labels.codes, codes)


def _compare(records: Records, column: Column, condition: Condition) -> Mask:
    compare, limit = _ORDERINGS[condition.sign], number(condition.value)
    cells = records.cells(column)
    numbers = [number(cell) or NO_NUMBER for cell in cells]
    known = [n for n in numbers if n is not NO_NUMBER]
    numeric = mostly([number(cell) is not None for cell in column.sample if cell])
    if limit is None or not (numeric or (known and column.proposal != "date")):
        return np.asarray(compare(*_days(records, column, condition.value)))
    if np.isnan(limit.point):
        limit = limit._replace(point=limit.comma)
    elif "," in condition.value:
        raise ValueError(f"--where: write {quoted(condition.value)} without a thousands separator.")
    point, comma = (records.by_row(values) for values in either(numbers))
    results = {"point": compare(point, limit.point), "comma": compare(comma, limit.point)}
    mark = choose_mark(
        records.options.decimal or decimal_mark(known) or records.mark,
        results["point"] != results["comma"],
        lambda row: (records.table.place(row), records.cell(row, column)),
    )
    return np.asarray(results[mark])


def _days(records: Records, column: Column, value: str) -> tuple[Floats, float]:
    """A column's dates and a date to compare them with, in whole days unless that has a time."""
    cells = records.cells(column)
    (order, days), *others = date_readings(cells, records.options.date_order).items()
    if not np.isfinite(days).any():
        raise ValueError(
            f"--where cannot compare {quoted(column.name)} with {quoted(value)}: < and > need "
            "numbers on both sides, or dates."
        )
    if others:
        raise ValueError(
            f"the dates under {column.title} can be read in several ways, so --where cannot use "
            f"them. Give --date-order {order} or --date-order {others[0][0]}."
        )
    day, *rivals = (
        float(reading[0]) for reading in read_dates([value], records.options.date_order)
    )
    if rivals or np.isnan(day) or not re.search(r"\d+\D+\d+\D+\d|\d{8}|[^\W\d]{3}", value):
        raise ValueError(f"--where: write the date {quoted(value)} like 2025-03-31.")
    return records.by_row(days if ":" in value else np.floor(days)), day


def round_between(low: float, high: float) -> float:
    """A round number above `low` and up to `high`."""
    middle = math.sqrt(low * high)
    return next((n for d in range(6) if low < (n := float(f"{middle:.{d}e}")) <= high), high)
