"""The optimal policy over an infinite horizon, as the limit of finite ones."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import MAX_PERIODS, Array
from .._plots import plot_policy
from .._progress import ongoing
from . import tuning
from .policy import Policy, shaped, summary
from .problem import Problem
from .stages import Stages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LEAST_TOLERANCE = 1e-7  # below this, the finite solves would take hours


def solve_stationary(
    yield_rate: Any,
    demand: float,
    service_level: float,
    *,
    holding_cost: float = 0.0,
    discount: float = 1.0,
    tolerance: float = 1e-5,
) -> "StationaryPolicy":
    """Find the optimal policy when the same period repeats for ever.

    With a `discount` below 1 it has the least discounted cost, and otherwise the least long-run
    average cost. The horizon is lengthened until one more period adds the same cost at every
    inventory that the line normally visits, and leaves the reorder point where it is.

    Parameters
    ----------
    yield_rate, service_level, holding_cost, discount
        As for `solve`, but the same in every period.
    demand
        The demand d of each period: one positive number.
    tolerance
        The relative error aimed for in the cost, at least 1e-7. Unlike that of `solve`, it
        comes with no proof.

    Raises
    ------
    ValueError
        If there is neither holding cost nor discounting, so that no one policy is best, or if
        the policy has not settled within 1,000 periods.

    Examples
    --------
    >>> from scipy import stats
    >>> lots = stats.beta(8, 2)
    >>> policy = solve_stationary(lots, 100, 0.95, holding_cost=0.05)
    >>> round(policy.release(0), 1), round(policy.average_cost, 1)
    (175.2, 126.5)
    """
    need, level = _checks.number("demand", demand), _checks.service_level(service_level)
    if need <= 0:
        raise ValueError(f"demand must be positive, not {need:g}: give the demand of one period")
    tolerance = _checks.tolerance(tolerance, least=LEAST_TOLERANCE)
    if isinstance(yield_rate, list | tuple):
        raise TypeError("yield_rate must be one distribution: wrap a sample in Empirical(...)")
    one = Problem.checked(yield_rate, [need], level, holding_cost, discount, tolerance)
    if one.holding_cost == 0 and one.discount == 1:
        raise ValueError(
            "with holding_cost 0 and discount 1 no one policy is best: stock is free to keep, so "
            "every policy that uses all it makes costs demand / mean yield per period in the long "
            "run. Give a holding_cost above 0 or a discount below 1, or use solve"
        )

    finite = _Horizons(one)
    # Under the least release, this share of a shortfall is still open a period later.
    carried = one.carried[0]
    deepest = -need * (1 + carried) / (1 - carried)
    periods = _horizon(one, deepest, tuning.SPARE_PERIODS)
    with ongoing():
        while periods <= MAX_PERIODS:
            policy = finite(periods)
            lowest = min(deepest, max(policy.threshold(), -periods * need) - need)
            if _settled(one, policy, lowest):
                return StationaryPolicy(one, finite, periods, lowest)
            periods = min(int(periods * tuning.LONGER), MAX_PERIODS) + (periods == MAX_PERIODS)
    raise ValueError(
        f"the policy does not settle within {MAX_PERIODS:,} periods, because one lot may cover "
        "so many: lower service_level or discount, or raise holding_cost"
    )


class _Horizons:
    """The finite problems that repeat one period, each solved once."""

    def __init__(self, one: Problem) -> None:
        self._one = one
        self._solved: dict[int, Policy] = {}

    def __call__(self, periods: int) -> Policy:
        if periods not in self._solved:
            one = self._one
            repeated = one.laws[0], [one.unit] * periods, one.service_levels[0]
            problem = Problem.checked(
                *repeated, _working_cost(one), one.discount, one.tolerance * tuning.FINER
            )
            self._solved[periods] = Policy(problem, Stages(problem))
        return self._solved[periods]


def _working_cost(one: Problem) -> float:
    """Return the holding cost to solve with.

    Undiscounted, a period costs d/μ + h·E[stock] in the long run, so every h > 0 has the same
    policy. A small one would hide that policy behind the tolerance.
    """
    return (
        max(one.holding_cost, tuning.WORKING_COST * one.prices[0])
        if one.discount == 1
        else one.holding_cost
    )


def _highest(one: Problem, inventory: float, release: float) -> float:
    """Return the stock that the best lot leaves."""
    return inventory + one.laws[0].lower.high * release - one.unit


def _horizon(one: Problem, inventory: float, spare: int) -> int:
    """Return a horizon that outlasts the best lot released at `inventory`, or the discount."""
    least = (one.unit - inventory) / one.assured[0]
    periods = max(_highest(one, inventory, least) / one.unit, 0.0)
    if one.discount < 1:
        periods = min(periods, np.log(one.tolerance * tuning.FINER) / np.log(one.discount))
    return int(periods) + spare


def _increase(policy: Policy, inventory: ArrayLike) -> Any:
    """Return what the last period of the horizon adds to the cost."""
    return policy.value(inventory) - policy.value(inventory, period=2)


def _settled(one: Problem, policy: Policy, lowest: float) -> bool:
    reorder_point = policy.reorder_point()
    if abs(reorder_point - policy.reorder_point(2)) > tuning.SETTLED * reorder_point:
        return False
    highest = max(_highest(one, lowest, policy.release(lowest)), reorder_point)
    inventory = np.append(0.0, np.linspace(lowest, highest, tuning.CHECKED_STOCKS))
    value, increase = policy.value(inventory), _increase(policy, inventory)
    scale = increase[0] + (1 - one.discount) * value[0] + np.abs(value - value[0])
    # The second term is the finite solve's own error, which no longer horizon removes.
    allowed = one.tolerance * (scale + tuning.FINER * value) / 2
    return bool((np.abs(increase - increase[0]) <= allowed).all())


@dataclass(frozen=True, eq=False, repr=False)
class StationaryPolicy:
    """The policy that `solve_stationary` returns. It is the same in every period."""

    _one: Problem
    _finite: _Horizons
    horizon: int
    """The length of the finite problem from which this policy was taken."""
    _lowest: float  # the horizon is long enough for any inventory from here up

    def release(self, inventory: ArrayLike) -> Any:
        """Return the optimal release at any inventory, scalar or array."""
        return self._finite(self.horizon).release(inventory)

    def threshold(self) -> float:
        """Return y, the highest inventory below which the service constraint binds everywhere."""
        return self._finite(self.horizon).threshold()

    def reorder_point(self) -> float:
        """Return the lowest inventory above which nothing is released."""
        return self._finite(self.horizon).reorder_point()

    @property
    def average_cost(self) -> float:
        """The long-run cost per period. It needs a `discount` of 1."""
        if self._one.discount < 1:
            raise ValueError("average_cost needs discount 1: for a discounted policy use value")
        one = self._one
        material = one.unit * one.prices[0]
        stock = (_increase(self._finite(self.horizon), 0.0) - material) / _working_cost(one)
        return float(material + one.holding_cost * max(stock, 0.0))

    def value(self, inventory: ArrayLike) -> Any:
        """Return the expected discounted cost of all periods. It needs a `discount` below 1."""
        if self._one.discount == 1:
            raise ValueError("value is infinite with discount 1: use average_cost")
        return shaped(inventory, self._value)

    def _value(self, inventory: Array) -> Array:
        one, periods, lowest = self._one, self.horizon, float(inventory.min(initial=0.0))
        if lowest < self._lowest:
            periods = _horizon(one, lowest, self.horizon)
            if periods > MAX_PERIODS:
                raise ValueError(
                    f"inventory {lowest:g} is so deep a backlog that its value needs more than "
                    f"{MAX_PERIODS:,} periods: ask for a smaller one"
                )
            # Few distinct horizons, so that few are solved and kept.
            periods = min(2 ** periods.bit_length(), MAX_PERIODS)
        policy, factor = self._finite(periods), one.discount
        # Above the reorder point the stock only runs down, which has a closed form.
        idle = np.ceil(np.maximum(inventory - self.reorder_point(), 0.0) / one.unit)
        fading = np.exp(idle * np.log(factor))
        weight = -np.expm1(idle * np.log(factor)) / (1 - factor)
        held = inventory * weight - one.unit * (weight - idle * fading) / (1 - factor)
        beyond = _increase(policy, 0.0) * factor / (1 - factor)
        later = policy.value(np.minimum(inventory - idle * one.unit, self.reorder_point())) + beyond
        return np.asarray(one.holding_cost * held + fading * later)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the release against inventory on `ax` or a new figure, and return the axes."""
        return plot_policy(lambda stock, _: self.release(stock), None, self._one.unit, ax)

    def __repr__(self) -> str:
        results = {"release at inventory 0": self.release(0)}
        if self._one.discount < 1:
            results["value at inventory 0"] = self.value(0)
        else:
            results["average cost"] = self.average_cost
        return summary("Optimal stationary policy", self._one, results)
