"""The entry point of the whole-unit recursion."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .caution import cautious
from .counts import count
from .good import passing
from .line import Line, checked_periods, price
from .policy import LotPolicy


def solve_lots(
    yield_rate: Any,
    demand: Any,
    service_level: Any = None,
    *,
    holding_cost: float = 0.0,
    discount: float = 1.0,
    minimum: int = 0,
    multiple: int = 1,
    capacity: Any = None,
    overtime_cost: float = 100.0,
    setup_cost: ArrayLike = 0.0,
    setup_loss: int = 0,
    lead_time: int = 0,
    shortage_cost: ArrayLike = 0.0,
    unit_cost: float = 1.0,
) -> LotPolicy:
    r"""Find the best releases in whole units, under batch rules, lead time and uncertain demand.

    A release Q loses `setup_loss` units and puts the other N at risk, of which G are good.
    It is feasible if it keeps the batch rules and :math:`P(I + G - D \ge 0) \ge \gamma`. Then

    .. math::

        J_k(I) = \min_Q c_k(Q) + E\,e_k(I + G - D) + \alpha\,E J_{k+1}(I + G - D),

    where :math:`c_k` is the cost of material, set-up and overtime, and :math:`e_k` that of
    holding and shortage. Ties go to the smallest release.

    The result is exact up to a total mean demand of 3,000. Above that, see `LotPolicy.step`.
    With a lead time of 2 or more it is near-optimal: see `LotPolicy`.

    Parameters
    ----------
    yield_rate
        A `Binomial`, or any yield U of `solve`, for which G = ⌊U·N⌋. One, or one per period.
    demand
        The demand D of each period: a whole number, or a discrete SciPy distribution. Random
        demands are independent, and are seen after the release.
    service_level
        The probability γ of meeting demand and backlog, or None for no such constraint. One, or
        one per period.
    holding_cost
        The cost h of a good unit left at the end of a period.
    discount
        The weight α of each period relative to the one before.
    minimum
        The smallest release other than 0.
    multiple
        Every release is a multiple of this.
    capacity
        The most that can be released without overtime, or None. One, or one per period.
    overtime_cost
        The extra cost of each unit above capacity. The default makes overtime a last resort.
    setup_cost
        The cost of releasing anything at all. One, or one per period.
    setup_loss
        The units of each release that are lost in setting up.
    lead_time
        The number L of periods that a lot takes. One released in period k is paid for then, and
        serves demand from period k + L on. Together with the lots in progress, it must meet that
        period's service level. Nothing is released in the last L periods.
    shortage_cost
        The cost b of a unit of backlog at the end of a period. One, or one per period.
    unit_cost
        The cost of a released unit.

    Raises
    ------
    ValueError
        If an argument is out of range, no release reaches the level, or the problem is too large.

    Examples
    --------
    >>> from yieldlib import Binomial
    >>> solve_lots(Binomial(0.98), demand=[100], service_level=0.95).release([0, 40])
    array([105,  63])
    """
    holding, factor = _checks.costs(holding_cost, discount)
    periods = checked_periods(
        yield_rate, demand, service_level, capacity, setup_cost, shortage_cost
    )
    line = Line(
        periods=periods,
        holding_cost=price("holding_cost", holding),
        discount=factor,
        minimum=count("minimum", minimum),
        multiple=count("multiple", multiple, least=1),
        overtime_cost=price("overtime_cost", overtime_cost),
        setup_loss=count("setup_loss", setup_loss),
        unit_cost=price("unit_cost", unit_cost),
        lead_time=_lead_time(lead_time, len(periods)),
    )
    _check_costs(line)
    _check_levels(line)
    if line.lead_time > 1 and not any(map(line.level, line.deciding)):
        return cautious(LotPolicy(line))
    return LotPolicy(line)


def _lead_time(given: Any, periods: int) -> int:
    lead_time = _checks.number("lead_time", given)
    if lead_time < 0 or lead_time % 1:
        raise ValueError(
            f"lead_time must be a whole number of periods from 0 up, not {lead_time:g}: round it "
            "up, or use shorter periods"
        )
    if lead_time >= periods:
        raise ValueError(
            f"lead_time is {lead_time:g}, so no release arrives within the {periods:,} "
            f"period{'s' * (periods > 1)} of demand: list at least {lead_time + 1:,.0f} periods"
        )
    return int(lead_time)


def _check_costs(line: Line) -> None:
    """Refuse a problem that gives no reason to release, or none to stop."""
    if not any(p.service_level or p.shortage_cost for p in line.periods):
        raise ValueError(
            "without a service_level or a shortage_cost, it is best to release nothing: give one "
            "of them, such as service_level=0.95"
        )
    limited = line.overtime_cost and all(line.periods[k].capacity < np.inf for k in line.deciding)
    if not (line.unit_cost or line.holding_cost or limited):
        raise ValueError(
            "with a unit_cost and a holding_cost of 0, no release is too large: make one of them "
            "positive, or give a capacity"
        )


def _check_levels(line: Line) -> None:
    """Refuse a level that some backlog puts beyond every release."""
    for k in filter(line.level, line.deciding):
        level, good = line.level(k), line.periods[k].good
        good.assured(level)  # raises if the yield alone rules the level out
        if not line.due[k].bounded and passing(1 - good.lost) <= level:
            raise ValueError(
                f"service_level {level:g} cannot be reached: lost lots use up all of the risk, and "
                "demand has no upper limit; lower the level"
            )
