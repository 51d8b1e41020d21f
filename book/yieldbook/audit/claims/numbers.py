"""The claims of sections 4 and 5, on Assumption 1 and the numerical examples."""

from functools import partial

from yieldbook.audit import coefficients, observations, structure
from yieldbook.audit.coefficients import ACCURACY
from yieldbook.audit.margins import RELEASE_ERROR
from yieldbook.audit.verdicts import Claim

ASSUMPTION = [
    Claim(
        "Assumption 1's bound",
        "It holds from γ = 0.64 up, for Beta yields with a, b ≥ 1",
        lambda humps: 0.64 - observations.critical_level(humps),
        ACCURACY,
        "assumption.ipynb#The-worst-Beta-yield",
        family="Beta shapes",
        proved=True,
    ),
    Claim(
        "Section 4, worst case",
        "The bound is reached at a = 1 and large b",
        observations.worst_at_stated_shape,
        1e-6,
        "errata.ipynb#The-right-bound-at-the-wrong-distribution",
        family="Beta shapes",
    ),
    Claim(
        "Section 4, scope",
        "Assumption 1 holds in practice, from γ = 0.9 up",
        lambda humps: 0.9 - observations.critical_level(humps),
        ACCURACY,
        "errata.ipynb#Assumption-1-can-fail-in-practice",
        family="yields",
        proved=True,
        condition="the density is log-concave",
        narrowed=lambda humps: (
            0.9 - observations.critical_level(humps)
            if observations.is_log_concave_beta(humps)
            else None
        ),
    ),
]

FORMULAS = [
    Claim(
        "Equation (34)",
        "η* for Beta(a, 1)",
        coefficients.equation_34,
        ACCURACY,
        "examples.ipynb",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (35)",
        "β for Beta(a, 1)",
        coefficients.equation_35,
        ACCURACY,
        "examples.ipynb",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (36)",
        "The limit of β",
        coefficients.equation_36,
        ACCURACY,
        "examples.ipynb",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (40)",
        "Every coefficient for Beta(a, 1)",
        coefficients.equation_40,
        ACCURACY,
        "examples.ipynb",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (41)",
        "The recursion for any yield",
        coefficients.recursion,
        ACCURACY,
        "audit.ipynb#The-formulas",
        proved=True,
    ),
    Claim(
        "Equation (42)",
        "The top row for Beta(a, 1)",
        coefficients.equation_42,
        ACCURACY,
        "convergence.ipynb",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (43)",
        "The top row, approximately",
        coefficients.equation_43,
        ACCURACY,
        "audit.ipynb#The-formulas",
        family="power laws",
        proved=True,
    ),
]

OBSERVATIONS = [
    Claim(
        "Section 5, value",
        "The three-period value has no corner below 3d",
        lambda case: structure.value_smooth(case, case.n - 2),
        1e-2,
        "audit.ipynb#The-observations-of-section-5",
        family="tables",
    ),
    Claim(
        "Section 5, slopes",
        "Each segment has its limiting slope",
        observations.has_limiting_slopes,
        1e-3,
        "audit.ipynb#True-slopes-and-limiting-slopes",
        family="tables",
        proved=True,
        condition="the segment is the last, j = 1",
        narrowed=partial(observations.has_limiting_slopes, up_to=1),
    ),
    Claim(
        "Section 5, convergence",
        "The coefficients settle fast",
        coefficients.settle_fast,
        ACCURACY,
        "audit.ipynb#The-observations-of-section-5",
        family="tables",
    ),
    Claim(
        "Section 5, rows",
        "Each row repeats the row below",
        coefficients.rows_repeat,
        ACCURACY,
        "audit.ipynb#The-observations-of-section-5",
        family="tables",
    ),
    Claim(
        "Section 5, horizon",
        "At low inventory, one more period adds d",
        observations.period_adds_demand,
        1e-2,
        "errata.ipynb#One-more-period-need-not-add-its-demand",
        family="tables",
    ),
    Claim(
        "Section 5, holding cost",
        "Holding cost matters little over a short horizon",
        lambda stored: 0.05 - stored.loss,
        5e-3,
        "audit.ipynb#The-observations-of-section-5",
        family="holding costs",
        condition="h is at most 0.01",
        narrowed=lambda stored: 0.05 - stored.loss if stored.holding_cost <= 0.01 else None,
    ),
    Claim(
        "Section 5, service",
        "The release rises with the service level",
        observations.releases_more,
        RELEASE_ERROR,
        "convergence.ipynb",
        family="level pairs",
    ),
    Claim(
        "Section 5, skew",
        "The release rises as lots get poorer",
        observations.releases_more,
        RELEASE_ERROR,
        "errata.ipynb#Wording",
        family="skew pairs",
    ),
    Claim(
        "Section 5, variance",
        "The release rises with the variance",
        observations.releases_more,
        RELEASE_ERROR,
        "errata.ipynb#More-variance-can-mean-a-smaller-release",
        family="variance pairs",
        condition="the constraint binds",
        narrowed=partial(observations.releases_more, on_floor=True),
    ),
]
