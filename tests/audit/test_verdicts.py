"""Margins, the verdicts that they lead to, and the words that report them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from yieldbook.audit import display, margins
from yieldbook.audit.verdicts import CONDITIONAL, FAILS, HOLDS, Claim, judge

POSITIVE = Claim("Lemma 9", "The number is positive", float, 0.01, "nowhere")
IF_SMALL = replace(POSITIVE, condition="it is small", narrowed=lambda x: x if abs(x) < 5 else None)


@pytest.mark.parametrize(
    ("claim", "members", "verdict", "basis"),
    [
        (POSITIVE, [1, -0.005], HOLDS, "no counter-example found"),
        (replace(POSITIVE, proved=True), [1], HOLDS, "proved"),
        (POSITIVE, [1, -0.02], FAILS, "counter-example"),
        (IF_SMALL, [1, 9], HOLDS, "no counter-example found"),
        (IF_SMALL, [1, -9], CONDITIONAL, "no counter-example found"),
        (IF_SMALL, [-1, -9], FAILS, "counter-example"),
        (IF_SMALL, [9, -9], FAILS, "counter-example"),  # no member meets the condition
    ],
)
def test_the_verdict_follows_the_margins(claim, members, verdict, basis):
    finding = judge(claim, members)
    assert (finding.verdict, finding.basis, finding.margin) == (verdict, basis, min(members))


def test_a_counter_example_to_a_proof_stops_the_audit():
    with pytest.raises(AssertionError, match="Lemma 9 is proved, but misses by 2"):
        judge(replace(POSITIVE, proved=True), [1, -2])


@pytest.mark.parametrize("members", [[], [1, np.nan]])
def test_no_evidence_is_not_a_pass(members):
    with pytest.raises(ValueError, match="Lemma 9"):
        judge(POSITIVE, members)


def test_a_nan_is_not_lost_among_margins():
    assert np.isnan(margins.least([1.0, np.nan, [2.0]]))
    assert np.isnan(margins.equal([1, np.nan], 1))
    assert np.isnan(margins.convex(np.arange(3.0), np.array([1, np.nan, 1])))


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(-9, 9), min_size=3, max_size=7))
def test_convexity_is_measured_against_every_chord(values):
    x, y = np.arange(len(values)) ** 2.0, np.array(values, dtype=float)
    heights = [
        y[j] - np.interp(x[j], x[[i, k]], y[[i, k]])
        for k in range(x.size)
        for j in range(k)
        for i in range(j)
    ]
    assert margins.convex(x, y, unit=10) == pytest.approx(-max(0, *heights) / 10)


@pytest.mark.parametrize(
    ("margin", "text"), [(-0.004, "0 ± 1e−2"), (0.0312, "0.03"), (-0.4171, "−0.42")]
)
def test_a_margin_shows_no_digit_that_is_noise(margin, text):
    assert display.margin_text(judge(POSITIVE, [margin])) == text


def test_the_summary_names_numbered_results_and_the_sections_of_the_rest():
    names = "Lemma 1", "Proposition 4", "Lemma 2", "Section 6, excess"
    findings = [judge(replace(POSITIVE, name=name), [1]) for name in names]
    assert display.roll_call(findings) == "Proposition 4; Lemmas 1, 2; observations in section 6"
