"""Turn columns of yields or losses, in any unit, into yields as fractions."""

import numpy as np

from ..cells import Floats, quoted
from ..roles.arithmetic import released_and_good
from ..roles.options import Options
from .records import Ints, Log, Lots, Mask, Records

MAX_YIELD = 2.0  # also the largest plain number that can be a fraction
SCALES = {"ppm": 1e6, "permille": 1e3, "percent": 100.0, "fraction": 1.0}
_USUAL_MEDIAN = 1.25  # of yields as fractions, at most
_USUAL_LOSS = 0.2  # the same for losses


class _Rates:
    """One column of rates in some rows."""

    def __init__(self, records: Records, place: int, rows: Ints) -> None:
        self.records, self.rows, self.column = records, rows, records.measured[place][1]
        point, comma, signed = records.numbers[rows, place].T
        self.values: Floats = np.fmin(point, comma)  # no yield is in the thousands
        self.signed: Mask = signed == 1
        self.said = next((unit for unit in SCALES if unit in self.column.tags), None)

    def show(self, which: Mask) -> str:
        row = int(self.rows[which.argmax()])
        return f"{quoted(self.records.cell(row, self.column))} in row {row}"

    def fractions(self, unit: str) -> Floats:
        """A % sign outranks the unit. Rounding makes 72.6 / 100 the very number that 0.726 is."""
        scaled = np.minimum(self.values / np.where(self.signed, 100, SCALES[unit]), 9)
        return np.where(self.signed | (unit != "fraction"), scaled.round(15), scaled)


def from_rates(records: Records, rows: Ints, options: Options, log: Log) -> tuple[Lots, str]:
    """The lots and the unit of their rates. Several columns are stages in series."""
    yields, units = np.ones(len(rows)), []
    for place, (role, _) in enumerate(records.measured):
        rates = _Rates(records, place, rows)
        if role == "loss":
            # A product with small losses cannot tell its own unit, but the whole column can.
            unit = options.unit or _unit_of_losses(rates, *records.medians_and_largest[place], log)
            if unit == "ppm":
                rates.values = records.amounts(rates.column)[rows]  # 1,250 is in the thousands
            kept = (1 - rates.fractions(unit)).round(15)
            if (kept < 0).any():
                raise ValueError(
                    f"the loss {rates.show(kept < 0)} is over 100%. Correct it, give --unit ppm, "
                    "or name a quantity with --scrap."
                )
        else:
            unit = options.unit or _unit_of_yields(rates)
            kept = rates.fractions(unit)
            if (kept > MAX_YIELD).any():
                raise ValueError(
                    f"the yield {rates.show(kept > MAX_YIELD)} is over the limit of "
                    f"{MAX_YIELD:.0%}. Correct it, check --unit, or name columns of quantities "
                    "with --released and --good."
                )
            tiny = ~rates.signed & (rates.values > 0) & (rates.values <= MAX_YIELD)
            if options.unit == "percent" and tiny.any():
                log.warnings.append(
                    f"{rates.show(tiny)} was read as percent, so as an almost total loss."
                )
        yields *= kept
        units.append("percent" if rates.signed.all() else unit)
    return _with_sizes(records, Lots(rows, yields), log), units[0]


def _unit_of_yields(rates: _Rates) -> str:
    values, signed = rates.values, rates.signed
    small, large = ~signed & (values > 0) & (values <= MAX_YIELD), signed | (values > MAX_YIELD)
    if rates.said == "permille":
        return rates.said
    if small.any() and large.any():
        doubt = f"{rates.show(small)} looks like a fraction, but {rates.show(large)} like percent"
    elif small.any() and rates.said == "percent":
        doubt = f"the header says percent, but {rates.show(small)} looks like a fraction"
    elif (large & ~signed).any() and rates.said == "fraction":
        doubt = f"the header says fraction, but {rates.show(large)} looks like percent"
    elif small.any() and np.median(values) > _USUAL_MEDIAN:
        doubt = (
            f"{rates.show(values > _USUAL_MEDIAN)} is large for a fraction and small for percent"
        )
    else:
        return "percent" if large.any() else "fraction"
    losses = (
        not ("yield" in rates.column.tags and rates.column.is_plain)
        and np.median(values) < 100 * _USUAL_LOSS
    )
    hint = " If these are losses, name the column with --loss." if losses else ""
    raise ValueError(f"{doubt}. Correct the file, or give --unit percent or --unit fraction.{hint}")


def _unit_of_losses(rates: _Rates, median: float, largest: float, log: Log) -> str:
    name, small = quoted(rates.column.name), largest <= 1
    if rates.said == "percent" and 0 < largest <= 1:
        log.warnings.append(
            f"{name} never exceeds 1, and was read as percent. If 0.05 there means 5%, give "
            "--unit fraction."
        )
    if rates.said or not small:
        return rates.said or "percent"
    if median > _USUAL_LOSS:
        raise ValueError(
            f"{name} is large for losses as fractions, and small for percent. Give --unit percent "
            "or --unit fraction."
        )
    return "fraction"


def _with_sizes(records: Records, lots: Lots, log: Log) -> Lots:
    """Add the quantities that stand beside a rate, if every lot has them."""
    amounts = {
        role: np.sum([records.amounts(column)[lots.rows] for column in found], axis=0)
        for role, found in records.roles.sizes.items()
    }
    released, good = released_and_good(amounts) if len(amounts) > 1 else (None, None)
    released = amounts.get("released", released)
    if released is None:
        return lots
    idle = (released == 0) & (lots.yields == 0)
    log.skip(lots.rows[idle], "nothing released")
    if not (idle | (released > 0)).all():
        return lots.take(~idle)
    good = good if good is not None and (good >= 0).all() else None
    return Lots(lots.rows, lots.yields, released, good).take(~idle)
