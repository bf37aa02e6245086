"""The example unit under Icarus Verilog, with and without a bug. The manual's test runs the recipes."""

import shutil
import subprocess

import numpy as np
import pytest

from support import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("iverilog"), reason="there is no Icarus Verilog"),
]

UNIT = (ROOT / "examples" / "half_fpu.v").read_text()
ROUNDINGS = "nearest-even,toward-zero,down,up,nearest-away"
RUN = ["run", "--command", "vvp -n unit.vvp +op={op} +rounding={rounding}", "--format", "binary16"]
BUDGET = ["--cases", 1000, "--jobs", 1, "--seed", 1, "--no-corpus"]


def compile_unit(folder, source):
    (folder / "unit.v").write_text(source)
    subprocess.run(["iverilog", "-o", "unit.vvp", "unit.v"], cwd=folder, check=True)


def test_one_run_covers_a_unit_and_finds_only_the_planted_bug(cli, tmp_path):
    # The multiplier alone forgets the sticky bit, and only when it rounds up.
    right = "away && (guard || sticky)"
    assert right in UNIT
    compile_unit(tmp_path, UNIT.replace(right, "away && (guard || (sticky && (op != MUL || sign)))"))
    done = cli(*RUN, "--op", "add,sub,mul", "--rounding", ROUNDINGS, *BUDGET)
    assert done.code == 1
    assert [(check["cases"] >= 1000, check["flags"]) for check in done.report["checks"]] == [
        (True, True)
    ] * 15
    assert {(finding["op"], finding["rounding"]) for finding in done.findings} == {("mul", "up")}
    for finding in done.findings:
        patterns = [int(number["bits"], 16) for number in (*finding["operands"], finding["actual"])]
        a, b, actual = np.array(patterns, np.uint16).view(np.float16).tolist()
        assert actual < a * b  # a double holds the product exactly

    assert cli("replay", "floatfuzz-report.yaml").code == 1
    compile_unit(tmp_path, UNIT)
    assert cli("replay", "floatfuzz-report.yaml").code == 0
