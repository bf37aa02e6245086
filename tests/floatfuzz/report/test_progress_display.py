"""Progress only moves forward, and says what is happening, on a terminal and in a log."""

import io
import os
import pty
import re
import subprocess
import sys
import time

import pytest
from rich.console import Console

from floatfuzz.report.progress_display import ProgressDisplay


class Log:
    """A display that is not on a terminal, with a clock that the test sets."""

    def __init__(self):
        self.now, self.lines = 0.0, []
        console = Console(file=io.StringIO())
        self.display = ProgressDisplay(console, lambda line, _: self.lines.append(line), lambda: self.now)

    def advance(self, now, fraction, cases, is_compiling=False):
        self.now = now
        if is_compiling:
            self.display.compiling()
        self.display.advance(fraction, cases)


def test_a_log_never_goes_backwards_and_shows_no_zero():
    log = Log()
    with log.display.searching():
        log.advance(3, 0.0, 0, is_compiling=True)
        log.advance(4, 0.0, 0, is_compiling=True)
        log.advance(6, 0.4, 5000, is_compiling=True)
        log.advance(9, 0.1, 4000)
        log.advance(15, 0.5, 6000)
        log.advance(65, 0.999, 7000)
    assert log.lines == [
        "Compiling kernels; later runs load them from the cache.",
        " 0:03       compiling",
        " 0:06  40%  searching and compiling, 5,000 cases",
        " 0:09  40%  searching, 5,000 cases",
        " 1:05  99%  searching, 7,000 cases",
    ]


def test_a_timed_search_moves_on_while_it_compiles_and_ignores_the_clock_that_ran_meanwhile():
    log = Log()
    with log.display.searching(seconds=20):
        log.advance(5, 0.0, 0, is_compiling=True)
        log.advance(20, 0.9, 0, is_compiling=True)
        log.advance(30, 0.5, 800)
    # 5 s with 20 s to go, 20 s with 20 s to go, and 30 s with 10 s to go.
    assert re.findall(r"\d+%", "".join(log.lines)) == ["20%", "50%", "75%"]


def test_a_log_names_a_slow_step_and_passes_over_a_quick_one():
    log = Log()
    with log.display.doing("shrinking"):
        log.display.begin("diagnosing")
        log.now, deadline = 3, time.monotonic() + 60
        while not log.lines and time.monotonic() < deadline:
            time.sleep(0.01)
    assert log.lines == [" 0:03       diagnosing"]


def on_a_terminal(folder, *words):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "floatfuzz", *words]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    with (
        subprocess.Popen(command, cwd=folder, env=environment, stdout=theirs),
        os.fdopen(ours, "rb", 0) as screen,
    ):
        os.close(theirs)
        shown = b""
        try:
            while more := screen.read(4096):
                shown += more
        except OSError:  # Linux's way to say that the other end is closed
            pass
    return re.sub(r"\x1b\[[\d;?]*[a-zA-Z]", "", shown.decode())


@pytest.mark.slow
def test_a_terminal_shows_each_step_in_order_and_a_rising_percentage(tmp_path):
    shown = on_a_terminal(tmp_path, "run", "decfixed-textbook", "--op", "mul", "--time", "1s", "--jobs", "1")
    steps = (
        "loading the targets",
        "Testing",
        "%  searching",
        "shrinking",
        "writing",
        "To try",
        "findings in",
    )
    positions = [shown.index(step) for step in steps]
    assert positions == sorted(positions)
    percents = [int(figure) for figure in re.findall(r"(\d+)%  ", shown)]
    assert percents == sorted(percents)
    assert 0 < percents[0] <= percents[-1] < 100
