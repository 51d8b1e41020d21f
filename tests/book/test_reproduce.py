"""reproduce.sh, with stand-ins for Python that record their calls and install nothing."""

import os
import shutil
import subprocess
import sys

import pytest
from tiny_book import ROOT

# Code given with -c runs for real, under the stand-in's version and path.
PYTHON = """#!{real} -S
import os, pathlib, shutil, sys
arguments = sys.argv[1:]
if arguments[0] == "-c":
    sys.version_info, sys._base_executable = (3, {minor}, 0), {base!r}
    exec(arguments[1])
elif arguments[:2] == ["-m", "venv"]:
    scripts = pathlib.Path(arguments[2], os.environ.get("SCRIPTS", "bin"))
    scripts.mkdir(parents=True)
    (scripts.parent / "pyvenv.cfg").touch()
    shutil.copy({base!r}, scripts / "python")
elif arguments[:3] == ["-m", "pip", "install"] and "OFFLINE" in os.environ:
    sys.exit(1)
else:
    print("3.{minor}", *arguments)
"""


@pytest.fixture
def checkout(tmp_path):
    (folder := tmp_path / "a checkout").mkdir()
    for name in ("reproduce.sh", "requirements.txt", "pyproject.toml", ".gitattributes"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture
def reproduce(tmp_path, checkout):
    """Run the script on a machine whose python3 is 3.15, and which has 3.11 and 3.12 as well."""
    (programs := tmp_path / "programs").mkdir()
    for name in ("bash", "cat", "cksum", "dirname", "ls", "mkdir", "mktemp", "mv", "rm", "rmdir"):
        (programs / name).symlink_to(shutil.which(name))
    for name, minor in {"python3": 15, "python3.11": 11, "python3.12": 12}.items():
        path = programs / name
        path.write_text(PYTHON.format(real=sys.executable, minor=minor, base=str(path)))
        path.chmod(0o755)

    def run(*arguments, status=0, **variables):
        command, env = [checkout / "reproduce.sh", *arguments], {"PATH": str(programs)} | variables
        result = subprocess.run(command, env=env, capture_output=True, text=True)
        assert result.returncode == status, result.stderr
        return result.stdout + result.stderr

    return run


@pytest.mark.parametrize("scripts", ["bin", "Scripts"])
def test_a_supported_python_is_chosen_and_installs_once(reproduce, scripts):
    assert "3.12 -m pip install" in reproduce(SCRIPTS=scripts)
    assert reproduce("--out", "x", SCRIPTS=scripts).startswith("3.12 -P -m yieldlib build")


@pytest.mark.parametrize(
    ("arguments", "python", "message"),
    [
        (["tset"], "python3.11", "unknown command: tset"),
        ([], "python3", "Python 3.11 or later, up to 3.14"),
        ([], "absent", "tried: absent"),
    ],
)
def test_it_refuses_before_it_makes_anything(reproduce, checkout, arguments, python, message):
    assert message in reproduce(*arguments, status=1, PYTHON=python)
    assert not list(checkout.glob(".venv*"))


def test_a_changed_python_replaces_the_environment_only_once_it_works(reproduce, checkout):
    reproduce()
    reproduce(status=1, PYTHON="python3")
    reproduce(status=1, PYTHON="python3.11", OFFLINE="1")
    assert reproduce(PYTHON=str(checkout / ".venv/bin/python")).startswith("3.12 -P")
    assert "3.11 -m pip install" in reproduce(PYTHON="python3.11")
    assert reproduce().startswith("3.11 -P")
    assert [path.name for path in checkout.glob(".venv*")] == [".venv"]


def test_a_folder_that_is_no_environment_is_left_alone(reproduce, checkout):
    (checkout / ".venv").mkdir()
    (checkout / ".venv/notes").touch()
    assert "move it away" in reproduce(status=1)
    assert os.listdir(checkout / ".venv") == ["notes"]


def test_lab_opens_the_first_chapter_from_the_checkout(reproduce, checkout):
    *_, install, lab = reproduce("lab", "--port", "9").splitlines()
    assert install.endswith(".[lab]")
    assert f"root_dir={checkout} " in lab and lab.endswith("notebooks/overview.ipynb --port 9")


def test_every_benchmark_is_run(reproduce):
    names = [os.path.basename(line) for line in reproduce("benchmark").splitlines()[-4:]]
    assert names == ["speed.py", "lots.py", "plant.py", "published.py"]


def test_a_clone_with_autocrlf_has_the_same_bytes(checkout, tmp_path):
    (checkout / "unix.csv").write_bytes(b"a\n1\n")
    (checkout / "windows.csv").write_bytes(b"a\r\n1\r\n")
    names = os.listdir(checkout)
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=test", "-c", "user.email="]
    for command in ("init", "add .", "commit --no-gpg-sign -m Snapshot", "clone . ../clone"):
        subprocess.run([*git, *command.split()], cwd=checkout, check=True, capture_output=True)
    for name in names:
        assert (tmp_path / "clone" / name).read_bytes() == (checkout / name).read_bytes(), name
