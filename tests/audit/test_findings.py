"""What the audit says of the report, held to values that were worked out separately."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import yieldlib as yl
from yieldbook import printed
from yieldbook.audit import coefficients, observations, structure, yields
from yieldbook.audit.cases import WIDER_WITH_HIGHER_Q, Case, families
from yieldbook.audit.claims import CLAIMS, NUMBERED
from yieldbook.audit.faults import FAULTS
from yieldbook.audit.reach import Reach, reach
from yieldbook.audit.verdicts import attempt
from yieldbook.audit.yields import beta

ROOT = Path(__file__).parents[2]


def test_the_faults_of_the_theory_spare_his_examples():
    tried, found = families(), {}
    for claim in CLAIMS:
        if claim.fault:
            nearest = min(map(reach, attempt(claim, tried[claim.family]).breakers))
            found.setdefault(claim.fault, {})[claim.name] = nearest
    assert [found.pop(fault) for fault in FAULTS] == [
        {
            "Proposition 8": Reach.BETA,
            "Equation (15)": Reach.CONSTRUCTED,
            "Section 6, convexity": Reach.CONSTRUCTED,
        },
        {"Proposition 5": Reach.CONSTRUCTED, "Order of thresholds": Reach.CONSTRUCTED},
        {"Section 4, worst case": Reach.OWN},
        {"Section 5, horizon": Reach.OWN},
        {"Section 5, variance": Reach.OWN},
    ]
    assert not found


@pytest.mark.parametrize("link", sorted({claim.proof for claim in CLAIMS if claim.proof}))
def test_a_link_to_a_proof_leads_to_one(link):
    name, _, anchor = link.partition("#")
    cells = nbformat.read(ROOT / "notebooks" / name, 4).cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    sections = [part.partition("\n") for part in re.split(r"^#+ ", text, flags=re.MULTILINE)]
    (body,) = [body for heading, _, body in sections if heading.replace(" ", "-") == anchor]
    assert "**Proof" in body


@pytest.mark.parametrize("humps", [beta(2, 2), beta(200, 50), yields.RARE_GOOD_LOTS])
def test_the_proviso_says_when_proposition_5_holds(humps):
    case = Case(humps, 0.95, 3)
    assert coefficients.line_clears_floor(case) == (structure.straight_part(case, 1) > -2e-4)


def test_more_variance_can_lower_a_release_that_is_on_the_floor():
    pair = WIDER_WITH_HIGHER_Q
    for case, spread, release in (pair.less, 0.101, 35.3), (pair.more, 0.126, 29.5):
        assert case.humps.mean == pytest.approx(0.779)
        assert case.humps.spread == pytest.approx(spread, abs=5e-4)
        assert case.policy.release(-20) == pytest.approx(release, abs=0.05)
        assert case.policy.release(-20) == pytest.approx(21 / case.q)
    assert observations.releases_more(pair, on_floor=True) < -0.1
    assert observations.releases_more_as_q_falls(pair) is None


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.lists(st.floats(1, 30), min_size=4, max_size=4))
def test_on_the_floor_the_lower_q_releases_more(shapes):
    rates = [stats.beta(*shapes[:2]), stats.beta(*shapes[2:])]
    rates.sort(key=lambda rate: rate.ppf(0.05))
    lower, higher = (yl.solve(rate, [1] * 3, 0.95) for rate in rates)
    stock = higher.threshold() - np.array([0.1, 1, 10])
    assert np.all(lower.release(stock) >= higher.release(stock) * (1 - 1e-9))


def test_in_the_long_run_a_period_adds_its_demand_unless_the_floor_binds():
    added = {
        (a, b): observations.added_by_a_period(Case(beta(a, b), level).long_policy, -2.0)
        for a, b, level in printed.cases()
        if level == 0.95
    }
    on_the_floor = {(1, 1), (1, 2), (1, 3)}
    assert added == pytest.approx({ab: float(ab not in on_the_floor) for ab in added}, abs=5e-3)


@pytest.mark.parametrize(("a", "b", "periods", "loss"), [(45, 5, 13, 0.051), (3, 1, 20, 0.064)])
def test_a_holding_cost_of_one_percent_can_matter(a, b, periods, loss):
    case = Case(beta(a, b), 0.95, periods)
    assert observations.holding_loss(case, 0.01) == pytest.approx(loss, abs=1e-3)


def test_proposition_5_breaks_for_the_free_release_too_with_four_periods():
    case = Case(yields.RARE_GOOD_LOTS, 0.95, 4)
    start = 2 + case.y1
    assert case.policy.unconstrained_release(start) > 1.01 * (4 - start) / case.eta[1, 1]


def test_the_printed_cells_by_each_standard_of_agreement():
    assert printed.tally() == printed.Tally(cells=504, rounded=356, within_one=421, agreeing=501)


def test_the_readme_quotes_the_audit():
    readme, count = " ".join((ROOT / "README.md").read_text("utf-8").split()), printed.tally()
    proved = sum(claim.proof != "" and claim.fault is None for claim in NUMBERED)
    assert f"Of {count.cells} cells, {count.rounded} round" in readme
    assert f"{count.within_one} are within one" in readme and f"{count.agreeing} within" in readme
    assert f"{proved} of its {len(NUMBERED)} propositions and lemmas" in readme
    assert f"{len(FAULTS)} distinct faults" in readme
