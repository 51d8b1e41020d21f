"""Figures 1-5 of the report, drawn to scale from a solved policy. Axes are in multiples of d."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from yieldbook.display import BLUE, GREEN, GREY, INK, PURPLE, RED
from yieldbook.report.axes import Sketch, multiple
from yieldbook.report.evidence import rounded
from yieldbook.report.model import Model


def segments_figure(model: Model, symbols: Sequence[str]) -> Figure:
    """Figures 1, 4 and 5. `symbols` are the TeX names of the coefficients, for j = 1, 2, ..."""
    segments = model.segments()
    marks = {f"${multiple(model.n - 1 - s.j, '+')}y_{s.j}$": s.left for s in segments}
    sketch = _policy_sketch(model, marks)
    for segment in segments:
        colour = (BLUE, GREEN, PURPLE)[(segment.j - 1) % 3]
        slope, left, right = -1 / segment.coefficient, segment.left, segment.right
        sketch.curve(model.policy.release, left, right, color=colour, lw=2.6)
        kind = "slope" if segment.j == 1 else "limiting slope"
        if segment.j > 1:
            sketch.guide(right, model.policy.release(right), slope, left)
        middle = (left + right) / 2
        text = f"{kind} $-1/{symbols[segment.j - 1]}$ = {rounded(slope)}"
        sketch.note(text, middle, model.policy.release(middle), colour)
    return sketch.figure


def general_figure(model: Model) -> Figure:
    """Figure 3: the policy, and the slopes at the two ends of the unconstrained release."""
    segments = model.segments()
    first, last = segments[0], segments[-1]
    sketch = _policy_sketch(model, {"$y_{n-k}$": first.left, "$(n-k+1)d$": last.right}, 0.6)
    sketch.curve(model.policy.release, first.left, last.right, color=BLUE, lw=2.6)
    start = model.policy.unconstrained_release(sketch.left)
    steep, flat = -1 / first.coefficient, -1 / last.coefficient
    end = first.left + 0.3 * (last.right - first.left)
    sketch.guide(sketch.left, start, steep, end)
    sketch.guide(last.right, 0, flat, sketch.left, BLUE)
    text = rf"slope far to the left, $-1/\beta_k$ = {rounded(steep)}"
    sketch.note(text, end, start + steep * (end - sketch.left), INK)
    x = (last.left + last.right) / 2
    sketch.note(rf"slope $-1/\eta^*_k$ = {rounded(flat)}", x, model.policy.release(x), BLUE)
    return sketch.figure


def value_figure(model: Model) -> Figure:
    """Figure 2: the value function with two periods left."""
    value, y, end = model.policy.value, model.y(1), 2 * model.d
    left = y - (end - y)
    sketch = Sketch(model, left, value(left), {"$y_1$": y})
    sketch.ax.set_ylabel("Value, in multiples of $d$")
    sketch.curve(value, left, y, color=RED, lw=2.6)
    sketch.curve(value, y, sketch.right, color=BLUE, lw=2.6)
    steep = -(1 + model.rho) / model.q
    flat = -model.yield_rate.cdf(model.eta[1, 1]) / model.q
    sketch.guide(y, value(y), flat, left)
    x = left + 0.2 * (y - left)
    sketch.note(rf"slope tends to $-(1+\rho)/q$ = {rounded(steep)}", x, value(x), RED)
    x = (y + end) / 2
    sketch.note(rf"slope $-F(\eta^*_{{n-1}})/q$ = {rounded(flat)}", x, value(x), BLUE)
    return sketch.figure


def answer_figure(model: Model) -> Figure:
    """The opening picture: the policy in plain words, with its axes in units."""
    policy, y, end = model.policy, model.policy.threshold(), model.policy.reorder_point()
    lowest = min(y, 0)
    left = lowest - 0.15 * (model.n * model.d - lowest)
    top = min(policy.release(left), 1.6 * policy.release(lowest))
    sketch = Sketch(model, left, top, {}, margin=0.25)
    sketch.in_units("Inventory at the start, in units", "Release, in units")
    sketch.constraint()
    sketch.curve(policy.release, left, y, color=RED, lw=2.6)
    sketch.curve(policy.release, y, end, color=BLUE, lw=2.6)
    sketch.curve(policy.release, end, sketch.right, color=GREEN, lw=2.6, clip_on=False, zorder=3)
    sketch.ax.plot(0, policy.release(0) / model.d, "o", color=INK, zorder=4)
    text = "Low stock: just meet the service level"
    sketch.note(text, model.d - model.q * 0.93 * top, 0.93 * top, RED)
    if end - y > 0.01 * model.d:
        x = y + 0.3 * (end - y)
        sketch.note("More stock: work towards all demand", x, policy.release(x), BLUE)
    sketch.note("Enough: release nothing", (end + sketch.right) / 2, 0, GREEN, side=0.85)
    return sketch.figure


def _policy_sketch(model: Model, marks: Mapping[str, float], reach: float = 0.25) -> Sketch:
    """What all the policy figures share: the constraint, and the release that it overrules."""
    policy, y, end = model.policy, model.y(model.n - 1), model.n * model.d
    left = min(y - reach * (end - y), 0)
    top = 1.2 * policy.unconstrained_release(left)
    sketch = Sketch(model, left, top, marks)
    sketch.constraint()
    sketch.curve(policy.unconstrained_release, left, y, color=GREY, lw=1.4, ls="--")
    sketch.curve(policy.release, left, y, color=RED, lw=2.6)
    sketch.curve(policy.release, end, sketch.right, color=BLUE, lw=2.6, clip_on=False)
    height = 0.92 * top
    sketch.note("service constraint $(d-I)/q$", model.d - model.q * height, height, RED)
    return sketch
