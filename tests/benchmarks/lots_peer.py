"""The whole-unit benchmark problem as a finite dynamic programme, solved by QuantEcon."""

import warnings

import numpy as np
from quantecon.markov import DiscreteDP, backward_induction
from scipy import sparse, stats


def build(chance, demand, periods, service_level, setup_cost, holding_cost, tuned):
    """Return the inventories and the model, with every feasible release that could be best.

    No run from zero stock falls below minus the total demand. At the top, the range holds all
    that the largest release can add to a stock that does not yet cover the total. A `tuned` model
    leaves out chances below 1e-16, and tries fewer releases where there is stock.
    """
    total = demand * periods
    # Enough to cover all demand with a chance that is 1 to rounding.
    largest = total + int(stats.nbinom.isf(1e-12, total, chance))
    stock, releases = np.arange(-total, total + largest + 1), np.arange(largest + 1)
    good = stats.binom.pmf(releases, releases[:, None], chance)
    good = sparse.csr_matrix(np.where(good > 1e-16, good, 0) if tuned else good)
    meets = stats.binom.sf(demand - stock[:, None] - 1, releases, chance) >= service_level
    useful = releases <= np.where(stock < total, largest - tuned * np.maximum(stock, 0), 0)[:, None]
    state, release = np.nonzero(meets & useful)
    rows = good[release]
    left = np.repeat(stock[state] - demand, np.diff(rows.indptr)) + rows.indices
    held = np.add.reduceat(rows.data * np.maximum(left, 0), rows.indptr[:-1])
    moves = sparse.csr_matrix(
        (rows.data, np.maximum(left + total, 0), rows.indptr), shape=(state.size, stock.size)
    )
    cost = release + setup_cost * (release > 0) + holding_cost * held
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "infinite horizon solution methods are disabled")
        return stock, DiscreteDP(-cost, moves, 1, state, release)


def value_at_zero(stock, model, periods):
    return -backward_induction(model, periods)[0][0][stock == 0].item()
