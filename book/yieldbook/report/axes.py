"""The axes that Figures 1-5 and the opening picture share."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from yieldbook.display import INK, RED, subplots
from yieldbook.report.model import Model


def multiple(count: float, then: str = "") -> str:
    """TeX for `count` times d followed by `then`, or nothing if that is zero."""
    factor = f"{count:g}".removesuffix("1") if abs(count) == 1 else f"{count:g}"
    return f"{factor}d{then}" if count else ""


class Sketch:
    """Axes whose methods take quantities in units, and stack notes in the empty corner."""

    def __init__(
        self,
        model: Model,
        left: float,
        top: float,
        marks: Mapping[str, float],
        margin: float = 0.06,
    ) -> None:
        self.figure, self.ax = subplots(height=4.0)
        self.model, self.d, self.left, self._notes = model, model.d, left, 0
        self.right = left + (1 + margin) * (model.n * model.d - left)
        self.ax.set(xlim=(left / self.d, self.right / self.d), ylim=(0, top / self.d))
        self.ax.set(xlabel="Inventory $I$", ylabel="Release, in multiples of $d$")
        self.ax.xaxis.set_major_locator(MaxNLocator(9, integer=True))
        self.ax.xaxis.set_major_formatter(lambda x, _: f"${multiple(x) or 0}$")
        positions = [x / self.d for x in marks.values()]
        above = self.ax.secondary_xaxis("top")
        above.set_xticks(positions, list(marks), fontsize=11)
        above.spines["top"].set_visible(False)
        for x in positions:
            self.ax.axvline(x, color="#c8c8c8", lw=0.8, zorder=0)

    def in_units(self, across: str, up: str) -> None:
        self.ax.set(xlabel=across, ylabel=up)
        self.ax.xaxis.set_major_locator(MaxNLocator(7, integer=True))
        for axis in self.ax.xaxis, self.ax.yaxis:
            axis.set_major_formatter(lambda x, _: f"{x * self.d:,g}".replace("-", "−"))

    def constraint(self) -> None:
        """The line of the service constraint, with the releases that it forbids shaded."""
        corners = np.array([self.left, self.d])
        self.ax.fill_between(
            corners / self.d, self.model.floor(corners) / self.d, fc=RED, alpha=0.09
        )
        self.curve(self.model.floor, self.left, self.d, color=RED, lw=1)

    def curve(self, function: Callable[[Any], Any], start: float, end: float, **style: Any) -> None:
        x = np.linspace(start, end, 200)
        self.ax.plot(x / self.d, function(x) / self.d, solid_capstyle="butt", **style)

    def guide(self, x: float, y: float, slope: float, end: float, colour: str = INK) -> None:
        """A dotted line from (x, y)."""
        self.curve(lambda i: y + slope * (i - x), x, end, color=colour, lw=1.3, ls=":", zorder=3)

    def note(self, text: str, x: float, y: float, colour: str, side: float = 0) -> None:
        """Point at (x, y). Call from left to right, so that the pointers do not cross."""
        self.ax.annotate(
            text,
            (x / self.d, y / self.d),
            (1, 0.93 - 0.125 * self._notes),
            textcoords="axes fraction",
            color=colour,
            ha="right",
            va="center",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1.5},
            arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.6, "relpos": (side, 0.3)},
        )
        self._notes += 1
