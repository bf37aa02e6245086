"""One process at a time runs a campaign. The system frees its lock however the process ends."""

import contextlib
import fcntl
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from floatfuzz.core.errors import CannotTest, UsageError

_PATIENCE_SECONDS = 2.0  # `is_held` takes the lock for an instant, and a killed process takes a while to go


class Busy(CannotTest):
    """The campaign has a night under way."""


@contextlib.contextmanager
def holding(state: Path, campaign: str) -> Iterator[None]:
    path, deadline = _lock_file(state, campaign), time.monotonic() + _PATIENCE_SECONDS
    try:
        path.parent.mkdir(exist_ok=True)
        file = path.open("ab")
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
    with file:
        while not _take(file, fcntl.LOCK_EX):
            if time.monotonic() > deadline:
                raise Busy(f"another process is running the campaign {campaign}")
            time.sleep(0.02)
        yield


def is_held(state: Path, campaign: str) -> bool:
    try:
        with _lock_file(state, campaign).open("rb") as file:
            return not _take(file, fcntl.LOCK_SH)
    except FileNotFoundError:
        return False


def _take(file: IO[bytes], kind: int) -> bool:
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _lock_file(state: Path, campaign: str) -> Path:
    state = state.resolve()
    return state.with_name(f"{state.name}-locks") / campaign
