"""Starting worker processes. This imports next to nothing, so that one can start while the rest loads."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator

from floatfuzz.processes import Child

_early: list[Child] = []


def new_worker() -> Child:
    # -P keeps a user's `numpy.py` or `random.py` in the working folder out of the way.
    return _early.pop() if _early else Child([sys.executable, "-P", "-m", "floatfuzz.search.worker"])


@contextlib.contextmanager
def head_start() -> Iterator[None]:
    """A worker needs a second for its imports. The first does them while the run is being planned."""
    _early.append(new_worker())
    try:
        yield
    finally:
        while _early:
            _early.pop().end()
