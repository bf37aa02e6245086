"""The process that holds a target, as seen from outside it."""

from __future__ import annotations

import contextlib
import mmap
import os
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO, Any

import psutil

import floatfuzz
import floatoracle
from floatfuzz.adapters.sources import Source
from floatfuzz.errors import CannotTest
from floatfuzz.host import layout
from floatfuzz.host.calling import Caller
from floatfuzz.host.layout import Reply, Request
from floatfuzz.host.loading import Described, LoadError, describe, load
from floatfuzz.processes import Child, describe_exit

_PACKAGES = [str(Path(package.__file__ or "").parent) for package in (floatoracle, floatfuzz)]
_MAIN = Path(floatfuzz.__file__).parent / "host" / "main.py"
_POLL_SECONDS = 0.05
_LOAD_TIMEOUTS = 24  # a large library can take minutes to import from a cold disk


@dataclass(frozen=True)
class Limits:
    timeout: float = 5.0  # seconds that one call may take
    memory: int = 2048  # MiB that a target may grow by, after loading


class Died(Exception):
    """The target's process is gone, or had to be killed. `index` is the case in hand, or -1 if not known."""

    def __init__(self, kind: str, cause: str, message: str, index: int) -> None:
        super().__init__(message)
        self.failure, self.index = (kind, cause, message), index


class InProcessHost:
    def __init__(self, source: Source) -> None:
        self.memory = memoryview(mmap.mmap(-1, layout.SIZE))
        try:
            self._targets = load(asdict(source))
        except LoadError as error:
            raise CannotTest(f"{source.label} did not load: {error}") from None
        self._caller = Caller(self._targets, self.memory)

    def start(self) -> list[Described]:
        return describe(self._targets)

    def call(self, request: Request, timeout: float) -> Reply:
        return self._caller.call(request)

    def close(self) -> None:
        """There is no process to end."""


class IsolatedHost:
    """Starts the target's process when it is needed, and again after it dies."""

    def __init__(self, source: Source, limits: Limits) -> None:
        self._source, self._limits = source, limits
        # Neither file has a name, so both vanish with the last process that holds them.
        self._shared = _nameless_file()
        self._shared.truncate(layout.SIZE)
        self._output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115 (see `close`)
        self.memory = memoryview(mmap.mmap(self._shared.fileno(), layout.SIZE))
        self._progress = self.memory[layout.PROGRESS : layout.PROGRESS + 8].cast("q")
        self._child: Child | None = None
        self._described: list[Described] = []
        self._loaded_size = 0

    def start(self) -> list[Described]:
        if self._child:
            return self._described
        source, shared = self._source, self._shared.fileno()
        self._loaded_size = 4 * self._limits.memory << 20  # room for the libraries themselves
        try:
            command = [source.python or sys.executable, str(_MAIN), str(shared)]
            self._child = Child(command, inherit=[shared], output=self._output)
            reply: list[Described] | str = self._exchange(
                (_PACKAGES, asdict(source)), _LOAD_TIMEOUTS * self._limits.timeout
            )
        except (Died, OSError) as error:
            reply = str(error)
        if isinstance(reply, str):
            self._stop()
            raise CannotTest(f"{source.label} did not load: {reply}")
        self._described, self._loaded_size = reply, self._size()
        return self._described

    def call(self, request: Request, timeout: float) -> Reply:
        self.start()
        reply: Reply = self._exchange(request, timeout)
        return reply

    def close(self) -> None:
        self._stop()
        self._shared.close()
        self._output.close()

    def _stop(self, patience: float = 0.0) -> int:
        child, self._child = self._child, None
        return child.end(patience) if child else 0

    def _exchange(self, message: object, timeout: float) -> Any:
        assert self._child
        self._progress[0] = seen = -1
        self._output.truncate(0)
        channel, since = self._child.channel, time.monotonic()
        try:
            channel.send(message)
            waited = 0.0
            while not channel.poll(_POLL_SECONDS):
                # A stretch in which this process too stood still (a suspended machine) is not the target's.
                now = time.monotonic()
                waited, since = waited + min(now - since, 4 * _POLL_SECONDS), now
                if self._progress[0] != seen:
                    seen, waited = self._progress[0], 0.0
                self._watch(waited, timeout)
            return channel.recv()
        except (EOFError, OSError):
            ending = describe_exit(self._stop(patience=1.0))
            raise Died("crash", ending, ending + self._last_words(), self._progress[0]) from None

    def _watch(self, waited: float, timeout: float) -> None:
        assert self._child
        if not self._child.is_running():  # a child of its own may hold the channel open
            raise EOFError
        if self._size() - self._loaded_size > self._limits.memory << 20:
            failure = "crash", "memory", f"took more than {self._limits.memory} MiB of memory"
        elif waited > timeout:
            failure = "hang", "", f"gave no answer in {timeout:g} s"
        else:
            self._trim_output()
            return
        self._stop()
        raise Died(*failure, self._progress[0])

    def _size(self) -> int:
        assert self._child
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(self._child.pid)
            return sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
        return 0

    def _trim_output(self) -> None:
        if os.fstat(self._output.fileno()).st_size > 1 << 20:
            self._output.truncate(0)

    def _last_words(self) -> str:
        size = os.fstat(self._output.fileno()).st_size
        lines = (
            os.pread(self._output.fileno(), 400, max(size - 400, 0))
            .decode(errors="replace")
            .strip()
            .splitlines()
        )
        return f"; its last output was: {lines[-1]}" if lines else ""


Host = InProcessHost | IsolatedHost


def open_host(source: Source, limits: Limits) -> Host:
    return InProcessHost(source) if source.in_process else IsolatedHost(source, limits)


def _nameless_file() -> IO[bytes]:
    if sys.platform == "linux":
        return os.fdopen(os.memfd_create("floatfuzz"), "r+b")
    return tempfile.TemporaryFile()
