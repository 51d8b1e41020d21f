"""Give propositions, lemmas and assumptions the numbers that they have in the report."""

import re

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

_LOGGER = logging.getLogger(__name__)


def _renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for label, statement in getattr(env, "proof_list", {}).items():
        page, kind = statement["docname"], statement["countertype"]
        # sphinx-proof keeps its labels to itself, where ordinary links cannot find them.
        env.domaindata["std"]["anonlabels"][label] = (page, label)
        if statement["nonumber"]:
            continue
        if match := re.fullmatch(rf"report-{kind}-(\d+)", label):
            numbers = env.toc_fignumbers.setdefault(page, {}).setdefault(kind, {})
            numbers[label] = (int(match[1]),)
        else:
            _LOGGER.warning(
                f"{label!r} would get a number that is not the report's: "
                f"label it report-{kind}-N, or add :nonumber:",
                location=page,
            )
    return []


def setup(app: Sphinx) -> None:
    app.connect("env-get-updated", _renumber, priority=900)  # After Sphinx has counted.
