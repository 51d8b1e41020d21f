"""The exports in exports/ give their right answers, with their options and without."""

import json
from pathlib import Path

import pytest

from yieldlib._cli import main

EXPORTS = Path(__file__).parent / "exports"
CASES = json.loads((EXPORTS / "cases.json").read_text(encoding="utf-8"))
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])


def run(capsys, case, options):
    status = main(["plan", str(EXPORTS / case["file"]), "--demand", "100", "--json", *options])
    out, err = capsys.readouterr()
    return json.loads(out) if status == 0 else err


def assert_right(plan, case):
    assert plan["lots"] == case["lots"]
    assert plan["release"] == pytest.approx(case["release"], abs=1e-4)


@each_case
def test_with_its_options(capsys, case):
    assert_right(run(capsys, case, case["options"]), case)


@each_case
def test_with_no_option(capsys, case):
    result = run(capsys, case, [])
    if case["bare"] == "warn":
        assert any(case["mention"] in warning for warning in result["warnings"])
    elif case["bare"] == "stop" and isinstance(result, str):
        assert case["options"][0] in result
    else:
        assert_right(result, case)
