"""The one route from a history and a demand schedule to a plan."""

import math
from collections.abc import Sequence
from typing import Any

from .._solver.policy import solve
from .lookup import _tidy
from .result import Plan

UNITS = ("percent", "fraction")
DECIMALS = ("point", "comma")


def plan(
    history: Any,
    demand: Any,
    *,
    service_level: float | str = 0.95,
    inventory: float | str = 0.0,
    holding_cost: float | str = 0.0,
    fit: str = "empirical",
    column: str | None = None,
    released: str | None = None,
    good: str | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Plan:
    """Read, fit and solve. The arguments are the options of `yieldlib plan`."""
    # Imported here, so that `import yieldlib` does not load the file readers.
    from .diagnostics import diagnose
    from .fit import METHODS, fit_yield
    from .reading.demand import read_demand
    from .reading.lots import read_history

    level = _number("--service-level", service_level, "0.95")
    stock = _number("--inventory", inventory, "1200")
    holding = _number("--holding-cost", holding_cost, "0.02")
    if not 0 < level < 1:
        raise ValueError(
            f"--service-level is {level:g}; it must lie between 0 and 1, as 0.95 does."
        )
    if holding < 0:
        raise ValueError(f"--holding-cost is {holding:g}; it must be 0 or more.")
    method = _choice("--fit", fit, METHODS) or METHODS[0]
    unit, decimal = _choice("--unit", unit, UNITS), _choice("--decimal", decimal, DECIMALS)
    schedule = read_demand(demand, decimal)
    lots = read_history(
        history,
        column=_name(column),
        released=_name(released),
        good=_name(good),
        unit=unit,
        sheet=_name(sheet),
        decimal=decimal,
    )
    model = fit_yield(lots.yields, level, method)
    policy = solve(model.distribution, schedule.demand, model.level, holding_cost=holding)
    checks = diagnose(lots.yields, model, level)
    return Plan(
        release=float(_tidy(policy.release(stock), (schedule.demand[0] - stock) / model.floor)),
        value=float(policy.value(stock)),
        _history=lots,
        demand=schedule.demand,
        service_level=level,
        inventory=stock,
        holding_cost=holding,
        _fit=model,
        policy=policy,
        warnings=(*lots.warnings, *schedule.warnings, *model.warnings, *checks.warnings),
    )


def _name(value: object) -> str | None:
    # papermill turns `-p sheet 2024` into a number.
    return None if value is None or value == "" else str(value)


def _number(option: str, value: float | str, example: str) -> float:
    from .reading.cells import quoted
    from .reading.demand import MAX_QUANTITY

    try:
        number = float(str(value))
    except ValueError:
        number = math.nan
    if not abs(number) <= MAX_QUANTITY:
        rule = f"at most {MAX_QUANTITY:g} in size" if math.isfinite(number) else "a plain number"
        raise ValueError(f"{option} is {quoted(value)}; it must be {rule}, such as {example}.")
    return number


def _choice(option: str, value: str | None, choices: Sequence[str]) -> str | None:
    from .reading.cells import quoted

    chosen = _name(value)
    if chosen is not None and chosen.lower() not in choices:
        raise ValueError(f"{option} is {quoted(value)}; it must be {' or '.join(choices)}.")
    return chosen and chosen.lower()
