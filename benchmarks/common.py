"""Running the real `floatfuzz` command for a benchmark."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil
import yaml


class Run(NamedTuple):
    report: dict
    peak_mb: float  # of the largest single process
    seconds: float  # of the whole command

    @property
    def rate(self):
        checks = self.report["checks"]
        return sum(check["cases"] for check in checks) / sum(check["seconds"] for check in checks)


def pin_to_one_core():
    """Children inherit this, so a target's process shares the core too."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


@contextlib.contextmanager
def cores(count):
    usable = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(usable)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, usable)


def run_floatfuzz(*arguments, allowed=(0,)):
    with tempfile.TemporaryDirectory() as folder:
        report, output = Path(folder) / "report.yaml", Path(folder) / "output"
        command = [sys.executable, "-m", "floatfuzz", "run", *map(str, arguments), "--report", report]
        began = time.monotonic()
        with output.open("w") as log:
            process, peak = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT, cwd=folder), 0
            while process.poll() is None:
                with contextlib.suppress(psutil.Error):
                    peak = max(peak, *(each.memory_info().rss for each in (process, *process.children(True))))
                time.sleep(0.1)
        seconds = time.monotonic() - began
        if process.returncode not in allowed:
            raise SystemExit(f"floatfuzz exited with {process.returncode}:\n{output.read_text()[-2000:]}")
        return Run(yaml.load(report.read_text(), yaml.CSafeLoader), peak / 1e6, seconds)


def peer_rate(program, name, seconds):
    """The cases a second of a peer in C, which prints them first."""
    printed = subprocess.run([program, name, str(seconds)], check=True, capture_output=True).stdout
    return float(printed.split()[0])


def least_seconds(work, repeats=5):
    """The processor time of the quickest of several calls."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_mb: float  # of the largest single process
    status: int


def cost_of(command, folder, python=sys.executable):
    """Of `python -m` with these words, and all its children."""
    began = time.perf_counter()
    process = subprocess.Popen([python, "-m", *command], cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds, status = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, status)
