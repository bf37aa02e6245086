"""Child processes that cannot outlive their parent, however it ends."""

from __future__ import annotations

import contextlib
import os
import signal
import socket
import subprocess
from collections.abc import Callable, Mapping, Sequence
from multiprocessing.connection import Connection
from typing import IO, Any, Generic, TypeVar

from floatfuzz.core.fork import Fork

Process = TypeVar("Process", bound="subprocess.Popen[bytes] | Fork")


class GuardedProcess(Generic[Process]):
    """A process that leads a group of its own.

    A shell stands guard: it waits on a pipe that only this process holds open, and kills the group when the
    pipe closes. That works after `kill -9`, and whatever the child is stuck in.
    """

    def __init__(self, start: Callable[[], Process]) -> None:
        # The guard goes first, and is then told whom to kill, so that the child is hardly ever without one.
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", 'read group || exit; read line; kill -9 "-$group"'],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            bufsize=0,
        )
        assert self._guard.stdin
        try:
            self.popen: Process = start()
        except OSError:
            self._guard.communicate()
            raise
        self.pid: int = self.popen.pid
        self._guard.stdin.write(b"%d\n" % self.pid)

    def is_running(self) -> bool:
        return self.popen.poll() is None

    def ask_to_end(self) -> None:
        self.popen.send_signal(signal.SIGTERM)

    def end(self, timeout: float = 0.0) -> int:
        """Give the child this long to end by itself, then kill its group. Returns its exit status."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.popen.wait(timeout)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        self.popen.send_signal(signal.SIGKILL)  # a fork may not lead its group yet
        self._guard.kill()
        self._guard.communicate()
        return self.popen.wait()


class ProcessGroup(GuardedProcess["subprocess.Popen[bytes]"]):
    """A guarded program. `options` are `Popen`'s."""

    def __init__(self, command: Sequence[str], **options: Any) -> None:
        super().__init__(lambda: subprocess.Popen(command, start_new_session=True, **options))


class Child(GuardedProcess["subprocess.Popen[bytes] | Fork"]):
    """A guarded program, or a function in a fork, whose last argument is the descriptor of its channel."""

    def __init__(
        self,
        command: Sequence[str] | Callable[[int], None],
        *,
        inherit: Sequence[int] = (),
        output: IO[bytes] | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        def start() -> subprocess.Popen[bytes] | Fork:
            if callable(command):
                return Fork(command, theirs.fileno())
            return subprocess.Popen(
                [*command, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=output or subprocess.DEVNULL,
                stderr=output,
                pass_fds=[*inherit, theirs.fileno()],
                env=environment,
                start_new_session=True,
            )

        ours, theirs = socket.socketpair()
        with ours, theirs:
            super().__init__(start)
            self.channel: Connection[Any, Any] = Connection(ours.detach())

    def end(self, timeout: float = 0.0) -> int:
        status = super().end(timeout)
        self.channel.close()
        return status


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    try:
        return f"killed by {signal.Signals(-status).name}"
    except ValueError:
        return f"killed by signal {-status}"
