"""The audit's findings as tables."""

import re
from collections.abc import Sequence

from yieldbook.audit.verdicts import CONDITIONAL, FAILS, HOLDS, Finding
from yieldbook.display.html_tables import Cell, Mark, table
from yieldbook.report.evidence import rounded

_MARKS: dict[str, Mark] = {HOLDS: "good", CONDITIONAL: "warn", FAILS: "bad"}


def margin_text(finding: Finding) -> str:
    """Return the worst margin, without the digits that numerical error could change."""
    margin, allowance = finding.margin, finding.claim.allowance
    if abs(margin) <= allowance:
        return f"0 ± {allowance:.0e}".replace("e-0", "e−")
    return rounded(margin, 2 if abs(margin) > 20 * allowance else 1)


def roll_call(findings: Sequence[Finding]) -> str:
    """Name the numbered results, as in "Lemmas 1, 2", and the sections of the others."""
    parts, every = [], [one.claim.name for one in findings]
    for kind in "Proposition", "Lemma", "Equation", "Assumption":
        numbers = [name.removeprefix(f"{kind} ") for name in every if name.startswith(kind)]
        if numbers:
            parts.append(f"{kind}{'s' * (len(numbers) > 1)} {', '.join(numbers)}")
    sections = dict.fromkeys(re.findall(r"Section ([\d.]+)", " ".join(every)))
    if sections:
        parts.append(f"observations in section{'s' * (len(sections) > 1)} {', '.join(sections)}")
    text = "; ".join(parts)
    return text[:1].upper() + text[1:]


def _claim(finding: Finding) -> Cell:
    claim = finding.claim
    condition = f". Condition: {claim.condition}" if finding.verdict == CONDITIONAL else ""
    return Cell(claim.name, link=claim.link, note=claim.says + condition)


def _verdict(finding: Finding) -> Cell:
    return Cell(finding.verdict, _MARKS[finding.verdict], note=finding.basis)


def summary(findings: Sequence[Finding]) -> None:
    """Display the table ``verdict_summary``: the claims that hold together, then each other."""
    rows = []
    for proved in True, False:
        group = [one for one in findings if one.verdict == HOLDS and one.claim.proved == proved]
        if group:
            claims = Cell(
                f"{len(group)} claims", link="audit.ipynb#The-evidence", note=roll_call(group)
            )
            rows.append([claims, Cell("hold", "good", note=group[0].basis)])
    for verdict in FAILS, CONDITIONAL:
        rows += [[_claim(one), _verdict(one)] for one in findings if one.verdict == verdict]
    table(rows, ["Claim", "Verdict"])


def evidence(findings: Sequence[Finding]) -> None:
    """Display each claim with its verdict, its worst margin and what it was tried on."""
    rows = [
        [_claim(one), _verdict(one), Cell(margin_text(one), note=f"{one.tried} {one.claim.family}")]
        for one in findings
    ]
    table(rows, ["Claim", "Verdict", "Worst margin"])


def worst_cases(findings: Sequence[Finding]) -> None:
    """Display the case that breaks each claim by most."""
    rows = [
        [
            Cell(
                one.claim.name, link=one.claim.link, note=f"broken by {one.broken} of {one.tried}"
            ),
            str(one.worst),
        ]
        for one in findings
        if one.broken
    ]
    table(rows, ["Claim", "Worst case"])
