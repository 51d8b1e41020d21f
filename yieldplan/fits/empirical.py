"""The past lots themselves, with a floor at the rank that keeps the promise."""

from bisect import insort

import numpy as np

from yieldlib import Empirical

from ..plumbing import Array
from .model import Fit, floor_rank, too_few_lots, too_many_lost


def fit(yields: Array, service_level: float) -> Fit:
    lots = len(yields)
    rank = floor_rank(lots, service_level)
    if rank == 0:
        raise too_few_lots(yields, service_level)
    floor = float(np.partition(yields, rank - 1)[rank - 1])
    if floor == 0:
        raise too_many_lost(yields, service_level)
    account = (
        f"empirical. The planning yield is that of lot {rank:,} of {lots:,}, counted from the "
        "worst. An "
        f"independent new lot reaches it with probability {1 - rank / (lots + 1):.2%}, "
        "or more if lots tie."
    )
    # Halfway between two steps of the sample's distribution, where rounding cannot move q.
    return Fit("empirical", Empirical(yields), floor, (lots - rank + 0.5) / lots, account, rank)


def floors(yields: Array, service_level: float, first: int) -> Array:
    """The floor that each of `yields[first:]` gets from the lots before it, or NaN."""
    past, found = np.sort(yields[:first]).tolist(), []
    for lot in yields[first:].tolist():
        rank = floor_rank(len(past), service_level)
        found.append(past[rank - 1] if rank and past[rank - 1] > 0 else np.nan)
        insort(past, lot)
    return np.array(found)
