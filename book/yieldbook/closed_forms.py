"""The report's closed forms for the yield F(u) = u^a, which is Beta(a, 1).

Each needs Assumption 1, and takes the report's indices: period k of n, and column j.
"""


def rho(a: float, service_level: float) -> float:
    """ρ = (1 − γ)/(1 + a)."""
    return (1 - service_level) / (1 + a)


def eta_star(a: float, service_level: float, periods: int, k: int) -> float:
    """Equation (34): Lemma 1's η*_k."""
    return _root(_ratio(a, service_level), a, periods - k)


def beta(a: float, service_level: float, periods: int, k: int) -> float:
    """Equation (35): Lemma 2's β_k."""
    return _root(_ratio(a, service_level) / _series(a, service_level, periods - k), a, 1)


def beta_limit(a: float, service_level: float) -> float:
    """Equation (36): the limit of β_k as the horizon grows."""
    return _root((1 + service_level / a) * (1 - service_level) ** (1 / a), a, 1)


def eta(a: float, service_level: float, periods: int, k: int, j: int) -> float:
    """Equation (40): the limiting coefficient η_k^j."""
    start = _ratio(a, service_level) / _series(a, service_level, j)
    return _root(start, a, periods - k - j + 1)


def eta_first(a: float, service_level: float, periods: int, j: int) -> float:
    """Equation (42): η_1^j, the top row of a table."""
    return eta(a, service_level, periods, 1, j)


def eta_first_approximation(a: float, service_level: float, periods: int, j: int) -> float:
    """Equation (43): equation (42) with the sum of powers of ρ taken to infinity."""
    return _root(beta_limit(a, service_level), a, periods - j - 1)


def _ratio(a: float, service_level: float) -> float:
    """q/μ."""
    return float((1 + a) / a * (1 - service_level) ** (1 / a))


def _series(a: float, service_level: float, terms: int) -> float:
    return sum(rho(a, service_level) ** i for i in range(terms))


def _root(value: float, a: float, times: int) -> float:
    """Take the (1 + a)th root of `value`, `times` times."""
    return float(value ** ((1.0 + a) ** -times))
