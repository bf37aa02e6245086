"""Starting worker processes."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
from collections.abc import Iterator
from contextvars import ContextVar

from floatfuzz.core.process import Child

_may_fork = ContextVar("may_fork", default=False)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def forking_workers() -> Iterator[None]:
    """Let workers be forks of this process, which spares each a second of imports.

    That is for the command line alone. Under pytest or a user's program, the process holds code that may
    not survive a fork. So do the system libraries of macOS.
    """
    token = _may_fork.set(sys.platform == "linux")
    try:
        yield
    finally:
        _may_fork.reset(token)


def new_worker() -> Child:
    if _may_fork.get() and threading.active_count() == 1:  # another thread might hold a lock
        from floatfuzz.search.worker_main import main

        return Child(main)
    # -P keeps a user's `numpy.py` or `random.py` in the working folder out of the way.
    return Child([sys.executable, "-P", "-m", "floatfuzz.search.worker_main"])
