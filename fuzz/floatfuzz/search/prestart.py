"""Starting worker processes. This imports next to nothing, so that one can start while the rest loads."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterator

from floatfuzz.core.process import Child

_early: list[Child] = []


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def new_worker() -> Child:
    # -P keeps a user's `numpy.py` or `random.py` in the working folder out of the way.
    return _early.pop() if _early else Child([sys.executable, "-P", "-m", "floatfuzz.search.worker_main"])


@contextlib.contextmanager
def head_start(jobs: int | None) -> Iterator[None]:
    """Start up to two workers now, so that their second of imports passes while the run is planned."""
    _early.extend([new_worker() for _ in range(min(jobs or usable_cores(), 2))])
    try:
        yield
    finally:
        while _early:
            _early.pop().end()
