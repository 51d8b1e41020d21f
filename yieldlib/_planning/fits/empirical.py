"""The past lots themselves, with a floor at the rank that keeps the promise."""

import numpy as np

from ..._checks import Array
from ..._yields.empirical import Empirical
from .model import Fit, floor_rank, level_at_rank, too_few_lots, too_many_lost


def fit(yields: Array, service_level: float) -> Fit:
    lots = len(yields)
    rank = floor_rank(lots, service_level)
    if rank == 0:
        raise too_few_lots(yields, service_level)
    floor = float(np.partition(yields, rank - 1)[rank - 1])
    if floor == 0:
        raise too_many_lost(yields, service_level)
    account = (
        f"empirical. The floor is lot {rank:,} of {lots:,}, counted from the worst. An "
        f"independent new lot reaches it with probability {1 - rank / (lots + 1):.2%}, "
        "or more if lots tie."
    )
    return Fit("empirical", Empirical(yields), floor, level_at_rank(rank, lots), account, rank)
