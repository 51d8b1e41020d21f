"""The plan chapter's pictures of a history, and its simulation of the planning yield.

No picture shows a user's text, so none can be taken for maths.
"""

from contextlib import suppress

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from yieldbook.display import BLUE, GREEN, GREY, RED, label, subplots
from yieldbook.inside import fit_yield, floor_rank
from yieldlib import Plan


def _percent(share: float, _: object) -> str:
    return f"{100 * share:g}%"


def history_figure(plan: Plan) -> Figure:
    """The lots in order, against today's planning yield."""
    figure, axes = subplots(height=3.2)
    places, short = np.arange(1, plan.lots + 1), plan.yields < plan.floor
    size = float(np.clip(60 / np.sqrt(plan.lots), 0.5, 4))
    axes.plot(places[~short], plan.yields[~short], "o", color=BLUE, ms=size, mew=0)
    axes.plot(places[short], plan.yields[short], "v", color=RED, ms=1.6 * size, mew=0)
    (line,) = axes.plot([1, plan.lots], [plan.floor] * 2, color=RED, linewidth=1.3)
    label(line, "planning\nyield", x=plan.lots, offset=(5, 0))
    axes.set(xlabel="Lot, oldest first", ylabel="Yield")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(_percent)
    return figure


def fit_figure(plan: Plan) -> Figure:
    """The share of lots at or below each yield, on a scale that magnifies the lower tail."""
    figure, axes = subplots(height=3.4)
    yields, risk = np.sort(plan.yields), 1 - plan.service_level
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
    axes.plot(plan.floor, risk, "o", color=RED)
    axes.annotate(
        "planning yield", (plan.floor, risk), (7, -13), textcoords="offset points", color=RED
    )
    axes.set(xlabel="Yield", ylabel="Share of lots at or below", yscale="log", ylim=(lowest, 1.2))
    axes.xaxis.set_major_formatter(_percent)
    axes.yaxis.set_major_formatter(_percent)
    axes.tick_params(which="minor", labelleft=False)
    return figure


def coverage(lots: int, service_level: float, runs: int) -> tuple[float, float]:
    """How often a new lot reaches the sample quantile, and the planning yield, by simulation.

    Only ranks matter, so the answer holds for every continuous yield. The second share is NaN
    where the lots are too few for the latter.
    """
    draws = np.random.default_rng(1).random((runs, lots + 1))
    past, new = np.sort(draws[:, :-1]), draws[:, -1]
    quantile = past[:, min(floor_rank(lots - 1, service_level), lots - 1)]
    rank = floor_rank(lots, service_level)
    honest = float(np.mean(new >= past[:, rank - 1])) if rank else np.nan
    return float(np.mean(new >= quantile)), honest
