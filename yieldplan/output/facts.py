"""What there is to say about a plan, as pairs of a name and a text."""

from collections.abc import Iterable, Sequence

from yieldlib import simulate

from ..fits.backtest import Backtest
from ..planning.lookup import whole_units
from ..planning.solution import Solution
from ..quoting import listed, quoted

Facts = list[tuple[str, str]]
_MEASURES = ("released", "good", "scrap", "loss")
_WHOLE_FROM = 20  # a demand from which releases are shown rounded up
_RUNS, _RARE = 2_000, 0.01  # of the simulation that looks for overtime, and what it leaves out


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


def answer(plan: Solution) -> Facts:
    """What to release, and what the whole schedule is expected to cost."""
    periods, rules = len(plan.demand), plan._batches and plan._batches.rules
    if plan.counted_in:
        least = plan.policy.floor(plan.inventory)
        release, needed = to_release(plan, plan.release), to_release(plan, least)
    else:
        least = max(plan.demand[0] - plan.inventory, 0) / plan.floor
        release = f"{amount(plan.release)} ({plan.release_units:,} in whole units)"
        needed = amount(least)
    facts = [("Release today", release)]
    if plan.release > 1.01 * least:
        free = "" if plan.holding_cost or plan._options.rules else ", as holding is free"
        facts.append(("Today alone needs", f"{needed}; the rest builds ahead{free}"))
    costs = [f"holding at {plan.holding_cost:g}"] if plan.holding_cost else []
    if rules and rules.setup_cost:
        costs.append("set-ups")
    if rules and rules.capacity:
        costs.append(f"overtime at {rules.overtime_price:g}")
    extra = "".join(f", plus {cost}" for cost in costs)
    return [
        *facts,
        ("Expected total cost", f"{amount(plan.value)} (units released{extra})"),
        ("Demand", f"{sum(plan.demand):,.12g} over {periods:,} period{'s' * (periods != 1)}"),
        ("Inventory", f"{plan.inventory:,.12g}"),
        ("Service level", str(plan.service_level)),
        *line_rules(plan),
        *_whole_lots(plan),
    ]


def line_rules(plan: Solution) -> Facts:
    """The batch rules and the spread of demand, as they were given."""
    if not plan._batches:
        return []
    rules, facts = plan._batches.rules, []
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
        chances = simulate(plan.policy, plan.inventory, runs=_RUNS).overtime_chance
        likely = [f"{p:.0%} in period {k}" for k, p in enumerate(chances, 1) if p >= _RARE]
        facts.append(("Chance of overtime", _first(likely) or f"under {_RARE:.0%} in each period"))
    unit = plan.counted_in
    facts.append(("Counted in", "whole units" if unit == 1 else f"units of {unit:,.15g}"))
    if plan.step:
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


def source(plan: Solution) -> Facts:
    """The file, and which of its columns were used as what."""
    history = plan._history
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
    if not plan.lots:
        return []
    yields = plan.yields
    span = f"{yields.min():.1%} to {yields.max():.1%}, mean {yields.mean():.1%}"
    used = ("Lots used", f"{plan.lots:,}, with yields from {span}")
    return [*source(plan), used, *skipped([plan])]


def skipped(plans: Iterable[Solution]) -> Facts:
    """The rows of one history that any of these plans left out, by reason."""
    found: dict[str, set[int]] = {}
    for plan in plans:
        for reason, rows in plan.skipped.items():
            found.setdefault(reason, set()).update(rows)
    texts = [f"{why}: row{'s' * (len(r) > 1)} {_first(sorted(r))}" for why, r in found.items()]
    return [("Rows skipped", text) for text in texts or ["none"]]


def trust(plan: Solution) -> Facts:
    """Where the floor comes from, and how it would have done on the history."""
    random = plan._batches and any(plan._batches.rules.demand_sd or ())
    meaning = "A lot that reaches it meets the period's demand."
    if random:
        meaning = "The release allows for the spreads of yield and demand together."
    facts = [("Yield floor", f"{plan.floor:.2%}. {meaning}"), ("Fit", plan._fit.account)]
    if not plan.lots:
        return facts
    if plan._fit.shape:
        tail = f"{plan.lots_below_floor:,} of {plan.lots:,} lots lie below the floor"
        expected = plan.lots * (1 - plan.service_level)
        facts.append(("Lower tail", f"{tail}; the fit expects {expected:.1f}."))
    found = verdict(plan._test, plan.service_level) if plan._test else "too few lots"
    return [*facts, ("Backtest", f"{found}.")]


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
