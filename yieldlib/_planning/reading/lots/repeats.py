"""Stop where rows share a lot number, for then they are not lots."""

import numpy as np

from ..cells import quoted
from ..roles.columns import Column, mostly
from .groups import EVIDENCE, Groups
from .records import Log, Lots, Records

_SEARCHED = 3_000  # rows, in which to look for a pattern
_MOST_OF_IT = 0.6  # of an order, which its parts' good units come to


def check_rows_are_lots(records: Records, lots: Lots, log: Log) -> None:
    """A lot number is known by its name, or by the pattern of the quantities that share it."""
    rows = lots.rows
    # Each product may number its lots from 1.
    products = [records.labels(c).codes[rows] for c in records.varying("product", rows)[:1]]
    numbers = [c for c in records.roles.labels.get("lot", ()) if len(records.labels(c).names) > 1]
    repeated = [c for c in numbers if Groups(records.labels(c).codes[rows], *products).repeat]
    steps = records.varying("step", rows)
    unnamed = [c for c in records.roles.columns if c.proposal in (None, "product")]
    if lots.good is not None:
        first = lots.take(np.arange(min(len(rows), _SEARCHED)))
        for column in repeated + unnamed:
            if _makes_a_pattern(records, first, column):
                raise _repeats(records, lots, column, "")
    # Beside a batch number that never repeats, an order that does has several batches.
    if repeated and (steps or repeated == numbers):
        way_out = "" if steps else " If every row is a lot of its own, give --lot none."
        raise _repeats(records, lots, repeated[0], way_out)
    if steps and not numbers:
        log.warnings.append(
            f"The rows differ in {quoted(steps[0].name)}, but each was taken as a whole lot. If "
            "they are operations in series, name the lot number with --lot."
        )


def _makes_a_pattern(records: Records, lots: Lots, column: Column) -> bool:
    released, good = lots.released, lots.good
    if released is None or good is None or column.index in records.roles.layout.columns:
        return False
    cells = [str(records.cell(row, column))[:100] for row in lots.rows.tolist()]
    groups = Groups(np.unique(cells, return_inverse=True)[1])
    if 2 * (groups.sizes > 1).sum() < EVIDENCE:
        return False
    filled = mostly(groups.sum(good) > _MOST_OF_IT * released[groups.first])
    parts = filled and np.ptp(released) > 0 and groups.are_parts(released, good)
    return parts or groups.are_chained(released, good, EVIDENCE)


def _repeats(records: Records, lots: Lots, column: Column, way_out: str) -> ValueError:
    name, labels = quoted(column.name), records.labels(column)
    one, then = (lots.rows[places[0]] for places in Groups(labels.codes[lots.rows]).neighbours())
    return ValueError(
        f"rows {one} and {then} are both {name} {quoted(labels.names[labels.codes[one]])}, so the "
        f"rows are not lots. Combine each lot's operations or parts with --lot {name}.{way_out}"
    )
