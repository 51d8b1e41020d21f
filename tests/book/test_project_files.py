"""The files that set the project up agree with each other."""

import re
import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from tiny_book import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PINS = (ROOT / "requirements.txt").read_text().splitlines()


def test_pins_are_plain_names_and_versions():
    assert not [pin for pin in PINS if not re.fullmatch(r"[\w-]+==[\w.]+( ; [^/@]+)?", pin)]


def test_every_dependency_is_pinned_within_its_range():
    pinned = dict(pin.split()[0].split("==") for pin in PINS)
    groups = [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]
    for wanted in (Requirement(line) for group in groups for line in group):
        if wanted.name != "yieldlib":
            assert pinned[canonicalize_name(wanted.name)] in wanted.specifier, wanted


def test_the_conda_environment_takes_its_versions_from_the_pins():
    assert yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"] == [
        "python=" + PROJECT["requires-python"].removeprefix(">="),
        "pip",
        {"pip": ["--constraint requirements.txt", "--editable .[lab]"]},
    ]


def test_the_citation_is_of_this_version_and_refers_to_the_report():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])
    assert [work["number"] for work in citation["references"]] == ["93-34"]


def test_the_readme_example_prints_what_it_says_and_its_links_exist(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    code = readme.split("```python")[1].split("```")[0]
    exec(code)
    release, lower, upper = map(float, re.findall(r"\d+\.\d+", capsys.readouterr().out))
    assert re.findall(r"# .*?(\d+\.\d)", code) == [f"{release:.1f}", f"{(lower + upper) / 2:.1f}"]
    links = re.findall(r'(?:\]\(|src=")([^)"]+)', readme)
    assert links and all((ROOT / link).exists() for link in links)
