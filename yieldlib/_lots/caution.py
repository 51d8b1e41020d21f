"""A charge on large lots, for long lead times with no service level.

The recursion expects the next release to correct this lot's yield. In truth L − 1 releases cannot,
and each of their periods costs about e″·Var(G)/2 more, where e″ is the curvature of the expected
holding and shortage cost. The charge can also do harm, so it is kept only if it clearly helps.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from .._checks import Array
from .line import Line
from .policy import LotPolicy
from .runs import play_lots

# Tuning. The recursion already sees part of the cost, as it cannot take back a large lot.
SHARE = 0.5
RUNS, SEED, CLEARLY = 300, 1993, 2  # of the trial; its last figure is in standard errors


def cautious(policy: LotPolicy) -> LotPolicy:
    """Return this policy, or the one with the charge if that is cheaper from an empty start."""
    if not (charge := _risk_cost(policy._line)):
        return policy
    plain = _costs(policy)
    rival = LotPolicy(replace(policy._line, risk_cost=charge))
    saving = plain - _costs(rival)
    return rival if saving.mean() > CLEARLY * saving.std() / RUNS**0.5 else policy


def _risk_cost(line: Line) -> float:
    """Estimate the charge for a period in the middle, as if its closing inventory were normal."""
    k = len(line.deciding) // 2
    good, due, holding = line.periods[k].good, line.due[k], line.holding_cost
    shortage = line.periods[k + line.lead_time].shortage_cost
    if good.certain or not (holding and shortage):
        return 0.0
    lot = int(due.mean / (line.lead_time + 1) / good.mean) + 1
    values, chances = good.outcomes(lot, 1, 0, False)
    variance = np.cov(values, aweights=chances.clip(0), ddof=0)
    spread = np.sqrt((line.lead_time + 1) * variance + (due.values - due.mean) ** 2 @ due.chances)
    z = special.ndtri(shortage / (shortage + holding))
    density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    return float(SHARE * (shortage + holding) * density / (spread or 1) * variance / lot**2 / 2)


def _costs(policy: LotPolicy) -> Array:
    played = play_lots(policy, np.zeros(RUNS), (), None, np.random.default_rng(SEED))
    return np.asarray(sum(cost for period in played for cost in period.costs.values()))
