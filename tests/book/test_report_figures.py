"""Figures 1-5 carry the report's marks in the right places, and the tables its layout."""

import numpy as np
import pytest
from bs4 import BeautifulSoup
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from scipy import stats

from yieldbook.display import prose
from yieldbook.printed import printed_tables
from yieldbook.report import sketches
from yieldbook.report.axes import multiple
from yieldbook.report.model import Model
from yieldbook.report.triangles import comparison
from yieldlib import solve


def model(periods, a=1, level=0.92):
    """By default q = 0.08, ρ = 0.04, η* = 0.4 with two periods left, and y₁ = 0.75 d."""
    return Model(solve(stats.beta(a, 1), [40] * periods, level), stats.beta(a, 1), level)


def marks(figure):
    above = figure.axes[0].child_axes[0]
    return {text.get_text(): text.get_position()[0] for text in above.get_xticklabels()}


def dotted_slopes(figure):
    ends = [line.get_xydata()[[0, -1]] for line in figure.axes[0].lines if line.get_ls() == ":"]
    return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in ends]


def test_figure_1_is_proposition_1():
    figure = sketches.segments_figure(model(2), ["e"])
    assert marks(figure) == pytest.approx({"$y_1$": 0.75}, rel=1e-4)
    x, y = np.concatenate([c.get_xydata() for c in figure.axes[0].lines if c.get_lw() > 2]).T
    assert x.min() <= 0 and x.max() > 2
    assert y == pytest.approx(np.maximum((1 - x) / 0.08, (2 - x) / 0.4).clip(0), abs=1e-3)
    assert figure.axes[0].texts[-1].get_text() == "slope $-1/e$ = −2.50"


def test_figure_2_has_the_slopes_of_proposition_2():
    figure = sketches.value_figure(model(2))
    assert [note.get_text().split()[-1] for note in figure.axes[0].texts] == ["−13.0", "−5.00"]
    assert dotted_slopes(figure) == pytest.approx([-5])


def test_figure_3_has_the_slopes_of_both_ends():
    figure = sketches.general_figure(model(3))
    assert marks(figure)["$(n-k+1)d$"] == pytest.approx(3)
    assert dotted_slopes(figure) == pytest.approx([-(1.04**0.5) / 0.4, -(0.4**-0.5)])


def test_figure_5_has_the_report_s_thresholds_and_limiting_slopes():
    figure = sketches.segments_figure(model(4), ["e", "f", "g"])
    assert list(marks(figure)) == ["$y_3$", "$d+y_2$", "$2d+y_1$"]
    assert marks(figure)["$2d+y_1$"] == pytest.approx(2.75, rel=1e-4)
    expected = [-((1.0416 / 0.16) ** 0.5), -((1.04 / 0.16) ** 0.25)]
    assert dotted_slopes(figure) == pytest.approx(expected)


@pytest.mark.parametrize(("a", "level"), [(1, 0.99), (5, 0.8), (2, 0.3)])
def test_the_notes_of_the_opening_picture_point_inside_it_and_do_not_overlap(a, level):
    figure = sketches.answer_figure(model(3, a, level))
    FigureCanvasAgg(figure).draw()
    ax = figure.axes[0]
    assert all(ax.viewLim.contains(*note.xy) for note in ax.texts)
    boxes = [Text.get_window_extent(note) for note in ax.texts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)


def test_multiples_of_demand():
    assert [multiple(n, "+") for n in (-1, 0, 1, 2, 11)] == ["-d+", "", "d+", "2d+", "11d+"]


def test_a_table_keeps_each_j_in_its_column_and_marks_only_the_faulty_cell(monkeypatch):
    published = []
    monkeypatch.setattr(prose, "publish_display_data", lambda data, _: published.append(data))
    comparison(printed_tables()[15])
    page = BeautifulSoup(published[0]["text/html"], "html.parser")
    rows = [row.select("td")[1:] for row in page.select("tbody tr")]
    assert [[bool(cell.text) for cell in row] for row in rows] == np.triu(np.ones((7, 7))).tolist()
    assert [mark.text for mark in page.select("mark")] == ["0.891882"]
    assert list(rows[4][-1].stripped_strings) == ["0.891882", "0.806516"]
    assert "27 of 28 cells agree" in page.text
