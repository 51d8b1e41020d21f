"""A plan as text for a person, and as JSON for a program."""

import json
import textwrap

from .plan import Plan, whole_units
from .reading.cells import listed, quoted

_PERIODS_SHOWN = 12


def amount(value: float) -> str:
    """A quantity with two decimals, or four significant digits if it is small."""
    return f"{value:,.2f}" if abs(value) >= 10 or value == 0 else f"{value:.4g}"


def lookup_table(plan: Plan) -> tuple[list[str], list[list[str]]]:
    """The header and rows of the look-up table, for the next few periods."""
    inventories, releases = plan.lookup()
    whole = max(plan.demand) >= 20
    rows = [
        [str(period), f"{plan.demand[period - 1]:,.10g}"]
        + [f"{whole_units(value):,}" if whole else amount(value) for value in row]
        for period, row in enumerate(releases[:_PERIODS_SHOWN], 2)
    ]
    return ["Period", "Demand", *(f"{stock:,.10g}" for stock in inventories)], rows


def answer(plan: Plan) -> list[str]:
    """What to release, and what the whole schedule is expected to cost."""
    periods = len(plan.demand)
    holding = f" plus holding at {plan.holding_cost:g}" if plan.holding_cost else ""
    return [
        f"Release today: {amount(plan.release)} ({whole_units(plan.release):,} in whole units)",
        f"Expected total cost: {amount(plan.value)} (units released{holding})",
        f"Demand: {sum(plan.demand):,.10g} over {periods:,} period{'s' * (periods != 1)}; "
        f"inventory {plan.inventory:,.10g}; service level {plan.service_level}",
    ]


def reading(plan: Plan) -> list[str]:
    """How the file was read."""
    history, yields = plan.history, plan.history.yields
    sheet = f", sheet {quoted(history.sheet)}" if history.sheet else ""
    if history.unit == "quantities":
        column = (
            f"Columns: {quoted(history.columns[1])} good of {quoted(history.columns[0])} released"
        )
    else:
        name = listed(history.columns) if history.columns[0] else "the only one, unnamed"
        column = f"Column: {name}, read as {history.unit}"
    skipped = [
        f"Rows skipped, {reason}: {', '.join(map(str, rows[:8]))}"
        + (f" and {len(rows) - 8:,} more" if len(rows) > 8 else "")
        for reason, rows in history.skipped.items()
    ]
    return [
        f"File: {quoted(history.file)}{sheet}",
        column,
        f"Lots used: {len(yields):,}, with yields from {yields.min():.1%} to {yields.max():.1%}, "
        f"mean {yields.mean():.1%}",
        *(skipped or ["Rows skipped: none"]),
    ]


def trust(plan: Plan) -> list[str]:
    """Where the floor comes from, and every warning."""
    fit, checks, lots = plan.fit, plan.diagnostics, len(plan.history.yields)
    lines = [f"Yield floor: {fit.floor:.2%}. A lot that reaches it meets the period's demand."]
    if fit.rank:
        lines.append(
            f"Fit: empirical. The floor is lot {fit.rank:,} of {lots:,} counted from the worst; a "
            f"new lot reaches it with probability {1 - fit.rank / (lots + 1):.2%} or more."
        )
    if fit.shape:
        lines += [
            "Fit: Beta({:.4g}, {:.4g}) between 0 and {:.1%}.".format(*fit.shape),
            f"Lower tail: {checks.below_floor:,} of {lots:,} lots lie below the floor; "
            f"the fit expects {checks.expected_below_floor:.1f}.",
        ]
    return lines + [f"Warning: {warning}" for warning in plan.warnings]


def as_text(plan: Plan) -> str:
    """The report that `yieldlib plan` prints."""
    header, rows = lookup_table(plan)
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    table = ["  ".join(map(str.rjust, row, widths)) for row in (header, *rows)]
    title = "Release in later periods, by inventory at the start of the period:"
    more = ["(--json has every period)"] * (len(plan.demand) - 1 > len(rows))
    wrapped = [textwrap.fill(line, 100, subsequent_indent="  ") for line in trust(plan)]
    blocks = [answer(plan), [title, *table, *more] if rows else [], reading(plan), wrapped]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def as_json(plan: Plan) -> str:
    """The object that `yieldlib plan --json` prints. Its fields are documented in the book."""
    history, (inventories, releases) = plan.history, plan.lookup()
    fields = {
        "release": plan.release,
        "release_units": whole_units(plan.release),
        "value": plan.value,
        "lots": len(history.yields),
        "demand": plan.demand,
        "fit": plan.fit.method,
        "floor": plan.fit.floor,
        "lots_below_floor": plan.diagnostics.below_floor,
        "lookup": {"inventory": inventories.tolist(), "release": releases.tolist()},
        "sheet": history.sheet,
        "columns": history.columns,
        "unit": history.unit,
        "skipped": dict(history.skipped),
        "warnings": plan.warnings,
    }
    return json.dumps(fields, allow_nan=False)
