"""Turn each row's numbers into a yield as a fraction: from two quantities, or rates in any unit."""

import numpy as np

from ...quoting import quoted
from ..cells import Floats, two_readings
from ..roles.arithmetic import released_and_good
from ..roles.columns import by_column
from ..roles.proposals import YIELDS
from .history import MAX_YIELD, SCALES, Lots
from .records import Mask

_USUAL_MEDIAN = 1.25  # of yields as fractions, at most
_USUAL_LOSS = 0.2  # the same for losses


def compute_yields(lots: Lots) -> None:
    """Rows in which nothing was released are left out."""
    if len(lots.roles.measures) > 1:
        _from_quantities(lots)
        lots.leave_out(np.isnan(lots.yields), "nothing released")
        return
    stages = [_Rates(lots, place) for place in range(len(lots.records.measured))]
    lots.yields = np.prod([stage.yields() for stage in stages], axis=0)
    lots.unit = "percent" if stages[0].signed.all() else stages[0].unit
    _add_sizes(lots)


def _from_quantities(lots: Lots) -> None:
    records, rows = lots.records, lots.rows
    point, comma, signed = records.numbers[rows].T  # each by column, then by row
    if signed.any():
        raise ValueError(
            f"row {rows[signed.any(axis=0).argmax()]}: a quantity has a % sign. Name a column of "
            "yields with --column, or one of losses with --loss."
        )
    roles = [role for role, _ in records.measured]
    values = {"point": point, "comma": comma}
    with np.errstate(all="ignore"):
        pairs = {m: released_and_good(zip(roles, v, strict=True)) for m, v in values.items()}
        yields = {mark: good / released for mark, (released, good) in pairs.items()}
    absurd = {mark: (found > MAX_YIELD) | (found < 0) for mark, found in yields.items()}
    mark = records.options.decimal or records.mark
    if mark is None:
        differ = ~np.isclose(yields["point"], yields["comma"], 1e-9, 0, equal_nan=True)
        # 950 good of 1,000 released settles it: the other reading is a yield of 950.
        possible = [m for m in values if not absurd[m][differ].any()]
        if differ.any() and len(possible) != 1:
            place = differ.argmax()
            _, column = records.measured[(point != comma)[:, place].argmax()]
            raise two_readings(rows[place], records.cell(rows[place], column))
        mark = max(possible, key=lambda m: values[m].sum())
    lots.yields, (lots.released, lots.good) = yields[mark], pairs[mark]
    if absurd[mark].any():
        place = absurd[mark].argmax()
        said = [f"{quoted(records.cell(rows[place], c))} {role}" for role, c in records.measured]
        fault = "below 0" if lots.yields[place] < 0 else f"over the limit of {MAX_YIELD:.0%}"
        raise ValueError(
            f"row {rows[place]}: {' and '.join(said)} make a yield {fault}. Check --released, "
            "--good and --scrap."
        )


class _Rates:
    """One column of yields or of losses, and its unit."""

    def __init__(self, lots: Lots, place: int) -> None:
        self.lots, (self.role, self.column) = lots, lots.records.measured[place]
        point, comma, signed = lots.records.numbers[lots.rows, place].T
        self.values: Floats = np.minimum(point, comma)  # no yield is in the thousands
        self.signed: Mask = signed == 1
        self.small: Mask = ~self.signed & (self.values > 0) & (self.values <= MAX_YIELD)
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
        if self.role == "loss":
            if (shares > 1).any():
                raise ValueError(
                    f"the loss {self._show(shares > 1)} is over 100%. Correct it, give --unit ppm, "
                    "or name a quantity with --scrap."
                )
            return (1 - shares).round(15)
        if (shares > MAX_YIELD).any():
            raise ValueError(
                f"the yield {self._show(shares > MAX_YIELD)} is over the limit of {MAX_YIELD:.0%}. "
                "Correct it, check --unit, or name columns of quantities with --released and "
                "--good."
            )
        if self.unit == "percent" and self.small.any():
            cell = self._show(self.small)
            self.lots.warn(f"{cell} was read as percent, so as an almost total loss.")
        return shares

    def _show(self, which: Mask) -> str:
        row = self.lots.rows[which.argmax()]
        return f"{quoted(self.lots.records.cell(row, self.column))} in row {row}"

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
        way_out = "Correct the file, or give --unit percent or --unit fraction."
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
    idle = (released == 0) & (lots.yields == 0)
    if (idle | (released > 0)).all():
        lots.released, lots.good = released, good if (good >= 0).all() else None
    lots.leave_out(idle, "nothing released")
