"""The line of progress appears only for slow work that a person is watching."""

import io
import itertools
import sys

import pytest

import yieldlib as yl
from yieldlib import _progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.fixture
def shown(monkeypatch):
    """Run some work with a clock that advances at every reading, and return what it showed."""
    monkeypatch.delenv(_progress.SWITCH, raising=False)

    def run(kind, work=lambda: yl.solve(yl.Empirical([0.8]), [1] * 9, 0.9), tick=1.0):
        with monkeypatch.context() as patch:
            patch.setattr(_progress, "monotonic", itertools.count(step=tick).__next__)
            patch.setattr(sys, "stderr", stream := kind())
            work()
        return stream.getvalue()

    return run


def test_a_terminal_shows_slow_work_and_is_left_clean(shown):
    start, first, *_, last, blank, end = shown(Terminal).split("\r")
    assert (first, last) == ("yieldlib: period 3 of 9 (3 s)", "yieldlib: period 9 of 9 (9 s)")
    assert (start, blank, end) == ("", " " * len(last), "")


def test_a_notebook_is_left_with_the_time(shown):
    assert shown(Notebook).split("\r")[-1].rstrip(" \n") == "yieldlib: ran for 10 s"


def test_quick_work_and_a_pipe_are_silent(shown):
    assert shown(Terminal, tick=0.3) == shown(Notebook, tick=0.3) == shown(io.StringIO) == ""


def test_it_can_be_turned_off(shown, monkeypatch):
    with _progress.silenced():
        assert shown(Terminal) == ""
    assert shown(Terminal)
    monkeypatch.setenv(_progress.SWITCH, "0")
    assert shown(Terminal) == shown(Notebook) == ""


def test_nested_loops_share_the_clock_and_an_error_erases_the_line(shown):
    def work():
        with pytest.raises(ZeroDivisionError):
            for size in _progress.progress([1, 0], "product"):
                yl.solve(yl.Empirical([0.8]), [1], 0.9)
                _ = 1 / size

    text = shown(Terminal, work)
    assert "product 2 of 2, period 1 of 1" in text and text.endswith("  \r")
