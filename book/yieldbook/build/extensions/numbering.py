"""Give each statement the number or letter that it has in its notebook."""

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def label(kind: str, number: str) -> str:
    """The label of a statement, figure or table. Numbers are the report's, and letters ours."""
    return f"{'report' if number.isdigit() else 'book'}-{kind}-{number}".lower()


def _renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for name, statement in getattr(env, "proof_list", {}).items():
        if statement["nonumber"]:
            continue
        page, kind = statement["docname"], statement["countertype"]
        numbers = env.toc_fignumbers.setdefault(page, {}).setdefault(kind, {})
        numbers[name] = (name.rpartition("-")[2].upper(),)
        # sphinx-proof keeps its labels to itself, where ordinary links cannot find them.
        env.domaindata["std"]["anonlabels"][name] = (page, name)
    return []


def setup(app: Sphinx) -> None:
    app.connect("env-get-updated", _renumber, priority=900)  # After Sphinx has counted.
