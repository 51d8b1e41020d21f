"""The book's plot style, labels on curves, and figures with a caption and alt text."""

import base64
import io
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from PIL import Image

from yieldbook.display.prose import publish
from yieldbook.inside import BLUE, GREEN, PURPLE, RED

# Two more of Okabe and Ito's colour-blind-safe hues, darkened to be legible as text.
ORANGE, SKY = "#c98a00", "#3d9fd6"
INK = "#222222"

# At this width, in inches, 11-point text is still 10 pixels high on a phone.
_WIDTH = 5.6
_DOTS_PER_INCH = 200
_PIXELS_PER_INCH_ON_PAGE = 110
_STYLE: dict[Any, Any] = {
    "axes.labelsize": 11,
    "axes.prop_cycle": f"cycler(color={[BLUE, RED, GREEN, PURPLE, ORANGE, SKY]})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "font.size": 11,
    "grid.color": "#e2e2e2",
    "image.cmap": "cividis",
    "legend.fontsize": 10,
    "legend.frameon": False,
    "lines.linewidth": 2,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
}


def subplots(
    rows: int = 1, columns: int = 1, *, height: float = 3.6, **options: Any
) -> tuple[Figure, Any]:
    """A figure of the book's width and style, and its axes. `height` is in inches.

    `options` go to `matplotlib.figure.Figure.subplots`.
    """
    mpl.rcParams.update(_STYLE)
    figure = Figure(figsize=(_WIDTH, height), layout="constrained", facecolor="white")
    return figure, figure.subplots(rows, columns, **options)


def label(
    line: Line2D, text: str, x: float, offset: tuple[float, float] = (5, 5), **options: Any
) -> Annotation:
    """Write `text` beside `line` at `x`, in the line's colour.

    `offset` is in points, and its signs say on which side of the curve the text lies.
    """
    axes = line.axes
    if not isinstance(axes, Axes):
        raise ValueError("line must be drawn before it is labelled: (line,) = ax.plot(...)")
    points = np.asarray(line.get_xydata(), dtype=float)
    xs, ys = points[np.argsort(points[:, 0])].T
    x = float(np.clip(x, xs[0], xs[-1]))
    style: dict[str, Any] = {
        "color": line.get_color(),
        "ha": ("right", "center", "left")[int(np.sign(offset[0])) + 1],
        "va": ("top", "center", "bottom")[int(np.sign(offset[1])) + 1],
        "path_effects": [withStroke(linewidth=3, foreground="white")],
    }
    anchor = (x, float(np.interp(x, xs, ys)))
    return axes.annotate(text, anchor, offset, textcoords="offset points", **(style | options))


def show(figure: Figure, *, caption: str, alt: str) -> None:
    """Display `figure` above its caption.

    `caption` is one paragraph of Markdown that says what to see, so a user's text has no place
    in it. `alt` is plain text that describes the picture to a reader who cannot see it.
    """
    caption, alt = " ".join(caption.split()), " ".join(alt.split())
    if not caption or not alt:
        raise ValueError("a figure needs both a caption and alt text")
    width = round(figure.get_figwidth() * _PIXELS_PER_INCH_ON_PAGE)
    publish(
        {"image/png": _png(figure), "text/plain": alt},
        {"image/png": {"width": width, "alt": alt}, "yieldlib": "figure"},
    )
    publish({"text/markdown": caption}, {})


def _png(figure: Figure) -> str:
    """The figure in 256 colours, which makes a committed notebook a third of the size."""
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=_DOTS_PER_INCH, pil_kwargs={"compress_level": 0})
    picture = Image.open(full).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(small, "png")
    return base64.b64encode(small.getvalue()).decode("ascii")
