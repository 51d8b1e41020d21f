"""The helpers with which notebooks show figures, tables and numbers."""

import base64
import io
import string
from unittest.mock import patch

import numpy as np
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from PIL import Image

from yieldbook.display import Cell, label, prose, say, show, subplots, table


@pytest.fixture
def outputs(monkeypatch):
    published = []
    monkeypatch.setattr(prose, "publish_display_data", lambda data, _: published.append(data))
    return published


def html(outputs):
    return BeautifulSoup(outputs[-1]["text/html"], "html.parser")


def test_numbers_are_rounded_by_column_and_short_rows_are_padded(outputs):
    table([[np.int64(1200), -1e-9, -2.345678], [3]], ["n", "x", "y"], digits=[0, 2, 4])
    cells = html(outputs).select("td.num")
    assert [cell.text for cell in cells] == ["1,200", "0.00", "−2.3457", "3", "", ""]


def test_text_stays_text_everywhere_in_a_table(outputs):
    text = "<b>lot</b> & $5 or $6"
    table([[Cell(text, note=text, link='a"b')]], [text], caption=text)
    page = html(outputs)
    assert page.text.count(text) == 4
    assert not page.select("b, .math")
    assert page.a["href"] == 'a"b'


def test_maths_is_marked_only_on_request(outputs):
    table([["if $a<b$"]], ["case"], math=True)
    assert html(outputs).select_one("td .math").text == r"\(a<b\)"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: table([[1, 2]], ["one"]), "1 columns"),
        (lambda: table([[1]], ["one"], digits=[1, 2]), "digits"),
        (lambda: say("{{a}} and {{b}}", a=1), "both have b"),
        (lambda: say("{{a}}", a=1, c=2), "both have c"),
        (lambda: Cell(1, mark="red"), "mark must be"),
        (lambda: show(subplots()[0], caption="A line.", alt=" "), "alt text"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_unrounded_number_cannot_be_said():
    with pytest.raises(TypeError, match="release is float"):
        say("{{release}}", release=0.1 + 0.2)


PIECES = [*string.punctuation, " ", "\n", "1", "a", "é", "www.", "http://", "<b>", "{{x}}", "---"]


@settings(derandomize=True, max_examples=500, deadline=None)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join).filter(str.strip))
def test_any_value_is_said_to_the_letter(value):
    with patch.object(prose, "publish_display_data") as published:
        say("{{x}} starts it, and it ends in {{x}}", x=value)
    page = BeautifulSoup(
        MarkdownIt().render(published.call_args[0][0]["text/markdown"]), "html.parser"
    )
    words = " ".join(value.split())
    assert page.text.strip() == f"{words} starts it, and it ends in {words}"
    assert {tag.name for tag in page.find_all()} <= {"p", "span"}


def test_a_number_that_wraps_onto_a_new_line_starts_no_list(outputs):
    say(
        """Periods:
        {{n}}. No more.""",
        n=1,
    )
    assert outputs == [{"text/markdown": "Periods: 1. No more."}]


def test_a_label_sits_on_its_curve_in_its_colour():
    _, ax = subplots()
    (line,) = ax.plot([2, 0], [0, 4])
    text = label(line, "floor", x=0.5, offset=(-3, 3))
    assert text.xy == (0.5, 3)
    assert (text.get_color(), text.get_ha()) == (line.get_color(), "right")


def test_a_figure_is_a_small_picture_on_white_and_then_its_caption(outputs):
    figure, ax = subplots()
    ax.plot([0, 1])
    show(figure, caption="It\n   rises.", alt="A rising line.")
    png = base64.b64decode(outputs[0]["image/png"])
    assert len(png) < 30_000
    assert Image.open(io.BytesIO(png)).convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert outputs[1] == {"text/markdown": "It rises."}
