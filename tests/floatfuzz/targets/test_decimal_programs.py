"""Programs that read and write decimal text, and the examples for decimal.js and DuckDB."""

import os
import runpy
import shutil
import subprocess
import sys
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

from decimal_support import bits_of
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import RAISED
from floatoracle import find_format
from support import ROOT

BUDGET = ["--cases", 500, "--jobs", 1, "--seed", 1, "--no-corpus"]
DECIMAL32 = find_format("decimal32")
pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("op", "name", "operands", "line"),
    [
        ("add", "decimal32", [0xB18002EE, 0x7E00000C], "-7.50 sNaN12"),
        ("scaleb", "decimal32", [0x34000001, (1 << 32) - 3], "1E+3 -3"),
        ("add", "numeric9.8", [(1 << 32) - 1, 0], "-0.00000001 0.00000000"),
        ("add", "binary64", [0x3FB999999999999A, 0xFFF << 52], "0.1 -Infinity"),
    ],
)
def test_operands_are_written_as_values(reach, op, name, operands, line):
    program = reach(command="tee asked | sed 's/.*/0/'", op=op, format=name, radix="value")
    program(*([operand] for operand in operands))
    assert Path("asked").read_text() == f"{line}\n"


def test_results_are_read_as_values_and_never_rounded(reach):
    texts = ["1.20", "-0E+3", "inf", "1.2345678", "1E+99999999999999999999", "1_0", "error"]
    program = reach(command="cat", op="parse", format="decimal32", radix="value")
    assert program(texts) == [*(bits_of(DECIMAL32, text) for text in texts[:3]), *[None] * 4]
    assert [program.errors[index][1] for index in (3, 4, 5)] == ["width", "width", "line"]
    assert program.marks[6] == RAISED


def test_a_format_that_decimal_text_does_not_suit_is_refused(plan):
    with pytest.raises(UsageError, match="binary32 needs hex"):
        plan(command="cat", op="add", format="binary32", radix="value")


def test_a_finding_in_values_has_a_reproducer(cli):
    done = cli("run", "--command", "cat", "--radix", "value", "--op", "abs", "--format", "decimal32", *BUDGET)
    finding = next(finding for finding in done.findings if finding["kind"] == "wrong-sign")
    report = cli("bug-report", "floatfuzz-report.yaml", finding["id"]).out
    source = report.partition("```python\n")[2].partition("```")[0]
    for words, is_wrong in (("'cat'", True), ("'sed', 's/^-//'", False)):
        Path("reproduce.py").write_text(source.replace("'cat'", words).replace('"cat"', words))
        with pytest.raises(SystemExit, match=str(is_wrong)):
            runpy.run_path("reproduce.py")


def test_the_example_for_decimal_js(cli, monkeypatch):
    folders = [os.environ.get("NODE_PATH", ""), f"{sys.prefix}/node_modules"]
    monkeypatch.setenv("NODE_PATH", os.pathsep.join(folders))
    command = ["node", "-e", "require('decimal.js')"]
    if not shutil.which("node") or subprocess.run(command, capture_output=True).returncode:
        pytest.skip("there is no Node with decimal.js")
    Path("examples").mkdir()
    shutil.copy(ROOT / "examples" / "decimal_js.js", "examples")
    shutil.copy(ROOT / "examples" / "decimal_js.yaml", "floatfuzz.yaml")
    selection = ["--op", "mul,div", "--rounding", "up", *BUDGET]
    done = cli("run", *selection)
    assert (done.code, [check["cases"] for check in done.report["checks"]]) == (0, [500, 500])
    with_cohorts = cli("run", *selection, "--profile", "ieee")
    assert {finding["kind"] for finding in with_cohorts.findings} == {"wrong-quantum"}


def test_the_example_for_duckdb(cli):
    pytest.importorskip("duckdb")
    example = ROOT / "examples" / "duckdb_decimals.py"
    done = cli("run", example, "--op", "add,round-to-integral,parse", "--format", "numeric4.1", *BUDGET)
    assert len(done.report["checks"]) == 3
    assert {finding["op"] for finding in done.findings} <= {"parse"}  # which has known bugs
    for finding in done.findings:
        if finding["kind"] == "misrounded":
            right = Decimal(finding["operands"][0]["text"]).quantize(Decimal("0.1"), ROUND_HALF_UP)
            assert Decimal(finding["actual"]["value"]) != right == Decimal(finding["expected"]["value"])
