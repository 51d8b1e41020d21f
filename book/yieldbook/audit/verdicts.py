"""From the margins of a claim to its verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yieldbook.audit.cases import Families
from yieldbook.audit.faults import Fault
from yieldbook.audit.reach import reach

HOLDS, CONDITIONAL, FAILS = "holds", "holds with a condition", "fails"


@dataclass(frozen=True)
class Claim:
    """A statement on a `page` of the report, and how to try it.

    `margin` is taken on each member of the `family`, and breaks the claim if it is below minus
    the `allowance` for numerical error. A claim that breaks belongs to a `fault`. `narrowed` is
    the margin where the `condition` is met, or None for a member that never meets it. `proof` is
    the link to the book's proof of the claim, under its condition if it has one.
    """

    name: str
    page: int
    says: str
    margin: Callable[[Any], float]
    allowance: float
    family: str = "policies"
    proof: str = ""
    fault: Fault | None = None
    condition: str = ""
    narrowed: Callable[[Any], float | None] | None = None


@dataclass(frozen=True)
class Trial:
    """The members on which a claim was tried, those that broke it, and the worst margin."""

    tried: Sequence[Any]
    breakers: Sequence[Any]
    margin: float


@dataclass(frozen=True)
class Finding:
    """A claim tried as `stated`, and again `narrowed` by its condition if that was needed."""

    claim: Claim
    stated: Trial
    narrowed: Trial | None = None

    @property
    def verdict(self) -> str:
        if not self.stated.breakers:
            return HOLDS
        return CONDITIONAL if self.narrowed and not self.narrowed.breakers else FAILS


def attempt(claim: Claim, members: Sequence[Any], *, narrowed: bool = False) -> Trial:
    """Take the margin of `claim` on `members`: as stated, or on those that meet its condition."""
    measure = claim.narrowed if narrowed and claim.narrowed else claim.margin
    taken = [(member, margin) for member in members if (margin := measure(member)) is not None]
    margins = [margin for _, margin in taken]
    if not margins or np.isnan(margins).any():
        raise ValueError(f"{claim.name} needs at least one case, and a margin that is a number")
    breakers = [member for member, margin in taken if margin < -claim.allowance]
    return Trial([member for member, _ in taken], breakers, min(margins))


def judge(claim: Claim, members: Sequence[Any]) -> Finding:
    """Try `claim` on `members`. A result that contradicts a proof or the faults is an error."""
    stated = attempt(claim, members)
    needs_condition = stated.breakers and claim.narrowed
    narrowed = attempt(claim, members, narrowed=True) if needs_condition else None
    finding = Finding(claim, stated, narrowed)
    if claim.proof and finding.verdict == FAILS:
        culprit = (narrowed or stated).breakers[0]
        raise AssertionError(f"{claim.name} is proved, but {culprit} breaks it")
    if stated.breakers and not claim.fault:
        raise AssertionError(
            f"{claim.name} belongs to no fault, but {stated.breakers[0]} breaks it"
        )
    if claim.fault and not stated.breakers:
        raise AssertionError(f"{claim.name} belongs to a fault, but no case breaks it")
    return finding


def audit(claims: Sequence[Claim], families: Families) -> list[Finding]:
    """Judge all `claims`, and check that each fault shows just as near as it is said to."""
    findings = [judge(claim, families[claim.family]) for claim in claims]
    for fault in {claim.fault for claim in claims if claim.fault}:
        trials = [one.stated for one in findings if one.claim.fault == fault]
        found = min(reach(case) for trial in trials for case in trial.breakers)
        if found != fault.reach:
            raise AssertionError(f"{fault.name}: its reach is {found.name}, not {fault.reach.name}")
    return findings
