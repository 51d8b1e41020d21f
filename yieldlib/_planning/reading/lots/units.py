"""Turn a column of yields, or two of quantities, into fractions."""

import numpy as np
from numpy.typing import NDArray

from .. import names
from ..cells import Floats, Number, at, decimal_mark, either, number, quoted, two_readings
from ..layout import Layout
from ..rows import Body
from ..table import Cell

MAX_YIELD = 2.0  # also the largest plain number that can be a fraction
_USUAL_MEDIAN = 1.25


def _cell(layout: Layout, row: int, which: int = 0) -> Cell:
    return at(layout.table.rows[row - 1], layout.columns[which])


def from_yields(layout: Layout, body: Body, unit: str | None) -> tuple[Floats, str]:
    """The yields as fractions, and their unit in the file. A % sign outranks `unit`."""
    numbers = [row[0] for row in body.numbers]
    values = np.minimum(*either(numbers))  # no yield is in the thousands: 1,002 is a decimal
    signed = np.array([n.percent for n in numbers])

    def show(mask: NDArray[np.bool_]) -> str:
        row = body.rows[int(mask.argmax())]
        return f"{quoted(_cell(layout, row))} in row {row}"

    small, large = ~signed & (values > 0) & (values <= MAX_YIELD), signed | (values > MAX_YIELD)
    said = {word for cell in (*layout.names, *body.units) for word in names.words(cell)}
    if unit is None:
        if not signed.any() and said.isdisjoint(names.PERCENT | names.FRACTION):
            _check_not_amounts(layout, body, values)
        doubt = None
        if small.any() and large.any():
            doubt = f"{show(small)} looks like a fraction, but {show(large)} like percent"
        elif small.any() and said & names.PERCENT:
            doubt = f"the header says percent, but {show(small)} looks like a fraction"
        elif (large & ~signed).any() and said & names.FRACTION - {"ratio"}:
            doubt = f"the header says fraction, but {show(large)} looks like percent"
        elif small.any() and np.median(values) > _USUAL_MEDIAN:
            doubt = f"{show(values > _USUAL_MEDIAN)} is large for a fraction and small for percent"
        if doubt:
            raise ValueError(
                f"{doubt}. Correct the file, or give --unit percent or --unit fraction."
            )
        unit = "percent" if large.any() else "fraction"
    elif unit == "percent" and small.any():
        body.warnings.append(f"{show(small)} was read as percent, so as an almost total loss.")
    # Rounding makes 72.6 / 100 the very number that 0.726 is.
    yields = np.where(signed | (unit == "percent"), np.minimum(values / 100, 9).round(15), values)
    if (yields > MAX_YIELD).any():
        raise ValueError(
            f"the yield {show(yields > MAX_YIELD)} is over the limit of {MAX_YIELD:.0%}. Correct "
            "it, check --unit, or name columns of quantities with --released and --good."
        )
    return yields, "percent" if signed.all() else unit


def _check_not_amounts(layout: Layout, body: Body, values: Floats) -> None:
    """Some systems head the good quantity "yield". It then rises and falls with the lot's size."""
    name, way_out = quoted(layout.names[0]), "name the pair with --released and --good"
    for unit in filter(names.is_amount, body.units):
        raise ValueError(f"{name} is a quantity in {quoted(unit)}; {way_out}.")
    rows, values = [layout.table.rows[row - 1] for row in body.rows[:200]], values[:200]
    if (
        len(rows) < 5
        or not values.any()
        or any(names.named(h, names.GOOD) for h in layout.headings)
    ):
        return
    for column, heading in enumerate(layout.headings):
        if names.named(heading, names.RELEASED | names.PERHAPS_RELEASED):
            sizes = np.maximum(*either([number(at(row, column)) or Number(0, 0) for row in rows]))
            shares = values / np.where(sizes > 0, sizes, np.nan)
            steadier = 2 * shares.std() / shares.mean() < values.std() / values.mean() - 1e-9
            if steadier and 0.2 < shares.mean() <= 1:
                body.warnings.append(
                    f"{name} was read as a rate, but rises and falls with {quoted(heading)}. "
                    f"If it is the good quantity, {way_out}."
                )


def from_quantities(layout: Layout, body: Body, decimal: str | None) -> Floats:
    """Good over released. Rows in which nothing was released leave `body`."""
    numbers = [n for row in body.numbers for n in row]
    for place, found in enumerate(numbers):
        if found.percent:
            raise ValueError(
                f"row {body.rows[place // 2]}: a quantity has a % sign. "
                "Name a column of yields with --column."
            )
    readings = dict(zip(("point", "comma"), either(numbers), strict=True))
    with np.errstate(all="ignore"):
        ratios = {mark: values[1::2] / values[::2] for mark, values in readings.items()}
    mark = decimal or decimal_mark(numbers)
    if mark is None:
        differ = ~np.isclose(ratios["point"], ratios["comma"], 1e-9, 0, equal_nan=True)
        # 950 good of 1,000 released settles it: the other reading is a yield of 950.
        possible = [m for m in ratios if (ratios[m][differ] <= MAX_YIELD).all()]
        if differ.any() and len(possible) != 1:
            place = int(differ.argmax())
            which = int(readings["point"][2 * place] == readings["comma"][2 * place])
            raise two_readings(body.rows[place], _cell(layout, body.rows[place], which))
        mark = max(possible, key=lambda m: readings[m].max())
    yields = ratios[mark]
    if (yields > MAX_YIELD).any():
        row = body.rows[int((yields > MAX_YIELD).argmax())]
        raise ValueError(
            f"row {row}: {quoted(_cell(layout, row, 1))} good of {quoted(_cell(layout, row))} "
            f"released is a yield over the limit of {MAX_YIELD:.0%}. Check --released and --good."
        )
    idle = np.isnan(yields)
    for place in np.flatnonzero(idle).tolist():
        body.skip(body.rows[place], "nothing released")
    body.rows = [row for row, gone in zip(body.rows, idle, strict=True) if not gone]
    return yields[~idle]
