"""Each check passes on a sound case, and fails once the fault that it guards against is put in."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from yieldbook.audit import yields
from yieldbook.audit.cases import Case, Pair
from yieldbook.audit.claims import CLAIMS
from yieldbook.audit.yields import Humps, beta

BY_NAME = {claim.name: claim for claim in CLAIMS}
SOUND = Case(beta(2, 1), 0.95, 5, 10.0)
POWER = Case(beta(2, 1), 0.95, 14)
LONG = Case(beta(3, 1), 0.95, 6)
TWO_HUMPS, THREE_HUMPS = (Case(one, 0.9, 3) for one in (yields.TWO_HUMPS, yields.THREE_HUMPS))
RARE = Case(yields.RARE_GOOD_LOTS, 0.95, 3)


def altered(method, change):
    """`SOUND`, with the results of one method passed through change(result, *arguments)."""
    names = "release", "unconstrained_release", "value", "threshold", "reorder_point", "demand"
    policy = SimpleNamespace(**{name: getattr(SOUND.policy, name) for name in names})
    setattr(policy, method, lambda *args: change(getattr(SOUND.policy, method)(*args), *args))
    case = replace(SOUND)
    vars(case)["policy"] = policy
    return case


def scaled(method, factor):
    return altered(method, lambda result, *_: result * factor)


def bumped(method, height):
    """Add a narrow tent at an inventory of 1.5 d."""
    return altered(method, lambda y, x, k: y + height * np.maximum(1 - np.abs(x - 15), 0))


def misprinted(case, index, by):
    wrong = replace(case)
    vars(wrong)["eta"] = dict(case.eta) | {index: case.eta[index] + by}
    return wrong


def adding_demand():
    """A stand-in for a policy that does just what the report expects of one more period."""
    return altered("release", lambda _, x, k: SOUND.remaining(k) - x)


def cornered():
    return altered("value", lambda y, x, k: y + 0.1 * np.maximum(SOUND.d - x, 0))


def never_settling():
    """`SOUND`, with a long horizon on which each period adds 2d."""
    case = replace(SOUND)
    vars(case)["long_policy"] = SimpleNamespace(
        demand=[SOUND.d], release=lambda x, k: (100 - 2 * k) * SOUND.d - x
    )
    return case


class Capped(Humps):
    def cutoff(self, partial_mean):
        return min(super().cutoff(partial_mean), 0.99)


def wrong_way(less, more):
    return lambda: (Pair(less, more), Pair(more, less))


#: For each claim, a member that passes and one that does not.
TRIALS = {
    "Proposition 1": lambda: (SOUND, scaled("release", 1.001)),
    "Section 3.2.1 (1)": lambda: (SOUND, scaled("release", 0.6)),
    "Section 3.2.1 (2)": lambda: (SOUND, bumped("release", 1)),
    "Section 3.2.1 (3)": lambda: (SOUND, scaled("reorder_point", 0.999)),
    "Proposition 2": lambda: (SOUND, bumped("value", 0.001)),
    "Proposition 3": lambda: (SOUND, bumped("value", 0.001)),
    "Proposition 4": lambda: (SOUND, altered("release", lambda y, *_: y + 0.01)),
    "Lemma 1": lambda: (SOUND, misprinted(SOUND, (2, 1), 1e-7)),
    "Limit in Lemma 1": lambda: (SOUND, replace(SOUND, humps=Capped(SOUND.humps.rows))),
    "Proposition 5": lambda: (SOUND, RARE),
    "Proposition 6": lambda: (SOUND, scaled("unconstrained_release", 0.98)),
    "Lemma 2": lambda: (SOUND, misprinted(SOUND, (1, 4), -0.5)),
    "Proposition 7": lambda: (SOUND, scaled("unconstrained_release", 1.001)),
    "Equation (22)": lambda: (SOUND, scaled("value", 1.0001)),
    "Order of thresholds": lambda: (SOUND, RARE),
    "Proposition 8": lambda: (SOUND, TWO_HUMPS),
    "Equation (15)": lambda: (TWO_HUMPS, THREE_HUMPS),
    "Section 4, bound": lambda: (beta(1000, 1), beta(5, 0.5)),
    "Section 4, worst case": lambda: (beta(0.5, 5), beta(1, 1)),
    "Equation (34)": lambda: (POWER, misprinted(POWER, (9, 1), 1e-8)),
    "Equation (35)": lambda: (POWER, misprinted(POWER, (9, 5), 1e-8)),
    "Equation (36)": lambda: (POWER, misprinted(POWER, (1, 13), 1e-8)),
    "Equation (40)": lambda: (POWER, misprinted(POWER, (5, 5), 1e-8)),
    "Equation (41)": lambda: (SOUND, misprinted(SOUND, (1, 3), 1e-7)),
    "Equation (42)": lambda: (POWER, misprinted(POWER, (1, 5), 1e-8)),
    "Equation (43)": lambda: (POWER, misprinted(POWER, (1, 12), 1e-8)),
    "Section 5, value": lambda: (SOUND, cornered()),
    "Section 5, convergence": lambda: (LONG, misprinted(LONG, (1, 5), 1e-6)),
    "Section 5, rows": lambda: (LONG, misprinted(LONG, (1, 3), 0.002)),
    "Section 5, horizon": lambda: (adding_demand(), SOUND),
    "Section 5, service": wrong_way(SOUND, replace(SOUND, level=0.96)),
    "Section 5, skew": wrong_way(SOUND, replace(SOUND, humps=beta(2, 2))),
    "Section 5, variance": wrong_way(Case(beta(3, 3), 0.95, 2), Case(beta(1, 1), 0.95, 2)),
    "Section 6, reorder point": lambda: (SOUND, scaled("reorder_point", 1.001)),
    "Section 6, excess": lambda: (SOUND, scaled("release", 0.98)),
    "Section 6, threshold": lambda: (SOUND, altered("threshold", lambda y, k: y + 1)),
    "Section 6, convexity": lambda: (SOUND, TWO_HUMPS),
}

#: For each condition, a member that meets it and is faulty all the same.
UNDER_THE_CONDITION = {
    "Proposition 5": lambda: scaled("value", 1.001),
    "Section 5, horizon": never_settling,
    "Section 5, variance": lambda: Pair(scaled("release", 2), replace(SOUND, level=0.96)),
}


@pytest.mark.parametrize("name", BY_NAME)
def test_a_check_tells_a_sound_case_from_a_faulty_one(name):
    claim, (sound, faulty) = BY_NAME[name], TRIALS[name]()
    assert claim.margin(faulty) < -claim.allowance <= claim.margin(sound)


@pytest.mark.parametrize("name", [claim.name for claim in CLAIMS if claim.condition])
def test_a_check_can_still_fail_under_its_condition(name):
    claim = BY_NAME[name]
    assert claim.narrowed(UNDER_THE_CONDITION[name]()) < -claim.allowance


def test_every_numbered_result_is_audited_once():
    wanted = [f"Proposition {i}" for i in range(1, 9)] + ["Lemma 1", "Lemma 2"]
    wanted += [f"Equation ({i})" for i in (22, 34, 35, 36, 40, 41, 42, 43)]
    assert set(wanted) <= BY_NAME.keys()
    assert len(BY_NAME) == len(CLAIMS)
