"""Targets that really fail. Each negates binary32, fails on the operand 500, and is wrong on 700."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

NEGATION = {"op": "neg", "format": "binary32"}
OPERANDS = list(range(1000))
FAULTS = {
    "exception": ("raise KeyError('lost')", "crash", "KeyError: 'lost' (adapter.py, line"),
    "segfault": ("ctypes.string_at(0)", "crash", "SIGSEGV"),
    "abort": ("os.abort()", "crash", "SIGABRT"),
    "exit": ("os._exit(0)", "crash", "exited with status 0"),
    "sys.exit": ("sys.exit(4)", "crash", "SystemExit: 4"),
    "loop": ("while True: pass", "hang", "no answer in 0.5 s"),
    "memory": ("while True: hoard.append(b'x' * 2**20); time.sleep(5e-4)", "crash", "more than 60 MiB"),
}
FAILING = """
import ctypes, os, sys, time
hoard = []
def fail():
    {fault}

@target.implements("neg", format="binary32", batch={batch})
def neg(a):
    if {met}:
        fail()
    return a ^ 0x80000000 ^ (a == 700)
"""


def limits_for(fault):
    return {"timeout": 0.5} if fault == "loop" else {"memory": 60}


def assert_pinned(reached, kind, message):
    assert reached([1]) == [0x80000001]
    results = reached(OPERANDS)
    assert list(reached.errors) == [500]
    assert reached.errors[500][0] == kind
    assert message in reached.errors[500][2]
    assert "no case fails alone" not in reached.errors[500][2]
    # A slow recovery may leave cases out, but gives no wrong answer, and the target works again.
    assert all(result in (None, a ^ 0x80000000 ^ (a == 700)) for a, result in enumerate(results))
    assert reached([699, 700]) == [0x80000000 | 699, 0x80000000 | 701]


@pytest.mark.parametrize("batch", [False, True], ids=["scalar", "batch"])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_python_failure_is_pinned_on_its_input(reach, adapter, fault, batch):
    code, kind, message = FAULTS[fault]
    file = adapter(FAILING.format(fault=code, batch=batch, met="500 in a" if batch else "a == 500"))
    assert_pinned(reach(file, **limits_for(fault)), kind, message)


@pytest.mark.parametrize("how", ["library", "line", "block"])
@pytest.mark.parametrize("fault", ["segfault", "abort", "exit", "loop", "memory"])
def test_a_c_failure_is_pinned_on_its_input(reach, build, monkeypatch, fault, how):
    monkeypatch.setenv("FAULT", fault)
    if how == "library":
        reached = reach(f"{build('failing.c')}:negate", **NEGATION, **limits_for(fault))
    else:
        reached = reach(command=f"{build('failing.c', library=False)} {how}", **NEGATION, **limits_for(fault))
    assert_pinned(reached, *FAULTS[fault][1:])


def test_a_run_reports_each_failure_and_the_bug_beside_them(floatfuzz, adapter):
    file = adapter("""
        import ctypes

        @target.implements("neg", format="float8_e5m2")
        def neg(a):
            if a == 0x11:
                ctypes.string_at(0)
            while a == 0x22:
                pass
            return a ^ 0x80 ^ (a == 0x33)
    """)
    done = floatfuzz("run", file, "--cases", 5000, "--jobs", 1, "--timeout", 0.5)
    found = {finding["kind"]: finding["operands"][0]["bits"] for finding in done.findings}
    assert (done.code, found) == (1, {"crash": "0x11", "hang": "0x22", "wrong-value": "0x33"})


def test_a_target_that_always_fails_is_given_up_with_its_error(floatfuzz, adapter):
    file = adapter("""
        import os, sys

        @target.implements("add", format="binary32", rounding="all")
        def add(a, b):
            print("no licence server", file=sys.stderr)
            os.abort()

        @target.implements("mul", format="binary32")
        def mul(a, b):
            return undefined
    """)
    done = floatfuzz("run", file, "--cases", "1e12", "--jobs", 1)
    assert done.code == 1
    assert "no licence server" in done.out
    assert "NameError" in done.out
    assert all(check["given_up"] and check["cases"] < 10_000 for check in done.report["checks"])


def test_a_crash_that_needs_earlier_cases_says_so(reach, adapter):
    body = FAILING.format(fault="os.abort()", batch=False, met="hoard.append(a) or len(hoard) == 900")
    reached = reach(adapter(body))
    reached(OPERANDS)
    assert ["no case fails alone" in message for _, _, message in reached.errors.values()] == [True]


def test_a_slow_leak_is_no_finding(reach, adapter):
    body = FAILING.format(fault="hoard.append(b'x' * 2**18); time.sleep(1e-3)", batch=False, met=True)
    reached = reach(adapter(body), memory=60)
    assert reached(OPERANDS[:600]) == [a ^ 0x80000000 for a in range(600)]


@pytest.mark.parametrize("batch", [False, True], ids=["scalar", "batch"])
def test_a_batch_may_take_longer_than_the_timeout_of_a_case(reach, adapter, batch):
    pause = "time.sleep(0.02 * len(a))" if batch else "time.sleep(0.02)"
    reached = reach(adapter(FAILING.format(fault="pass", batch=batch, met=pause)), timeout=0.5)
    assert reached(OPERANDS[:40]) == [a ^ 0x80000000 for a in range(40)]
    assert not reached.runner.lost_seconds


@pytest.mark.parametrize(
    "abuse",
    [
        "print('x' * 50_000); os.write(2, bytes(range(256)) * 100)",
        "sys.stdout.close(); os.closerange(0, 3)",
        "sys.stdin.read(); os.dup2(os.open(os.devnull, os.O_RDONLY), 1)",
    ],
)
def test_what_a_target_does_with_its_streams_harms_nothing(reach, adapter, capfd, abuse):
    reached = reach(adapter(FAILING.format(fault=abuse, batch=False, met=True)))
    assert reached(OPERANDS[:600]) == [a ^ 0x80000000 for a in range(600)]
    assert tuple(capfd.readouterr()) == ("", "")


# 1 + 2^-60 shows the rounding mode, and the sum of two subnormals shows flushing.
A, B, SUMS = [0x3FF << 52, 1] * 3, [0x3C3 << 52, 1] * 3, [0x3FF << 52, 2] * 3


def test_modes_left_by_python_spoil_no_other_case_or_check(reach, adapter, build):
    file = adapter(f"""
        import ctypes, struct
        library = ctypes.CDLL("{build("failing.c")}")

        @target.implements("add", format="binary64")
        def add(a, b):
            x, y = struct.unpack("dd", struct.pack("QQ", a, b))
            total = struct.pack("d", x + y)
            library.spoil_modes()
            return struct.unpack("Q", total)[0]

        @target.implements("sub", format="binary64", batch=True)
        def sub(a, b):
            library.spoil_modes()
            return a
    """)
    add, sub = reach(file)
    assert add(A, B) == SUMS
    sub(A, B)
    assert add(A, B) == SUMS


@pytest.mark.parametrize("fenv", [False, True])
def test_modes_left_by_c_spoil_no_other_case(reach, build, fenv):
    assert reach(f"{build('failing.c')}:untidy_add", op="add", format="binary64", fenv=fenv)(A, B) == SUMS


@pytest.mark.parametrize(
    ("batch", "result", "named"),
    [
        (False, "1.5", "returned float where a bit pattern"),
        (False, "1 << 32", "0x100000000, which is not an unsigned pattern of 32 bits"),
        (True, "a.view('float32')", "an array of float32"),
        (True, "a.astype('uint64') << 32", "not an unsigned pattern of 32 bits"),
        (True, "a[1:]", "the length or shape must be (1,)"),
    ],
)
def test_a_result_of_the_wrong_type_width_or_length_is_named(reach, adapter, batch, result, named):
    reached = reach(
        adapter(f"target.implements('neg', format='binary32', batch={batch})(lambda a: {result})")
    )
    assert reached([1, 2]) == [None, None]
    assert reached.errors[0][0] == "bad-result"
    assert named in reached.errors[0][2]


def marked_processes(mark):
    found = []
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error):
            if process.environ().get("MARK") == mark and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.mark.parametrize("ending", [None, signal.SIGINT, signal.SIGKILL], ids=["normal", "ctrl-c", "kill"])
def test_nothing_outlives_a_run(tmp_path, adapter, ending):
    """Both targets start a child. Unless the run ends by itself, both are stuck when it is ended."""
    file = adapter(f"""
        import pathlib, subprocess

        @target.implements("neg", format="float8_e5m2")
        def neg(a):
            if not pathlib.Path("function").exists():
                subprocess.Popen(["sleep", "600"])
                pathlib.Path("function").touch()
            while {bool(ending)}:
                pass
            return a ^ 0x80
    """)
    answer = "sleep 600" if ending else "while read a; do printf '%X\\n' $((0x$a ^ 128)); done"
    options = ["--op", "neg", "--format", "float8_e5m2", "--cases", "20", "--jobs", "2", "--timeout", "600"]
    command = ["run", file, "--command", f"sleep 600 & touch program; {answer}", *options]
    (temporary := tmp_path / "tmp").mkdir()
    shared = set(Path("/dev/shm").glob("*"))
    environment = os.environ | {"MARK": str(tmp_path), "TMPDIR": str(temporary)}
    with subprocess.Popen(
        [sys.executable, "-m", "floatfuzz", *command], cwd=tmp_path, env=environment
    ) as run:
        try:
            wait_until(lambda: (tmp_path / "function").exists() and (tmp_path / "program").exists())
            if ending:
                assert [process.name() for process in marked_processes(str(tmp_path))].count("sleep") >= 2
                run.send_signal(ending)
            assert run.wait(200) == {None: 0, signal.SIGINT: 3, signal.SIGKILL: -9}[ending]
        finally:
            run.kill()
    wait_until(lambda: not marked_processes(str(tmp_path)))
    assert set(Path("/dev/shm").glob("*")) <= shared
    assert not list(temporary.iterdir())
