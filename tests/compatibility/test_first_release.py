"""What worked with the first release still works, and gives the same answers."""

import json
from pathlib import Path

import program
import pytest
from tiny_book import ROOT

from yieldbook.build import execute, parameters
from yieldlib._cli import main

CASE = "a b service_level demand"
NOTEBOOKS = {
    "any_horizon": f"{CASE} periods",
    "assumption": CASE,
    "audit": f"{CASE} periods",
    "computing": f"{CASE} periods",
    "convergence": "a service_level demand periods",
    "counterexample": "demand service_level draws seed",
    "errata": "service_level demand",
    "examples": "a service_level demand periods",
    "explorer": "a b service_level holding_cost periods",
    "formulation": f"{CASE} periods",
    "holding_cost": f"{CASE} periods holding_cost",
    "overview": f"{CASE} periods",
    "plan": "history demand service_level inventory holding_cost fit column unit released good "
    "sheet decimal",
    "rules_of_thumb": f"{CASE} periods runs",
    "tables": "a b service_level periods",
    "two_periods": CASE,
}
FLAGS = {
    "plan": "--demand --service-level --inventory --holding-cost --fit --column --unit --released "
    "--good --sheet --decimal --json",
    "build": "--out -p --pdf",
}


def assert_kept(old, new, where):
    """Fields may be added. Numbers agree to the accuracy of a release, with a demand of 100."""
    if where.endswith("warnings"):  # Their wording is no promise.
        assert len(new) >= len(old) and all(isinstance(text, str) for text in new), where
    elif isinstance(old, dict):
        for key in old:
            assert_kept(old[key], new[key], f"{where}.{key}")
    elif isinstance(old, list):
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{where}[{index}]")
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=1e-4, abs=1e-2 if abs(old) > 1 else 1e-9), where
    else:
        assert (new, type(new)) == (old, type(old)), where


def test_a_program_for_the_first_release_gets_the_same_results():
    recorded = json.loads(Path(__file__).with_name("first-release.json").read_text())
    assert_kept(recorded, program.results(), "results")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_keeps_its_name_and_parameters(name):
    declared = parameters.defaults(execute.read(ROOT / f"notebooks/{name}.ipynb"))
    assert set(NOTEBOOKS[name].split()) <= declared.keys()


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(capsys.readouterr().out.split())
