"""Turn two of the quantities released, good and scrap into yields."""

import numpy as np

from ..cells import Floats, quoted, two_readings
from ..roles.arithmetic import released_and_good
from ..roles.options import Options
from .records import Ints, Log, Lots, Mask, Records
from .units import MAX_YIELD


def from_quantities(records: Records, rows: Ints, options: Options, log: Log) -> Lots:
    """Good over released. Rows in which nothing was released are left out."""
    point, comma, signed = (records.numbers[rows, :, part].T for part in range(3))
    if signed.any():
        raise ValueError(
            f"row {rows[signed.any(axis=0).argmax()]}: a quantity has a % sign. Name a column of "
            "yields with --column, or one of losses with --loss."
        )
    readings = {
        "point": _lots(records, rows, np.where(np.isnan(point), comma, point)),
        "comma": _lots(records, rows, np.where(np.isnan(comma), point, comma)),
    }
    mark = options.decimal or records.mark
    if mark is None:
        one, other = (lots.yields for lots in readings.values())
        differ = ~np.isclose(one, other, 1e-9, 0, equal_nan=True)
        # 950 good of 1,000 released settles it: the other reading is a yield of 950.
        possible = [m for m, lots in readings.items() if not _absurd(lots)[differ].any()]
        if differ.any() and len(possible) != 1:
            row = int(differ.argmax())
            column = records.measured[int((point[:, row] != comma[:, row]).argmax())][1]
            raise two_readings(int(rows[row]), records.cell(rows[row], column))
        mark = max(possible, key=lambda m: np.nansum(point if m == "point" else comma))
    lots = readings[mark]
    if _absurd(lots).any():
        place = int(_absurd(lots).argmax())
        said = " and ".join(
            f"{quoted(records.cell(rows[place], column))} {role}"
            for role, column in records.measured
        )
        fault = "below 0" if lots.yields[place] < 0 else f"over the limit of {MAX_YIELD:.0%}"
        raise ValueError(
            f"row {rows[place]}: {said} make a yield {fault}. Check --released, --good and --scrap."
        )
    idle = np.isnan(lots.yields)
    log.skip(rows[idle], "nothing released")
    return lots.take(~idle)


def _lots(records: Records, rows: Ints, values: Floats) -> Lots:
    amounts: dict[str, Floats] = {}
    for (role, _), column in zip(records.measured, values, strict=True):
        amounts[role] = amounts[role] + column if role in amounts else column
    with np.errstate(all="ignore"):
        released, good = released_and_good(amounts)
        return Lots(rows, good / released, released, good)


def _absurd(lots: Lots) -> Mask:
    return (lots.yields > MAX_YIELD) | (lots.yields < 0)
