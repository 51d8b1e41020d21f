"""The audit's findings as tables: the faults, and one table for each kind of evidence."""

from collections.abc import Sequence

from yieldbook.audit.claims import CLAIMS
from yieldbook.audit.faults import FAULTS
from yieldbook.audit.reach import Reach, reach
from yieldbook.audit.verdicts import CONDITIONAL, FAILS, HOLDS, Claim, Finding, Trial
from yieldbook.display.html_tables import Cell, Mark, table
from yieldbook.report.evidence import rounded

_MARKS: dict[str, Mark] = {HOLDS: "good", CONDITIONAL: "warn", FAILS: "bad"}
_WHERE = {
    Reach.OWN: "In his own examples",
    Reach.BETA: "In other Beta yields, not in his examples",
    Reach.CONSTRUCTED: "Only with a constructed yield",
}


def margin_text(margin: float, allowance: float) -> str:
    """Return a margin without the digits that numerical error could change."""
    if abs(margin) <= allowance:
        return f"0\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}{allowance:.0e}".replace("e-0", "e−")
    return rounded(margin, 2 if abs(margin) > 20 * allowance else 1)


def _cited(claim: Claim) -> str:
    return f"{claim.name}, p.\N{NO-BREAK SPACE}{claim.page}"


def _claim(claim: Claim, link: str | None) -> Cell:
    return Cell(claim.name, link=link, note=f"Page {claim.page}. {claim.says}.")


def _verdict(finding: Finding, note: str) -> Cell:
    if finding.verdict == CONDITIONAL:
        note = f"Condition: {finding.claim.condition}. {note}"
    return Cell(finding.verdict, _MARKS[finding.verdict], note=note)


def faults() -> None:
    """Display each fault once, with where it shows and the claims that it affects."""
    rows = []
    for fault in FAULTS:
        affected = "; ".join(_cited(claim) for claim in CLAIMS if claim.fault == fault)
        name = Cell(fault.name, link=fault.link, note=fault.summary)
        rows.append([name, Cell(_WHERE[fault.reach], note=affected)])
    table(rows, ["Fault", "Where we found it"])


def counter_examples(findings: Sequence[Finding]) -> None:
    """Display each claim that breaks, with the breaking case nearest to the report's examples."""
    rows = []
    for finding in findings:
        claim, trial = finding.claim, finding.stated
        if claim.fault:
            case = min(trial.breakers, key=reach)
            share = f"{len(trial.breakers)} of {len(trial.tried)} cases"
            note = f"{_WHERE[reach(case)]}. Broken by {share}, such as {case}."
            name = _claim(claim, claim.fault.link)
            rows.append([name, _verdict(finding, note)])
    table(rows, ["Claim", "Verdict and counter-example"])


def proofs(findings: Sequence[Finding]) -> None:
    """Display the claims that the book proves, each linked to its proof."""
    rows = [_upheld(one, one.claim.proof) for one in findings if one.claim.proof]
    table(rows, ["Claim and proof", "Verdict, and the check on the proof"])


def searches(findings: Sequence[Finding]) -> None:
    """Display the claims that have neither a proof nor a counter-example."""
    unproved = [one for one in findings if not one.claim.proof and one.verdict != FAILS]
    table([_upheld(one, None) for one in unproved], ["Claim", "Verdict, and the search"])


def _upheld(finding: Finding, link: str | None) -> list[Cell]:
    claim, trial = finding.claim, finding.narrowed or finding.stated
    note = f"{_count(trial)}. Worst margin {margin_text(trial.margin, claim.allowance)}."
    return [_claim(claim, link), _verdict(finding, note)]


def _count(trial: Trial) -> str:
    own = sum(reach(member) == Reach.OWN for member in trial.tried)
    return f"{len(trial.tried)} cases, {'all' if own == len(trial.tried) else own} of them his"
