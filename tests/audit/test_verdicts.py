"""Margins, the verdicts that they lead to, and the words that report them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from yieldbook.audit import display, margins, yields
from yieldbook.audit.cases import Case, Pair
from yieldbook.audit.faults import Fault
from yieldbook.audit.reach import Reach, reach
from yieldbook.audit.verdicts import CONDITIONAL, FAILS, HOLDS, Claim, audit, judge
from yieldbook.audit.yields import beta

POSITIVE = Claim("Lemma 9", 1, "The number is positive", float, 0.01)
FAULTY = replace(POSITIVE, fault=Fault("It can be negative", "", "nowhere", Reach.BETA))
IF_SMALL = replace(FAULTY, condition="it is small", narrowed=lambda x: x if abs(x) < 5 else None)


@pytest.mark.parametrize(
    ("claim", "members", "verdict"),
    [
        (POSITIVE, [1, -0.005], HOLDS),
        (FAULTY, [1, -0.02], FAILS),
        (IF_SMALL, [1, -9], CONDITIONAL),
        (replace(IF_SMALL, proof="here"), [1, -9], CONDITIONAL),
        (IF_SMALL, [-1, -9], FAILS),
    ],
)
def test_the_verdict_follows_the_margins(claim, members, verdict):
    finding = judge(claim, members)
    assert (finding.verdict, finding.stated.margin) == (verdict, min(members))


@pytest.mark.parametrize(
    ("claim", "members", "message"),
    [
        (replace(POSITIVE, proof="here"), [1, -2], "is proved, but -2 breaks it"),
        (replace(IF_SMALL, proof="here"), [-9, -2], "is proved, but -2 breaks it"),
        (POSITIVE, [1, -2], "belongs to no fault"),
        (FAULTY, [1, 2], "no case breaks it"),
    ],
)
def test_a_result_that_contradicts_the_text_stops_the_audit(claim, members, message):
    with pytest.raises(AssertionError, match=message):
        judge(claim, members)


def test_a_condition_that_no_case_meets_saves_nothing():
    with pytest.raises(ValueError, match="at least one case"):
        judge(IF_SMALL, [9, -9])


def test_a_fault_must_show_just_as_near_as_it_is_said_to():
    poor = replace(FAULTY, margin=lambda humps: humps.mean - 0.5)
    assert audit([poor], {"policies": [beta(3, 1), beta(1, 9)]})[0].verdict == FAILS
    for member in beta(1, 3), beta(0.5, 9):
        with pytest.raises(AssertionError, match=f"its reach is {reach(member).name}, not BETA"):
            audit([poor], {"policies": [member]})


@pytest.mark.parametrize(
    ("member", "expected"),
    [
        (beta(2, 3), Reach.OWN),
        (Case(beta(2, 3), 0.99), Reach.OWN),
        (Case(beta(2, 3), 0.9), Reach.BETA),
        (yields.NARROW_BETA, Reach.BETA),
        (beta(0.5, 2), Reach.CONSTRUCTED),
        (Pair(Case(beta(1, 1), 0.95), Case(yields.TWO_HUMPS, 0.95)), Reach.CONSTRUCTED),
    ],
)
def test_a_case_is_his_own_only_if_a_table_has_it(member, expected):
    assert reach(member) == expected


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
    assert display.margin_text(margin, 0.01).replace("\xa0", " ") == text
