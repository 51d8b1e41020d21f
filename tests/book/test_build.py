"""`yieldlib build` as its user meets it, on throw-away books."""

import json
import os
import subprocess
import sys

import pytest
from tiny_book import contents, notebook, write_book

from yieldbook.build import command, execute, sources
from yieldbook.build.refresh import refresh
from yieldlib._cli import main


@pytest.fixture
def build(tmp_path, monkeypatch, capsys):
    """Run the command in `tmp_path` on the book in `tmp_path/source`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sources, "locate", lambda: tmp_path / "source")

    def run(*arguments, **notebooks):
        if notebooks:
            write_book(tmp_path / "source", **notebooks)
        return main(["build", *arguments]), *capsys.readouterr()

    return run


def test_a_site_is_replaced_by_a_good_build_and_by_no_other(build, tmp_path):
    chapter = notebook("print('read', open(path).read(), 6 // size)", parameters="size=2\npath=''")
    (tmp_path / "lots.txt").write_text("mine")
    out, source = tmp_path / "_build", write_book(tmp_path / "source", first=chapter)
    out.mkdir()
    (out / "notes.txt").write_text("not the build's")
    before = contents(source)

    status, printed, _ = build("-p", "path", "lots.txt")
    assert status == 0
    assert "[1/1] notebooks/first.ipynb" in printed
    assert printed.endswith(f"{out / 'html/index.html'}\n")
    assert "read mine 3" in (out / "html/notebooks/first.html").read_text()
    assert contents(source) == before
    good = contents(out)

    status, _, error = build("-p", "path", "lots.txt", "-p", "size", "0")
    assert status == 1
    assert "notebooks/first.ipynb failed in code cell 2: ZeroDivisionError" in error
    assert contents(out) == good

    page = source / "book/versions.md"
    text = page.read_text()
    page.write_text(text + "\n[lost](#nowhere)\n")
    status, _, error = build("-p", "path", "lots.txt")
    assert status == 1
    assert "book/versions.md" in error and "nowhere" in error
    assert "Traceback" not in error
    assert contents(out) == good

    page.write_text(text)
    assert build("-p", "path", "lots.txt", "-p", "size", "1")[0] == 0
    assert "read mine 6" in (out / "html/notebooks/first.html").read_text()
    assert sorted(path.name for path in out.iterdir()) == ["html", "notes.txt"]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import warnings; warnings.warn('careful')", "careful"),
        ("import os; os._exit(1)", "process died"),
        ("raise SystemExit", "code cell 2"),
    ],
)
def test_a_notebook_that_does_not_run_cleanly_fails_the_build(build, tmp_path, code, message):
    status, _, error = build(first=notebook(code, "print('after')"))
    assert status == 1
    assert "notebooks/first.ipynb" in error and message in error
    assert not contents(tmp_path / "_build")


def test_a_misspelt_parameter_lists_the_valid_ones_before_anything_runs(build, tmp_path):
    status, printed, error = build(
        "-p", "sise", "3", first=notebook(), second=notebook(parameters="demand = 1")
    )
    assert (status, printed) == (1, "")
    assert "'sise' (is it size?)" in error and "demand, size" in error
    assert not (tmp_path / "_build").exists()


@pytest.mark.parametrize(
    ("out", "message"),
    [
        ("mine", "not made by yieldlib"),
        ("mine/html/index.html", "is a file"),
        ("source/book/site", "among the book's sources"),
    ],
)
def test_a_destination_that_is_not_the_builds_is_left_alone(build, tmp_path, out, message):
    (tmp_path / "mine/html").mkdir(parents=True)
    (tmp_path / "mine/html/index.html").write_text("my own site")
    write_book(tmp_path / "source", first=notebook())
    before = contents(tmp_path)
    status, _, error = build("--out", out)
    assert status == 1 and message in error
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("arguments", "extra"), [([], "book"), (["--pdf"], "pdf")])
def test_missing_packages_name_the_install_command(build, monkeypatch, arguments, extra):
    monkeypatch.setattr(command, "find_spec", lambda name: None)
    status, _, error = build(*arguments)
    assert status == 1 and f'pip install "yieldlib[{extra}]"' in error


def test_the_kernel_is_this_python_on_one_thread(tmp_path, monkeypatch):
    other = tmp_path / "kernels/python3"
    other.mkdir(parents=True)
    (other / "kernel.json").write_text(json.dumps({"argv": ["false"], "display_name": "Other"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    code = "import os, sys; print(sys.executable, os.environ['OPENBLAS_NUM_THREADS'])"
    done = execute.execute("chapter", notebook(code))
    assert done.cells[-1].outputs[0].text == f"{sys.executable} 1\n"


def test_two_cores_run_two_notebooks_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    monkeypatch.chdir(tmp_path)
    meet = """
import os, time
open(me, "w").close()
deadline = time.time() + 60
while len(os.listdir()) < 2 and time.time() < deadline:
    time.sleep(0.05)
print(sorted(os.listdir()))"""
    done = execute.execute_all({me: notebook(meet, parameters=f"me = {me!r}") for me in "ab"})
    assert [each.cells[-1].outputs[0].text for each in done.values()] == ["['a', 'b']\n"] * 2


def test_refreshing_twice_changes_nothing_the_second_time(tmp_path):
    chapter = notebook(
        "print(size, flush=True); print(size + 1)",
        "from yieldbook.display import *; show(subplots()[0], caption='Axes.', alt='Axes.')",
    )
    chapter.metadata.update(yieldlib={"second_parameters": {"size": 3}}, editor="any")
    chapter.cells[2].metadata.update(scrolled=True, tags=["hide-input"])
    path = tmp_path / "chapter.ipynb"
    execute.write(chapter, path)
    refresh([path])
    once = contents(tmp_path)
    refresh([path])
    assert contents(tmp_path) == once
    done = execute.read(path)
    assert sorted(done.metadata) == ["kernelspec", "language_info", "yieldlib"]
    assert done.cells[2].metadata == {"tags": ["hide-input"], "jupyter": {"source_hidden": True}}
    assert [output.text for output in done.cells[2].outputs] == ["2\n3\n"]


def test_a_failed_refresh_writes_no_notebook(tmp_path):
    write_book(tmp_path, good=notebook("print(size)"), bad=notebook("size / 0"))
    before = contents(tmp_path)
    result = subprocess.run(
        [sys.executable, "-m", "yieldbook.build.refresh", *tmp_path.glob("notebooks/*")],
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1 and "bad.ipynb failed" in result.stderr
    assert contents(tmp_path) == before


def test_a_long_temporary_folder_leaves_room_for_the_kernels_sockets(tmp_path, monkeypatch):
    folder = tmp_path / ("long" * 25)
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr("tempfile.tempdir", None)
    assert execute.execute("chapter", notebook("print(size)")).cells[-1].outputs[0].text == "2\n"
