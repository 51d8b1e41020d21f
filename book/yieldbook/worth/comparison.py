"""Cost and service of several rules on common random numbers, with their sampling errors."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from yieldbook.display.html_tables import Cell, Mark
from yieldbook.worth.rules import Rule
from yieldlib import Policy, Simulation, simulate

#: Standard errors in half a 95% interval.
INTERVAL = 1.96
#: Standard errors beyond which a check fails. A chapter makes hundreds, so 95% would not do.
DECISIVE = 4.5


@dataclass(frozen=True)
class Estimate:
    """A simulated mean and its standard error."""

    mean: float
    error: float

    @classmethod
    def of(cls, sample: ArrayLike) -> "Estimate":
        values = np.asarray(sample, dtype=float)
        return cls(float(values.mean()), float(values.std(ddof=1) / np.sqrt(values.size)))

    def agrees_with(self, exact: float, errors: float = DECISIVE) -> bool:
        return abs(self.mean - exact) <= errors * self.error

    def at_least(self, bound: float) -> bool:
        """Whether the true mean may be `bound` or more."""
        return self.mean + DECISIVE * self.error >= bound

    def cell(self, form: str, mark: Mark | None = None) -> Cell:
        """The mean in the format `form`, over half its 95% interval."""
        half = format(INTERVAL * self.error, form.removeprefix("+").removeprefix("z"))
        return Cell(format(self.mean, form).replace("-", "−"), mark=mark, note=f"± {half}")


@dataclass(frozen=True)
class Outcome:
    """What one rule achieves."""

    cost: Estimate
    extra: Estimate
    """The cost above the optimal policy's in the same run, as a share of the optimal value."""
    service: Estimate
    """The share of runs that meet demand, in the period where it is lowest."""

    @classmethod
    def of(cls, run: Simulation, optimal: Simulation, value: float) -> "Outcome":
        worst = run.met.mean(axis=0).argmin()
        extra = Estimate.of((run.cost - optimal.cost) / value)
        return cls(Estimate.of(run.cost), extra, Estimate.of(run.met[:, worst]))


def compare(policy: Policy, rules: Mapping[str, Rule], runs: int, seed: int) -> dict[str, Outcome]:
    """Run `policy`, under the name "Optimal", and each of `rules`, starting with no stock."""
    optimal, value = simulate(policy, runs=runs, seed=seed), policy.value(0)
    return {"Optimal": Outcome.of(optimal, optimal, value)} | {
        name: Outcome.of(simulate(policy, runs=runs, seed=seed, rule=rule), optimal, value)
        for name, rule in rules.items()
    }


def recovery(run: Simulation) -> Estimate:
    """The chance of meeting demand in the period after a miss, with the error of a ratio."""
    missed = ~run.met[:, :-1]
    trials, successes = missed.sum(axis=1), (missed & run.met[:, 1:]).sum(axis=1)
    if not trials.any():
        raise ValueError("no run missed its demand: raise runs, or lower service_level")
    share = float(successes.sum() / trials.sum())
    return Estimate(share, Estimate.of((successes - share * trials) / trials.mean()).error)
