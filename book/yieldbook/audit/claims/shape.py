"""The claims of sections 3 and 6, on the shape of the policy."""

from collections.abc import Callable

from yieldbook.audit import coefficients, faults, structure
from yieldbook.audit.cases import Case
from yieldbook.audit.coefficients import ACCURACY
from yieldbook.audit.margins import RELEASE_ERROR, VALUE_ERROR, least
from yieldbook.audit.verdicts import Claim

# Where the proofs are.
_TWO_PERIOD_POLICY = "two_periods.ipynb#Two-periods-left"
_TWO_PERIOD_VALUE = "two_periods.ipynb#The-value-function"
_CONVEX_COST = "any_horizon.ipynb#One-best-release"
_PLENTY = "any_horizon.ipynb#Plenty-of-stock"
_LESS_STOCK = "any_horizon.ipynb#Less-stock"
_BACKLOG = "any_horizon.ipynb#A-deep-backlog"


def _two_left(margin: Callable[[Case, int], float]) -> Callable[[Case], float]:
    return lambda case: margin(case, case.n - 1)


def _always(margin: Callable[[Case, int], float]) -> Callable[[Case], float]:
    return lambda case: least(margin(case, k) for k in case.earlier)


TWO_PERIODS = [
    Claim(
        "Proposition 1",
        6,
        "The two-period policy is (6)",
        structure.two_period_policy,
        RELEASE_ERROR,
        proof=_TWO_PERIOD_POLICY,
    ),
    Claim(
        "Section 3.2.1 (1)",
        7,
        "The release exceeds what is missing",
        _two_left(structure.overproduces),
        RELEASE_ERROR,
        proof=_TWO_PERIOD_POLICY,
    ),
    Claim(
        "Section 3.2.1 (2)",
        7,
        "The excess grows as stock falls",
        structure.overproduces_increasingly,
        RELEASE_ERROR,
        proof=_TWO_PERIOD_POLICY,
    ),
    Claim(
        "Section 3.2.1 (3)",
        7,
        "The reorder point is 2d",
        _two_left(structure.reorder_point),
        RELEASE_ERROR,
        proof=_TWO_PERIOD_POLICY,
    ),
    Claim(
        "Proposition 2",
        8,
        "The two-period value is convex",
        _two_left(structure.value_convex),
        VALUE_ERROR,
        proof=_TWO_PERIOD_VALUE,
    ),
]

ANY_HORIZON = [
    Claim(
        "Proposition 3",
        8,
        "The cost is convex",
        _always(structure.cost_convex),
        VALUE_ERROR,
        proof=_CONVEX_COST,
    ),
    Claim(
        "Proposition 4",
        10,
        "Enough stock, no release",
        _always(structure.nothing_above),
        RELEASE_ERROR,
        proof=_PLENTY,
    ),
    Claim(
        "Lemma 1",
        11,
        "The η* rise from q, and stay below 1",
        coefficients.lemma_1,
        ACCURACY,
        proof=_PLENTY,
    ),
    Claim(
        "Limit in Lemma 1",
        11,
        "η* tends to 1",
        coefficients.tends_to_one,
        1e-3,
        family="tables",
        proof=_PLENTY,
    ),
    Claim(
        "Proposition 5",
        11,
        "The policy ends in a straight line",
        _always(structure.straight_part),
        RELEASE_ERROR,
        proof=_PLENTY,
        fault=faults.STRAIGHT_PART,
        condition="the myopic release stays below that line",
        narrowed=structure.straight_part_above_floor,
    ),
    Claim(
        "Proposition 6",
        12,
        "The unconstrained release has a slope below −1",
        _always(structure.steeper_than_one),
        RELEASE_ERROR,
        proof=_LESS_STOCK,
    ),
    Claim("Lemma 2", 12, "β is above q", coefficients.lemma_2, ACCURACY, proof=_BACKLOG),
    Claim(
        "Proposition 7",
        13,
        "The slope tends to −1/β in backlog",
        _always(structure.far_slope),
        3e-4,
        proof=_BACKLOG,
    ),
    Claim(
        "Equation (22)",
        14,
        "The price of a deep backlog",
        _always(structure.far_price),
        1e-5,
        proof=_BACKLOG,
    ),
    Claim(
        "Order of thresholds",
        14,
        "Each threshold is below the next one plus d",
        _always(structure.thresholds_in_order),
        RELEASE_ERROR,
        fault=faults.STRAIGHT_PART,
    ),
    Claim(
        "Proposition 8",
        15,
        "The unconstrained release is convex",
        _always(structure.free_release_convex),
        RELEASE_ERROR,
        fault=faults.CONVEXITY,
    ),
    Claim(
        "Equation (15)",
        9,
        "The constraint binds on one interval only",
        _always(structure.slack_above_threshold),
        RELEASE_ERROR,
        fault=faults.CONVEXITY,
    ),
]

CONCLUSIONS = [
    Claim(
        "Section 6, reorder point",
        30,
        "It is all the remaining demand",
        _always(structure.reorder_point),
        RELEASE_ERROR,
        proof=_LESS_STOCK,
    ),
    Claim(
        "Section 6, excess",
        30,
        "The release exceeds what is missing",
        _always(structure.overproduces),
        RELEASE_ERROR,
        proof=_LESS_STOCK,
    ),
    Claim(
        "Section 6, threshold",
        30,
        "The constraint binds below some inventory",
        _always(structure.binds_below_threshold),
        RELEASE_ERROR,
        proof=_BACKLOG,
    ),
    Claim(
        "Section 6, convexity",
        30,
        "The optimal release is convex",
        _always(structure.release_convex),
        RELEASE_ERROR,
        fault=faults.CONVEXITY,
    ),
]
