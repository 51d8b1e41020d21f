"""The project installed outside its checkout. These tests download packages and take minutes."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from tiny_book import ROOT, pages, text_outputs

from yieldbook.build import execute, sources

PINNED = ["--constraint", ROOT / "requirements.txt"]


def run(*command, cwd, status=0):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert result.returncode == status, result.stdout + result.stderr
    return result


def environment(folder):
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    return folder / "env/bin"


@pytest.fixture(scope="module")
def origins(tmp_path_factory):
    """The URLs of a git repository and a wheel, both of the working tree as it is now."""
    folder = tmp_path_factory.mktemp("origin")
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.stdout.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], ["commit", "--message", "Snapshot"]):
        run(*git, *command, cwd=folder)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", "dist", ".", cwd=folder)
    (wheel,) = folder.glob("dist/*.whl")
    # The pip that comes with Python 3.11 refuses a git URL that has no host.
    return {
        "wheel": wheel.as_uri(),
        "git": folder.as_uri().replace("file://", "git+file://localhost"),
    }


def installed(scripts):
    """The bytes of each file of the project's three packages, as they are installed."""
    (folder,) = scripts.parent.glob("lib/*/site-packages")
    files = [
        *folder.glob("yieldlib/**/*"),
        *folder.glob("yieldplan/**/*"),
        *folder.glob("yieldbook/**/*"),
    ]
    return {p.relative_to(folder): p.read_bytes() for p in files if p.is_file()}


@pytest.fixture(scope="module")
def base(origins, tmp_path_factory):
    """An environment with the wheel and no extra, which the tests below add to in turn."""
    scripts = environment(folder := tmp_path_factory.mktemp("base"))
    run(scripts / "pip", "install", *PINNED, origins["wheel"], cwd=folder)
    return scripts


def test_the_base_install_solves_and_plans(base, tmp_path):
    code = """import yieldlib as yl; from scipy import stats
print(yl.solve(stats.uniform(), demand=[100], service_level=0.9).release(0))"""
    assert float(run(base / "python", "-c", code, cwd=tmp_path).stdout) == pytest.approx(1000)

    (tmp_path / "lots.csv").write_text("yield\n" + "".join(f"0.{n}\n" for n in range(80, 99)))
    options = ["--demand", "100", "--service-level", "0.95", "--json"]
    plan = json.loads(run(base / "yieldlib", "plan", "lots.csv", *options, cwd=tmp_path).stdout)
    assert (plan["lots"], plan["release"]) == (19, pytest.approx(100 / 0.8))

    refusal = run(base / "yieldlib", "build", cwd=tmp_path, status=1).stderr
    assert 'pip install "yieldlib[book]"' in refusal and "Traceback" not in refusal


def test_the_git_url_installs_the_very_files_of_the_wheel(origins, base, tmp_path):
    def install(origin):
        run(base / "pip", "uninstall", "--yes", "yieldlib", cwd=tmp_path)
        run(base / "pip", "install", "--no-compile", f"yieldlib @ {origins[origin]}", cwd=tmp_path)
        return installed(base)

    files = install("wheel")
    assert {Path("yieldlib/__init__.py"), Path("yieldbook/_sources/_toc.yml")} <= set(files)
    assert install("git") == files


def test_an_install_rebuilds_the_whole_book_with_the_checkout_s_numbers(origins, base, tmp_path):
    def numbers(site):
        built = [execute.read(site / "_sources" / name) for name in sources.notebooks(ROOT)]
        return [text_outputs(notebook) for notebook in built]

    run(base / "pip", "install", *PINNED, f"yieldlib[book] @ {origins['git']}", cwd=tmp_path)
    run(base / "yieldlib", "build", "--out", "out", cwd=tmp_path)
    site = tmp_path / "out/html"
    assert [page for page in pages() if not (site / f"{page}.html").is_file()] == []
    reference = os.environ.get("YIELDLIB_TEST_SITE")
    if not reference:
        run(sys.executable, "-m", "yieldlib", "build", "--out", "reference", cwd=tmp_path)
    expected = numbers(Path(reference or tmp_path / "reference/html"))
    assert all(expected) and numbers(site) == expected


def test_the_solvers_and_readers_pass_on_the_lowest_versions_allowed(origins, tmp_path):
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert all(">=" in need for need in needs)
    scripts = environment(tmp_path)
    install = [scripts / "pip", "install", "--only-binary", "numpy,scipy,python-calamine"]
    lowest = [need.replace(">=", "==") for need in needs]
    run(*install, *lowest, origins["wheel"], cwd=tmp_path)
    tools = ["pytest", "pytest-xdist", "hypothesis", "mpmath"]
    run(*install, *PINNED, *tools, "odfpy", "openpyxl", "xlsxwriter", "xlwt", cwd=tmp_path)
    readers = ["workbook_cells", "workbooks", "text_forms", "demand"]
    tests = ["solver", "lots", *(f"planning/test_{name}.py" for name in readers)]
    # The project's usual options include nbval's, which is not installed here.
    options = ["--override-ini", "addopts=", "--numprocesses", "2"]
    run(scripts / "pytest", *options, *(ROOT / "tests" / name for name in tests), cwd=tmp_path)
