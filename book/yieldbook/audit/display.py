"""The audit's findings as tables: the faults, and one table for each kind of evidence."""

from collections.abc import Sequence

from yieldbook.audit.claims import CLAIMS
from yieldbook.audit.faults import FAULTS
from yieldbook.audit.reach import Reach, reach
from yieldbook.audit.verdicts import CONDITIONAL, FAILS, HOLDS, Finding
from yieldbook.display.html_tables import Cell, Mark, table
from yieldbook.report.evidence import rounded

_MARKS: dict[str, Mark] = {HOLDS: "good", CONDITIONAL: "warn", FAILS: "bad"}
_WHERE = {
    Reach.OWN: "in his own examples",
    Reach.BETA: "in other Beta yields",
    Reach.CONSTRUCTED: "only in constructed yields",
}


def margin_text(margin: float, allowance: float) -> str:
    """Return a margin without the digits that numerical error could change."""
    if abs(margin) <= allowance:
        return f"0\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}{allowance:.0e}".replace("e-0", "e−")
    return rounded(margin, 2 if abs(margin) > 20 * allowance else 1)


def faults() -> None:
    """Display each fault once, with where it shows and the claims that it affects."""
    rows = []
    for fault in FAULTS:
        affected = [f"{one.name}, p.\xa0{one.page}" for one in CLAIMS if one.fault == fault]
        name = Cell(fault.name, link=fault.link, note=fault.summary)
        where = _WHERE[fault.reach]
        rows.append([name, Cell(where[0].upper() + where[1:], note="; ".join(affected))])
    table(rows, ["Fault", "Where we found it"])


def counter_examples(findings: Sequence[Finding]) -> None:
    """Display each claim that breaks, with the breaking case nearest to the report's examples."""
    rows = []
    for fault in FAULTS:
        for finding in (one for one in findings if one.claim.fault == fault):
            case = min(finding.stated.breakers, key=reach)
            evidence = f"Broken {_WHERE[reach(case)]}: {case}."
            if reach(case) != Reach.OWN:
                evidence += " Not in his examples."
            rows.append(_row(finding, fault.link, evidence))
    table(rows, ["Claim", "Verdict and counter-example"])


def proofs(findings: Sequence[Finding]) -> None:
    """Display the claims that the book proves, each linked to its proof."""
    proved = [one for one in findings if one.claim.proof]
    rows = [_row(one, one.claim.proof, f"Proved. Checked on {_cases(one)}") for one in proved]
    table(rows, ["Claim", "Verdict"])


def searches(findings: Sequence[Finding]) -> None:
    """Display the claims that have neither a proof nor a counter-example."""
    unproved = [one for one in findings if not one.claim.proof and one.verdict != FAILS]
    rows = [_row(one, None, f"Not proved. Tried on {_cases(one)}") for one in unproved]
    table(rows, ["Claim", "Verdict"])


def _row(finding: Finding, link: str | None, evidence: str) -> list[Cell]:
    claim = finding.claim
    if finding.verdict == CONDITIONAL:
        evidence = f"Condition: {claim.condition}. {evidence}"
    return [
        Cell(claim.name, link=link, note=f"Page {claim.page}. {claim.says}."),
        Cell(finding.verdict, _MARKS[finding.verdict], note=evidence),
    ]


def _cases(finding: Finding) -> str:
    """Count the cases that uphold a claim. One of his counts once, whatever its horizon."""
    trial = finding.narrowed or finding.stated
    own = {str(member) for member in trial.tried if reach(member) == Reach.OWN}
    others = sum(reach(member) != Reach.OWN for member in trial.tried)
    counts = f"{len(own)} cases of his" + (f" and {others} others" if others else "")
    return f"{counts}; worst margin {margin_text(trial.margin, finding.claim.allowance)}."
