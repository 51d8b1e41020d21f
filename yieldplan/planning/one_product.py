"""Plan one product, from its lots, its demand and its stock."""

from dataclasses import replace
from typing import Any

import numpy as np

from yieldlib import solve

from ..fits import fit_yield, stated_yield
from ..fits.diagnostics import diagnose
from ..options import Options, Pipeline
from ..reading.demand import Schedule
from ..reading.lots import History, size_warnings
from .batches.solving import Batches, solve_batches
from .outlook import outlook, whole_units
from .risks import SMALL_HOLDING_COST, free_stock, out_of_reach, short_of_capacity
from .solution import Solution

_FAR_AHEAD = 2  # periods of mean demand
_NO_LOTS = History(np.zeros(0), "", None, (), "", {}, ())


def plan_product(
    history: History | None, schedule: Schedule, stock: float | None, options: Options
) -> Solution:
    """Fit and solve. The history is None where the yield is stated."""
    if stock is None:
        stock = schedule.stock or 0.0
    elif schedule.stock not in (None, stock):
        note = f"--inventory was used, and not the demand file's stock of {schedule.stock:,.12g}."
        schedule = replace(schedule, warnings=(*schedule.warnings, note))
    demand = schedule.demand
    level, loss = options.service_level, options.rules.setup_loss if options.rules else None
    lots = _after_setup(history, loss) if history and loss else history or _NO_LOTS
    checks: tuple[str, ...] = ()
    if options.stated:
        fit = stated_yield(*options.stated, level, options.fit)
    else:
        fit = fit_yield(lots.yields, level, options.fit, released=lots.released, good=lots.good)
        checks = diagnose(lots.yields, fit, level)

    in_progress, about_orders = _in_progress(lots, options.pipeline)
    lead_time = options.pipeline.lead_time

    def solved(options: Options) -> tuple[Any, Batches | None, float]:
        """The policy, and today's release."""
        policy: Any
        if options.rules or fit.method == "binomial" or lead_time or any(in_progress):
            policy, batches = solve_batches(
                fit, len(lots.yields), demand, stock, in_progress, options
            )
            return policy, batches, float(policy.release(stock, 1, in_progress))
        yields, levels = fit.for_periods(len(demand))
        policy = solve(yields, demand, levels, holding_cost=options.holding_cost)
        return policy, None, _tidy(policy.release(stock))

    policy, batches, release = solved(options)
    seen = outlook(policy, stock, in_progress, lead_time, batches.unit if batches else None)
    if batches:
        needed = float(policy.floor(stock, 1, in_progress))
        value = seen.cost if lead_time > 1 else policy.value(stock, 1, in_progress)
    else:
        needed = min(_tidy(max(demand[0] - stock, 0) / fit.floor), release)
        value = policy.value(stock)

    urgent = out_of_reach(policy, stock, in_progress, options)
    if batches and batches.capacity_service is not None:
        urgent.append(short_of_capacity(needed, level, batches))
    notes = [*about_orders, *lots.warnings, *schedule.warnings, *fit.warnings, *checks]
    ahead = (release - needed) * fit.floor
    if not options.holding_cost and ahead > _FAR_AHEAD * sum(demand) / len(demand):
        notes += free_stock(release, solved(replace(options, holding_cost=SMALL_HOLDING_COST))[2])
    if history and fit.method != "binomial":
        notes += size_warnings(replace(history, yields=lots.yields), fit.floor, release)
    return Solution(
        release=release,
        needed=needed,
        value=float(value),
        demand=demand,
        service_level=level,
        inventory=stock,
        in_progress=in_progress,
        holding_cost=options.holding_cost,
        policy=policy,
        warnings=(*urgent, *notes, *(batches.warnings if batches else ())),
        _history=lots,
        _options=options,
        _fit=fit,
        _batches=batches,
        _outlook=seen,
        _urgent=len(urgent),
    )


def _tidy(release: float) -> float:
    """310 for 310.000000000002."""
    return min(float(release), float(whole_units(release)))


def _in_progress(history: History, pipeline: Pipeline) -> tuple[tuple[float, ...], list[str]]:
    """The lots in progress that count, and a warning if open orders do not."""
    rows, quantity, unknown = history.open_orders
    if pipeline.in_progress is not None:
        return pipeline.in_progress, []
    if pipeline.open_orders:
        if unknown:
            raise ValueError(
                f"--in-progress open cannot count the open orders: {unknown}. Or list their "
                "quantities, as in --in-progress 600."
            )
        return (*[0.0] * pipeline.lead_time, quantity) if quantity else (), []
    if not rows or not (quantity or unknown):
        return (), []
    where = rows[0] + f" and {len(rows) - 1:,} more" * (len(rows) > 1)
    if unknown:
        return (), [f"Open orders ({where}) were left out. To count them, give --in-progress."]
    return (), [
        f"Open orders with {quantity:,.12g} still in progress ({where}) were left out, so the "
        "release may be too large. To count them, give --in-progress open."
    ]


def _after_setup(history: History, loss: float) -> History:
    """The lots without their set-up loss, which the plan would otherwise count twice."""
    released, good = history.released, history.good
    twice = "If they include the set-up loss, the plan counts it twice and releases too much."
    if released is None or good is None:
        note = f"The history has no quantities, so its yields were used as they are. {twice}"
        return replace(history, warnings=(*history.warnings, note))
    at_risk = released - loss
    spared = (at_risk <= 0) | ((good > at_risk * (1 + 1e-12)) & (good <= released))
    if spared.any():
        note = (
            f"{spared.sum():,} of the {len(good):,} lots lost less than --setup-loss, or were no "
            f"larger, so the yields were used as they are. {twice}"
        )
        return replace(history, warnings=(*history.warnings, note))
    yields = good / at_risk
    yields.flags.writeable = False
    note = (
        f"Each past lot is taken to have lost {loss:,.12g} in setting up, so its yield is the good "
        f"share of the rest: {yields.mean():.1%} on average, against {history.yields.mean():.1%} "
        "of all that was released."
    )
    return replace(history, yields=yields, released=at_risk, warnings=(*history.warnings, note))
