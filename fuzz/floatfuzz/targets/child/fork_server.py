"""Serving from forks of a loaded target, so that each further crash costs a fork and not an import."""

from __future__ import annotations

import os
from multiprocessing.connection import Connection
from multiprocessing.reduction import recv_handle
from pathlib import Path
from typing import Any, Callable


def thread_and_file_counts() -> tuple[int, int] | None:
    """How many threads and open files this process has, where the system says.

    A fork has none of the threads, and shares the files with its parent. So it can stand in only for a
    target that gained neither as it loaded.
    """
    try:
        threads, files = (len(list(Path("/proc/self", name).iterdir())) for name in ("task", "fd"))
    except OSError:
        return None
    return threads, files


def serve_from_fork(channel: Connection[Any, Any], serve: Callable[[Connection[Any, Any]], None]) -> None:
    """Take the fork's own channel, say its id, and when it has ended, say its exit status."""
    descriptor = recv_handle(channel)
    pid = os.fork()
    if not pid:
        try:
            channel.close()
            serve(Connection(descriptor))
        finally:
            os._exit(1)
    os.close(descriptor)
    channel.send(pid)
    status = os.waitpid(pid, 0)[1]
    channel.send(-os.WTERMSIG(status) if os.WIFSIGNALED(status) else os.WEXITSTATUS(status))
