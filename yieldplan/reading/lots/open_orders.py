"""How much of the open orders is still in progress."""

import numpy as np

from ..cells import Floats
from ..roles.columns import Column, amounts_in, proposing
from ..roles.proposals import GOOD
from ..roles.quantities import scrap_among
from .history import NO_STATUS, Lots, OpenOrders
from .repeats import Groups


def open_orders(lots: Lots) -> OpenOrders:
    """Their quantities released, less what they have reported as good or as scrap."""
    records, roles, rows = lots.records, lots.roles, np.unique(np.array(lots.open, dtype=np.intp))
    if not len(rows):
        return OpenOrders() if "status" in roles.labels else NO_STATUS
    places = tuple(map(lots.place, rows.tolist()))
    for column in roles.labels.get("product", ())[:1]:
        if np.ptp(records.labels(column).codes[np.r_[rows, lots.rows]]) and not records.options.by:
            way_out = f"choose one with --where, or give --by {column.argument}"
            return OpenOrders(places, unknown=f"the rows are of several products; {way_out}")

    given = {r: tuple(map(roles.named, names)) for r, names in records.options.measures.items()}
    known = roles.sizes | roles.measures | given
    free = [c for c in roles.unused if not c.is_share and (c,) != known.get("released")]
    good = known.get("good") or tuple(proposing(free, *GOOD)[:1])
    scrap = known.get("scrap") or scrap_among(free)
    if "released" not in known:
        return OpenOrders(places, unknown="their sizes are not known; name them with --released")
    left = _amounts(lots, known["released"][0])[rows]
    for column in (*good, *scrap):
        blank = np.array([records.cell(row, column) in ("", "-") for row in rows.tolist()])
        left = left - np.where(blank, 0, _amounts(lots, column)[rows])
    if np.isnan(left).any():
        return OpenOrders(places, unknown=f"{places[np.isnan(left).argmax()]} lacks a quantity")
    if records.options.lot is not None and "lot" in roles.labels:
        # An order's rows may be operations on the same units, so only the largest counts.
        left = Groups(records.labels(roles.labels["lot"][0]).codes[rows]).reduce(np.maximum, left)
    return OpenOrders(places, float(f"{left.clip(0).sum():.12g}"))


def _amounts(lots: Lots, column: Column) -> Floats:
    mark = lots.settled.get("decimal") or lots.records.options.decimal or lots.records.mark
    return lots.records.by_row(amounts_in(lots.records.cells(column), mark))
