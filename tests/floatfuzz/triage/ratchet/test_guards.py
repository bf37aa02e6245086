"""With a baseline, a second bug is new whatever finding it joins, and a target that is no worse is green."""

import ctypes.util
import re
import struct
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from support import FLUSHES, SATURATES, faulty_adder

BUDGET = ("--cases", 100_000, "--jobs", 1, "--baseline", "known.yaml")
ADD = ("run", "./lib.so:add", "--op", "add", "--format", "binary32", *BUDGET)
EXP = ("run", "./lib.so:exponential", "--op", "exp", "--format", "binary32", *BUDGET)
ADAPTER = ("run", "adapter.py", *BUDGET)
RECORD = ("--seed", 1, "--update-baseline")


def value(datum):
    return struct.unpack(">f", bytes.fromhex(datum["bits"][2:]))[0]


def new_findings(done):
    return [each for each in done.findings if "known" not in each]


def baseline():
    return yaml.safe_load(Path("known.yaml").read_text())


@pytest.mark.parametrize(
    ("known", "second"),
    [
        ("SHIFT_WRAPS", "ROUNDING_CARRY"),
        ("SHIFT_WRAPS", "LEADING_ZEROS"),
        ("NO_STICKY", "NO_STICKY_ON_CARRY"),
    ],
)
def test_a_second_bug_of_an_adder_is_new_and_shows_both_answers(cli, build, known, second):
    build(known)
    assert cli(*ADD, *RECORD).code == 0
    assert cli(*ADD, "--seed", 2).code == 0
    build(known, second)
    done = cli(*ADD, "--seed", 2)
    assert (done.code, done.report["mended"]) == (1, [])
    finding = max(new_findings(done), key=lambda found: found["count"])
    right = struct.unpack("f", struct.pack("f", sum(map(value, finding["operands"]))))[0]
    assert value(finding["before"]) == right != value(finding["actual"])
    assert re.search(
        rf"before +{finding['before']['bits']}.*\n +actual +{finding['actual']['bits']}", done.out
    )
    assert "this case was right" in finding["note"]


@pytest.mark.parametrize(("second", "low", "high"), [("BAD_ENTRY", 10, 10.5), ("SMALL_ERROR", 0.25, 0.26)])
def test_an_error_bound_is_guarded_range_by_range(cli, build, second, low, high):
    build("THROUGH_EXP2")
    assert cli(*EXP, *RECORD).code == 0
    build("THROUGH_EXP2", second)
    done = cli(*EXP, "--seed", 2)
    (finding,) = new_findings(done)
    assert done.code == 1
    assert low <= value(finding["operands"][0]) < high
    (kept,) = [each for each in done.findings if "known" in each]
    assert kept["operands"] == baseline()["findings"][0]["operands"]


def test_a_case_outside_the_sample_is_held_to_the_limits_of_its_region(cli, build):
    build("THROUGH_EXP2")
    assert cli(*EXP, *RECORD).code == 0
    build("THROUGH_EXP2", "ONE_CASE")
    assert cli("corpus", "add", "exp", "0x1.234568p-3", "--format", "binary32", "--corpus", "c").code == 0
    done = cli(*EXP, "--seed", 2, "--corpus", "c")
    (finding,) = new_findings(done)
    assert value(finding["operands"][0]) == float.fromhex("0x1.234568p-3")
    assert "the known errors where a is 2^-3 to 2^-2 are within 2 ulp" in finding["note"]


@pytest.mark.skipif(not ctypes.util.find_library("sleef"), reason="SLEEF is not installed")
@pytest.mark.parametrize("op", ["erf", "lgamma"])
def test_a_gross_error_does_not_hide_behind_a_real_library_s_small_one(cli, tmp_path, op):
    (tmp_path / "wrap.c").write_text(
        f"#include <sleef.h>\nfloat f(float x) {{ float r = Sleef_{op}f_u10(x);"
        " return x >= 3 && x < 3.03f ? r - ULPS * 0x1p-24f : r; }"
    )
    run = ("run", "./lib.so:f", "--op", op, "--format", "binary32", "--max-ulps", 0.6, *BUDGET)
    for ulps, options, code in ((0, RECORD, 0), (0, ("--seed", 2), 0), (5000, ("--seed", 3), 1)):
        Path("lib.so").unlink(missing_ok=True)
        subprocess.run(
            ["cc", "-shared", "-fPIC", f"-DULPS={ulps}", "wrap.c", "-o", "lib.so", "-lsleef"], check=True
        )
        assert cli(*run, *options).code == code
    assert baseline()["findings"]
    assert [guard["findings"] for guard in baseline()["guards"]] == [
        sorted(each["id"] for each in baseline()["findings"])
    ]


NOISE = "r[((a ^ b) * np.uint32(2654435761) >> 29 == 0) & (r & 0x7F000000 != 0x7F000000)] ^= 1"
ONE_CASE = "r[(a == 0x3F812345) & (b == 0x40054322)] ^= 1"


def test_a_corpus_entry_that_was_right_is_new_though_it_lies_among_known_failures(cli, adapter):
    add_entry = ("corpus", "add", "add", "0x3f812345", "0x40054322", "--format", "binary32", "--corpus", "c")
    spared = NOISE.replace("== 0)", "== 0) & (a != 0x3F812345)")
    adapter(faulty_adder(spared))
    assert cli(*ADAPTER, *RECORD, "--corpus", "c").code == cli(*add_entry).code == 0
    adapter(faulty_adder(spared, ONE_CASE))
    assert cli(*ADAPTER, "--corpus", "c").code == 0  # the entry came later, and fails like the rest
    adapter(faulty_adder(spared))
    assert "1 guard recorded" in cli(*ADAPTER, *RECORD, "--corpus", "c").out
    adapter(faulty_adder(spared, ONE_CASE))
    done = cli(*ADAPTER, "--corpus", "c")
    assert done.code == 1
    assert [each["bits"] for each in new_findings(done)[0]["operands"]] == ["0x3f812345", "0x40054322"]


@pytest.mark.quick
def test_the_same_cases_failing_by_more_are_new(cli, adapter):
    adapter(faulty_adder(NOISE))
    assert cli(*ADAPTER, *RECORD).code == 0
    adapter(faulty_adder(NOISE.replace("^= 1", "^= 4")))
    done = cli(*ADAPTER)
    assert done.code == 1
    assert "was 1 ulp off, and now it is 4 ulps off" in done.out


def test_a_fix_is_green_and_once_pruned_the_bug_cannot_come_back(cli, build):
    build("SHIFT_WRAPS", "LEADING_ZEROS", "NO_STICKY_ON_CARRY")
    assert cli(*ADD, *RECORD, "--reason", "ours").code == 0
    for left in (["LEADING_ZEROS", "NO_STICKY_ON_CARRY"], ["SHIFT_WRAPS"], ["NO_STICKY_ON_CARRY"]):
        build(*left)
        done = cli(*ADD, "--seed", 2)
        assert (done.code, {each["known"] for each in done.findings}) == (0, {"ours"})
        assert {each["id"] for each in done.findings}.isdisjoint(each["id"] for each in done.report["mended"])
    assert cli(*ADD, "--seed", 3, "--prune-baseline").code == 0
    assert {each["reason"] for each in baseline()["findings"]} == {"ours"}
    assert cli(*ADD, "--seed", 4).code == 0
    build("LEADING_ZEROS", "NO_STICKY_ON_CARRY")
    assert cli(*ADD, "--seed", 4).code == 1


def test_fixing_wrong_values_may_uncover_wrong_flags_in_the_same_cases(cli, adapter):
    body = """
        @target.implements("neg", format="binary32", flags=True)
        def neg(a):
            is_faulty = a >> 23 == 130
            return a ^ 1 << 31 ^ (is_faulty and {}), Flags.INEXACT if is_faulty and {} else 0
        """
    adapter(body.format(1, False))
    assert cli(*ADAPTER, *RECORD).code == 0
    adapter(body.format(0, True))
    assert cli(*ADAPTER, "--seed", 2).code == 0


def test_an_update_of_an_unchanged_target_leaves_the_file_as_it_is(cli, build):
    build("SHIFT_WRAPS", "SATURATES")
    assert cli(*ADD, *RECORD, "--corpus", "c").code == 0
    before = Path("known.yaml").read_text()
    assert len(before) < 10_000
    for seed in (2, 3):
        assert "unchanged" in cli(*ADD, "--seed", seed, "--update-baseline", "--corpus", "c").out
    assert Path("known.yaml").read_text() == before


def test_pruning_accepts_nothing_new_and_a_looser_run_loosens_nothing(cli, build):
    build("THROUGH_EXP2")
    assert cli(*EXP, *RECORD).code == 0
    guards = baseline()["guards"]
    assert cli(*EXP, "--max-ulps", 32, "--update-baseline").code == 0
    build("THROUGH_EXP2", "BAD_ENTRY")
    assert cli(*EXP, "--prune-baseline").code == 1
    assert baseline()["guards"] == guards
    assert cli(*EXP, "--update-baseline").code == cli(*EXP).code == 0


def test_deleting_an_entry_makes_its_finding_new(cli, adapter):
    adapter(faulty_adder(FLUSHES, SATURATES))
    assert cli(*ADAPTER, *RECORD).code == 0
    deleted = (stored := baseline())["findings"].pop()
    Path("known.yaml").write_text(yaml.safe_dump(stored))
    assert [each["id"] for each in new_findings(cli(*ADAPTER))] == [deleted["id"]]


def test_an_entry_without_a_guard_works_and_the_run_says_how_to_gain_one(cli, build):
    build("SHIFT_WRAPS")
    assert cli(*ADD, *RECORD, "--reason", "ours").code == 0
    stored = baseline() | {"version": 1}
    del stored["guards"]
    Path("known.yaml").write_text(yaml.safe_dump(stored))
    done = cli(*ADD)
    assert (done.code, done.out.count("--update-baseline to gain the ratchet")) == (0, 1)
    assert "1 guard recorded" in cli(*ADD, "--update-baseline").out
    assert (baseline()["version"], baseline()["findings"]) == (2, stored["findings"])
    build("SHIFT_WRAPS", "LEADING_ZEROS")
    done = cli(*ADD)
    assert (done.code, "gain the ratchet" in done.out) == (1, False)


@pytest.mark.parametrize(
    ("pattern", "replacement", "message"),
    [
        (r"results: (....).", r"results: \1", "the guard's results: it is damaged"),
        (r"(results: .{16}).*", r"\1", "the guard's results: it is cut short"),
        (r"all: [^}]*", "all: plenty", "'plenty' is no limit"),
        (r"  value:\n", "  valeu:\n", "'valeu' is no kind of failure"),
        (r"(?s)guards:\n(.*)", r"guards:\n\1\1", "a second guard"),
    ],
)
def test_a_damaged_guard_is_named_and_never_passed_over(cli, adapter, pattern, replacement, message):
    adapter(faulty_adder(FLUSHES))
    assert cli(*ADAPTER, *RECORD, "--cases", 2000).code == 0
    damaged = re.sub(pattern, replacement, Path("known.yaml").read_text(), count=1)
    Path("known.yaml").write_text(damaged)
    done = cli(*ADAPTER, "--update-baseline")
    assert (done.code, Path("known.yaml").read_text()) == (2, damaged)
    assert re.search(rf"known.yaml.*line \d+: .*{message}", done.err)


def test_diff_follows_the_same_rule(cli, build):
    builds = {"old": ["SHIFT_WRAPS"], "same": ["SHIFT_WRAPS"], "worse": ["SHIFT_WRAPS", "LEADING_ZEROS"]}
    for seed, (name, faults) in enumerate(builds.items()):
        build(*faults)
        assert cli(*ADD[:-2], "--seed", seed, "--report", f"{name}.yaml").code == 1
    assert cli("diff", "old.yaml", "same.yaml").code == cli("diff", "worse.yaml", "old.yaml").code == 0
    done = cli("diff", "old.yaml", "worse.yaml")
    assert done.code == 1
    assert re.search(r"pinned cases got worse: 0x\w{8} 0x\w{8} was right, and now", done.out)


def test_the_pytest_plugin_follows_the_same_rule(cli, build, tmp_path):
    options = {"targets": ["./lib.so:add"], "op": "add", "format": "binary32", "cases": 20_000}
    Path("floatfuzz.yaml").write_text(yaml.safe_dump({"run": {**options, "baseline": "known.yaml"}}))
    build("SHIFT_WRAPS")
    assert cli("run", "--jobs", 1, "--update-baseline").code == 0
    for faults, outcome in (([], "1 passed, 1 xfailed"), (["LEADING_ZEROS"], "this case was right")):
        build("SHIFT_WRAPS", *faults)
        done = subprocess.run(
            [sys.executable, "-m", "pytest", "floatfuzz.yaml"], capture_output=True, text=True
        )
        assert (done.returncode, outcome in done.stdout) == (len(faults), True), done.stdout


def test_a_fault_of_one_lane_is_known_though_a_growing_corpus_moves_its_entries(cli, adapter):
    def add_entries(*numbers):
        for number in numbers:
            assert (
                cli("corpus", "add", "add", number, "1.5", "--format", "binary32", "--corpus", "c").code == 0
            )

    adapter(faulty_adder("r[3::4] ^= r[3::4] & 0x7F800000 != 0x7F800000"))
    add_entries(3, 4, 5, 6, 7)
    assert cli(*ADAPTER, *RECORD, "--corpus", "c").code == 0
    add_entries(2)
    assert cli(*ADAPTER, "--seed", 2, "--corpus", "c").code == 0
