"""The optimal policy over a finite horizon."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Array
from .._plots import plot_policy
from .._yields.laws import describe
from .problem import Problem
from .releases import Releases
from .rounding import MARGIN
from .stages import Stages

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def solve(
    yield_rate: Any,
    demand: ArrayLike,
    service_level: ArrayLike,
    *,
    holding_cost: float = 0.0,
    discount: float = 1.0,
    tolerance: float = 1e-6,
) -> "Policy":
    r"""Find the releases of least expected cost that meet the service level in every period.

    This solves the report's problem P(1), with holding cost and discounting added:

    .. math::

        J_k(I) = \min_{Q \ge (d_k - I)^+ / q_k} Q + h\,E(I + UQ - d_k)^+
                 + \alpha\,E J_{k+1}(I + UQ - d_k).

    Parameters
    ----------
    yield_rate
        The yield U, bounded and non-negative: a frozen continuous SciPy distribution, one of
        SciPy's random-variable objects, or an `Empirical`. One, or one per period.
    demand
        The demand d of each period. Its length is the horizon, at most 1,000.
    service_level
        The probability γ of meeting demand and backlog, strictly between 0 and 1. One, or one
        per period. It sets q, the largest value with P(U ≥ q) ≥ γ.
    holding_cost
        The cost h of a good unit left at the end of a period. A released unit costs 1.
    discount
        The weight α of each period relative to the one before.
    tolerance
        The greatest width of `Policy.value_bounds`, relative to the larger of the value and
        mean demand.

    Raises
    ------
    ValueError
        If an argument is out of range, or the service level or tolerance cannot be met.

    Examples
    --------
    >>> from scipy import stats
    >>> policy = solve(stats.beta(2, 2), demand=[100] * 8, service_level=0.95)
    >>> round(policy.release(0), 1), round(policy.value(0), 1)
    (843.2, 1610.1)
    """
    problem = Problem.checked(yield_rate, demand, service_level, holding_cost, discount, tolerance)
    return Policy(problem, Stages(problem))


def shaped(inventory: ArrayLike, compute: Callable[[Array], Array]) -> Any:
    """Apply `compute` to checked inventories: a number gives a float, an array an array."""
    array = _checks.numbers_in("inventory", inventory)
    result = compute(array.ravel()).reshape(array.shape)
    return result if array.ndim else float(result)


def summary(title: str, problem: Problem, results: dict[str, float]) -> str:
    """Describe a problem and some of its results, one to a line."""
    yields = {describe(law.source) for law in problem.laws}
    levels = {f"{level:g}" for level in problem.service_levels}
    rows = {
        "yield": yields.pop() if len(yields) == 1 else "varies by period",
        "service level": levels.pop() if len(levels) == 1 else "varies by period",
        "mean demand": f"{problem.demand.mean():.6g}",
        "holding cost": f"{problem.holding_cost:g}",
        "discount": f"{problem.discount:g}",
    } | {name: f"{float(f'{result:.4g}'):,.10g}" for name, result in results.items()}
    return "\n".join([title, *(f"  {name:<24}{text}" for name, text in rows.items())])


@dataclass(frozen=True, eq=False, repr=False)
class Policy:
    """The optimal policy and its cost, as `solve` returns them.

    An `inventory` is any real number or array of them; a negative one is a backlog. Periods
    run from 1 to `periods`, as in the report.
    """

    _problem: Problem
    _stages: Stages
    _releases: dict[int, Releases] = field(default_factory=dict)

    @property
    def periods(self) -> int:
        """The horizon, n."""
        return self._problem.demand.size

    @property
    def demand(self) -> Array:
        """The demand of each period."""
        demand = self._problem.demand.view()
        demand.flags.writeable = False
        return demand

    def release(self, inventory: ArrayLike, period: int = 1) -> Any:
        """Return the optimal release, Q*: the larger of the myopic and the unconstrained one.

        Where several releases are optimal to rounding, this is the largest if Assumption 1
        holds in the last period, and otherwise the smallest.
        """
        k = self._index(period)
        return shaped(inventory, lambda i: np.maximum(self._problem.floor(k, i), self._free(k, i)))

    def unconstrained_release(self, inventory: ArrayLike, period: int = 1) -> Any:
        """Return the free release: the best one if this period's service level is ignored."""
        k = self._index(period)
        return shaped(inventory, lambda i: self._free(k, i))

    def value(self, inventory: ArrayLike, period: int = 1) -> Any:
        """Return J*, the least expected cost from the start of `period`, discounted to it."""
        k = self._index(period)
        return shaped(inventory, lambda i: self._cost(k, i))

    def value_bounds(self, inventory: ArrayLike, period: int = 1) -> tuple[Any, Any]:
        """Return a lower and an upper bound on J*, no further apart than the tolerance."""
        k = self._index(period)
        problem = self._problem

        def bound(inventory: Array, sign: float) -> Array:
            cost = self._cost(k, inventory, upper=sign > 0)
            open_demand = inventory < problem.remaining[k]
            margin = MARGIN * problem.tolerance * np.maximum(cost, problem.unit * open_demand)
            return np.asarray(np.maximum(cost + sign * margin, 0.0))

        return shaped(inventory, lambda i: bound(i, -1)), shaped(inventory, lambda i: bound(i, 1))

    def threshold(self, period: int = 1) -> float:
        """Return y, the highest inventory below which the service constraint binds everywhere.

        It is at most the period's demand, and is -inf if the constraint is still slack under a
        backlog of a billion times the remaining demand, as when a later yield is much worse.
        """
        k, problem = self._index(period), self._problem
        shortfall = problem.covered(k) - self._decisions(k).threshold
        return float(problem.demand[k] - shortfall * problem.unit)

    def reorder_point(self, period: int = 1) -> float:
        """Return the lowest inventory above which nothing is released."""
        return self._decisions(self._index(period)).reorder_point

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the release against inventory on `ax` or a new figure, and return the axes."""
        return plot_policy(self.release, self.periods, float(self.demand.max()), ax)

    def __repr__(self) -> str:
        results = {"release at inventory 0": self.release(0), "value at inventory 0": self.value(0)}
        title = f"Optimal policy over {self.periods} period{'s' * (self.periods > 1)}"
        return summary(title, self._problem, results)

    def _index(self, period: int) -> int:
        return _checks.whole_number("period", period, 1, self.periods) - 1

    def _decisions(self, k: int) -> Releases:
        if k not in self._releases:
            self._releases[k] = Releases(self._problem, k, self._stages)
        return self._releases[k]

    def _free(self, k: int, inventory: Array) -> Array:
        decisions = self._decisions(k)
        free = decisions.free(self._problem.position(k, inventory)) * self._problem.unit
        return np.where(inventory < decisions.reorder_point, free, 0.0)

    def _cost(self, k: int, inventory: Array, upper: bool = False) -> Array:
        problem, stage = self._problem, self._stages.shown(k)
        position, price = problem.position(k, inventory), problem.prices[k]
        short = np.minimum(position, 0.0)
        excess = stage.upper(short) if upper else stage.lower.at(short)[0]
        # With all demand covered, the only cost is that of holding the stock.
        left = problem.remaining[k + 1 :] / problem.unit
        held = problem.holding_cost * (problem.discount ** np.arange(left.size) @ left)
        held += stage.surplus_cost * position
        cost = np.where(position < 0, np.maximum(excess - price * short, 0.0), held)
        return np.asarray(cost * problem.unit)
