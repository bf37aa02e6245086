"""One search serves all of pytest's tests, and each gets the verdict of its own check."""

import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.slow

PYTEST = [sys.executable, "-m", "pytest", "-rA", "-p", "no:cacheprovider"]
# `abs` is right, and `neg` is wrong for 1. Each notes its calls.
ADAPTER = """
    import os

    def note(name, a):
        with open("calls", "a") as file:
            print(name, os.getpid(), file=file)
        return a

    @target.implements("abs", format="float8_e5m2", batch=True)
    def absolute(a):
        return note("abs", a) & 0x7F

    @target.implements("neg", format="float8_e5m2", batch=True)
    def negate(a):
        return note("neg", a) ^ 0x80 ^ (a == 0x3C)
"""
CHECK = "floatfuzz.yaml::mylib-{}-float8_e5m2-nearest-even"
ENTRIES = "corpus/{}.yaml::mylib-neg-float8_e5m2-nearest-even"


@pytest.fixture
def project(adapter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = f"run: {{targets: [{adapter(ADAPTER)}], cases: 256, jobs: 1, corpus: corpus}}"
    Path("floatfuzz.yaml").write_text(config)


def outcomes(*words):
    done = subprocess.run([*PYTEST, *words], capture_output=True, text=True)
    return {test: outcome for outcome, test in re.findall(r"^(PASSED|FAILED) (\S+)", done.stdout, re.M)}


def processes_that_ran(name):
    return {int(line.split()[1]) for line in Path("calls").read_text().splitlines() if line.startswith(name)}


def test_each_check_and_each_corpus_file_has_its_own_verdict_from_one_search(project, cli):
    for name, operand in (("right", "2"), ("wrong", "1")):
        cli("corpus", "add", "neg", operand, "--format", "float8_e5m2", "--corpus", "corpus/new")
        Path("corpus/new/neg-float8_e5m2.yaml").rename(f"corpus/{name}.yaml")
    assert outcomes("-n", "2") == {
        CHECK.format("abs"): "PASSED",
        CHECK.format("neg"): "FAILED",
        ENTRIES.format("right"): "PASSED",
        ENTRIES.format("wrong"): "FAILED",
    }
    (searched,) = processes_that_ran("abs")
    assert searched in processes_that_ran("neg")


def test_a_check_that_is_not_selected_is_not_searched(project):
    assert outcomes("-k", "abs") == {CHECK.format("abs"): "PASSED"}
    assert not processes_that_ran("neg")


def test_ctrl_c_ends_pytest_and_the_search(project, adapter):
    adapter(ADAPTER.replace("return a\n", "__import__('time').sleep(600)\n"))
    with psutil.Popen(
        PYTEST, stdout=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        while not Path("calls").exists():
            assert process.poll() is None
            time.sleep(0.02)
        children = process.children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == pytest.ExitCode.INTERRUPTED
    deadline = time.monotonic() + 30
    while running := [child for child in children if is_running(child)]:
        assert time.monotonic() < deadline, running
        time.sleep(0.05)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
