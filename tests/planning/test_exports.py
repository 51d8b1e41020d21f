"""The files in exports/ and hand-kept/ give their right answers, with their options and without."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from example_files import BATCH_YIELD

import yieldlib as yl
from yieldlib._cli import main

EXPORTS, HAND_KEPT = (Path(__file__).parent / name for name in ("exports", "hand-kept"))
CASES = [
    case | {"path": str(folder / case["file"])}
    for folder in (EXPORTS, HAND_KEPT)
    for case in json.loads((folder / "cases.json").read_text(encoding="utf-8"))
]
BY_NAME = {case["file"]: case for case in CASES}
each_case = pytest.mark.parametrize("case", CASES, ids=BY_NAME)


def run(capsys, case, options):
    status = main(["plan", case["path"], "--demand", "100", "--json", *options])
    out, err = capsys.readouterr()
    return json.loads(out) if status == 0 else err


def is_right(plan, case):
    return (plan["lots"], plan["release"]) == (
        case["lots"],
        pytest.approx(case["release"], abs=1e-4),
    )


@each_case
def test_with_its_options(capsys, case):
    assert is_right(run(capsys, case, case["options"]), case)


@each_case
def test_at_the_first_try(capsys, case):
    result = run(capsys, case, case.get("first", []))
    if isinstance(result, str):
        assert case["bare"] != "right" and re.search(" --[a-z]", result)
        assert "first" in case or case["options"][0] in result
    elif "first" not in case and case["bare"] == "warn":
        assert any(case["mention"] in warning for warning in result["warnings"])
    elif not is_right(result, case):
        assert case["bare"] == "warn" and any(case["mention"] in w for w in result["warnings"])


@pytest.mark.parametrize(
    "name",
    [
        "good-and-scrap-on-separate-rows.csv",
        "one-sheet-a-period.xlsx",
        "parts-with-truncated-yields.csv",
        "stages-with-the-same-headings.xlsx",
        "typing-slips.csv",
        "notes-among-numbers.csv",
        "held-units.csv",
        "week-rows-and-idle-days.csv",
    ],
)
def test_pasting_the_advice_gives_the_right_plan(capsys, name):
    case = BY_NAME[name]
    first = run(capsys, case, [])
    advice = first if isinstance(first, str) else " ".join(first["warnings"])
    pasted = re.findall(r"(?:--[a-z-]+ '[^']+' ?)+|--skip-bad", advice)[-1]
    assert is_right(run(capsys, case, shlex.split(pasted)), case)


def lots(capsys, *arguments):
    status = main(["lots", *map(str, arguments)])
    return capsys.readouterr().out if status == 0 else None


OTHER_FILES = [*BATCH_YIELD.parent.glob("*.*"), *HAND_KEPT.iterdir(), *EXPORTS.iterdir()]
READINGS = [(case["path"], case["options"]) for case in CASES if "--fit" not in case["options"]]
READINGS += [(path, ["--pool", "--skip-bad"]) for path in sorted(OTHER_FILES)]


def test_the_printed_options_repeat_the_reading_of_every_file(capsys):
    read = 0
    for path, options in READINGS:
        if shown := lots(capsys, path, *options):
            printed = shlex.split(shown.splitlines()[-1])
            assert "--header-row" in printed and "--status" in printed and "--date" in printed
            assert lots(capsys, path, *printed, "--csv") == lots(capsys, path, *options, "--csv")
            assert lots(capsys, path, *printed).splitlines()[-1] == shown.splitlines()[-1]
            read += 1
    assert read > len(CASES) + 20


def test_an_error_in_any_language_is_no_yield():
    with pytest.raises(ValueError, match=r"(?s)sheet 'Hoja1'.*#¡DIV/0!.*--skip-bad"):
        yl.read_lots(HAND_KEPT / "spanish-error.ods")
    assert yl.read_lots(HAND_KEPT / "spanish-error.ods", skip_bad=True).yields.min() > 0.5


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_stray_cells_in_an_xls_take_little_memory():
    code = "import sys, yieldlib as yl; yl.read_lots(sys.argv[1])"
    code += "; print(open('/proc/self/status').read())"
    status = subprocess.check_output([sys.executable, "-c", code, HAND_KEPT / "stray-cells.xls"])
    assert int(status.split(b"VmHWM:")[1].split()[0]) < 300_000  # kB
