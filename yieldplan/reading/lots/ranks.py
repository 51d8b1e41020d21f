"""Whether groups of lots differ. The tests use ranks, so they hold for any shape of yield."""

import numpy as np
from scipy import special

from ..cells import Floats
from .records import Ints, Mask

_UNTIED = 1.5  # lots that a group must expect apart from the commonest yield
_FAR_BELOW = 0.1  # a relative gap between two yields
_SHARE = 0.05  # of the ranks' variance: two equal groups about half a standard deviation apart


def chance_of(ranks: Floats, groups: Ints) -> float:
    """The chance that groups drawn at random differ this much, in level, spread or worst lots."""
    # Where most lots tie, as at 100%, a mean rank needs more lots: smaller groups count as one.
    untied = 1 - np.unique(ranks, return_counts=True)[1].max() / len(ranks)
    large = np.bincount(groups) * untied >= _UNTIED
    merged = np.unique(np.where(large[groups], groups, -1), return_inverse=True)[1]
    level, spread = (_unequal_means(s, merged) for s in (ranks, np.abs(ranks - ranks.mean())))
    return 3 * min(level, spread, _worst(ranks, groups))


def far_below(yields: Floats, codes: Ints) -> tuple[Mask, float]:
    """The groups that lie wholly and far below all other lots, and about the chance of that."""
    _, groups, sizes = np.unique(codes, return_inverse=True, return_counts=True)
    ordered = np.sort(yields)[: len(yields) // 2 + 1]  # most lots cannot be the stragglers
    gaps = np.flatnonzero(ordered[:-1] < (1 - _FAR_BELOW) * ordered[1:])
    for top in ordered[gaps[::-1]]:
        low = yields <= top
        theirs = sizes[np.unique(groups[low])]
        if theirs.sum() == low.sum():
            # The ways to choose as many groups, none larger, among the ways to choose the lots
            ways = _log_choose((sizes <= theirs.max()).sum(), len(theirs))
            return low, float(np.exp(np.minimum(ways - _log_choose(len(low), low.sum()), 0)))
    return np.zeros(len(yields), dtype=bool), 1.0


def _unequal_means(scores: Floats, groups: Ints) -> float:
    """Kruskal and Wallis's test, or 1 if the groups explain too little of the scores' variance."""
    sizes, scores = np.bincount(groups), scores - scores.mean()
    if not scores.any() or len(sizes) < 2:
        return 1.0
    statistic = (np.bincount(groups, scores) ** 2 / sizes).sum() / scores.var(ddof=1)
    freedom = len(sizes) - 1
    if statistic - freedom < _SHARE * len(scores):
        return 1.0
    # The share explained is nearly Beta distributed, which holds for small groups as well.
    share = min(statistic / (len(scores) - 1), 1.0)
    return float(special.betaincc(freedom / 2, (len(scores) - len(sizes)) / 2, share))


def _worst(ranks: Floats, groups: Ints) -> float:
    """A bound on the chance that some group of m lots has this many of the m worst.

    It finds a rare product, which explains little of the variance but may set the floor.
    """
    sizes = np.bincount(groups)
    at_most = np.searchsorted(np.sort(ranks), ranks, side="right")
    hits = np.bincount(groups[at_most <= sizes[groups]], minlength=len(sizes))
    log_bound = 2.0 * _log_choose(sizes, hits) - _log_choose(len(ranks), hits)
    return float(len(sizes) * np.exp(min(log_bound.min(), 0)))


def _log_choose(n: Ints | int, k: Ints | int) -> Floats:
    return np.asarray(-np.log1p(n) - special.betaln(n - k + 1, k + 1))
