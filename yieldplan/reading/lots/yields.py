"""Turn each row's numbers into a yield as a fraction: from two quantities, or rates in any unit."""

import numpy as np

from ...quoting import quoted
from ..cells import Floats, choose_mark
from ..options import UNITS
from ..roles.arithmetic import released_and_good
from ..roles.columns import by_column
from ..roles.proposals import YIELDS
from ..table import Cell
from .history import MAX_YIELD, SCALES, Lots
from .records import Mask
from .rollup import sum_bookings
from .status import NOTHING_RELEASED

_USUAL_MEDIAN = 1.25  # of yields as fractions, at most
_USUAL_LOSS = 0.2  # the same for losses


def compute_yields(lots: Lots) -> None:
    """Rows in which nothing was released are left out, and impossible ones set aside."""
    if len(lots.roles.measures) > 1:
        _from_quantities(lots)
        lots.leave_out(np.isnan(lots.yields), NOTHING_RELEASED)
        return
    stages = [_Rates(lots, place) for place in range(len(lots.records.measured))]
    lots.yields = np.prod([stage.yields() for stage in stages], axis=0)
    lots.unit = "percent" if stages[0].signed.all() else stages[0].unit
    units = {stage.unit for stage in stages if not stage.signed.all()}
    if len(units) == 1 and units <= set(UNITS):
        lots.settled["unit"] = units.pop()
    lots.set_aside({row: fault for stage in stages for row, fault in stage.faults.items()})
    _add_sizes(lots)


def _from_quantities(lots: Lots) -> None:
    records = lots.records
    signed = records.numbers[lots.rows, :, 2].any(axis=1)
    lots.set_aside(dict.fromkeys(lots.rows[signed].tolist(), "a quantity has a % sign."))
    numbers = sum_bookings(lots) if records.summed else records.numbers[lots.rows]
    (point, comma, _), rows = numbers.T, lots.rows  # each by column, then by row
    roles = [role for role, _ in records.measured]
    values = {"point": point, "comma": comma}
    with np.errstate(all="ignore"):
        pairs = {m: released_and_good(zip(roles, v, strict=True)) for m, v in values.items()}
        yields = {mark: good / released for mark, (released, good) in pairs.items()}
    absurd = {mark: (found > MAX_YIELD) | (found < 0) for mark, found in yields.items()}

    def doubtful_cell(place: int) -> tuple[str, Cell]:
        _, column = records.measured[(point != comma)[:, place].argmax()]
        return lots.place(rows[place]), records.cell(rows[place], column)

    # 950 good of 1,000 released settles the mark: the other reading is a yield of 950.
    differ = ~np.isclose(yields["point"], yields["comma"], 1e-9, 0, equal_nan=True)
    plausible = [mark for mark in values if not absurd[mark][differ].any()]
    plausible.sort(key=lambda mark: -values[mark].sum())
    mark = choose_mark(records.options.decimal or records.mark, differ, doubtful_cell, plausible)
    if (point != comma).any():
        lots.settled["decimal"] = mark
    lots.yields, (lots.released, lots.good) = yields[mark], pairs[mark]

    faults = {}
    for place in np.flatnonzero(absurd[mark]):
        said = [f"{quoted(records.cell(rows[place], c))} {role}" for role, c in records.measured]
        fault = "below 0" if lots.yields[place] < 0 else f"over the limit of {MAX_YIELD:.0%}"
        faults[int(rows[place])] = f"{' and '.join(said)} make a yield {fault}."
    lots.set_aside(faults)


class _Rates:
    """One column of yields or of losses, and its unit."""

    def __init__(self, lots: Lots, place: int) -> None:
        self.lots, (self.role, self.column) = lots, lots.records.measured[place]
        point, comma, signed = lots.records.numbers[lots.rows, place].T
        self.values: Floats = np.minimum(point, comma)  # no yield is in the thousands
        self.signed: Mask = signed == 1
        self.small: Mask = ~self.signed & (self.values > 0) & (self.values <= MAX_YIELD)
        self.faults: dict[int, str] = {}
        said = next((unit for unit in SCALES if unit in self.column.tags), None)
        self.unit = lots.records.options.unit or (
            self._unit_of_losses(said, place) if self.role == "loss" else self._unit_of_yields(said)
        )
        if self.role == "loss" and self.unit == "ppm":  # but 1,250 ppm is in the thousands
            self.values = lots.records.amounts(self.column)[lots.rows]

    def yields(self) -> Floats:
        """A % sign outranks the unit. Rounding makes 72.6 / 100 the very number that 0.726 is."""
        shares = self.values / np.where(self.signed, 100, SCALES[self.unit])
        shares = np.where(self.signed | (self.unit != "fraction"), shares.round(15), shares)
        limit = 1 if self.role == "loss" else MAX_YIELD
        for row in self.lots.rows[shares > limit].tolist():
            cell = quoted(self.lots.records.cell(row, self.column))
            self.faults[row] = f"the {self.role} {cell} is over the limit of {limit:.0%}."
        if self.role == "loss":
            return (1 - shares).round(15)
        if self.unit == "percent" and self.small.any():
            cell = self._show(self.small)
            self.lots.warn(f"{cell} was read as percent, so as an almost total loss.")
        return shares

    def _show(self, which: Mask) -> str:
        row = self.lots.rows[which.argmax()]
        return f"{quoted(self.lots.records.cell(row, self.column))} in {self.lots.place(row)}"

    def _unit_of_yields(self, said: str | None) -> str:
        values, small, show = self.values, self.small, self._show
        large = self.signed | (values > MAX_YIELD)
        if said == "permille":
            return said
        if small.any() and large.any():
            doubt = f"{show(small)} looks like a fraction, but {show(large)} like percent"
        elif small.any() and said == "percent":
            doubt = f"the header says percent, but {show(small)} looks like a fraction"
        elif (large & ~self.signed).any() and said == "fraction":
            doubt = f"the header says fraction, but {show(large)} looks like percent"
        elif small.any() and np.median(values) > _USUAL_MEDIAN:
            doubt = f"{show(values > _USUAL_MEDIAN)} is large for a fraction and small for percent"
        else:
            return "percent" if large.any() else "fraction"
        way_out = "Give --unit percent or --unit fraction."
        vouched = self.column.proposal in YIELDS and self.column.is_plain
        if not vouched and np.median(values) < 100 * _USUAL_LOSS:
            way_out = "If these are losses, name the column with --loss; if yields, give --unit."
        raise ValueError(f"{doubt}. {way_out}")

    def _unit_of_losses(self, said: str | None, place: int) -> str:
        # A product with small losses cannot tell its own unit, but the whole column can.
        median, largest = self.lots.records.medians_and_largest[place]
        name = quoted(self.column.name)
        if said == "percent" and 0 < largest <= 1:
            self.lots.warn(
                f"{name} never exceeds 1, and was read as percent. If 0.05 there means 5%, give "
                "--unit fraction."
            )
        if said or largest > 1:
            return said or "percent"
        if median > _USUAL_LOSS:
            raise ValueError(
                f"{name} is large for losses as fractions, and small for percent. Give --unit "
                "percent or --unit fraction."
            )
        return "fraction"


def _add_sizes(lots: Lots) -> None:
    """Add the quantities that stand beside a rate, if every lot has them."""
    amounts = [
        (role, lots.records.amounts(c)[lots.rows]) for role, c in by_column(lots.roles.sizes)
    ]
    if not amounts:
        return
    released, good = released_and_good(amounts)
    if (released > 0).all():
        lots.released, lots.good = released, good if (good >= 0).all() else None
