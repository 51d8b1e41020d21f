"""Plan one product, from its lots, its demand and its stock."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from yieldlib import solve

from ..fits import fit_yield, stated_yield
from ..fits.diagnostics import diagnose
from ..options import Options
from ..reading.demand import Schedule
from ..reading.lots import History, size_warnings
from .batches.solving import Batches, solve_batches
from .lookup import whole_units
from .solution import Solution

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

    policy: Any
    if options.rules or fit.method == "binomial":
        policy, batches = solve_batches(fit, len(lots.yields), demand, stock, options)
    else:
        yields, levels = fit.for_periods(len(demand))
        policy, batches = solve(yields, demand, levels, holding_cost=options.holding_cost), None
    release = float(policy.release(stock))
    release = min(release, float(whole_units(release)))  # 310 for 310.000000000002

    notes = [*lots.warnings, *schedule.warnings, *fit.warnings, *checks]
    if history and fit.method != "binomial":
        notes += size_warnings(replace(history, yields=lots.yields), fit.floor, release)
    if batches:
        notes += batches.warnings
    if batches and batches.capacity_service is not None:
        notes.insert(0, _short_of_capacity(policy.floor(stock), level, batches))
    return Solution(
        release=release,
        value=float(policy.value(stock)),
        demand=demand,
        service_level=level,
        inventory=stock,
        holding_cost=options.holding_cost,
        policy=policy,
        warnings=tuple(notes),
        _history=lots,
        _options=options,
        _fit=fit,
        _batches=batches,
    )


def _short_of_capacity(needed: float, level: float, batches: Batches) -> str:
    assert batches.rules.capacity and batches.capacity_service is not None
    reached = math.floor(1000 * batches.capacity_service + 1e-9) / 1000  # never up to the level
    return (
        f"Capacity is too low: today's service level of {100 * level:.10g}% needs a release of "
        f"{needed:,.12g}, and a capacity of {batches.rules.capacity[0]:,.12g} reaches only "
        f"{reached:.1%}. The plan uses overtime."
    )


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
