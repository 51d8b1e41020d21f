"""How far from the report's own examples a case lies."""

from enum import IntEnum

from yieldbook import printed
from yieldbook.audit.cases import Case, Pair
from yieldbook.audit.yields import Humps, beta


class Reach(IntEnum):
    """Where a case comes from, nearest to the report first."""

    OWN = 0  #: a yield and service level of Tables 1-18
    BETA = 1  #: any other in the family of section 4: Beta(a, b) with a, b ≥ 1
    CONSTRUCTED = 2


def reach(member: Humps | Case | Pair) -> Reach:
    """Place a yield, a case, or a pair of cases, which lies as far out as its further half."""
    if isinstance(member, Pair):
        return max(reach(member.less), reach(member.more))
    humps, level = (member.humps, member.level) if isinstance(member, Case) else (member, None)
    if any(humps == beta(a, b) and level in (None, own) for a, b, own in printed.cases()):
        return Reach.OWN
    in_family = len(humps.rows) == 1 and min(humps.rows[0][1:]) >= 1
    return Reach.BETA if in_family else Reach.CONSTRUCTED
