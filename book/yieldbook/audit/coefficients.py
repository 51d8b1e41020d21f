"""Margins of the claims about the limiting coefficients: the lemmas, and equations (34)-(43)."""

from itertools import pairwise

import numpy as np

from yieldbook import closed_forms
from yieldbook.audit.cases import Case
from yieldbook.audit.margins import equal, least

#: The accuracy of `limiting_coefficients`.
ACCURACY = 1e-9
#: The horizon at which the limit of η* is read. The slowest table is then within 0.001 of it.
LIMIT_PERIODS = 80


def _solves(c: Case, k: int, j: int) -> float:
    """Return zero if equation (41) has its root within `ACCURACY` of η, or else minus the miss."""
    if k + j == c.n:
        target = c.q / c.series(j)
    else:
        target = c.humps.partial_mean(c.eta[k + 1, j]) / c.humps.cdf(c.eta[k + 1, j])
    low, high = c.humps.partial_mean(c.eta[k, j] + np.array([-ACCURACY, ACCURACY]))
    return least([0.0, target - low, high - target])


def recursion(c: Case) -> float:
    return least(_solves(c, k, j) for k, j in c.eta)


def lemma_1(c: Case) -> float:
    chain = [c.q, *(c.eta[k, 1] for k in reversed(c.earlier)), 1.0]
    return least([np.diff(chain), *(_solves(c, k, 1) for k in c.earlier)])


def _eta_stars(c: Case, periods: int) -> list[float]:
    """Return Lemma 1's coefficients with 2, 3, ..., `periods` periods left."""
    chain = [c.humps.cutoff(c.q)]
    for _ in range(periods - 2):
        chain.append(c.humps.cutoff(c.humps.partial_mean(chain[-1]) / c.humps.cdf(chain[-1])))
    return chain


def tends_to_one(c: Case) -> float:
    return _eta_stars(c, LIMIT_PERIODS)[-1] - 1


def line_clears_floor(c: Case) -> bool:
    """Whether the proviso of Proposition 5 is met in every period."""
    eta = np.array(_eta_stars(c, c.n))
    # The missing demand, in multiples of d, at which each period's line meets its myopic release.
    meeting = np.arange(1, c.n) * eta / (eta - c.q)
    return bool(np.all(meeting >= meeting[0]))


def lemma_2(c: Case) -> float:
    return least(c.eta[k, c.n - k] - c.q for k in c.earlier)


def _power(c: Case) -> tuple[float, float, int]:
    """Return the arguments of the closed forms, for a case whose yield is Beta(a, 1)."""
    return c.humps.rows[0][1], c.level, c.n


def equation_34(c: Case) -> float:
    return least(equal(c.eta[k, 1], closed_forms.eta_star(*_power(c), k)) for k in c.earlier)


def equation_35(c: Case) -> float:
    return least(equal(c.eta[k, c.n - k], closed_forms.beta(*_power(c), k)) for k in c.earlier)


def equation_36(c: Case) -> float:
    return equal(c.eta[1, c.n - 1], closed_forms.beta_limit(*_power(c)[:2]))


def equation_40(c: Case) -> float:
    return least(equal(eta, closed_forms.eta(*_power(c), *index)) for index, eta in c.eta.items())


def equation_42(c: Case) -> float:
    return least(equal(c.eta[1, j], closed_forms.eta_first(*_power(c), j)) for j in c.earlier)


def equation_43(c: Case) -> float:
    """The error is at most ρ^j / ((1 − ρ)(1 + a)^(n − j)), which vanishes as n grows."""
    a, level, n = _power(c)
    rho = closed_forms.rho(a, level)
    return least(
        rho**j / (1 - rho) / (1 + a) ** (n - j)
        - abs(c.eta[1, j] - closed_forms.eta_first_approximation(a, level, n, j))
        for j in c.earlier
    )


def settle_fast(c: Case) -> float:
    """Follow a row's first entry upwards, or its second, and so on: each step shrinks tenfold."""
    columns = ([c.eta[c.n - j - i, j] for j in range(1, c.n - i)] for i in range(c.n - 3))
    return least(
        first / 10 - second
        for column in columns
        for first, second in pairwise(np.abs(np.diff(column)))
    )


def rows_repeat(c: Case) -> float:
    """The top row, less its last entry, is within 0.001 of the row below."""
    return least(0.001 - abs(c.eta[1, j + 1] - c.eta[2, j]) for j in range(1, c.n - 1))
