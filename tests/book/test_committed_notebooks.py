"""nbval compares the committed outputs. These tests close the ways round it."""

import re
import shutil
import subprocess
import sys

import nbformat
import papermill
import pytest
from tiny_book import ROOT, notebook, pages

from yieldbook.build import execute, parameters, sources

each_notebook = pytest.mark.parametrize("name", sources.notebooks(ROOT))


def test_the_table_of_contents_lists_exactly_the_notebooks():
    listed = [f"{page}.ipynb" for page in pages() if page.startswith("notebooks/")]
    assert sorted(listed) == sources.notebooks(ROOT)


@each_notebook
def test_every_cell_was_executed_in_order_and_is_compared(name):
    code = [cell for cell in execute.read(ROOT / name).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        markers = f"{cell.metadata.get('tags')} {cell.source}"
        assert not re.search("nbval.|pytest_validate|raises-exception", markers, re.IGNORECASE)


@each_notebook
def test_no_run_left_its_metadata(name):
    chapter = execute.read(ROOT / name)
    assert execute.tidy(nbformat.from_dict(chapter)) == chapter, "run ./reproduce.sh refresh"


@each_notebook
def test_papermill_finds_every_parameter_and_its_comment(name):
    found = papermill.inspect_notebook(ROOT / name)
    assert found
    assert list(found) == list(parameters.defaults(execute.read(ROOT / name)))
    assert not [parameter for parameter, details in found.items() if not details["help"]]


def test_a_changed_number_fails_nbval_under_the_projects_settings(tmp_path):
    numbers = ["1001", "1002", "1003", "1004"]
    chapter = notebook(
        "from yieldbook.display import say, show, subplots, table",
        "print(999 + size)",
        "table([[str(1000 + size)]], ['x'])",
        "say('{{x}}', x=1001 + size)",
        "show(subplots()[0], caption=f'{1002 + size}', alt='Axes.')",
    )
    done = execute.execute("chapter", chapter)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    (tmp_path / "notebooks").mkdir()
    execute.write(done, tmp_path / "notebooks/same.ipynb")
    for cell, number in zip(done.cells[3:], numbers, strict=True):
        output = cell.outputs[-1]
        holder = output.get("data", output)
        (key,) = [key for key, text in holder.items() if number in text]
        holder[key] = holder[key].replace(number, "1000")
    execute.write(done, tmp_path / "notebooks/changed.ipynb")

    result = subprocess.run(
        [sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True
    )
    failed = re.findall(r"^FAILED notebooks/(\w+)\.ipynb::Cell (\d)", result.stdout, re.MULTILINE)
    assert failed == [("changed", cell) for cell in "2345"], result.stdout
    assert "4 failed, 8 passed" in result.stdout
