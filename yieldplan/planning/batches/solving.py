"""Put a planner's problem to `solve_lots`."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from yieldlib import LotPolicy, solve_lots

from ...checks import flag
from ...fits import Fit
from ...options import Options, Rules
from ...plumbing import MAX_COUNT, ScaledPolicy
from .counting import counted_demand, counting_unit, down, exact, up

_DEEP_BACKLOG = 3_000  # units; a backlog beyond this and all demand would need too wide a grid
_HIGHEST_LEVEL = 1 - 1e-6  # just inside the tail that `counted_demand` keeps


@dataclass(frozen=True)
class Batches:
    """What a plan in whole lots has to tell, beyond the release and its cost."""

    rules: Rules
    unit: float
    coarse: bool  # whether the policy was solved at a step of several units
    step_error: float | None  # what that does to an exact value
    capacity_service: float | None  # the level reached without overtime, if that is too low
    warnings: tuple[str, ...]


def solve_batches(
    fit: Fit,
    lots: int,
    demand: tuple[float, ...],
    stock: float,
    in_progress: tuple[float, ...],
    options: Options,
) -> tuple[LotPolicy, Batches]:
    """Solve in whole units. `lots` is the length of the history behind the fit."""
    rules, periods = options.rules or Rules(), len(demand)
    lead_time = options.pipeline.lead_time
    if lead_time >= periods:
        raise ValueError(
            f"With --lead-time {lead_time}, today's release is for period {lead_time + 1}, but "
            f"--demand ends with period {periods}. Give the demand up to that period at least."
        )
    capacity = _each_period("--capacity", rules.capacity, periods)
    setup_cost = _each_period("--setup-cost", rules.setup_cost, periods)
    spread = _each_period("--demand-sd", rules.demand_sd or (0.0,), periods)
    if rules.relative_sd:
        spread = [share * mean for share, mean in zip(spread, demand, strict=True)]
    unit = _unit(fit, rules, demand, spread, stock, in_progress)
    backlog = -down(stock, unit)
    if backlog <= max(_DEEP_BACKLOG, sum(demand) / unit):
        backlog = 0
    pairs = list(zip(demand, spread, strict=True))
    tables = {pair: counted_demand(*pair, unit) for pair in set(pairs[1:])}
    demands = [counted_demand(*pairs[0], unit, backlog), *(tables[pair] for pair in pairs[1:])]

    # The empirical fit keeps one chance in N + 1 for a lot that is worse than all N seen, so a
    # service of s on the past lots promises s·N/(N + 1). Its floor does that if demand
    # is known and one lot decides. Otherwise the level is raised.
    promised = lots / (lots + 1) if fit.rank else 1.0
    yields, levels = fit.for_periods(periods)
    raised = min(options.service_level / promised, _HIGHEST_LEVEL)
    random = [
        bool(fit.rank)
        and (
            lead_time > 1
            or (k == lead_time and any(in_progress))
            or not all(isinstance(given, int) for given in demands[max(k - lead_time, 0) : k + 1])
        )
        for k in range(periods)
    ]
    levels = [raised if varies else level for varies, level in zip(random, levels, strict=True)]

    given: dict[str, Any] = {"holding_cost": options.holding_cost, "lead_time": lead_time}
    for name in "minimum", "multiple", "setup_loss":
        if quantity := getattr(rules, name):
            given[name] = up(quantity, unit)
    if capacity:
        given["capacity"] = [min(down(quantity, unit), MAX_COUNT) for quantity in capacity]
    if setup_cost:
        given["setup_cost"] = [float(cost / unit) for cost in setup_cost]
    given["overtime_cost"] = rules.overtime_price
    try:
        counted = solve_lots(yields, demands, levels, **given)
        policy = ScaledPolicy(counted, unit, backlog) if unit != 1 or backlog else counted
        needed = policy.floor(stock, 1, in_progress)
    except ValueError as error:
        raise ValueError(_for_planners(str(error))) from None

    reached, notes = None, []
    if capacity and needed > capacity[0]:
        service = policy.service(stock, 1, in_progress, release=_largest_batch(rules, capacity[0]))
        if (
            service < levels[lead_time]
        ):  # At a coarse step, `needed` may be a little more than the least.
            reached = promised * service
    risk = 1 - options.service_level
    if any(random) and 1 - raised < risk / 2:
        notes.append(
            f"With {lots:,} lots, the chance of one worse than any yet seen takes up most of the "
            "risk allowed, so the margin is wide. More lots narrow it, as does "
            "--fit beta."
        )
    coarse = counted.step > 1
    step_error = policy.error if coarse and lead_time <= 1 else None
    return policy, Batches(rules, float(unit), coarse, step_error, reached, tuple(notes))


def _each_period(option: str, values: tuple[float, ...] | None, periods: int) -> list[float]:
    if values is None:
        return []
    if len(values) not in (1, periods):
        raise ValueError(
            f"{option} has {len(values):,} values and --demand has {periods:,}; give one value, "
            "or one for each period."
        )
    return list(values) * (periods // len(values))


def _unit(
    fit: Fit,
    rules: Rules,
    demand: tuple[float, ...],
    spread: list[float],
    stock: float,
    in_progress: tuple[float, ...],
) -> Fraction:
    sizes = {name: getattr(rules, name) or 0 for name in ("minimum", "multiple", "setup_loss")}
    named = [("inventory", stock), *sizes.items(), *(("capacity", c) for c in rules.capacity or ())]
    named += [("in_progress", quantity) for quantity in in_progress]
    if fit.method == "binomial":
        # The mean of a random demand need not be whole.
        known = [("demand", mean) for mean, sd in zip(demand, spread, strict=True) if not sd]
        for name, quantity in known + named:
            if exact(quantity).denominator > 1:
                raise ValueError(
                    f"--fit binomial counts pieces, but {flag(name)} has {quantity:.15g}. Round "
                    "it, or use --fit beta for a quantity that is weighed or measured."
                )
        return Fraction(1)
    largest = max(sum(demand) + sum(spread), abs(stock), *sizes.values(), *in_progress)
    quantities = [*demand, *(quantity for _, quantity in named)]
    return counting_unit(quantities, rules.multiple, max(*demand, -stock), largest)


def _largest_batch(rules: Rules, capacity: float) -> float:
    """The largest release within capacity that keeps the batch rules."""
    if rules.multiple:
        capacity = float(down(capacity, exact(rules.multiple)) * exact(rules.multiple))
    return capacity if capacity >= (rules.minimum or 0) else 0.0


def _for_planners(message: str) -> str:
    """An error of `solve_lots`, in the terms of the command."""
    if "without Binomial" in message:
        return "The lots would be too large for --fit binomial. Use --fit beta, which is as good."
    message = message.replace("yield_rate", "the yield").replace(", or use solve", "")
    options = r"\b(service_level|\w+_cost|setup_loss|capacity|in_progress)\b"
    return "No plan in whole lots: " + re.sub(options, lambda name: flag(name[0]), message) + "."
