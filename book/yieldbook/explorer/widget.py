"""The explorer as notebook output: HTML for the controls, then a script that holds the curves."""

import json
from importlib.resources import files
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

from yieldbook.display.prose import publish
from yieldbook.explorer.grid import LEFT, Curve, Grid, Setting
from yieldbook.report.evidence import percent

_TITLES = ("Yield", "Service level", "Holding cost", "Horizon")
_READINGS = {
    "release": "Release with no stock",
    "value": "Cost from no stock",
    "threshold": "The constraint binds below",
    "reorder": "Reorder point",
}


def show_explorer(grid: Grid) -> None:
    """Display the sliders and their chart.

    The curves travel in the script. Like the pixels of a figure, it is not compared by nbval.
    """
    publish({"text/html": markup(grid), "text/plain": "Sliders that change the policy."}, {})
    publish({"application/javascript": script(grid)}, {})


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _labels(grid: Grid) -> list[list[str]]:
    shapes, levels, costs, horizons = grid.stops
    return [
        [f"Beta({a:g}, {b:g})" for a, b in shapes],
        [percent(level) for level in levels],
        [f"{cost:g}" for cost in costs],
        [f"{periods} period{'s' * (periods > 1)}" for periods in horizons],
    ]


def markup(grid: Grid) -> str:
    """The controls and the empty chart. They stay hidden unless the script runs.

    An attribute hides them, since Jupyter drops the style sheet of a notebook that it has not run.
    """
    stops: list[list[Any]] = list(grid.stops)
    sliders = "\n".join(
        f'<label><span>{title} <b aria-hidden="true"></b></span><input type="range" '
        f'aria-label="{title}" min="0" max="{len(values) - 1}" value="{values.index(start)}">'
        "</label>"
        for title, values, start in zip(_TITLES, stops, grid.start, strict=True)
    )
    readings = "\n".join(
        f'<div>{title} <b data-reading="{key}"></b></div>' for key, title in _READINGS.items()
    )
    return f"""<style>\n{_asset("explorer.css")}</style>
<div class="yl-explorer tex2jax_ignore mathjax_ignore">
<p class="yl-still">The sliders need JavaScript. In Jupyter, run all cells to see them.
The figure below shows what each one does.</p>
<div class="yl-controls" style="display: none">
<div class="yl-sliders" role="group" aria-label="The problem">\n{sliders}\n</div>
<svg role="img" aria-label="The optimal release against inventory"></svg>
<div class="yl-readings" aria-live="polite" aria-atomic="true">\n{readings}\n</div>
</div></div>"""


def _rounded(values: Any) -> list[float]:
    return [float(f"{value:.5g}") for value in values]


def _curve(curve: Curve) -> dict[str, Any]:
    return {
        "x": _rounded(curve.inventory),
        "y": _rounded(curve.release),
        "release": curve.at(0),
        "value": curve.value,
        "threshold": curve.threshold if np.isfinite(curve.threshold) else None,
        "reorder": curve.reorder_point,
    }


def script(grid: Grid) -> str:
    """The chart's code, called with all curves in the order of the sliders' stops."""
    shapes, levels, _, horizons = grid.stops
    middles = (np.arange(50) + 0.5) / 50
    data = {
        "labels": _labels(grid),
        "left": LEFT,
        "right": horizons[-1],
        # One scale for all settings, so that only the curve moves.
        "top": 1.5 * max(curve.at(1) for curve in grid.curves.values()) + 4,
        "densities": [_rounded(stats.beta.pdf(middles, *shape)) for shape in shapes],
        "q": [_rounded(stats.beta.ppf(1 - np.array(levels), *shape)) for shape in shapes],
        "curves": [_curve(grid.curves[Setting(*setting)]) for setting in product(*grid.stops)],
    }
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return f"(() => {{\n{_asset('explorer.js')}\nexplore({text});\n}})();"
