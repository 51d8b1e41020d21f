"""Many products' plans as one table for a person."""

import unicodedata
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from ..planning.solution import Solution
from ..planning.solutions import Solutions
from ..quoting import listed, quoted
from .facts import NEAR_OPTIMAL, Facts, amount, line_rules, skipped, source, to_release
from .report import joined, wrapped

_COLUMNS = "Needed", "Release", "Demand", "Stock", "Lots", "Yield", "Backtest", "Total cost"
_LONGEST_NAME = 60


def product_table(plant: Solutions[Any]) -> tuple[list[list[str]], list[str]]:
    """The rows and header: today's release beside the demand that it is for, for each product."""
    rows = [
        [_name(product), *(_figures(plan) if isinstance(plan, Solution) else ["no plan"])]
        for product, plan in plant._outcomes.items()
    ]
    return rows, [_name(plant.by), *_COLUMNS]


def _name(text: str) -> str:
    return quoted(text, _LONGEST_NAME)[1:-1]


def _figures(plan: Solution) -> list[str]:
    return [
        to_release(plan, plan.needed),
        to_release(plan, plan.release),
        f"{plan.demand[plan.lead_time]:,.12g}",
        f"{plan.inventory:,.12g}",
        f"{plan.lots:,}",
        f"{plan.floor:.1%}",
        "" if plan.backtest_service is None else f"{plan.backtest_service:.1%}",
        amount(plan.value),
    ]


def remarks(plant: Solutions[Any]) -> tuple[Facts, Facts]:
    """What is urgent, and all else. What several products share is said once."""
    urgent: dict[tuple[str, str], list[str]] = {}
    other: dict[tuple[str, str], list[str]] = {}
    for product, reason in plant.errors.items():
        other.setdefault(("No plan for", reason), []).append(product)
    for product, plan in plant.items():
        for place, warning in enumerate(plan.warnings):
            among = urgent if place < plan._urgent else other
            among.setdefault(("Warning for", warning), []).append(product)
        if plan.step and plan.lead_time <= 1:
            text = "the cost is approximate, but the batch rules and the service level hold exactly"
            other.setdefault(("Coarser step for", text), []).append(product)

    def said(grouped: dict[tuple[str, str], list[str]]) -> Facts:
        return [
            (f"{lead} {'every product' if 1 < len(names) == count else _all(names)}", text)
            for (lead, text), names in grouped.items()
        ]

    count = len(plant._outcomes)
    return said(urgent), said(other) + idle(plant)


def idle(plant: Solutions[Any]) -> Facts:
    """The products that the demand does not list, if there are any."""
    unused = plant.without_demand
    return [("Not planned, for want of demand", _all(unused))] if unused else []


def _all(names: Sequence[str]) -> str:
    return listed(names, limit=len(names))


def as_table(plant: Solutions[Any]) -> str:
    """What `yieldlib plan --by` prints."""
    rows, header = product_table(plant)
    columns = zip_longest(header, *rows, fillvalue="")
    widths = [max(map(width, column)) for column in columns]
    table = [
        "  ".join([name + " " * (widths[0] - width(name)), *map(str.rjust, figures, widths[1:])])
        for name, *figures in (header, *rows)
    ]
    urgent, other = remarks(plant)
    facts = [("Planned", f"{len(plant):,} of {len(rows):,} products")]
    if first := next(iter(plant.values()), None):
        facts.append(("Service level", str(first.service_level)))
        facts += [(name, f"{text}, for each product") for name, text in line_rules(first)]
        if first.lead_time:
            facts.append(("Today's releases are for", f"period {first.lead_time + 1}"))
        if first.lead_time > 1:
            facts.append(("Accuracy", NEAR_OPTIMAL))
        counted = [(name, sum(plan.in_progress)) for name, plan in plant.items()]
        if lots := [f"{size:,.12g} of {quoted(name)}" for name, size in counted if size]:
            facts.append(("In progress", "; ".join(lots)))
        if first.lots:
            facts += source(first._history) + skipped(plan._history for plan in plant.values())
    return joined(wrapped(urgent), table, wrapped(facts), wrapped(other))


def width(text: str) -> int:
    """The columns of a terminal that a text takes."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(unicodedata.combining(letter) > 0 for letter in text)
