"""One view of every kind of yield that a user may give."""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._checks import Array
from .binomial import Binomial
from .empirical import Empirical
from .panels import ContinuousTail
from .tails import EPS, DiscreteTail, Tail

END_ROUNDING = 1e-12  # by which the least yield may miss 0, relative to the greatest
LEVEL_ROUNDING = 1e-13  # lets 19 lots of 20 count as 0.95, whichever way each is rounded
INVERSE_ERROR = 1e-11  # SciPy's quantile is taken if the cdf confirms it so closely
AS_GOOD_AS_ZERO = 1e-30  # relative to the greatest yield: the floor of a smaller q is of no use
SECTIONS, ROUNDS = 64, 12  # of a search for q, which narrow the range of doubles to rounding


class Law(ABC):
    """The distribution of a yield U: `lower` is the tail of U and `upper` that of -U."""

    def __init__(self, source: Any, lower: Tail, upper: Tail, mean: float) -> None:
        self.source, self.lower, self.upper, self.mean = source, lower, upper, mean
        self.atoms = source if isinstance(source, Empirical) else None
        self._assured: dict[float, float] = {}

    def assured(self, service_level: float) -> float:
        """Return q, the largest yield that is reached with probability `service_level`."""
        if service_level not in self._assured:
            self._assured[service_level] = self._find_assured(service_level)
        return self._assured[service_level]

    @abstractmethod
    def _find_assured(self, service_level: float) -> float: ...

    @abstractmethod
    def sample(self, rng: np.random.Generator, size: int) -> Array:
        """Draw independent yields."""


class DiscreteLaw(Law):
    def __init__(self, source: Empirical) -> None:
        values, mass = source.values, source.probabilities
        upper = DiscreteTail(-values[::-1], mass[::-1])
        super().__init__(source, DiscreteTail(values, mass), upper, source.mean())

    def _find_assured(self, service_level: float) -> float:
        values = self.source.values
        reached = self.upper.moments(-values)[:, 0]
        enough = np.sum(reached >= service_level * (1 - LEVEL_ROUNDING))
        assured = float(values[max(enough - 1, 0)])
        if assured == 0:
            best = float(reached[1]) if values.size > 1 else 0.0
            way_out = (
                f"the highest level that can be reached is {np.floor(best * 1e6 + 1e-7) / 1e6:g}"
            )
            raise ValueError(
                f"service_level {service_level:g} cannot be reached: yield_rate is 0 with "
                f"probability {1 - best:.6g}, and no release helps when a lot is lost whole; "
                + (way_out if best else "no level can, so give a yield that is sometimes positive")
            )
        return assured

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        return np.asarray(rng.choice(self.source.values, size, p=self.source.probabilities))


class ContinuousLaw(Law):
    def __init__(self, source: Any, low: float, high: float) -> None:
        self.source, self._low, self._high = source, low, high
        survival = source.sf if hasattr(source, "ppf") else source.ccdf
        upper = ContinuousTail(
            partial(_probabilities, lambda v: survival(-v), -high, -low), -high, -low
        )
        mean = -float(upper.moments(np.array(-low))[1])
        super().__init__(source, ContinuousTail(self.cdf, low, high), upper, mean)

    def cdf(self, at: Array) -> Array:
        return _probabilities(self.source.cdf, self._low, self._high, at)

    def __getstate__(self) -> dict[str, Any]:
        """Replace a source that would not come back as it is.

        Some SciPy distributions do not pickle, and `stats.Normal` comes back as the standard one.
        """
        probe = np.linspace(self._low, self._high, 9)
        try:
            faithful = np.array_equal(
                pickle.loads(pickle.dumps(self.source)).cdf(probe),
                self.source.cdf(probe),
                equal_nan=True,
            )
        except Exception:  # a user's class may raise anything
            faithful = False
        return vars(self) | (
            {} if faithful else {"source": Copy(describe(self.source), self.lower)}
        )

    def _find_assured(self, service_level: float) -> float:
        risk = 1 - service_level
        with np.errstate(all="ignore"):
            assured = float(
                (self.source.ppf if hasattr(self.source, "ppf") else self.source.icdf)(risk)
            )
        around = self.cdf(np.nan_to_num(assured) * (1 + INVERSE_ERROR * np.array([-1, 1])))
        if not around[0] <= risk + 2 * EPS < around[1]:
            # The inverse is inexact, or the cdf is flat here and q is the far end of the gap.
            below, above = max(self.lower.low, float(np.finfo(np.float64).tiny)), self.lower.high
            for _ in range(ROUNDS):
                grid = np.geomspace(below, above, SECTIONS + 1)
                last = max(int(np.sum(self.cdf(grid[:-1]) <= risk + 2 * EPS)) - 1, 0)
                below, above = grid[last], grid[last + 1]
            assured = float(below)
        smallest = AS_GOOD_AS_ZERO * self.lower.high
        if assured < smallest:
            best = np.floor((1 - float(self.cdf(np.array([smallest]))[0])) * 1e4) / 1e4
            raise ValueError(
                f"service_level {service_level:g} cannot be reached: yield_rate is too often as "
                f"good as 0 (below {smallest:.0e}); the highest level that can is {best:g}"
            )
        return assured

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        if hasattr(self.source, "rvs"):
            return np.asarray(self.source.rvs(size=size, random_state=rng))
        return np.asarray(self.source.sample(size, rng=rng))


@dataclass(frozen=True)
class Copy:
    """A stand-in for a SciPy distribution, made from the solver's own copy of its cdf."""

    name: str
    tail: Tail

    def cdf(self, at: Array) -> Array:
        return self.tail.moments(at)[..., 0]

    def ppf(self, chance: Any) -> Array:
        low, high = (np.full(np.shape(chance), end) for end in (self.tail.low, self.tail.high))
        for _ in range(np.finfo(np.float64).nmant):
            middle = (low + high) / 2
            below = self.cdf(middle) <= chance
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return low

    def rvs(self, size: int, random_state: np.random.Generator) -> Array:
        return self.ppf(random_state.random(size))


def _probabilities(cdf: Callable[[Array], Any], low: float, high: float, at: Array) -> Array:
    """Call a user's cdf, and return probabilities or a clear error."""
    with np.errstate(all="ignore"):
        heights = np.asarray(cdf(at), dtype=np.float64)
    # A cdf found by quadrature fails on an interval that is a rounding error wide.
    edge = 4 * EPS * np.abs(at) * np.isnan(heights)
    heights = np.where(at <= low + edge, 0.0, np.where(at >= high - edge, 1.0, heights))
    if not (np.abs(heights - 0.5) <= 0.5 + 1e-6).all():
        raise ValueError("yield_rate has a cdf outside 0 to 1 or NaN: check its parameters")
    return np.clip(heights, 0.0, 1.0)


def as_law(yield_rate: Any) -> Law:
    """Check a user's yield and prepare it for the solver."""
    if isinstance(yield_rate, Law):
        return yield_rate
    if isinstance(yield_rate, Empirical):
        return DiscreteLaw(yield_rate)
    if isinstance(yield_rate, Binomial):
        raise TypeError("yield_rate is a Binomial, which counts whole units: use solve_lots")
    kinds = {kind.__name__ for kind in type(getattr(yield_rate, "dist", yield_rate)).__mro__}
    if kinds & {"rv_discrete", "DiscreteDistribution"}:
        raise TypeError("yield_rate is discrete: give it as Empirical(values, weights)")
    try:
        low, high = (np.asarray(end, dtype=np.float64) for end in yield_rate.support())
        if getattr(yield_rate, "numargs", 0) or not hasattr(yield_rate, "cdf"):
            raise TypeError
    except (AttributeError, TypeError):
        raise TypeError(
            "yield_rate must be a SciPy distribution with its parameters, such as stats.beta(2, 2),"
            f" or an Empirical, such as Empirical([0.9]) for a constant; not {yield_rate!r:.60}"
        ) from None
    if low.ndim or high.ndim:
        raise ValueError("yield_rate has array parameters: give a list of one yield per period")
    if not low < high:
        raise ValueError(
            "yield_rate has invalid parameters: check them, or use Empirical for a constant yield"
        )
    # An end that SciPy computes as loc + scale·a can miss 0 by rounding.
    if low < -END_ROUNDING * high or np.isinf(high):
        raise ValueError(
            f"yield_rate must have a bounded, non-negative support, not {low:g} to {high:g}: "
            "truncate it, for example with stats.truncnorm or stats.truncate"
        )
    return ContinuousLaw(yield_rate, max(float(low), 0.0), float(high))


def describe(yield_rate: Any) -> str:
    """Name a yield in a few words."""
    if isinstance(yield_rate, Copy):
        return yield_rate.name
    if hasattr(yield_rate, "dist"):
        arguments = [f"{value:g}" for value in yield_rate.args]
        arguments += [f"{name}={value:g}" for name, value in yield_rate.kwds.items()]
        return f"{yield_rate.dist.name}({', '.join(arguments)})"
    ours = isinstance(yield_rate, Empirical | Binomial)
    return repr(yield_rate) if ours else type(yield_rate).__name__
