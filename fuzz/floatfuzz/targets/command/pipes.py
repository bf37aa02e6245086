"""One run of a program, and the traffic on its two pipes."""

from __future__ import annotations

import contextlib
import fcntl
import os
import select
import subprocess
import time
from collections.abc import Sequence

from floatfuzz.core.process import ProcessGroup
from floatfuzz.targets.watchdog import POLL_SECONDS, TargetFailure, Watchdog

_PIPE_BYTES = 1 << 20
_READ_BYTES = 1 << 16
# While this many lines are still to come, they are left to gather: waking for each write is costly.
_MANY_LINES, _GATHERING_SECONDS = 2000, 0.002


class Program:
    """A running program. It is written to and read together, so that a full pipe blocks neither side."""

    def __init__(self, words: Sequence[str], folder: str | None, watch: Watchdog) -> None:
        self._watch = watch
        self.process = ProcessGroup(
            words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=watch.output, cwd=folder, bufsize=0
        )
        stdin, stdout = self.process.popen.stdin, self.process.popen.stdout
        assert stdin
        assert stdout
        self._stdin, self._stdout = stdin, stdout
        for pipe in (stdin, stdout):
            os.set_blocking(pipe.fileno(), False)
            with contextlib.suppress(AttributeError, OSError):  # only Linux lets a pipe grow
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self._unsent = memoryview(b"")
        self.output = bytearray()
        self.lines = 0  # in `output`
        self.has_finished = False  # it can say no more

    def offer(self, lines: bytes) -> None:
        """Begin a request."""
        self._unsent, self.output, self.lines = memoryview(lines), bytearray(), 0

    def listen(self, lines: int, most_bytes: int, *, close: bool, silence: float = float("inf")) -> None:
        """Read until it has written so many lines or bytes, has finished, or is silent for that long.

        With `close`, its input is closed after the last line. Raises `TargetFailure` if the watch runs out.
        """
        heard, running = time.monotonic(), True
        while self.lines < lines and len(self.output) < most_bytes and not self.has_finished:
            if close and not self._unsent:
                self._stdin.close()
            poller = select.poll()
            poller.register(self._stdout, select.POLLIN)
            if self._unsent:
                poller.register(self._stdin, select.POLLOUT)
            ready = dict(poller.poll(1000 * POLL_SECONDS))
            if self._unsent and self._stdin.fileno() in ready:
                self._write()
            if self._stdout.fileno() in ready:
                if self._read() < _READ_BYTES and lines - self.lines > _MANY_LINES:
                    time.sleep(_GATHERING_SECONDS)
                heard = time.monotonic()
            elif not running:  # a child of its own may hold the pipe open
                self.has_finished = True
            elif (running := self.process.is_running()) and time.monotonic() - heard > silence:
                return
            if self.lines < lines and (failure := self._watch.verdict(self.process.pid)):
                raise TargetFailure(*failure, self.lines or -1, exact=False)

    def has_output(self) -> bool:
        poller = select.poll()
        poller.register(self._stdout, select.POLLIN)
        return bool(poller.poll(0))

    def end(self, timeout: float = 0.0) -> int:
        self._stdin.close()
        status = self.process.end(timeout)
        self._stdout.close()
        return status

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._stdin.fileno(), self._unsent) :]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent = memoryview(b"")

    def _read(self) -> int:
        chunk = os.read(self._stdout.fileno(), _READ_BYTES)
        self.has_finished = not chunk
        self.output += chunk
        if lines := chunk.count(b"\n"):
            self.lines += lines
            self._watch.progressed()
        return len(chunk)
