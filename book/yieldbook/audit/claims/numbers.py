"""The claims of sections 4 and 5, on Assumption 1 and the numerical examples."""

from yieldbook.audit import coefficients, faults, observations, structure
from yieldbook.audit.coefficients import ACCURACY
from yieldbook.audit.margins import RELEASE_ERROR
from yieldbook.audit.verdicts import Claim

ASSUMPTION = [
    Claim(
        "Section 4, bound",
        18,
        "Assumption 1 holds from γ = 0.64 up, for Beta yields with a, b > 1",
        lambda humps: 0.64 - observations.critical_level(humps),
        ACCURACY,
        family="Beta shapes",
        proof="assumption.ipynb#The-worst-Beta-yield",
    ),
    Claim(
        "Section 4, worst case",
        18,
        "The bound is approached at a = 1 and large b",
        observations.worst_at_stated_shape,
        1e-6,
        family="Beta shapes",
        fault=faults.MIRROR_IMAGE,
    ),
]

#: The scan garbles these, so what is tried is each formula as this book derives it.
FORMULAS = [
    Claim(
        f"Equation ({number})",
        page,
        says,
        margin,
        ACCURACY,
        family,
        proof="audit.ipynb#The-formulas",
    )
    for number, page, says, margin, family in (
        (34, 19, "η* for Beta(a, 1)", coefficients.equation_34, "power laws"),
        (35, 19, "β for Beta(a, 1)", coefficients.equation_35, "power laws"),
        (36, 19, "The limit of β", coefficients.equation_36, "power laws"),
        (40, 21, "Every coefficient for Beta(a, 1)", coefficients.equation_40, "power laws"),
        (41, 22, "One recursion gives them for any yield", coefficients.recursion, "policies"),
        (42, 29, "The top row for Beta(a, 1)", coefficients.equation_42, "power laws"),
        (43, 29, "The top row, approximately", coefficients.equation_43, "power laws"),
    )
]

OBSERVATIONS = [
    Claim(
        "Section 5, value",
        20,
        "The three-period value has no corner below 3d",
        lambda case: structure.value_smooth(case, case.n - 2),
        1e-2,
        family="tables",
        proof="any_horizon.ipynb#The-value-has-no-corner",
    ),
    Claim(
        "Section 5, convergence",
        29,
        "In the examples, the coefficients settle fast",
        coefficients.settle_fast,
        ACCURACY,
        family="tables",
    ),
    Claim(
        "Section 5, rows",
        29,
        "Each row repeats the row below",
        coefficients.rows_repeat,
        ACCURACY,
        family="tables",
    ),
    Claim(
        "Section 5, horizon",
        29,
        "One more period adds d in the long run, and perhaps quickly at low inventory",
        observations.adds_demand_quickly,
        1e-2,
        family="nine yields",
        fault=faults.EXTRA_PERIOD,
        condition="the horizon is long, and the constraint is slack",
        narrowed=observations.adds_demand_in_the_long_run,
    ),
    Claim(
        "Section 5, service",
        29,
        "In the examples, the release rises with the service level",
        observations.releases_more,
        RELEASE_ERROR,
        family="level pairs",
    ),
    Claim(
        "Section 5, skew",
        29,
        "In the examples, the release rises as lots get poorer",
        observations.releases_more,
        RELEASE_ERROR,
        family="skew pairs",
    ),
    Claim(
        "Section 5, variance",
        29,
        "In Tables 1–6, the release rises with the variance",
        observations.releases_more,
        RELEASE_ERROR,
        family="variance pairs",
        proof=faults.VARIANCE.link,
        fault=faults.VARIANCE,
        condition="the constraint binds, and the wider yield has the lower q",
        narrowed=observations.releases_more_as_q_falls,
    ),
]
