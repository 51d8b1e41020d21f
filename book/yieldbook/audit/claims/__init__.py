"""The report's claims, in its order. No verdict is stated here: `verdicts.judge` finds them."""

from yieldbook.audit.claims.numbers import ASSUMPTION, FORMULAS, OBSERVATIONS
from yieldbook.audit.claims.shape import ANY_HORIZON, CONCLUSIONS, TWO_PERIODS

__all__ = ["CLAIMS", "FORMULAS", "NUMBERED"]

CLAIMS = TWO_PERIODS + ANY_HORIZON + ASSUMPTION + FORMULAS + OBSERVATIONS + CONCLUSIONS
#: The propositions and lemmas.
NUMBERED = [claim for claim in CLAIMS if claim.name.startswith(("Proposition", "Lemma"))]
