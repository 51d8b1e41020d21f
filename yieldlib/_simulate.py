"""Monte Carlo runs of a policy, or of any other rule on the same problem."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks
from ._checks import Array
from ._lots.policy import LotPolicy
from ._lots.runs import Played, Rule, play_lots
from ._plots import plot_simulation
from ._progress import progress
from ._solver.policy import Policy

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_STEPS = 200_000_000  # runs times periods; a step takes 17 bytes
KINDS = "material", "setup", "overtime", "holding"


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """The runs that `simulate` returns, as read-only arrays."""

    cost: Array
    """The total discounted cost of each run, with shape (runs,)."""
    met: NDArray[np.bool_]
    """Whether demand and backlog were met, with shape (runs, periods)."""
    inventory: Array
    """The inventory at the start and after each period, with shape (runs, periods + 1)."""
    release: Array
    """The quantity released, with shape (runs, periods)."""
    cost_by_kind: dict[str, Array] = field(default_factory=dict)
    """The parts of `cost`, under the keys "material", "setup", "overtime" and "holding", and
    "shortage" if that has a cost."""
    overtime_chance: Array = field(default_factory=lambda: np.zeros(0))
    """The share of runs that released more than capacity, with shape (periods,)."""

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the inventory after each period, with its spread over runs. Needs matplotlib."""
        return plot_simulation(self.inventory, ax)

    def __repr__(self) -> str:
        runs, periods = self.met.shape
        spread = f" ± {1.96 * self.cost.std(ddof=1) / runs**0.5:.2g} (95%)" if runs > 1 else ""
        overtime = self.overtime_chance.max(initial=0)
        return (
            f"Simulation of {runs:,} runs over {periods} periods: mean cost "
            f"{self.cost.mean():.5g}{spread}, lowest service {self.met.mean(axis=0).min():.4f}"
            + (f", highest chance of overtime {overtime:.4f}" if overtime else "")
        )


def simulate(
    policy: Policy | LotPolicy,
    inventory: float = 0.0,
    runs: int = 100_000,
    seed: int = 0,
    *,
    rule: Callable[..., ArrayLike] | None = None,
    in_progress: ArrayLike = (),
) -> Simulation:
    """Run a policy many times over its horizon.

    Parameters
    ----------
    policy
        What `solve` or `solve_lots` returned. It supplies the yields, demand and costs.
    inventory
        The inventory at the start of period 1.
    runs
        The number of independent runs.
    seed
        The same seed and number of runs give the same yields and demands, whatever the rule,
        so that rules are compared on common random numbers. Under a `Binomial`, the lots' chances
        are common, but the fates of single units are not.
    rule
        A function ``rule(inventory, period)`` to follow in place of ``policy.release``. It
        gets an array with one inventory per run and a period from 1, and returns as many
        releases, or one for all. On a problem of `solve_lots` they must keep its batch rules.
        With a lead time of 2 or more, or if it requires one, it gets a third argument: the lots
        in progress, with a row for each run. Its inventory includes the lot that has just arrived.
    in_progress
        The lots in progress at the start of period 1, as `LotPolicy` takes them.

    Examples
    --------
    >>> from scipy import stats
    >>> from yieldlib import solve
    >>> policy = solve(stats.beta(2, 2), demand=[100] * 4, service_level=0.95)
    >>> habit = lambda stock, period: (100 - stock).clip(0) / 0.5
    >>> run = simulate(policy, rule=habit)
    >>> float(run.met[:, 0].mean().round(2))
    0.5
    """
    if not isinstance(policy, Policy | LotPolicy):
        raise TypeError(
            "policy must be what solve or solve_lots returned: to run another rule on that "
            "problem, pass the function as rule="
        )
    if rule is not None and not callable(rule):
        raise TypeError("rule must be a function of (inventory, period) that returns the release")
    periods = policy.periods
    runs = _checks.whole_number("runs", runs, 1, MAX_STEPS // periods)
    rng = np.random.default_rng(_checks.whole_number("seed", seed, 0, 2**128))
    stock, released = np.empty((periods + 1, runs)), np.empty((periods, runs))
    met, overtime = np.empty((periods, runs), dtype=bool), np.empty(periods)
    by_kind = {kind: np.zeros(runs) for kind in KINDS}
    stock[0] = _checks.number("inventory", inventory)
    if isinstance(policy, LotPolicy):
        ask = rule and _checked(rule, policy.lead_time)
        played = play_lots(policy, stock[0], in_progress, ask, rng)
    elif _checks.numbers_in("in_progress", in_progress).any():
        raise ValueError("in_progress needs a policy of solve_lots; solve has no lots in progress")
    else:
        played = _play(policy, stock[0], _checked(rule or policy.release, 0), rng)

    demand = policy.demand
    for k in progress(range(periods), "simulated period"):
        released[k], stock[k + 1], costs, over = next(played)
        # A rule that aims exactly at demand must not fail by a rounding error.
        met[k] = stock[k + 1] >= -1e-13 * (np.abs(stock[k]) + demand[k])
        overtime[k] = np.mean(over)
        for kind, part in costs.items():
            by_kind[kind] = by_kind.get(kind, 0) + part
    cost = sum(by_kind.values(), np.zeros(runs))
    for array in cost, met, stock, released, overtime, *by_kind.values():
        array.flags.writeable = False
    return Simulation(cost, met.T, stock.T, released.T, by_kind, overtime)


def _play(policy: Policy, stock: Array, rule: Rule, rng: np.random.Generator) -> Iterator[Played]:
    """Play the report's model, as `play_lots` does the whole-unit one."""
    problem = policy._problem
    for k, law in enumerate(problem.laws):
        release = rule(stock.copy(), k + 1, np.zeros((stock.size, 1)))
        stock = stock + law.sample(rng, stock.size) * release - problem.demand[k]
        held, weight = problem.holding_cost * np.maximum(stock, 0.0), problem.discount**k
        yield Played(
            release, stock, {"material": weight * release, "holding": weight * held}, False
        )


def _checked(rule: Callable[..., ArrayLike], lead_time: int) -> Rule:
    """Return the rule as a function of three arguments, whose releases are checked."""
    with_lots = lead_time > 1 or not _takes(rule, 2)
    if not _takes(rule, 2 + with_lots):
        raise TypeError("rule must take three arguments here: (inventory, period, in_progress)")

    def ask(stock: Array, period: int, lots: Array) -> Array:
        name = f"the release that rule returned in period {period}"
        chosen = rule(stock, period, lots) if with_lots else rule(stock, period)
        release = _checks.numbers_in(name, chosen)
        if release.shape not in ((), stock.shape):
            raise ValueError(
                f"{name} has shape {release.shape}: return one per run, or one for all"
            )
        if release.min() < 0:
            raise ValueError(f"{name} is negative: wrap it in np.maximum(..., 0)")
        return np.broadcast_to(release, stock.shape)

    return ask


def _takes(function: Callable[..., ArrayLike], arguments: int) -> bool:
    try:
        inspect.signature(function).bind(*range(arguments))
    except TypeError:
        return False
    except ValueError:  # a built-in function may have no signature
        pass
    return True
