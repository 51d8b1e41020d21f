"""A plan as text for a person, and as JSON for a program."""

import json
import textwrap

from .backtest import Backtest
from .lookup import whole_units
from .reading.cells import quoted
from .result import Plan

Facts = list[tuple[str, str]]


def amount(value: float) -> str:
    """A quantity with one decimal, or four significant digits if it is small."""
    return f"{value:,.1f}" if abs(value) >= 100 else f"{value:.4g}"


def lookup_table(plan: Plan) -> tuple[list[list[str]], list[str]]:
    """The rows and header of the look-up table: in whole units, unless demand is small."""
    inventories, releases = plan._lookup
    whole = max(plan.demand) >= 20
    rows = [
        [str(period), f"{plan.demand[period - 1]:,.12g}"]
        + [f"{whole_units(value):,}" if whole else amount(value) for value in row]
        for period, row in enumerate(releases, 2)
    ]
    return rows, ["Period", "Demand", *(f"{stock:,.12g}" for stock in inventories)]


def answer(plan: Plan) -> Facts:
    """What to release, and what the whole schedule is expected to cost."""
    periods, units = len(plan.demand), whole_units(plan.release)
    holding = f", plus holding at {plan.holding_cost:g}" if plan.holding_cost else ""
    least = max(plan.demand[0] - plan.inventory, 0) / plan._fit.floor
    ahead = []
    if plan.release > 1.01 * least:
        free = "" if plan.holding_cost else ", as holding is free"
        ahead.append(("Today alone needs", f"{amount(least)}; the rest builds ahead{free}"))
    return [
        ("Release today", f"{amount(plan.release)} ({units:,} in whole units)"),
        *ahead,
        ("Expected total cost", f"{amount(plan.value)} (units released{holding})"),
        ("Demand", f"{sum(plan.demand):,.12g} over {periods:,} period{'s' * (periods != 1)}"),
        ("Inventory", f"{plan.inventory:,.12g}"),
        ("Service level", str(plan.service_level)),
    ]


def reading(plan: Plan) -> Facts:
    """How the file was read."""
    history, yields = plan._history, plan._history.yields
    sheet = f", sheet {quoted(history.sheet)}" if history.sheet else ""
    names = [quoted(name) if name else "unnamed" for name in history.columns]
    if len(names) == 2:
        column = ("Columns", f"{names[1]} over {names[0]}, read as quantities")
    else:
        column = ("Column", f"{names[0]}, read as {history.unit}")
    span = f"{yields.min():.1%} to {yields.max():.1%}, mean {yields.mean():.1%}"
    skipped = [
        ("Rows skipped", f"{reason}: {_some(rows)}") for reason, rows in history.skipped.items()
    ]
    return [
        ("File", quoted(history.file) + sheet),
        column,
        ("Lots used", f"{len(yields):,}, with yields from {span}"),
        *(skipped or [("Rows skipped", "none")]),
    ]


def _some(rows: list[int], limit: int = 8) -> str:
    more = f" and {len(rows) - limit:,} more" if len(rows) > limit else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:limit]))}{more}"


def trust(plan: Plan) -> Facts:
    """Where the floor comes from, and every warning."""
    fit, lots = plan._fit, len(plan._history.yields)
    facts = [("Yield floor", f"{fit.floor:.2%}. A lot that reaches it meets the period's demand.")]
    if fit.rank:
        text = (
            f"empirical. The floor is lot {fit.rank:,} of {lots:,}, counted from the worst. An "
            f"independent new lot reaches it with probability {1 - fit.rank / (lots + 1):.2%}, "
            "or more if lots tie."
        )
        facts.append(("Fit", text))
    if fit.shape:
        tail = f"{plan.lots_below_floor:,} of {lots:,} lots lie below the floor"
        facts += [
            ("Fit", "Beta({:.4g}, {:.4g}) between 0 and {:.1%}.".format(*fit.shape)),
            ("Lower tail", f"{tail}; the fit expects {lots * (1 - plan.service_level):.1f}."),
        ]
    return facts + [("Warning", warning) for warning in plan.warnings]


def verdict(test: Backtest, service_level: float) -> str:
    """What a backtest found, as a clause."""
    if not len(test.lots):
        return "there are too few lots for a backtest"
    found = f"the floor held for {test.met.sum():,} of {len(test.met):,} lots ({test.service:.1%})"
    if test.service >= service_level:
        return f"{found}, which meets the service level"
    if test.interval[1] >= service_level:
        return f"{found}, which is below the service level by no more than chance could explain"
    return f"{found}, which falls clearly short of the service level"


def as_text(plan: Plan) -> str:
    """The report that `yieldlib plan` prints."""

    def lines(facts: Facts) -> list[str]:
        return [f"{name}: {text}" for name, text in facts]

    rows, header = lookup_table(plan)
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    table = ["  ".join(map(str.rjust, row, widths)) for row in (header, *rows)]
    title = "Release in later periods, by the inventory at their start:"
    wrapped = [textwrap.fill(line, 80, subsequent_indent="  ") for line in lines(trust(plan))]
    blocks = [lines(answer(plan)), [title, *table] if rows else [], lines(reading(plan)), wrapped]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def as_json(plan: Plan) -> str:
    """The object that `yieldlib plan --json` prints. Its fields are documented in the book."""
    history, (inventories, releases) = plan._history, plan._lookup
    fields = {
        "release": plan.release,
        "release_units": whole_units(plan.release),
        "value": plan.value,
        "lots": len(history.yields),
        "demand": plan.demand,
        "fit": plan._fit.method,
        "floor": plan._fit.floor,
        "lots_below_floor": plan.lots_below_floor,
        "lookup": {"inventory": inventories.tolist(), "release": releases.tolist()},
        "sheet": history.sheet,
        "columns": history.columns,
        "unit": history.unit,
        "skipped": dict(history.skipped),
        "warnings": plan.warnings,
    }
    return json.dumps(fields, allow_nan=False)
