#!/usr/bin/env bash
# Rebuild, open or test the book in an environment of its own, .venv. Needs only Bash and Python.
set -euo pipefail

# The versions of Python 3 for which the packages in requirements.txt have wheels.
oldest=11 newest=14

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
venv=$root/.venv
previous=

usage() {
  cat <<EOF
usage: ./reproduce.sh [--out DIR] [-p NAME VALUE]... [--pdf]   build the book
       ./reproduce.sh lab [JUPYTERLAB ARGUMENTS]               open the notebooks in JupyterLab
       ./reproduce.sh test [PYTEST ARGUMENTS]                  run the tests
       ./reproduce.sh refresh [NOTEBOOK]...                    update the committed outputs
       ./reproduce.sh benchmark                                measure the speed (Linux only)
       ./reproduce.sh lint                                     check style, types and project files

Set PYTHON to choose among Python 3.$oldest to 3.$newest. If .venv has another, it is made again.
EOF
}

fail() {
  echo "reproduce.sh: $1" >&2
  exit 1
}

# Set $scripts and $python. On Windows an environment has Scripts/ in place of bin/.
locate() {
  scripts=$venv/bin
  [[ ! -d $venv/Scripts ]] || scripts=$venv/Scripts
  python=$scripts/python
}

# Print the path of the installation behind an interpreter. Fail unless the pins support it.
base_of() {
  "$1" -c "import os, sys
if not (3, $oldest) <= sys.version_info[:2] <= (3, $newest): sys.exit(1)
sys.stdout.write(os.path.realpath(sys._base_executable))" 2>/dev/null
}

choose_interpreter() {
  local candidate minor candidates=(python3)
  for ((minor = newest; minor >= oldest; minor--)); do
    candidates+=("python3.$minor")
  done
  candidates+=(python py)
  [[ -z ${PYTHON:-} ]] || candidates=("$PYTHON")
  for candidate in "${candidates[@]}"; do
    base_of "$candidate" && return
  done
  fail "needs Python 3.$oldest or later, up to 3.$newest, as the pinned packages have wheels for no \
other (tried: ${candidates[*]}); set PYTHON to its path"
}

# Make .venv. One that is there waits in $previous, and comes back unless the install succeeds.
make_environment() {
  local interpreter
  interpreter=$(choose_interpreter) || exit 1
  if [[ -L $venv || (-e $venv && ! -f $venv/pyvenv.cfg && -n $(ls -A "$venv")) ]]; then
    fail "$venv is a link, or no virtual environment, so it is not replaced; move it away"
  fi
  if [[ -e $venv ]]; then
    echo "Making $venv again, with $interpreter"
    previous=$(mktemp -d "$venv.XXXXXX")
    mv "$venv" "$previous/venv"
    trap 'rm -rf "$venv" && mv "$previous/venv" "$venv" && rmdir "$previous"' EXIT
  fi
  "$interpreter" -m venv "$venv" || fail "could not make $venv with $interpreter"
  locate
}

# Install the project with one extra, unless that was done with these very pins in this folder.
install() {
  local stamp=$venv/installed-$1 state current
  state="$root $(cat "$root/requirements.txt" "$root/pyproject.toml" | cksum)"
  locate
  if ! current=$(base_of "$python") || [[ $current != "$(base_of "${PYTHON:-$python}")" ]]; then
    make_environment
  elif [[ -f $stamp && $(<"$stamp") == "$state" ]]; then
    return
  elif ! "$python" -m pip --version >/dev/null 2>&1; then
    "$python" -m ensurepip >/dev/null 2>&1 || make_environment
  fi
  echo "Installing the pinned packages into $venv"
  (cd "$root" && "$python" -m pip install --quiet --disable-pip-version-check --compile \
    --constraint requirements.txt --editable ".[$1]") || fail "pip could not install the packages"
  echo "$state" >"$stamp"
  trap - EXIT
  [[ -z $previous ]] || rm -rf "$previous"
}

case ${1:-} in
  -h | --help)
    usage
    ;;
  "" | -*)
    extra=book
    for argument in "$@"; do
      [[ $argument != --pdf ]] || extra=pdf
    done
    install "$extra"
    exec "$python" -P -m yieldlib build --out "$root/_build" "$@"
    ;;
  lab)
    install lab
    # The book's Markdown pages open rendered.
    settings=$venv/share/jupyter/lab/settings
    mkdir -p "$settings"
    [[ -e $settings/overrides.json ]] || cat >"$settings/overrides.json" <<'EOF'
{"@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}}}
EOF
    # The kernel named python3 must be this environment's, whatever else the user has installed.
    JUPYTER_PATH=$venv/share/jupyter PATH=$scripts:$PATH exec "$python" -P -m jupyterlab \
      --ServerApp.root_dir="$root" --LabApp.default_url=lab/tree/notebooks/overview.ipynb "${@:2}"
    ;;
  test)
    install test
    cd "$root"
    # The cells of a notebook share a kernel, so a file must stay with one worker.
    exec "$python" -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile "${@:2}"
    ;;
  refresh)
    install book
    exec "$python" -P -m yieldbook.build.refresh "${@:2}"
    ;;
  benchmark)
    install benchmark
    for name in speed lots plant published; do
      OPENBLAS_NUM_THREADS=1 "$python" "$root/tests/benchmarks/$name.py"
    done
    ;;
  lint)
    install lint
    cd "$root"
    "$python" -m ruff check
    "$python" -m ruff format --check
    "$python" -m mypy
    "$scripts/shellcheck" reproduce.sh .ci/run
    "$scripts/zizmor" --offline --quiet .github/workflows
    "$python" -m check_jsonschema --builtin-schema github-workflows .github/workflows/*.yml
    "$python" -m check_jsonschema --builtin-schema citation-file-format \
      --default-filetype yaml CITATION.cff
    ;;
  *)
    usage >&2
    fail "unknown command: $1"
    ;;
esac
