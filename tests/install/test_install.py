"""The project installed outside its checkout. These tests download packages and take minutes."""

import json
import shutil
import subprocess
import sys
import tomllib

import pytest
from tiny_book import ROOT, pages, text_outputs

from yieldbook.build import execute, sources

PINNED = ["--constraint", ROOT / "requirements.txt"]


def run(*command, cwd, status=0):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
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


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_base_install_solves_and_plans(origins, origin, tmp_path):
    scripts = environment(tmp_path)
    run(scripts / "pip", "install", *PINNED, f"yieldlib @ {origins[origin]}", cwd=tmp_path)

    code = """import yieldlib as yl; from scipy import stats
print(yl.solve(stats.uniform(), demand=[100], service_level=0.9).release(0))"""
    assert float(run(scripts / "python", "-c", code, cwd=tmp_path).stdout) == pytest.approx(1000)

    (tmp_path / "lots.csv").write_text("yield\n" + "".join(f"0.{n}\n" for n in range(80, 99)))
    options = ["--demand", "100", "--service-level", "0.95", "--json"]
    plan = json.loads(run(scripts / "yieldlib", "plan", "lots.csv", *options, cwd=tmp_path).stdout)
    assert (plan["lots"], plan["release"]) == (19, pytest.approx(100 / 0.8))

    refusal = run(scripts / "yieldlib", "build", cwd=tmp_path, status=1).stderr
    assert 'pip install "yieldlib[book]"' in refusal and "Traceback" not in refusal


def test_both_installs_rebuild_the_whole_book_with_the_same_numbers(origins, tmp_path_factory):
    numbers = []
    for origin, url in origins.items():
        scripts = environment(tmp_path_factory.mktemp(origin))
        empty = tmp_path_factory.mktemp("empty")
        run(scripts / "pip", "install", *PINNED, f"yieldlib[book] @ {url}", cwd=empty)
        run(scripts / "yieldlib", "build", "--out", "out", cwd=empty)
        site = empty / "out/html"
        assert [page for page in pages() if not (site / f"{page}.html").is_file()] == []
        built = [execute.read(site / "_sources" / name) for name in sources.notebooks(ROOT)]
        numbers.append([text_outputs(notebook) for notebook in built])
    assert all(numbers[0]) and numbers[0] == numbers[1]


def test_the_solver_passes_on_the_lowest_numpy_and_scipy(origins, tmp_path):
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lowest = [need.replace(">=", "==") for need in needs if need.startswith(("numpy", "scipy"))]
    assert len(lowest) == 2
    scripts = environment(tmp_path)
    install = [scripts / "pip", "install", "--only-binary", ":all:"]
    run(*install, *PINNED, "pytest", "hypothesis", "mpmath", cwd=tmp_path)
    run(*install, *lowest, origins["wheel"], cwd=tmp_path)
    # The project's usual options include nbval's, which is not installed here.
    run(scripts / "pytest", "--override-ini", "addopts=", ROOT / "tests/solver", cwd=tmp_path)
