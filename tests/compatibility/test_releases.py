"""What worked with a release still works, and gives the same answers."""

import inspect
import json
import pkgutil
from pathlib import Path

import program
import program_936a5d7
import pytest
from tiny_book import ROOT

from yieldbook.build import execute, parameters
from yieldlib._cli import main

HERE = Path(__file__).parent
# The notebooks of 936a5d7: their parameters, which include those of the first release, and each
# name of `yieldbook` that they use. A call lists its arguments, with _ for a positional one.
NOTEBOOKS = json.loads((HERE / "936a5d7-notebooks.json").read_text())
FLAGS = {
    "plan": "--demand --service-level --inventory --holding-cost --fit --column --unit --released "
    "--good --sheet --decimal --json",
    "build": "--out -p --pdf",
}


def assert_kept(old, new, where):
    """Fields may be added. Numbers agree to the accuracy of a release, with a demand of 100."""
    if where.endswith("warnings"):  # Which are given, and in what words, is no promise.
        assert isinstance(new, list) and all(isinstance(text, str) for text in new), where
    elif where.endswith("lookup"):  # Nor is the choice of inventories, but their releases are.
        assert {len(row) for row in new["release"]} <= {len(new["inventory"])}, where
        for then, now in zip(old["release"], new["release"], strict=True):
            known = dict(zip(old["inventory"], then, strict=True))
            for stock, release in zip(new["inventory"], now, strict=True):
                assert_kept(known.get(stock, release), release, f"{where} at {stock}")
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


@pytest.mark.parametrize(
    ("old", "record"), [(program, "first-release.json"), (program_936a5d7, "936a5d7.json")]
)
def test_a_program_for_a_release_gets_the_same_results(old, record):
    assert_kept(json.loads((HERE / record).read_text()), old.results(), "results")


@pytest.mark.parametrize("name", NOTEBOOKS["parameters"])
def test_a_notebook_keeps_its_name_and_parameters(name):
    declared = parameters.defaults(execute.read(ROOT / f"notebooks/{name}.ipynb"))
    assert set(NOTEBOOKS["parameters"][name].split()) <= declared.keys()


def test_a_readers_copy_of_a_notebook_finds_its_helpers():
    for use in NOTEBOOKS["helpers"]:
        name, is_call, arguments = use.removesuffix(")").partition("(")
        helper, given = pkgutil.resolve_name(name), arguments.split(", ")
        if is_call and not inspect.isbuiltin(helper):
            keywords = {each[:-1]: None for each in given if each.endswith("=")}
            inspect.signature(helper).bind_partial(*[None] * given.count("_"), **keywords)


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(capsys.readouterr().out.split())
