#!/usr/bin/env bash
# Rebuild or test the book in an environment of its own, .venv. Needs only Python 3.11 or later.
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
python=$root/.venv/bin/python

usage() {
  cat <<'EOF'
usage: ./reproduce.sh [--out DIR] [-p NAME VALUE]... [--pdf]   build the book
       ./reproduce.sh test [PYTEST ARGUMENTS]                  run the tests
       ./reproduce.sh refresh [NOTEBOOK]...                    update the committed outputs
       ./reproduce.sh benchmark                                measure the speed (Linux only)
       ./reproduce.sh lint                                     check style, types and project files

Set PYTHON to choose the interpreter from which .venv is first made.
EOF
}

fail() {
  echo "reproduce.sh: $1" >&2
  exit 1
}

make_environment() {
  local candidate candidates=(python3 python3.13 python3.12 python3.11 python)
  [[ -z ${PYTHON:-} ]] || candidates=("$PYTHON")
  for candidate in "${candidates[@]}"; do
    if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      "$candidate" -m venv "$root/.venv" || fail "could not make $root/.venv with $candidate"
      return
    fi
  done
  fail "needs Python 3.11 or later (tried: ${candidates[*]}); set PYTHON to its path"
}

# Install the project with one extra, unless that was done with these very pins in this folder.
install() {
  local stamp=$root/.venv/installed-$1 state
  state="$root $(cat "$root/requirements.txt" "$root/pyproject.toml" | cksum)"
  if [[ -x $python && -f $stamp && $(<"$stamp") == "$state" ]]; then
    return
  fi
  "$python" -m pip --version >/dev/null 2>&1 || make_environment
  echo "Installing the pinned packages into $root/.venv"
  (cd "$root" && "$python" -m pip install --quiet --disable-pip-version-check --compile \
    --constraint requirements.txt --editable ".[$1]") || fail "pip could not install the packages"
  echo "$state" >"$stamp"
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
    OPENBLAS_NUM_THREADS=1 exec "$python" "$root/tests/benchmarks/speed.py"
    ;;
  lint)
    install lint
    cd "$root"
    "$python" -m ruff check
    "$python" -m ruff format --check
    "$python" -m mypy
    .venv/bin/shellcheck reproduce.sh .ci/run
    .venv/bin/zizmor --offline --quiet .github/workflows
    "$python" -m check_jsonschema --builtin-schema github-workflows .github/workflows/*.yml
    "$python" -m check_jsonschema --builtin-schema citation-file-format \
      --default-filetype yaml CITATION.cff
    ;;
  *)
    usage >&2
    fail "unknown command: $1"
    ;;
esac
