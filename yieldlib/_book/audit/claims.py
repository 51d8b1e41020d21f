"""The report's claims, in its order. No verdict is stated here: `verdicts.judge` finds them."""

from collections.abc import Callable
from functools import partial

from yieldlib._book.audit import coefficients, observations, structure
from yieldlib._book.audit.cases import Case
from yieldlib._book.audit.coefficients import ACCURACY
from yieldlib._book.audit.margins import least
from yieldlib._book.audit.verdicts import Claim
from yieldlib._book.report.evidence import RELEASE, VALUE

# A comparison has the solver's error on both sides.
RELEASE_ERROR, VALUE_ERROR = 2 * RELEASE, 2 * VALUE


def _two_left(margin: Callable[[Case, int], float]) -> Callable[[Case], float]:
    return lambda case: margin(case, case.n - 1)


def _always(margin: Callable[[Case, int], float]) -> Callable[[Case], float]:
    return lambda case: least(margin(case, k) for k in case.earlier)


TWO_PERIODS = [
    Claim(
        "Proposition 1",
        "The two-period policy is (6)",
        structure.two_period_policy,
        RELEASE_ERROR,
        "report-proposition-1",
        proved=True,
    ),
    Claim(
        "Section 3.2.1 (1)",
        "The release exceeds what is missing",
        _two_left(structure.overproduces),
        RELEASE_ERROR,
        "report-proposition-1",
        proved=True,
    ),
    Claim(
        "Section 3.2.1 (2)",
        "The excess grows as stock falls",
        structure.overproduces_increasingly,
        RELEASE_ERROR,
        "report-proposition-1",
        proved=True,
    ),
    Claim(
        "Section 3.2.1 (3)",
        "The reorder point is 2d",
        _two_left(structure.reorder_point),
        RELEASE_ERROR,
        "report-proposition-1",
        proved=True,
    ),
    Claim(
        "Proposition 2",
        "The two-period value is convex",
        _two_left(structure.value_convex),
        VALUE_ERROR,
        "report-proposition-2",
        proved=True,
    ),
]

ANY_HORIZON = [
    Claim(
        "Proposition 3",
        "The cost is convex",
        _always(structure.cost_convex),
        VALUE_ERROR,
        "report-proposition-3",
        proved=True,
    ),
    Claim(
        "Proposition 4",
        "Enough stock, no release",
        _always(structure.nothing_above),
        RELEASE_ERROR,
        "report-proposition-4",
        proved=True,
    ),
    Claim(
        "Lemma 1",
        "The η* rise from q, and stay below 1",
        coefficients.lemma_1,
        ACCURACY,
        "report-lemma-1",
        proved=True,
    ),
    Claim(
        "After Lemma 1",
        "η* tends to 1",
        lambda capped: capped.far_coefficient - 1,
        1e-3,
        "erratum-best-yield",
        family="capped yields",
        proved=True,
        condition="the best lots have a yield of 1",
        narrowed=lambda capped: capped.far_coefficient - 1 if capped.top == 1 else None,
    ),
    Claim(
        "Proposition 5",
        "The policy ends in a straight line",
        _always(structure.straight_part),
        RELEASE_ERROR,
        "erratum-straight-part",
        proved=True,
        condition="the floor stays below that line",
        narrowed=structure.straight_part_above_floor,
    ),
    Claim(
        "Proposition 6",
        "The free release has a slope below −1",
        _always(structure.steeper_than_one),
        RELEASE_ERROR,
        "report-proposition-6",
        proved=True,
    ),
    Claim("Lemma 2", "β is above q", coefficients.lemma_2, ACCURACY, "report-lemma-2", proved=True),
    Claim(
        "Proposition 7",
        "The slope tends to −1/β in backlog",
        _always(structure.far_slope),
        3 * RELEASE,
        "report-proposition-7",
        proved=True,
    ),
    Claim(
        "Equation (22)",
        "The price of a deep backlog",
        _always(structure.far_price),
        1e-5,
        "report-proposition-7",
        proved=True,
    ),
    Claim(
        "Before (23)",
        "Each threshold is below the next plus d",
        _always(structure.thresholds_in_order),
        RELEASE_ERROR,
        "erratum-straight-part",
    ),
    Claim(
        "Proposition 8",
        "The free release is convex",
        _always(structure.free_release_convex),
        RELEASE_ERROR,
        "ch-counterexample",
    ),
    Claim(
        "Equation (15)",
        "The constraint binds on one interval only",
        _always(structure.slack_above_threshold),
        RELEASE_ERROR,
        "counterexample-intervals",
    ),
]

ASSUMPTION = [
    Claim(
        "Assumption 1's bound",
        "It holds from γ = 0.64 up, for Beta yields with a, b ≥ 1",
        lambda humps: 0.64 - observations.critical_level(humps),
        ACCURACY,
        "assumption-bound",
        family="Beta shapes",
        proved=True,
    ),
    Claim(
        "Section 4, worst case",
        "The bound is reached at a = 1 and large b",
        observations.worst_at_stated_shape,
        1e-6,
        "erratum-assumption",
        family="Beta shapes",
    ),
    Claim(
        "Section 4, scope",
        "Assumption 1 holds for any practical yield, from γ = 0.9 up",
        lambda humps: 0.9 - observations.critical_level(humps),
        ACCURACY,
        "erratum-scrap",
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
        "ch-examples",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (35)",
        "β for Beta(a, 1)",
        coefficients.equation_35,
        ACCURACY,
        "ch-examples",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (36)",
        "The limit of β",
        coefficients.equation_36,
        ACCURACY,
        "ch-examples",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (40)",
        "Every coefficient for Beta(a, 1)",
        coefficients.equation_40,
        ACCURACY,
        "ch-examples",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (41)",
        "The recursion for any yield",
        coefficients.recursion,
        ACCURACY,
        "audit-formulas",
        proved=True,
    ),
    Claim(
        "Equation (42)",
        "The top row for Beta(a, 1)",
        coefficients.equation_42,
        ACCURACY,
        "ch-convergence",
        family="power laws",
        proved=True,
    ),
    Claim(
        "Equation (43)",
        "The top row, approximately",
        coefficients.equation_43,
        ACCURACY,
        "audit-formulas",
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
        "audit-readings",
        family="tables",
    ),
    Claim(
        "Section 5, slopes",
        "Each segment has its limiting slope",
        observations.has_limiting_slopes,
        1e-3,
        "audit-slopes",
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
        "audit-readings",
        family="tables",
    ),
    Claim(
        "Section 5, rows",
        "Each row repeats the row below",
        coefficients.rows_repeat,
        ACCURACY,
        "audit-readings",
        family="tables",
    ),
    Claim(
        "Section 5, horizon",
        "At low inventory, one more period adds d",
        observations.period_adds_demand,
        1e-2,
        "erratum-extra-period",
        family="tables",
    ),
    Claim(
        "Section 5, holding cost",
        "It matters little over a short horizon",
        lambda stored: 0.05 - stored.loss,
        5e-3,
        "audit-readings",
        family="holding costs",
        condition="h is at most 0.01",
        narrowed=lambda stored: 0.05 - stored.loss if stored.holding_cost <= 0.01 else None,
    ),
    Claim(
        "Section 5, service",
        "The release rises with the service level",
        observations.releases_more,
        RELEASE_ERROR,
        "ch-convergence",
        family="level pairs",
    ),
    Claim(
        "Section 5, skew",
        "The release rises as lots get poorer",
        observations.releases_more,
        RELEASE_ERROR,
        "erratum-wording",
        family="skew pairs",
    ),
    Claim(
        "Section 5, variance",
        "The release rises with the variance",
        observations.releases_more,
        RELEASE_ERROR,
        "erratum-variance",
        family="variance pairs",
        condition="the constraint binds",
        narrowed=partial(observations.releases_more, on_floor=True),
    ),
]

CONCLUSIONS = [
    Claim(
        "Section 6, reorder point",
        "It is all the remaining demand",
        _always(structure.reorder_point),
        RELEASE_ERROR,
        "report-proposition-4",
        proved=True,
    ),
    Claim(
        "Section 6, excess",
        "The release exceeds what is missing",
        _always(structure.overproduces),
        RELEASE_ERROR,
        "report-proposition-6",
        proved=True,
    ),
    Claim(
        "Section 6, threshold",
        "The constraint binds below some inventory",
        _always(structure.binds_below_threshold),
        RELEASE_ERROR,
        "report-proposition-7",
        proved=True,
    ),
    Claim(
        "Section 6, convexity",
        "The optimal release is convex",
        _always(structure.release_convex),
        RELEASE_ERROR,
        "ch-counterexample",
    ),
]

CLAIMS = TWO_PERIODS + ANY_HORIZON + ASSUMPTION + FORMULAS + OBSERVATIONS + CONCLUSIONS
