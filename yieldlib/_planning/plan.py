"""The one route from a history and a demand schedule to a plan, for the command and the chapter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike

import numpy as np

from .._solver.policy import Policy, solve
from .diagnostics import Diagnostics, diagnose
from .fit import METHODS, Fit, fit_yield
from .reading.cells import Floats, quoted
from .reading.demand import MAX_QUANTITY, Demand, read_demand
from .reading.lots import History, read_history

LOOKUP_PERIODS = 12
UNITS = ("percent", "fraction")
DECIMALS = ("point", "comma")


@dataclass(frozen=True, eq=False)
class Plan:
    """Today's release, the policy behind it, and the evidence for trusting it."""

    release: float
    value: float
    history: History
    demand: tuple[float, ...]
    service_level: float
    inventory: float
    holding_cost: float
    fit: Fit
    policy: Policy
    diagnostics: Diagnostics
    warnings: tuple[str, ...]

    def lookup(self) -> tuple[Floats, Floats]:
        """Round inventories that span the likely ones, and the release at each from period 2."""
        mean, stock, reach = self.history.yields.mean(), self.inventory, max(self.demand) or 1.0
        later, floor = range(2, len(self.demand) + 1)[:LOOKUP_PERIODS], self.fit.floor
        for period, demand in enumerate(self.demand[: len(later)], 1):
            stock += mean * float(self.policy.release(stock, period)) - demand
            reach = max(reach, 1.25 * stock)
        power = 10.0 ** math.floor(math.log10(reach / 6))
        step = next(m * power for m in (1, 2, 2.5, 5, 10) if m * power >= reach / 6)
        inventories = step * np.arange(-1.0, math.ceil(reach / step) + 1)
        releases = [
            _tidy(self.policy.release(inventories, k), (self.demand[k - 1] - inventories) / floor)
            for k in later
        ]
        return inventories, np.array(releases)


def _tidy(release: Floats | float, least: Floats | float) -> Floats:
    """Give 310 for the solver's 310.0003, which would round up to 311, if 310 meets the floor."""
    whole = np.floor(release)
    near = release - whole <= np.minimum(3e-6 * whole, 0.05)
    return np.where(near & (whole >= least), whole, release)


def whole_units(release: float) -> int:
    """Round up, but not for the rounding error that makes 57 / 0.57 exceed 100."""
    return math.ceil(release - min(release * 1e-12, 1e-3))


def make_plan(
    history: str | PathLike[str],
    demand: Demand,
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
        history if isinstance(history, PathLike) else str(history),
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
        history=lots,
        demand=schedule.demand,
        service_level=level,
        inventory=stock,
        holding_cost=holding,
        fit=model,
        policy=policy,
        diagnostics=checks,
        warnings=(*lots.warnings, *schedule.warnings, *model.warnings, *checks.warnings),
    )


def _name(value: object) -> str | None:
    # papermill turns `-p sheet 2024` into a number.
    return None if value is None or value == "" else str(value)


def _number(option: str, value: float | str, example: str) -> float:
    try:
        number = float(str(value))
    except ValueError:
        number = math.nan
    if not abs(number) <= MAX_QUANTITY:
        rule = f"at most {MAX_QUANTITY:g} in size" if math.isfinite(number) else "a plain number"
        raise ValueError(f"{option} is {quoted(value)}; it must be {rule}, such as {example}.")
    return number


def _choice(option: str, value: str | None, choices: Sequence[str]) -> str | None:
    chosen = _name(value)
    if chosen is not None and chosen.lower() not in choices:
        raise ValueError(f"{option} is {quoted(value)}; it must be {' or '.join(choices)}.")
    return chosen and chosen.lower()
