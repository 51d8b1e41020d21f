"""The chapter's pictures of a plan. None shows a user's text, so none can be taken for maths."""

from contextlib import suppress

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yieldbook.arrays import Array
from yieldbook.display import BLUE, GREEN, GREY, PURPLE, RED, label, subplots
from yieldlib import Plan, Simulation
from yieldlib._planning.backtest import Backtest
from yieldlib._planning.fit import fit_yield


def _percent(share: float, _: object) -> str:
    return f"{100 * share:g}%"


def history_figure(yields: Array, floor: float | Backtest) -> Figure:
    """The lots in order against a fixed floor, or against the moving floor of a backtest."""
    figure, axes = subplots(height=3.2)
    places = np.arange(1, len(yields) + 1)
    if isinstance(floor, Backtest):
        tested, floors = floor.lots, floor.floors
    else:
        tested, floors = places, np.full(len(yields), floor)
    shown = places[max(0, tested[0] - 51) :] if len(tested) else places
    size = float(np.clip(60 / np.sqrt(len(shown)), 0.5, 4))
    short = tested[yields[tested - 1] < floors]
    rest = np.setdiff1d(shown, short)
    axes.plot(rest, yields[rest - 1], "o", color=BLUE, markersize=size, markeredgewidth=0)
    axes.plot(short, yields[short - 1], "v", color=RED, markersize=1.6 * size, markeredgewidth=0)
    if len(tested):
        (line,) = axes.plot(tested, floors, color=RED, linewidth=1.3, drawstyle="steps-mid")
        label(line, "floor", x=tested[-1], offset=(5, 0))
    axes.set(xlabel="Lot, in the file's order", ylabel="Yield")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(_percent)
    return figure


def fit_figure(plan: Plan) -> Figure:
    """The share of lots at or below each yield, on a scale that magnifies the lower tail."""
    figure, axes = subplots(height=3.4)
    yields, fit, risk = np.sort(plan.yields), plan, 1 - plan.service_level
    lowest = min(0.5 / len(yields), risk / 2)
    shares = np.r_[lowest, np.arange(1, len(yields) + 1) / len(yields)]
    (lots,) = axes.plot(np.r_[yields[0], yields], shares, color=BLUE, drawstyle="steps-post")
    label(lots, "past lots", x=float(np.quantile(yields, 0.6)), offset=(8, -8))
    with suppress(ValueError):  # some histories have no Beta to compare with
        if (model := fit_yield(yields, plan.service_level, "beta")).shape:
            levels = np.geomspace(lowest, 0.999, 300)
            (beta,) = axes.plot(model.distribution.ppf(levels), levels, "--", color=GREEN)
            label(beta, "Beta", x=float(model.distribution.ppf(0.3)), offset=(-8, 8))
    axes.axhline(risk, color=GREY, linewidth=1)
    right = axes.get_yaxis_transform()
    axes.text(1, risk, "risk allowed", color=GREY, ha="right", va="bottom", transform=right)
    axes.plot(fit.floor, risk, "o", color=RED)
    axes.annotate("floor", (fit.floor, risk), (7, -13), textcoords="offset points", color=RED)
    axes.set(xlabel="Yield", ylabel="Share of lots at or below", yscale="log", ylim=(lowest, 1.2))
    axes.xaxis.set_major_formatter(_percent)
    axes.yaxis.set_major_formatter(_percent)
    axes.tick_params(which="minor", labelleft=False)
    return figure


def policy_figure(plan: Plan) -> Figure:
    """Release against inventory in the first, a middle and the last period."""
    figure, axes = subplots()
    policy, last = plan.policy, len(plan.demand)
    scale = max(plan.demand) or 1.0
    low = min(plan.inventory, 0) - scale / 2
    high = max(plan.inventory, policy.reorder_point(1)) + scale / 4
    stock = np.linspace(low, high, 400)
    # Each label has its own place along the curve, since two curves may coincide.
    styles = (BLUE, 0.35), (GREEN, 0.6), (PURPLE, 0.85)
    for period, (colour, along) in zip(sorted({1, (last + 1) // 2, last}), styles, strict=False):
        (line,) = axes.plot(stock, policy.release(stock, period), color=colour)
        start = max(low, -scale / 10)
        label(line, f"period {period}", x=start + along * (policy.reorder_point(period) - start))
    axes.plot(plan.inventory, plan.release, "o", color=RED)
    today = (plan.inventory, plan.release)
    axes.annotate("today", today, (6, 6), textcoords="offset points", color=RED)
    axes.set(xlabel="Inventory at the start of the period, in units", ylabel="Release, in units")
    axes.xaxis.set_major_locator(MaxNLocator(6))
    return figure


def fan_figure(run: Simulation) -> Figure:
    """The median inventory after each period, and the bands that hold half and 90 % of the runs."""
    figure, axes = subplots(height=3.2)
    periods = np.arange(run.inventory.shape[1])
    low, lower, median, upper, high = np.quantile(run.inventory, [0.05, 0.25, 0.5, 0.75, 0.95], 0)
    axes.fill_between(periods, low, high, color=BLUE, alpha=0.18, linewidth=0)
    axes.fill_between(periods, lower, upper, color=BLUE, alpha=0.3, linewidth=0)
    (line,) = axes.plot(periods, median, color=BLUE)
    label(line, "median", x=periods[-1], offset=(5, 0))
    axes.axhline(0, color=GREY, linewidth=1)
    axes.set(xlabel="End of period", ylabel="Inventory, in units", xlim=(0, periods[-1]))
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    return figure
