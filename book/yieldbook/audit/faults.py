"""The distinct faults of the report. Claims that go wrong for one reason share a fault."""

from dataclasses import dataclass

from yieldbook.audit.reach import Reach


@dataclass(frozen=True)
class Fault:
    """One step that goes wrong, what comes of it, and the `link` to its counter-example.

    `reach` is that of the nearest case in which it shows. The opening page quotes it without
    solving anything, and `verdicts.audit` refuses it unless the cases bear it out.
    """

    name: str
    summary: str
    link: str
    reach: Reach


CONVEXITY = Fault(
    "The unconstrained release need not be convex",
    "Only constructed yields made the optimal release bend too, or the constraint bind twice.",
    "counterexample.ipynb",
    Reach.BETA,
)
STRAIGHT_PART = Fault(
    "The myopic release can cut the policy's straight part",
    "The formula is right as long as the myopic release stays below it.",
    "errata.ipynb#Proposition-5-needs-a-proviso",
    Reach.CONSTRUCTED,
)
MIRROR_IMAGE = Fault(
    "The worst Beta yield is the mirror image of the one named",
    "The bound drawn from it is right.",
    "errata.ipynb#The-right-bound-at-the-wrong-distribution",
    Reach.OWN,
)
EXTRA_PERIOD = Fault(
    "At low inventory, one more period can add nothing to the release",
    "In the long run it adds about one period's demand, as he expects.",
    "errata.ipynb#One-more-period-need-not-add-its-demand",
    Reach.OWN,
)
VARIANCE = Fault(
    "More variance can mean a smaller release",
    "In his examples it does mean a larger one where the constraint binds.",
    "errata.ipynb#More-variance-can-mean-a-smaller-release",
    Reach.OWN,
)

FAULTS = [CONVEXITY, STRAIGHT_PART, MIRROR_IMAGE, EXTRA_PERIOD, VARIANCE]
