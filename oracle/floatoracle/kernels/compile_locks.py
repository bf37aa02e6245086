"""Sharing the work of compiling among processes, so that no two compile the same kernel at once.

The locks only save time. Where they do not work, each process compiles for itself.
"""

from __future__ import annotations

import contextlib
import fcntl
import time
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import IO

MOST_WAIT_SECONDS = 30.0  # for another process, which may have been stopped
_POLL_SECONDS = 0.01

_waits = ContextVar("waits", default=True)


class CompilingElsewhere(Exception):
    """Another process is compiling a kernel that this one needs, and this one was told not to wait."""


@contextlib.contextmanager
def waiting(waits: bool) -> Iterator[None]:
    """Say whether the block waits for other processes' kernels, or raises `CompilingElsewhere`."""
    token = _waits.set(waits)
    try:
        yield
    finally:
        _waits.reset(token)


def compile_in_turns(steps: Iterable[Callable[[], object]]) -> None:
    """Run steps that call kernels. Those whose kernels another process is compiling are left until last."""
    left = []
    for step in steps:
        try:
            with waiting(False):
                step()
        except CompilingElsewhere:
            left.append(step)
    for step in left:
        step()


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock file for the block. The system frees it if this process dies."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            _acquire(stack.enter_context(path.open("ab")))
            stack.callback(_remove, path)
        yield


def _acquire(file: IO[bytes]) -> None:
    deadline = time.monotonic() + MOST_WAIT_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return
        if not _waits.get():
            raise CompilingElsewhere
        time.sleep(_POLL_SECONDS)


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()
