"""The benchmark problem as a finite dynamic programme, solved by QuantEcon."""

import warnings

import numpy as np
from quantecon.markov import DiscreteDP, backward_induction
from scipy import sparse, special, stats

SHAPE, LEVEL, PERIODS = (2, 2), 0.95, 8
NODES = 16


def rounded(grid, start, release):
    """Dense transitions: the cdf gives the chance of landing nearest to each state."""
    edges = (grid[1:] + grid[:-1]) / 2
    needed = np.clip((edges - start[:, None]) / np.maximum(release, 1e-12)[:, None], 0, 1)
    return np.diff(special.betainc(*SHAPE, needed), axis=1, prepend=0, append=1)


def quadrature(grid, start, release):
    """Sparse transitions: each Gauss-Jacobi node is shared between the two states around it."""
    nodes, weights = special.roots_sh_jacobi(NODES, sum(SHAPE) - 1, SHAPE[0])
    weights /= weights.sum()
    place = (start[:, None] + release[:, None] * nodes - grid[0]) / (grid[1] - grid[0])
    share, left = np.modf(np.clip(place, 0, grid.size - 1 - 1e-9))
    chances = np.hstack([weights * (1 - share), weights * share]).ravel()
    columns = np.hstack([left, left + 1]).astype(int).ravel()
    rows = np.arange(0, chances.size + 1, 2 * NODES)
    return sparse.csr_matrix((chances, columns, rows), shape=(release.size, grid.size))


def solve(states, actions, transitions):
    """Return the grid of inventories and the value at each, for unit demand."""
    law, grid = stats.beta(*SHAPE), np.linspace(-PERIODS, PERIODS, states)
    least = np.maximum(1 - grid, 0) / law.ppf(1 - LEVEL)
    most = np.maximum(least, (PERIODS - grid) / law.mean())
    release = np.linspace(least, most, actions, axis=1).ravel()
    state, action = np.divmod(np.arange(release.size), actions)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "infinite horizon solution methods are disabled")
        model = DiscreteDP(-release, transitions(grid, grid[state] - 1, release), 1, state, action)
    return grid, -backward_induction(model, PERIODS)[0][0]
