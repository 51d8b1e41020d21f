"""The pictures behind the `plot` methods. matplotlib is imported only when one is drawn.

They take plain arrays and functions, so that any layer of the package may call them.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Release = Callable[[Any, int], Any]  # of inventories and a period from 1

# Okabe and Ito's colour-blind-safe hues.
BLUE, RED, GREEN, PURPLE, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#707070"
_POINTS = 1000  # along a curve


def plot_policy(
    release: Release,
    periods: int | None,
    demand: float,
    ax: "Axes | None" = None,
    *,
    whole: bool = False,
    inventory: float = 0.0,
) -> "Axes":
    """Release against inventory in the first, a middle and the last period.

    `periods` is None for a stationary policy. `demand` is that of the busiest period, and sets
    the scale. The curves reach `inventory`, and with `whole` they visit whole inventories only.
    """
    ax = axes_for(ax)
    shown = sorted({1, (periods + 1) // 2, periods}) if periods else [1]
    scale = demand or 1.0

    def grid(high: float) -> NDArray[Any]:
        stock = np.linspace(min(inventory, 0) - scale / 2, high, _POINTS)
        return np.unique(np.ceil(stock).astype(np.int64)) if whole else stock

    high = scale
    while any(release(grid(high)[-1], period) > 0 for period in shown):
        high *= 1.25
    stock = grid(max(high, inventory) + scale / 4)
    # The dashes tell curves apart where they coincide, and each label has its own place.
    styles = (BLUE, "-", 0.45), (GREEN, "--", 0.65), (PURPLE, ":", 0.85)
    for period, (colour, dashes, along) in zip(shown, styles, strict=False):
        name = f"period {period}" if periods else "every period"
        curve = np.asarray(release(stock, period))
        steps = "steps-mid" if whole else "default"
        ax.plot(stock, curve, color=colour, linestyle=dashes, drawstyle=steps, label=name)
        place = int(along * np.flatnonzero(curve).max(initial=0))
        label_point(ax, name, stock[place], curve[place], colour)
    ax.set(xlabel="Inventory at the start of the period, in units", ylabel="Release, in units")
    ax.locator_params(axis="x", nbins=6, integer=whole)
    return ax


def plot_simulation(inventory: NDArray[Any], ax: "Axes | None" = None) -> "Axes":
    """The median inventory after each period, and the bands that hold half and 90 % of the runs."""
    ax = axes_for(ax)
    periods = np.arange(inventory.shape[1])
    low, lower, median, upper, high = np.quantile(inventory, [0.05, 0.25, 0.5, 0.75, 0.95], axis=0)
    ax.axhline(0, color=GREY, linewidth=1)
    ax.fill_between(periods, low, high, color=BLUE, alpha=0.18, linewidth=0, label="90% of runs")
    ax.fill_between(periods, lower, upper, color=BLUE, alpha=0.3, linewidth=0, label="half of runs")
    ax.plot(periods, median, color=BLUE, label="median")
    widest = int(np.argmax(high - low))
    side = -5 if widest > periods[-1] / 2 else 5
    label_point(ax, "median", widest, median[widest], BLUE, side, -8)
    if high[widest] > median[widest]:
        label_point(ax, "90% of runs", widest, high[widest], BLUE, side)
    ax.set(xlabel="End of period", ylabel="Inventory, in units", xlim=(0, periods[-1]))
    ax.locator_params(axis="x", nbins=8, integer=True)
    ax.margins(y=0.1)
    return ax


def axes_for(ax: "Axes | None") -> "Axes":
    """The axes given, or new ones of pyplot's: a notebook shows them, and so does `plt.show()`."""
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError("plot needs matplotlib: pip install matplotlib") from error
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes, or left out; not {ax!r:.60}")
    return ax


def label_point(
    ax: "Axes", text: str, x: float, y: float, colour: str, right: int = 5, up: int = 5
) -> None:
    """Write beside a point, `right` and `up` points away, on a halo of the background's colour."""
    from matplotlib.patheffects import withStroke

    ax.annotate(
        text,
        (x, y),
        (right, up),
        textcoords="offset points",
        color=colour,
        ha="left" if right > 0 else "right",
        va="bottom" if up > 0 else "top",
        path_effects=[withStroke(linewidth=3, foreground=ax.get_facecolor())],
    )
