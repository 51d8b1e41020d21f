"""The pictures behind the `plot` methods of a plan and a backtest."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .plumbing import BLUE, RED, Array, Release, axes_for, label_point, plot_policy

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LOTS_BEFORE = 50  # drawn ahead of the first lot of a backtest


def plot_plan(
    release: Release,
    periods: int,
    demand: float,
    today: tuple[float, float],
    ax: "Axes | None" = None,
    *,
    whole: bool = False,
) -> "Axes":
    """The policy, with a dot at `today`, the inventory and the release of period 1."""
    ax = plot_policy(release, periods, demand, ax, whole=whole, inventory=today[0])
    ax.plot(*today, "o", color=RED, label="today")
    label_point(ax, "today", *today, RED, -5, -5)
    return ax


def plot_backtest(
    yields: Array, lots: NDArray[np.int64], floors: Array, name: str, ax: "Axes | None" = None
) -> "Axes":
    """The yields in order, the floor that each of `lots` faced, and a triangle at each miss."""
    ax = axes_for(ax)
    shown = np.arange(max(1, lots[0] - _LOTS_BEFORE) if len(lots) else 1, len(yields) + 1)
    missed = lots[yields[lots - 1] < floors]
    rest = np.setdiff1d(shown, missed)
    size = float(np.clip(60 / np.sqrt(len(shown)), 0.5, 4))
    ax.plot(rest, yields[rest - 1], "o", color=BLUE, ms=size, mew=0, label="lots")
    ax.plot(missed, yields[missed - 1], "v", color=RED, ms=2 * size, mew=0, label="misses")
    if len(lots):
        ax.plot(lots, floors, color=RED, linewidth=1.3, drawstyle="steps-mid", label=name)
        label_point(ax, name, lots[-1], floors[-1], RED, -5, -5)
    ax.set(xlabel="Lot, in the history's order", ylabel="Yield")
    ax.locator_params(axis="x", nbins=6, integer=True)
    ax.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    return ax
