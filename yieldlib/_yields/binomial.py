"""A yield that is decided unit by unit."""

from dataclasses import dataclass
from typing import Any

from .. import _checks


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Binomial:
    """A yield for `solve_lots` in which each unit is good or bad on its own.

    A small lot is then less certain than a large one, and needs a wider margin.

    Parameters
    ----------
    chance
        The chance p that a unit is good, above 0 and at most 1. Or ``stats.beta(a, b)``, from
        which p is drawn afresh for each lot.

    Examples
    --------
    >>> from scipy import stats
    >>> Binomial(0.98).mean(), Binomial(stats.beta(45, 5)).mean()
    (0.98, 0.9)
    """

    chance: Any
    """The chance p, or its Beta distribution."""
    _shape: tuple[float, float] | None

    def __init__(self, chance: Any) -> None:
        shape = _beta_shape(chance) if hasattr(chance, "cdf") else None
        object.__setattr__(self, "chance", chance if shape else _probability(chance))
        object.__setattr__(self, "_shape", shape)

    def mean(self) -> float:
        """Return the mean yield, μ."""
        return self._shape[0] / sum(self._shape) if self._shape else float(self.chance)

    def __repr__(self) -> str:
        if self._shape:
            return "Binomial(beta({:g}, {:g}))".format(*self._shape)
        return f"Binomial({self.chance:.10g})"


def _probability(given: Any) -> float:
    chance = _checks.number("chance", given)
    if not 0 < chance <= 1:
        hint = f"for {chance:g}% write {chance / 100:g}" if 1 < chance <= 100 else "try 0.98"
        raise ValueError(
            f"chance must be above 0 and at most 1, not {chance:g}: it is the chance that a unit "
            f"is good; {hint}"
        )
    return chance


def _beta_shape(given: Any) -> tuple[float, float]:
    if getattr(getattr(given, "dist", None), "name", None) != "beta":
        raise TypeError(
            "chance must be a number or stats.beta(a, b): for any other distribution, give it to "
            "solve_lots as the yield itself, without Binomial"
        )
    named = dict(zip(("a", "b", "loc", "scale"), given.args, strict=False)) | given.kwds
    a, b = (_checks.number(f"chance's shape {name}", named[name]) for name in "ab")
    if min(a, b) <= 0 or named.get("loc", 0) != 0 or named.get("scale", 1) != 1:
        raise ValueError(
            "chance must be a Beta from 0 to 1: write stats.beta(a, b) with positive a and b, "
            "and no loc or scale"
        )
    return a, b
