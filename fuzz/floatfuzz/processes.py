"""Child processes that cannot outlive their parent, however it ends."""

from __future__ import annotations

import contextlib
import os
import signal
import socket
import subprocess
from collections.abc import Mapping, Sequence
from multiprocessing.connection import Connection
from typing import IO, Any


class Child:
    """A program in a process group of its own, with a channel whose descriptor is its last argument.

    A shell stands guard: it waits on a pipe that only this process holds open, and kills the group when the
    pipe closes. That works after `kill -9`, and whatever the child is stuck in.
    """

    def __init__(
        self,
        command: Sequence[str],
        *,
        inherit: Sequence[int] = (),
        output: IO[bytes] | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self._process = subprocess.Popen(
                [*command, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=output or subprocess.DEVNULL,
                stderr=output,
                pass_fds=[*inherit, theirs.fileno()],
                env=environment,
                start_new_session=True,
            )
            self.channel: Connection[Any, Any] = Connection(ours.detach())
        self.pid = self._process.pid
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", f"read line; kill -9 -{self.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def is_running(self) -> bool:
        return self._process.poll() is None

    def ask_to_end(self) -> None:
        self._process.terminate()

    def end(self, patience: float = 0.0) -> int:
        """Give the child this long to end by itself, then kill its group. Returns its exit status."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(patience)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        self._guard.kill()
        self._guard.communicate()
        self.channel.close()
        return self._process.wait()


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    try:
        return f"killed by {signal.Signals(-status).name}"
    except ValueError:
        return f"killed by signal {-status}"
