"""Watching a target's process: its time, its memory, and what it prints."""

from __future__ import annotations

import contextlib
import fcntl
import os
import re
import tempfile
import time
from dataclasses import dataclass
from typing import NamedTuple

import psutil

Failure = tuple[str, str, str]  # kind, cause and message
HANG, RUNAWAY = ("hang", ""), ("crash", "memory")

POLL_SECONDS = 0.02
_DESCENDANTS_SECONDS = 0.5  # finding a process's descendants reads the whole process table
_MOST_OUTPUT = 1 << 20
_LAST_OUTPUT = 1 << 16  # enough for a message and the backtrace after it
# How a runtime says why it aborts. Backtraces and further panics follow, so the first counts.
_ABORT_MESSAGE = re.compile(
    r"panicked at .*:\d+:\n.*|panicked at .*"  # Rust since 1.73, and before
    r"|^panic: .*"  # Go
    r"|^terminate called after .*(\n +what\(\):.*)?"  # C++
    r"|^.*Assertion .*failed.*",  # C
    re.MULTILINE,
)
_ERROR_LINE = re.compile(r"(Error|Exception|error)\b.*:")
# What a shell or an emulator adds when the program that it runs dies.
_SIGNAL_NOTICE = re.compile(r"qemu: uncaught target signal|(Aborted|Segmentation fault)( \(core dumped\))?$")


@dataclass(frozen=True)
class Limits:
    """The user's limits on a target: `--timeout` and `--memory`."""

    timeout: float = 5.0  # seconds that one call may take
    memory: int = 2048  # MiB that a target may grow by, after loading


class CallLimits(NamedTuple):
    """The limits of one request."""

    seconds: float  # without progress
    grace: float  # more seconds before the first progress, in which a function may compile itself
    memory: int


class TargetFailure(Exception):
    """The target gave no answer to a request. `index` is the case in hand, or -1 if that is not known.

    If it is not `exact`, the case is that one or a later one.
    """

    def __init__(self, kind: str, cause: str, message: str, index: int = -1, exact: bool = True) -> None:
        super().__init__(message)
        self.failure, self.index, self.exact = (kind, cause, message), index, exact


class Watchdog:
    """Decides when a process has run out of time or memory. `output` takes all that the process prints."""

    def __init__(self) -> None:
        self.output = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (its owner closes it)
        fcntl.fcntl(self.output, fcntl.F_SETFL, os.O_APPEND)  # or a write after trimming would leave a hole
        self.loaded_size = 0
        self._call_limits = CallLimits(0.0, 0.0, 0)
        self._left = self._looked = self._measured = self._counted = 0.0

    def begin(self, call_limits: CallLimits) -> None:
        self._trim_output(0)
        self._call_limits, self._left = call_limits, call_limits.seconds + call_limits.grace
        self._looked = self._measured = self._counted = time.monotonic()

    def progressed(self) -> None:
        self._left, self._looked = self._call_limits.seconds, time.monotonic()

    def verdict(self, pid: int) -> Failure | None:
        """Why the process must be stopped, if it must. To be asked every `POLL_SECONDS`."""
        now, call_limits = time.monotonic(), self._call_limits
        # A period in which this process too stood still (a suspended machine) is not the target's.
        self._left, self._looked = self._left - min(now - self._looked, 10 * POLL_SECONDS), now
        if now - self._measured > POLL_SECONDS:
            with_descendants = now - self._counted > _DESCENDANTS_SECONDS
            self._measured = now
            self._counted = now if with_descendants else self._counted
            self._trim_output(_MOST_OUTPUT)
            if self.has_outgrown(pid, call_limits.memory, with_descendants):
                return (*RUNAWAY, f"took more than {call_limits.memory} MiB of memory (see --memory)")
        if self._left < 0:
            return (*HANG, f"gave no answer in {call_limits.seconds:g} s (see --timeout)")
        return None

    def has_outgrown(self, pid: int, mebibytes: float, descendants: bool = False) -> bool:
        return size_of(pid, descendants) - self.loaded_size > mebibytes * (1 << 20)

    def last_output(self) -> str:
        """The end of a message: what the process printed about why it ended."""
        size = os.fstat(self.output.fileno()).st_size
        text = os.pread(self.output.fileno(), _LAST_OUTPUT, max(size - _LAST_OUTPUT, 0))
        words = " ".join(_cause_of_ending(text.decode(errors="replace")).split())
        return f"; it last printed: {words[:300]}" if words else ""

    def _trim_output(self, most: int) -> None:
        if os.fstat(self.output.fileno()).st_size > most:
            self.output.truncate(0)


def _cause_of_ending(output: str) -> str:
    """A panic's or an abort's own message, or else the last line that tells of an error, or the last line."""
    if message := _ABORT_MESSAGE.search(output):
        return message[0]
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    own = [line for line in lines if not _SIGNAL_NOTICE.match(line)]
    errors = [line for line in own if _ERROR_LINE.search(line)]
    return (errors or own or lines or [""])[-1]


def size_of(pid: int, descendants: bool = True) -> int:
    """The resident size of a process, in bytes."""
    size = 0
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        for member in [process, *process.children(recursive=True)] if descendants else [process]:
            with contextlib.suppress(psutil.Error):
                size += member.memory_info().rss
    return size
