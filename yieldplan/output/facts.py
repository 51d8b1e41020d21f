"""What there is to say about a plan, as pairs of a name and a text."""

import re
from collections.abc import Iterable, Sequence

from ..fits.backtest import Backtest
from ..planning.outlook import whole_units
from ..planning.solution import Solution
from ..quoting import listed, quoted
from ..reading.lots import History

Facts = list[tuple[str, str]]
_MEASURES = ("released", "good", "scrap", "loss")
_WHOLE_FROM = 20  # a demand from which releases are shown rounded up
_RARE = 0.01  # a chance of overtime that is not worth a mention
_IN_PART = re.compile(r" in (?='[^']*'$)")
SCHEDULE_PERIODS = 26
NEAR_OPTIMAL = (
    "with a lead time of 2 or more, the plan keeps the service level but is only near-optimal. At "
    "a lead time of 2, small test cases cost typically 2% more than the optimum, and up to 8.3%."
)


def amount(value: float) -> str:
    """A quantity with one decimal, or four significant digits if it is small."""
    return f"{value:,.1f}" if abs(value) >= 100 else f"{value:.4g}"


def to_release(plan: Solution, release: float) -> str:
    """A release as it would be ordered: exact under batch rules, otherwise rounded up."""
    if plan.counted_in:
        return f"{release:,.15g}"
    return f"{whole_units(release):,}" if max(plan.demand) >= _WHOLE_FROM else amount(release)


def lookup_table(plan: Solution) -> tuple[list[list[str]], list[str]]:
    """The rows and header of the look-up table."""
    rows = [
        [str(period), f"{plan.demand[period - 1]:,.12g}", *(to_release(plan, q) for q in releases)]
        for period, releases in enumerate(plan.lookup["release"], 2)
    ]
    return rows, ["Period", "Demand", *(f"{stock:,.12g}" for stock in plan.lookup["inventory"])]


def schedule_table(plan: Solution) -> tuple[list[list[str]], list[str]]:
    """The rows and header of the expected schedule."""
    digits = 0 if max(plan.demand) >= _WHOLE_FROM else 2
    by_period = list(zip(*plan.schedule.values(), strict=True))[:SCHEDULE_PERIODS]
    rows = [
        [
            str(period),
            f"{demand:,.12g}",
            to_release(plan, plan.release) if period == 1 else f"{release:z,.{digits}f}",
            f"{stock:z,.{digits}f}",
            f"{service:.0%}",
        ]
        for period, (demand, release, stock, service) in enumerate(by_period, 1)
    ]
    return rows, ["Period", "Demand", "Release", "Closing stock", "Service"]


def _with_units(plan: Solution, release: float) -> str:
    if plan.counted_in:
        return to_release(plan, release)
    return f"{amount(release)} ({whole_units(release):,} in whole units)"


def urgent(plan: Solution) -> tuple[str, ...]:
    """The warnings that come before all else."""
    return plan.warnings[: plan._urgent]


def answer(plan: Solution) -> Facts:
    """What to release, and what the whole schedule is expected to cost."""
    periods, rules = len(plan.demand), plan._batches and plan._batches.rules
    served = f"period {plan.lead_time + 1}" if plan.lead_time else "this period"
    release = _with_units(plan, plan.release)
    if plan.lead_time:
        release += f", to arrive for {served}"
    if plan.release > 1.01 * plan.needed:
        release += "; the rest is for later periods"
    facts = [(f"Needed for {served}", _with_units(plan, plan.needed)), ("Release today", release)]
    cost = amount(plan.value)
    if plan.lead_time > 1:
        cost += f" ± {float(f'{plan._outlook.cost_error:.2g}'):,.12g}, simulated"
    costs = [f"holding at {plan.holding_cost:g}"] if plan.holding_cost else []
    if rules and rules.setup_cost:
        costs.append("set-ups")
    if rules and rules.capacity:
        costs.append(f"overtime at {rules.overtime_price:g}")
    extra = "".join(f", plus {kind}" for kind in costs)
    return [
        *facts,
        ("Expected total cost", f"{cost} (units released{extra})"),
        ("Demand", f"{sum(plan.demand):,.12g} over {periods:,} period{'s' * (periods != 1)}"),
        ("Inventory", f"{plan.inventory:,.12g}"),
        *_in_progress(plan),
        ("Service level", str(plan.service_level)),
        *line_rules(plan),
        *_whole_lots(plan),
    ]


def _in_progress(plan: Solution) -> Facts:
    lots = [f"{size:,.12g} for period {k}" for k, size in enumerate(plan.in_progress, 1) if size]
    if not plan._options.pipeline.open_orders:
        return [("In progress", "; ".join(lots))] if lots else []
    rows = _first(plan._history.open_orders.rows)
    return [("In progress", f"{lots[0]}, from the open orders in {rows}" if lots else "nothing")]


def line_rules(plan: Solution) -> Facts:
    """The lead time, the batch rules and the spread of demand, as they were given."""
    if not plan._batches:
        return []
    rules, facts = plan._batches.rules, []
    if plan.lead_time:
        facts.append(("Lead time", f"{plan.lead_time:,} period{'s' * (plan.lead_time > 1)}"))
    if rules.demand_sd:
        spread = _values([100 * sd for sd in rules.demand_sd], "%") if rules.relative_sd else ""
        facts.append(("Demand's standard deviation", spread or _values(rules.demand_sd)))
    for name, values in (
        ("Smallest release", rules.minimum and [rules.minimum]),
        ("Releases in multiples of", rules.multiple and [rules.multiple]),
        ("Set-up cost", rules.setup_cost),
        ("Set-up loss", rules.setup_loss and [rules.setup_loss]),
        ("Capacity", rules.capacity),
    ):
        if values:
            facts.append((name, _values(values)))
    return facts


def _whole_lots(plan: Solution) -> Facts:
    if not plan._batches:
        return []
    facts = []
    if plan._batches.rules.capacity:
        chances = plan._outlook.overtime
        likely = [f"{p:.0%} in period {k}" for k, p in enumerate(chances, 1) if p >= _RARE]
        facts.append(("Chance of overtime", _first(likely) or f"under {_RARE:.0%} in each period"))
    unit = plan.counted_in
    facts.append(("Counted in", "whole units" if unit == 1 else f"units of {unit:,.15g}"))
    if plan.lead_time > 1:
        facts.append(("Accuracy", NEAR_OPTIMAL))
    elif plan.step:
        text = (
            f"solved at a coarser step of {plan.step:,.12g}, so the cost may be off by about "
            f"{plan.step_error:.2g}. The batch rules and the service level hold exactly."
        )
        facts.append(("Accuracy", text))
    return facts


def _values(values: Sequence[float], suffix: str = "") -> str:
    return "; ".join(f"{value:,.12g}{suffix}" for value in values)


def _first(items: Sequence[object], limit: int = 8) -> str:
    more = f" and {len(items) - limit:,} more" if len(items) > limit else ""
    return ", ".join(map(str, items[:limit])) + more


def source(history: History) -> Facts:
    """The file, and which of its columns were used as what."""
    sheet = f", sheet {quoted(history.sheet)}" if history.sheet else ""
    measured: list[str] = []
    other: list[str] = []
    for role, names in history.roles.items():
        shown = listed(names) if any(names) else "unnamed"
        if role == "yield":
            measured.append(shown + " as yields in series" * (len(names) > 1))
        else:
            (measured if role in _MEASURES else other).append(f"{shown} as {role}")
    label = "Columns" if len(history.columns) > 1 else "Column"
    facts = [
        ("File", history.file and quoted(history.file) + sheet),
        (label, f"{' and '.join(measured)}, read as {history.unit}" if measured else ""),
        ("Also used", "; ".join(other)),
        ("Ignored", listed(history.ignored)),
    ]
    return [(name, text) for name, text in facts if text]


def reading(plan: Solution) -> Facts:
    """How the history was read."""
    return lots_read(plan._history) if plan.lots else []


def lots_read(history: History) -> Facts:
    """The source, the lots, and the rows that were skipped."""
    yields = history.yields
    span = f"{yields.min():.1%} to {yields.max():.1%}, mean {yields.mean():.1%}"
    used = ("Lots used", f"{len(yields):,}, with yields from {span}")
    return [*source(history), used, *skipped([history])]


def skipped(histories: Iterable[History]) -> Facts:
    """The rows of one file that any of these histories left out, by reason."""
    found: dict[str, set[int]] = {}
    for history in histories:
        for reason, rows in history.skipped.items():
            found.setdefault(reason, set()).update(rows)
    parts: dict[str, list[str]] = {}  # of a stack, which often skip the same rows
    for reason, numbers in found.items():
        why, *part = _IN_PART.split(reason)
        text = f"{why}: row{'s' * (len(numbers) > 1)} {_first(sorted(numbers))}"
        parts.setdefault(text, []).extend(part)
    texts = [f"{text} of {_first(names)}" if names else text for text, names in parts.items()]
    return [("Rows skipped", text) for text in texts or ["none"]]


def trust(plan: Solution) -> Facts:
    """Where the planning yield comes from, and how it would have done on the history."""
    random = plan._batches and any(plan._batches.rules.demand_sd or ())
    meaning = "If today's lot reaches it, this period's demand is met."
    if plan.lead_time > 1 or any(plan.in_progress):
        meaning = "The release allows for the risks of several lots together."
    elif random:
        meaning = "The release allows for the spreads of yield and demand together."
    elif plan.lead_time:
        meaning = "If today's lot reaches it, the demand up to period 2 is met."
    facts = [("Planning yield", f"{plan.floor:.2%}. {meaning}"), ("Fit", plan._fit.account)]
    if not plan.lots:
        return facts
    if plan._fit.shape:
        tail = f"{plan.lots_below_floor:,} of {plan.lots:,} lots lie below the planning yield"
        expected = plan.lots * (1 - plan.service_level)
        facts.append(("Lower tail", f"{tail}; the fit expects {expected:.1f}."))
    found = verdict(plan._test, plan.service_level) if plan._test else "too few lots"
    return [*facts, ("Backtest", f"{found}.")]


def verdict(test: Backtest, service_level: float) -> str:
    """What a backtest found, as a clause."""
    if not len(test.lots):
        return "there are too few lots for a backtest"
    found = (
        f"{test.met.sum():,} of {len(test.met):,} lots ({test.service:.1%}) reached the planning "
        "yield that the earlier lots gave"
    )
    if test.service >= service_level:
        return f"{found}, which meets the service level"
    if test.interval[1] >= service_level:
        return f"{found}, which is below the service level by no more than chance could explain"
    return f"{found}, which falls clearly short of the service level"
