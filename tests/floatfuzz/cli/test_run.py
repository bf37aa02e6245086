"""`floatfuzz run` and `replay`, as a user meets them."""

import contextlib
import json
import os
import pty
import re
import shlex
import signal
import subprocess
import sys
from fractions import Fraction

import jsonschema
import pytest
import yaml

from floatfuzz.report.model import json_schema
from support import ROOT

SCHEMA = json.loads((ROOT / "reports" / "report.schema.json").read_text())
CAST = """
    import numpy as np

    @target.implements("convert", format="binary64", to="binary16", batch=True)
    def narrow(a):
        x = a.view(np.float64)
        return np.where(np.isnan(x), 0x7E00, x{through}.astype(np.float16).view(np.uint16))
"""
ROUNDS_TWICE, ROUNDS_ONCE = CAST.format(through=".astype(np.float32)"), CAST.format(through="")
NEGATE = """
    @target.implements("neg", format="binary16")
    def neg(a):
        return a ^ 0x8000
"""


@pytest.mark.quick
def test_a_finding_is_shown_reported_and_replayed_until_it_is_mended(floatfuzz, adapter):
    run = floatfuzz("run", adapter(ROUNDS_TWICE), "--cases", 5000, "--seed", 1, "--jobs", 1)
    assert run.code == 1
    jsonschema.validate(run.report, SCHEMA)
    (finding,), (check,) = run.findings, run.report["checks"]
    assert (finding["kind"], finding["diagnosis"]) == ("misrounded", "rounds twice, first to binary32")
    assert (check["cases"], check["mismatches"], check["exhaustive"]) == (5000, finding["count"], False)
    assert {"tie", "carry", "subnormal", "overflow"} <= set(check["reached"])
    x, right, given = (
        Fraction(float.fromhex(each["value"]))
        for each in (*finding["operands"], finding["expected"], finding["actual"])
    )
    assert abs(right - x) < abs(given - x)
    for shown in (
        finding["operands"][0]["bits"],
        finding["operands"][0]["value"],
        finding["actual"]["bits"],
        finding["replay"],
    ):
        assert shown in run.out

    replay = shlex.split(finding["replay"])[1:]
    again = floatfuzz(*replay)
    assert again.code == 1
    assert finding["id"] in again.out
    adapter(ROUNDS_ONCE)
    mended = floatfuzz(*replay)
    assert (mended.code, "mended" in mended.out) == (0, True)
    assert floatfuzz("replay", "floatfuzz-report.yaml", "zzzz").code == 2


def test_a_seed_gives_the_same_findings_at_any_jobs_and_an_id_holds_across_seeds(floatfuzz, adapter):
    def findings(seed, jobs):
        return floatfuzz(
            "run", adapter(ROUNDS_TWICE), "--cases", 200_000, "--seed", seed, "--jobs", jobs
        ).findings

    alone, other_seed = findings(7, 1), findings(8, 1)
    assert alone == findings(7, 3)
    assert alone[0]["count"] != other_seed[0]["count"]
    assert [each["id"] for each in alone] == [each["id"] for each in other_seed]


@pytest.mark.parametrize("budget", [["--cases", 70_000], ["--time", "60s"], ["--exhaustive"]], ids=str)
def test_a_space_within_the_budget_is_enumerated(floatfuzz, adapter, budget):
    run = floatfuzz(
        "run", adapter(NEGATE.replace("a ^ 0x8000", "a ^ 0x8000 if a != 0x5A17 else a")), *budget, "--jobs", 1
    )
    (check,) = run.report["checks"]
    assert (check["cases"], check["mismatches"], check["exhaustive"]) == (65536, 1, True)
    assert run.findings[0]["operands"][0]["bits"] == "0x5a17"


def test_cases_that_the_target_leaves_out_are_made_up_for(floatfuzz, adapter):
    body = NEGATE.replace('"binary16"', '"binary32", exclude="nan", domain=lambda a: a < 1 << 31').replace(
        "0x8000", "1 << 31"
    )
    run = floatfuzz("run", adapter(body), "--cases", 3000, "--jobs", 2)
    assert (run.code, run.report["checks"][0]["cases"]) == (0, 3000)


def test_wide_batches_come_as_words_low_first(floatfuzz, adapter):
    body = """
        @target.implements("abs", format="binary128", batch=True)
        def absolute(a):
            assert a.shape[1:] == (2,) and a.dtype == "uint64"
            a[:, 1] &= (1 << 63) - 1
            return a
    """
    assert floatfuzz("run", adapter(body), "--cases", 500, "--jobs", 1).code == 0


def test_flags_are_judged_unless_told_not_to(floatfuzz, adapter):
    file = adapter(
        NEGATE.replace('"binary16"', '"binary16", flags=True').replace("0x8000", "0x8000, Flags.INEXACT")
    )
    run = floatfuzz("run", file, "--cases", 100, "--jobs", 1)
    assert [(each["kind"], each["actual"]["flags"]) for each in run.findings] == [
        ("wrong-flags", ["inexact"])
    ]
    assert floatfuzz("run", file, "--cases", 100, "--jobs", 1, "--no-flags").code == 0


def test_a_target_that_leaves_out_every_case_is_not_green(floatfuzz, adapter):
    run = floatfuzz(
        "run", adapter(NEGATE.replace("return a ^ 0x8000", "raise Skip")), "--cases", 100, "--jobs", 1
    )
    assert (run.code, "got no case" in run.err) == (3, True)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("run nativ", 2, "did you mean native"),
        ("run native --op ad", 2, "did you mean add"),
        ("run native --format e4m3", 2, "float8_e4m3fn"),
        ("run native --rounding nearest", 2, "did you mean nearest-"),
        ("run native --profile arm64", 2, "aarch64"),
        ("run native --engine pattern", 2, "did you mean patterns"),
        ("run native --op ,", 2, "names nothing"),
        ("run native --time soon", 2, "90s"),
        ("run native --cases 0", 2, "--cases"),
        ("run native --jobs 0", 2, "--jobs"),
        ("run native --tininess during", 2, "'after' or 'before'"),
        ("run native --time 1s --cases 5", 2, "one budget"),
        ("run native --op add --format f64 --exhaustive", 2, "2^128 cases"),
        ("run native --op add --report .", 2, "it is a folder"),
        ("run native --config absent.yaml", 2, "cannot read absent.yaml"),
        ("run absent.py", 2, "no adapter file absent.py"),
        ("run native --op add --format binary256", 3, "nothing to test"),
        ("run native --op add --rounding odd", 3, "toward-zero"),
        ("replay absent.yaml", 2, "cannot read absent.yaml"),
        ("list format", 2, "did you mean formats"),
    ],
)
def test_bad_usage_gets_one_clear_line(floatfuzz, arguments, code, message):
    run = floatfuzz(*arguments.split())
    assert (run.code, len(run.err.splitlines())) == (code, 1), run.err
    assert message in run.err


@pytest.mark.parametrize(
    ("body", "code", "message"),
    [
        ("import no_such_library", 3, "no_such_library' (adapter.py, line 3)"),
        ("def broken(:", 3, "SyntaxError"),
        ("del target", 3, "defines no Target"),
        ("", 3, "implements no operation"),
        (NEGATE.replace("binary16", "binary61"), 2, "did you mean binary"),
        (NEGATE.replace('"neg"', '"convert"'), 2, "needs `to`"),
        (NEGATE + NEGATE, 2, "two functions implement"),
    ],
    ids=range(7),
)
def test_a_bad_adapter_gets_one_clear_line(floatfuzz, adapter, body, code, message):
    run = floatfuzz("run", adapter(body))
    assert (run.code, len(run.err.splitlines())) == (code, 1), run.err
    assert message in run.err


def test_ctrl_c_on_a_terminal_still_writes_the_report(tmp_path, adapter):
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "floatfuzz",
        "run",
        adapter(ROUNDS_TWICE),
        "--time",
        "10m",
        "--jobs",
        "1",
    ]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=theirs, env=environment, start_new_session=True
    ) as process:
        os.close(theirs)
        shown = b""
        while not re.search(rb"\d,\d{3} cases", shown):
            shown += os.read(ours, 4096)
        os.killpg(process.pid, signal.SIGINT)
        with contextlib.suppress(OSError):  # the end of a terminal's output
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    report = yaml.safe_load((tmp_path / "floatfuzz-report.yaml").read_text())
    assert "━" in shown.decode()
    assert (process.returncode, report["run"]["interrupted"], len(report["findings"])) == (1, True, 1)


def test_output_to_a_pipe_is_plain_and_a_targets_text_cannot_steer_it(floatfuzz, adapter):
    run = floatfuzz(
        "run",
        adapter(NEGATE.replace("return a ^ 0x8000", "raise KeyError('[red]') if a else OSError('\\x1b[2J')")),
        "--cases",
        200,
        "--jobs",
        1,
    )
    assert "\x1b" not in run.out
    assert "[red]" in run.out
    assert "\\x1b[2J" in run.out


def test_the_committed_schema_is_current():
    assert json_schema() == SCHEMA, "run `make schema`"


@pytest.mark.parametrize("path", sorted((ROOT / "reports").glob("*.yaml")), ids=lambda path: path.name)
def test_the_kept_reports_follow_the_schema(path):
    jsonschema.validate(yaml.load(path.read_text(), yaml.CSafeLoader), SCHEMA)


def test_the_mended_ml_dtypes_is_clean(floatfuzz):
    run = floatfuzz("run", ROOT / "examples" / "ml_dtypes_cast.py", "--cases", "1e6", "--jobs", 1)
    assert (run.code, run.report["checks"][0]["cases"]) == (0, 1_000_000)
