"""Pictures of how the solver encloses the value."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from yieldbook.arrays import Array
from yieldbook.display import BLUE, GREEN, INK, PURPLE, RED, label, subplots
from yieldlib import Policy


def sandwich_figure(policy: Policy, counts: Sequence[int]) -> tuple[Figure, list[float]]:
    """Chords and tangents of the value at each count of even knots, and their greatest gaps."""
    unit = float(policy.demand.mean())
    bend = max(policy.threshold() / unit, -20.0)
    width = 2 * max(1 - bend, 1.5)
    stock = np.linspace(bend - width, bend + width / 4, 481)

    def value(inventory: Array) -> Array:
        return np.asarray(policy.value(inventory * unit) / unit)

    figure, panels = subplots(len(counts), height=2.7 * len(counts), sharex=True, sharey=True)
    gaps = []
    for axes, count in zip(panels, counts, strict=True):
        knots = np.linspace(stock[0], stock[-1], count)
        heights, slopes = value(knots), (value(knots + 1e-6) - value(knots)) / 1e-6
        chords = np.interp(stock, knots, heights)
        tangents = (heights + slopes * (stock[:, None] - knots)).max(axis=1)
        gaps.append(float((chords - tangents).max()))
        axes.fill_between(stock, tangents, chords, color=BLUE, alpha=0.2, linewidth=0)
        (above,) = axes.plot(stock, chords, color=RED, linewidth=1.2)
        (below,) = axes.plot(stock, tangents, color=BLUE, linewidth=1.2)
        axes.plot(stock, value(stock), ":", color=INK, linewidth=1.5)
        axes.plot(knots, heights, "o", color=INK, markersize=5)
        label(above, "chords", stock[200], (6, 6))
        label(below, "tangents", stock[300], (-6, -6))
        axes.set(title=f"{count} knots", ylabel="Value, in multiples of $d$")
    panels[-1].set_xlabel("Inventory, in multiples of $d$")
    return figure, gaps


def closing_figure(stock: Array, errors: Array, tolerances: Sequence[float]) -> Figure:
    """Bands between the relative errors of the two bounds, one for each of four tolerances."""
    figure, axes = subplots(height=4.4)
    colours = RED, PURPLE, GREEN, BLUE
    for (lower, upper), tolerance, colour in zip(errors, tolerances, colours, strict=True):
        axes.fill_between(stock, lower, upper, color=colour, alpha=0.06, linewidth=0)
        axes.plot(stock, upper, color=colour, linewidth=1)
        (line,) = axes.plot(stock, lower, color=colour, linewidth=1)
        label(line, f"tolerance $10^{{{np.log10(tolerance):.0f}}}$", stock[-1], (-4, 3), size=10)
    axes.set_yscale("symlog", linthresh=min(tolerances) / 10)
    axes.set(xlabel="Inventory, in multiples of $d$", ylabel="Relative distance from the value")
    return figure
