"""From the margins of a claim to its verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

HOLDS, CONDITIONAL, FAILS = "holds", "holds with a condition", "fails"


@dataclass(frozen=True)
class Claim:
    """A statement of the report, and how to try it.

    `margin` is taken on each member of the `family`, and breaks the claim if it is below minus
    the `allowance` for numerical error. `narrowed` is the margin where the `condition` is met, or
    None for a member that never meets it. `link` leads to the proof, if the claim is `proved`
    under its condition, or else to the discussion.
    """

    name: str
    says: str
    margin: Callable[[Any], float]
    allowance: float
    link: str
    family: str = "policies"
    proved: bool = False
    condition: str = ""
    narrowed: Callable[[Any], float | None] | None = None


@dataclass(frozen=True)
class Finding:
    """What became of a claim: how many members broke it, and the worst margin and member."""

    claim: Claim
    verdict: str
    tried: int
    broken: int
    margin: float
    worst: Any

    @property
    def basis(self) -> str:
        if self.verdict == FAILS:
            return "counter-example"
        return "proved" if self.claim.proved else "no counter-example found"


def judge(claim: Claim, members: Sequence[Any]) -> Finding:
    """Try `claim` on all `members`. A result that contradicts a proof is an error."""
    margins = np.array([claim.margin(member) for member in members])
    if not margins.size or np.isnan(margins).any():
        raise ValueError(f"{claim.name} needs at least one case, and a margin that is a number")
    broken = int(np.sum(margins < -claim.allowance))
    verdict = FAILS if broken else HOLDS
    if broken and claim.narrowed:
        within = [margin for margin in map(claim.narrowed, members) if margin is not None]
        if within and np.min(within) >= -claim.allowance:
            verdict = CONDITIONAL
    # The first of those that tie, so that rounding cannot change which one is named.
    worst = members[int(np.argmax(margins <= margins.min() + claim.allowance))]
    if claim.proved and verdict == FAILS:
        raise AssertionError(f"{claim.name} is proved, but misses by {-margins.min():.2g}: {worst}")
    return Finding(claim, verdict, len(members), broken, float(margins.min()), worst)
