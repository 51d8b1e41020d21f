"""The entry point of the whole-unit recursion."""

from typing import Any

from numpy.typing import ArrayLike

from .. import _checks
from .counts import count
from .line import Line, checked_periods, price
from .policy import LotPolicy


def solve_lots(
    yield_rate: Any,
    demand: Any,
    service_level: ArrayLike,
    *,
    holding_cost: float = 0.0,
    discount: float = 1.0,
    minimum: int = 0,
    multiple: int = 1,
    capacity: Any = None,
    overtime_cost: float = 100.0,
    setup_cost: ArrayLike = 0.0,
    setup_loss: int = 0,
) -> LotPolicy:
    r"""Find the best releases in whole units, under batch rules, capacity and uncertain demand.

    A release Q loses `setup_loss` units and puts the other N at risk, of which G are good.
    It is feasible if it keeps the batch rules and :math:`P(I + G - D \ge 0) \ge \gamma`. Then

    .. math::

        J_k(I) = \min_Q c_k(Q) + h\,E(I + G - D)^+ + \alpha\,E J_{k+1}(I + G - D),

    where :math:`c_k(Q)` is Q plus set-up and overtime. Ties go to the smallest release.

    The result is exact up to a total mean demand of 3,000. Above that, see `LotPolicy.step`.

    Parameters
    ----------
    yield_rate
        A `Binomial`, or any yield U of `solve`, for which G = ⌊U·N⌋. One, or one per period.
    demand
        The demand D of each period: a whole number, or a discrete SciPy distribution. Random
        demands are independent, and are seen after the release.
    service_level
        The probability γ of meeting demand and backlog. One, or one per period.
    holding_cost
        The cost h of a good unit left at the end of a period. A released unit costs 1.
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
    line = Line(
        holding_cost=price("holding_cost", holding),
        discount=factor,
        minimum=count("minimum", minimum),
        multiple=count("multiple", multiple, least=1),
        overtime_cost=price("overtime_cost", overtime_cost),
        setup_loss=count("setup_loss", setup_loss),
        periods=checked_periods(yield_rate, demand, service_level, capacity, setup_cost),
    )
    return LotPolicy(line)
