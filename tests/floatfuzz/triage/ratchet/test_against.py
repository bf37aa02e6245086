"""`run NEW --against OLD` fails on just the cases that the new version does worse."""

import sys
from pathlib import Path

import pytest

from support import FLUSHES, SATURATES, faulty_adder

BUDGET = ("--cases", 50_000, "--jobs", 1, "--seed", 1)
ADD = ("--op", "add", "--format", "binary32", *BUDGET)
ADAPTERS = ("run", "adapter.py", "--against", "old.py", *BUDGET)
NEG = '@target.implements("neg", format="binary32")\ndef neg(a):\n    {}\n'
PROGRAM = """
import sys
for line in sys.stdin:
    bits = int(line, 16)
    print(f"{bits ^ 0x8000 ^ (bits % int(sys.argv[1]) == 1 and bits & 0x7C00 != 0x7C00):04X}", flush=True)
"""


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (["SHIFT_WRAPS"], ["SHIFT_WRAPS"], 0),
        (["SHIFT_WRAPS", "LEADING_ZEROS"], ["LEADING_ZEROS"], 0),
        (["SHIFT_WRAPS"], ["SHIFT_WRAPS", "LEADING_ZEROS"], 1),
        (["NO_STICKY"], ["NO_STICKY", "NO_STICKY_ON_CARRY"], 1),
        (["FLAKY=500"], ["FLAKY=500"], 0),
        (["FLAKY=20"], ["FLAKY=20"], 0),  # then many cases fail twice in a row
        ([], ["FLAKY=500"], 1),
        (["FLAKY=500"], ["FLAKY=500", "NO_STICKY_ON_CARRY"], 1),
    ],
)
def test_two_builds_of_a_library(cli, build, old, new, code):
    build(*old, name="old.so")
    build(*new)
    done = cli("run", "./lib.so:add", "--against", "./old.so:add", *ADD)
    assert done.code == code, done.out
    assert done.findings
    for finding in (each for each in done.findings if "known" not in each):
        assert finding["before"]["bits"] != finding["actual"]["bits"]
        assert finding["before"]["bits"] in done.out


@pytest.mark.quick
def test_one_more_ulp_is_worse_and_one_less_is_not(cli, adapter):
    wrong_by = "r[(a & 0xFF == 3) & (r & 0x7F000000 == 0x40000000)] += {}".format
    adapter(faulty_adder(wrong_by(5)), "old.py")
    adapter(faulty_adder(wrong_by(4)))
    assert cli(*ADAPTERS).code == 0
    adapter(faulty_adder(wrong_by(6)))
    done = cli(*ADAPTERS)
    assert done.code == 1
    assert "this case is 6 ulps off; in the old version it is 5 ulps off" in done.out
    assert cli("replay", "floatfuzz-report.yaml").code == 1


def test_a_fault_of_one_position_in_a_batch_is_compared_in_that_position(cli, adapter):
    for name in ("old.py", "adapter.py"):
        adapter(faulty_adder("r[7::8] = 0"), name)
    done = cli(*ADAPTERS)
    assert (done.code, {each["depends_on"] for each in done.findings} >= {"position"}) == (0, True)


def test_a_crash_is_worse_than_a_wrong_value(cli, adapter):
    adapter(NEG.format("return a ^ 1 << 31 ^ (a == 0x3F800000)"), "old.py")
    adapter(NEG.format("return a ^ 1 << 31 if a != 0x3F800000 else 1 // 0"))
    assert cli(*ADAPTERS).code == 1
    assert cli("run", "old.py", "--against", "adapter.py", *BUDGET).code == 0


def test_the_old_version_may_be_a_built_in_target_or_a_program(cli, adapter):
    adapter(faulty_adder(FLUSHES))
    assert cli("run", "adapter.py", "--against", "native", *ADD).code == 1
    Path("neg.py").write_text(PROGRAM)
    run = ("run", "--op", "neg", "--format", "binary16", *BUDGET, "--command")
    rare, common = (f"{sys.executable} neg.py {modulus}" for modulus in (64, 32))
    assert (cli(*run, rare, "--against", common).code, cli(*run, common, "--against", rare).code) == (0, 1)


def test_the_same_adapter_in_another_python(cli, adapter, tmp_path):
    (python := tmp_path / "old-python").write_text(f'#!/bin/sh\nOLD=1 exec {sys.executable} "$@"\n')
    python.chmod(0o755)
    adapter("import os\n" + faulty_adder(FLUSHES, f"if 'OLD' not in os.environ: {SATURATES}"))
    done = cli("run", "adapter.py", "--against-python", "./old-python", *BUDGET)
    assert done.code == 1
    assert {each["diagnosis"].split()[0]: "known" in each for each in done.findings} == {
        "flushes": True,
        "saturates": False,
    }


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (faulty_adder(), faulty_adder() + NEG.format("return a"), "the old version does not implement it"),
        (NEG.format("raise Skip"), NEG.format("return a"), "the old version leaves out cases"),
        (faulty_adder() + NEG.format("return a"), faulty_adder(), "1 check of the old version vanished"),
        (faulty_adder(), NEG.format("return a"), "has none of the checks"),
        ("1 / 0", faulty_adder(), "--against: old.py did not load"),
    ],
    ids=range(5),
)
def test_what_cannot_be_compared_is_not_green(cli, adapter, old, new, words):
    adapter(old, "old.py")
    adapter(new)
    done = cli(*ADAPTERS)
    assert (done.code, words in done.err) == (3, True), done.err


def test_it_replaces_the_config_s_baseline_and_goes_with_no_other(cli, adapter):
    for name in ("old.py", "adapter.py"):
        adapter(faulty_adder(FLUSHES), name)
    Path("floatfuzz.yaml").write_text("run: {baseline: missing.yaml}")
    assert cli(*ADAPTERS).code == 0
    assert "not both" in cli(*ADAPTERS, "--baseline", "known.yaml").err
    assert "uses no baseline" in cli(*ADAPTERS, "--update-baseline").err
