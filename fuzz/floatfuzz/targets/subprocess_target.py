"""The process that holds a target, as seen from outside it."""

from __future__ import annotations

import contextlib
import mmap
import os
import signal
import socket
import sys
import tempfile
import time
from multiprocessing.connection import Connection
from multiprocessing.reduction import send_handle
from pathlib import Path
from typing import IO, Any

import floatfuzz
import floatoracle
from floatfuzz.core import protocol
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.process import Child, describe_exit
from floatfuzz.core.protocol import Reply, Request
from floatfuzz.targets.child.errors import LoadError
from floatfuzz.targets.loader import TargetInfo
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.targets.watchdog import POLL_SECONDS, CallLimits, Limits, TargetFailure, Watchdog, size_of

_PACKAGES = [str(Path(package.__file__ or "").parent) for package in (floatoracle, floatfuzz)]
_MAIN = Path(floatfuzz.__file__).parent / "targets" / "child_main.py"
_LOAD_TIMEOUTS = 24  # a large library can take minutes to import from a cold disk
_LOAD_MEBIBYTES = 4096
_EXIT_SECONDS = 1.0  # for a process that has closed its channel to finish dying
_LEAK_SECONDS = 0.25  # how often a process has its memory measured between requests


def request_fork(parent: Child, message: object) -> tuple[int, Connection[Any, Any]]:
    """Send a process the message at which it forks. Returns the fork's id, and a channel to it."""
    ours, theirs = socket.socketpair()
    with ours, theirs:
        parent.channel.send(message)
        send_handle(parent.channel, theirs.fileno(), parent.pid)
        return parent.channel.recv(), Connection(ours.detach())


class _Fork:
    """A copy of a loaded host, which answers in its place."""

    def __init__(self, host: Child) -> None:
        self._host = host
        self.pid, self.channel = request_fork(host, protocol.FORK)

    def is_running(self) -> bool:
        return not self._host.channel.poll()

    def end(self, timeout: float = 0.0) -> int:
        if not self._host.channel.poll(timeout):
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
        self.channel.close()
        try:
            return int(self._host.channel.recv())
        except (EOFError, OSError):  # it took its parent along
            return -signal.SIGKILL


class IsolatedHost:
    """Starts the target's process when it is needed, and again after it dies.

    A target runs in a fork only once it has died, so one that works is never at the mercy of a fork.
    """

    def __init__(self, source: TargetSpec, limits: Limits) -> None:
        self._source, self._limits, self._watch = source, limits, Watchdog()
        self._shared = _nameless_file()
        self._shared.truncate(protocol.SIZE_WITH_VECTORS)
        self.memory = memoryview(mmap.mmap(self._shared.fileno(), protocol.SIZE_WITH_VECTORS))
        self._progress = self.memory[protocol.PROGRESS : protocol.PROGRESS + 8].cast("q")
        self._child: Child | None = None
        self._fork: _Fork | None = None
        self._described: list[TargetInfo] = []
        self._has_died = self._can_fork = False
        self._measured = time.monotonic()

    def start(self) -> list[TargetInfo]:
        if self._child:
            return self._described
        source, shared, limits = self._source, self._shared.fileno(), self._limits
        self._watch.loaded_size = 0
        seconds = _LOAD_TIMEOUTS * limits.timeout
        try:
            self._child = Child(
                [source.python or sys.executable, str(_MAIN), str(shared)],
                inherit=[shared],
                output=self._watch.output,
            )
            with contextlib.suppress(OSError):  # if it is dead already, the exchange says how it died
                self._child.channel.send(_PACKAGES)
            call_limits = CallLimits(seconds, 0.0, _LOAD_MEBIBYTES + limits.memory)
            reply = self._exchange(self._child, vars(source), call_limits)
        except (TargetFailure, OSError) as error:
            raise CannotTest(f"{source.label} did not load: {error}") from None
        if isinstance(reply, LoadError):
            self._stop()
            raise source.refusal(reply)
        self._described, self._can_fork = list(reply[0]), reply[1]
        self._watch.loaded_size = size_of(self._child.pid)
        return self._described

    def call(self, request: Request, call_limits: CallLimits) -> Reply:
        self._retire_if_leaking()
        try:
            reply: Reply = self._exchange(self._server(), request, call_limits)
        except TargetFailure:
            self._has_died = True
            raise
        return reply

    def close(self) -> None:
        self._stop()
        self._shared.close()
        self._watch.output.close()

    def _server(self) -> Child | _Fork:
        self.start()
        assert self._child
        if self._has_died and self._can_fork and not self._fork:
            try:
                self._fork = _Fork(self._child)
            except (EOFError, OSError):
                self._stop()
                self._has_died = False
                return self._server()
        return self._fork or self._child

    def _retire_if_leaking(self) -> None:
        """Replace a process that leaks slowly before it meets the limit, since no one case is at fault."""
        if (server := self._fork or self._child) and time.monotonic() - self._measured > _LEAK_SECONDS:
            self._measured = time.monotonic()
            if self._watch.has_outgrown(server.pid, 0.75 * self._limits.memory):
                self._end(server)

    def _stop(self) -> None:
        for server in (self._fork, self._child):
            if server:
                self._end(server)

    def _end(self, server: Child | _Fork, timeout: float = 0.0) -> int:
        if server is self._fork:
            self._fork = None
        else:
            self._child = None
        return server.end(timeout)

    def _exchange(self, server: Child | _Fork, message: object, call_limits: CallLimits) -> Any:
        self._progress[0], seen = -1, 0
        self._watch.begin(call_limits)
        try:
            server.channel.send(message)
            while not server.channel.poll(POLL_SECONDS):
                if not server.is_running():  # a child of its own may hold the channel open
                    raise EOFError
                if self._progress[0] > seen:
                    seen = self._progress[0]
                    self._watch.progressed()
                if failure := self._watch.verdict(server.pid):
                    self._end(server)
                    raise TargetFailure(*failure, self._progress[0])
            return server.channel.recv()
        except (EOFError, OSError):
            ending = describe_exit(self._end(server, _EXIT_SECONDS))
            message = ending + self._watch.last_output()
            raise TargetFailure("crash", ending, message, self._progress[0]) from None


def _nameless_file() -> IO[bytes]:
    """A temporary file with no name, which vanishes with the last process that holds it."""
    if sys.platform == "linux":
        return os.fdopen(os.memfd_create("floatfuzz"), "r+b")
    return tempfile.TemporaryFile()
