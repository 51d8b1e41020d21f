"""The claims of sections 3 and 6, on the shape of the policy."""

from collections.abc import Callable

from yieldbook.audit import coefficients, structure
from yieldbook.audit.cases import Case
from yieldbook.audit.coefficients import ACCURACY
from yieldbook.audit.margins import RELEASE_ERROR, VALUE_ERROR, least
from yieldbook.audit.verdicts import Claim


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
        "two_periods.ipynb#Two-periods-left",
        proved=True,
    ),
    Claim(
        "Section 3.2.1 (1)",
        "The release exceeds what is missing",
        _two_left(structure.overproduces),
        RELEASE_ERROR,
        "two_periods.ipynb#Two-periods-left",
        proved=True,
    ),
    Claim(
        "Section 3.2.1 (2)",
        "The excess grows as stock falls",
        structure.overproduces_increasingly,
        RELEASE_ERROR,
        "two_periods.ipynb#Two-periods-left",
        proved=True,
    ),
    Claim(
        "Section 3.2.1 (3)",
        "The reorder point is 2d",
        _two_left(structure.reorder_point),
        RELEASE_ERROR,
        "two_periods.ipynb#Two-periods-left",
        proved=True,
    ),
    Claim(
        "Proposition 2",
        "The two-period value is convex",
        _two_left(structure.value_convex),
        VALUE_ERROR,
        "two_periods.ipynb#The-value-function",
        proved=True,
    ),
]

ANY_HORIZON = [
    Claim(
        "Proposition 3",
        "The cost is convex",
        _always(structure.cost_convex),
        VALUE_ERROR,
        "any_horizon.ipynb#One-best-release",
        proved=True,
    ),
    Claim(
        "Proposition 4",
        "Enough stock, no release",
        _always(structure.nothing_above),
        RELEASE_ERROR,
        "../book/contributing.md#Statements,-exercises-and-citations",
        proved=True,
    ),
    Claim(
        "Lemma 1",
        "The η* rise from q, and stay below 1",
        coefficients.lemma_1,
        ACCURACY,
        "any_horizon.ipynb#Plenty-of-stock",
        proved=True,
    ),
    Claim(
        "Limit in Lemma 1",
        "η* tends to 1",
        lambda capped: capped.far_coefficient - 1,
        1e-3,
        "errata.ipynb#The-coefficients-tend-to-the-best-yield",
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
        "errata.ipynb#Proposition-5-needs-a-proviso",
        proved=True,
        condition="the floor stays below that line",
        narrowed=structure.straight_part_above_floor,
    ),
    Claim(
        "Proposition 6",
        "The free release has a slope below −1",
        _always(structure.steeper_than_one),
        RELEASE_ERROR,
        "any_horizon.ipynb#Less-stock",
        proved=True,
    ),
    Claim(
        "Lemma 2",
        "β is above q",
        coefficients.lemma_2,
        ACCURACY,
        "any_horizon.ipynb#A-deep-backlog",
        proved=True,
    ),
    Claim(
        "Proposition 7",
        "The slope tends to −1/β in backlog",
        _always(structure.far_slope),
        3e-4,
        "any_horizon.ipynb#A-deep-backlog",
        proved=True,
    ),
    Claim(
        "Equation (22)",
        "The price of a deep backlog",
        _always(structure.far_price),
        1e-5,
        "any_horizon.ipynb#A-deep-backlog",
        proved=True,
    ),
    Claim(
        "Order of thresholds",
        "Each threshold is below the next one plus d",
        _always(structure.thresholds_in_order),
        RELEASE_ERROR,
        "errata.ipynb#Proposition-5-needs-a-proviso",
    ),
    Claim(
        "Proposition 8",
        "The free release is convex",
        _always(structure.free_release_convex),
        RELEASE_ERROR,
        "counterexample.ipynb",
    ),
    Claim(
        "Equation (15)",
        "The constraint binds on one interval only",
        _always(structure.slack_above_threshold),
        RELEASE_ERROR,
        "counterexample.ipynb#Two-intervals",
    ),
]

CONCLUSIONS = [
    Claim(
        "Section 6, reorder point",
        "It is all the remaining demand",
        _always(structure.reorder_point),
        RELEASE_ERROR,
        "../book/contributing.md#Statements,-exercises-and-citations",
        proved=True,
    ),
    Claim(
        "Section 6, excess",
        "The release exceeds what is missing",
        _always(structure.overproduces),
        RELEASE_ERROR,
        "any_horizon.ipynb#Less-stock",
        proved=True,
    ),
    Claim(
        "Section 6, threshold",
        "The constraint binds below some inventory",
        _always(structure.binds_below_threshold),
        RELEASE_ERROR,
        "any_horizon.ipynb#A-deep-backlog",
        proved=True,
    ),
    Claim(
        "Section 6, convexity",
        "The optimal release is convex",
        _always(structure.release_convex),
        RELEASE_ERROR,
        "counterexample.ipynb",
    ),
]
