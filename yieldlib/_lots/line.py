"""A checked problem, with its batch rules and costs. Periods are indexed from 0."""

import numbers
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from operator import length_hint
from typing import Any, TypeVar

import numpy as np

from .. import _checks
from .._checks import Array
from .._yields.binomial import Binomial
from .._yields.empirical import Empirical
from .counted import Counted
from .counts import count
from .demand import Demand, as_demand, total
from .good import Counts, Good
from .proportional import Proportional

LEAST_CHANCE = 1e-9  # of meeting or missing demand; the tails that are left out are far smaller
MAX_PRICE = 1e15

T = TypeVar("T")


@dataclass(frozen=True)
class Period:
    """All that may differ from one period to the next."""

    good: Good
    demand: Demand
    service_level: float  # 0 if there is none
    capacity: float  # infinite if there is none
    setup_cost: float
    shortage_cost: float


@dataclass(frozen=True)
class Line:
    """The arguments of `solve_lots`."""

    periods: tuple[Period, ...]
    holding_cost: float
    discount: float
    minimum: int
    multiple: int
    overtime_cost: float
    setup_loss: int
    unit_cost: float
    lead_time: int
    risk_cost: float = 0.0  # of a squared unit in progress for a period; see `caution`

    @property
    def deciding(self) -> range:
        """The periods whose release arrives within the horizon."""
        return range(len(self.periods) - self.lead_time)

    @cached_property
    def due(self) -> tuple[Demand, ...]:
        """For each of those periods k, the demand that it must cover: D_k + … + D_(k+L)."""
        demands = tuple(period.demand for period in self.periods)
        windows = [demands[k : k + self.lead_time + 1] for k in self.deciding]
        totals = {window: total(window) for window in set(windows)}
        return tuple(totals[window] for window in windows)

    def level(self, k: int) -> float:
        """Return the service level that the release of period k must meet."""
        return self.periods[k + self.lead_time].service_level

    def good_of(self, k: int, wait: int) -> Good:
        """Return the yield of a lot that arrives `wait` periods after period k."""
        return self.periods[max(k + wait - self.lead_time, 0)].good

    def at_risk(self, release: Counts) -> Counts:
        """Return n, the units that survive the set-up."""
        return np.maximum(release - self.setup_loss, 0)

    def round_up(self, release: Any) -> Counts:
        """Return the next release that keeps the batch rules and puts some unit at risk."""
        least = np.maximum(release, max(self.minimum, self.setup_loss + 1))
        return np.asarray(-(-least // self.multiple) * self.multiple, dtype=np.int64)

    def costs(self, k: int, release: Any) -> dict[str, Array]:
        """Return what a release costs, by kind."""
        period = self.periods[k]
        return {
            "material": self.unit_cost * release,
            "setup": period.setup_cost * (release > 0),
            "overtime": self.overtime_cost * np.maximum(release - period.capacity, 0),
        }

    def cost(self, k: int, release: Any) -> Array:
        """Return c(Q), the sum of those costs, and any charge for risk, which nobody pays."""
        blind = min(self.lead_time - 1, len(self.deciding) - 1 - k)  # later decisions that lack G
        charge = self.risk_cost * blind * (1.0 * release) ** 2
        return np.asarray(sum(self.costs(k, release).values()) + charge)

    def stock_cost(self, k: int, left: Any) -> Array:
        """Return e_k, the cost of the stock or backlog that is left at the end of period k."""
        held, short = np.maximum(left, 0), np.maximum(-left, 0)
        return np.asarray(self.holding_cost * held + self.periods[k].shortage_cost * short)

    def known_floors(self, k: int, inventory: Counts) -> Counts:
        """Return the least feasible releases, if the demand to cover is known."""
        short = np.maximum(self.due[k].values[0] - inventory, 0)
        lots = self.periods[k].good.least_lots(short, self.level(k))
        return np.where(short > 0, self.round_up(lots + self.setup_loss), 0)


def checked_periods(
    yield_rate: Any,
    demand: Any,
    service_level: Any,
    capacity: Any,
    setup_cost: Any,
    shortage_cost: Any,
) -> tuple[Period, ...]:
    """Check the arguments that may differ by period."""
    demands = _each(_listed(demand), as_demand)
    size = len(demands)

    def prices(name: str, given: Any) -> list[float]:
        return [price(name, cost) for cost in _checks.per_period(name, given, size)]

    columns = zip(
        _each(_checks.per_period("yield_rate", yield_rate, size), lambda given, _: _good(given)),
        demands,
        map(_level, _checks.per_period("service_level", service_level, size)),
        map(_capacity, _checks.per_period("capacity", capacity, size)),
        prices("setup_cost", setup_cost),
        prices("shortage_cost", shortage_cost),
        strict=True,
    )
    return tuple(Period(*row) for row in columns)


def price(name: str, given: Any) -> float:
    """Return a cost."""
    cost = _checks.number(name, given)
    if not 0 <= cost <= MAX_PRICE:
        raise ValueError(f"{name} must be from 0 to {MAX_PRICE:g}, not {cost:g}: 0 means free")
    return cost


def _each(values: list[Any], check: Callable[[Any, int], T]) -> list[T]:
    """Check each distinct object once, so that periods which share it share its tables."""
    checked: dict[int, T] = {}
    for period, given in enumerate(values, start=1):
        if id(given) not in checked:
            checked[id(given)] = check(given, period)
    return [checked[id(given)] for given in values]


def _listed(demand: Any) -> list[Any]:
    if isinstance(demand, str | bytes | dict | set) or not np.iterable(demand):
        one = demand if isinstance(demand, numbers.Real) else "stats.poisson(60)"
        raise TypeError(f"demand must list one entry per period: for 8 periods write [{one}] * 8")
    if not 1 <= length_hint(demand) <= _checks.MAX_PERIODS:
        raise ValueError(
            f"demand must list from 1 to {_checks.MAX_PERIODS:,} periods, not "
            f"{length_hint(demand):,}: give a list such as [100] * 8"
        )
    return list(demand)


def _good(given: Any) -> Good:
    if isinstance(given, numbers.Real):
        raise TypeError(
            f"yield_rate must be a distribution, not {given}: write Binomial({given}) if that is "
            f"each unit's chance, or Empirical([{given}]) if it is every lot's share"
        )
    if not isinstance(given, Binomial):
        return Proportional(given)
    return Proportional(Empirical([1.0])) if given.mean() == 1 else Counted(given)


def _level(given: Any) -> float:
    if given is None:
        return 0.0
    level = _checks.service_level(given)
    if not LEAST_CHANCE <= level <= 1 - LEAST_CHANCE:
        raise ValueError(
            f"service_level must be at least {LEAST_CHANCE:g} from both 0 and 1, not {level!r}: "
            "try 0.95"
        )
    return level


def _capacity(given: Any) -> float:
    unlimited = given is None or (isinstance(given, float) and given == np.inf)
    return np.inf if unlimited else count("capacity", given)
