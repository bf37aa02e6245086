"""Writing files so that a crash never leaves half of one, and two writers never lose each other's work."""

from __future__ import annotations

import contextlib
import fcntl
import glob
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from floatfuzz.core.errors import CannotTest, UsageError


def check_writable(path: Path) -> None:
    """Say now, and not after an hour's search, that a file cannot be written. Creates its folder."""
    if path.is_dir():
        raise UsageError(f"cannot write {path}: it is a folder")
    if not _is_stream(path):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            (probe := _beside(path.resolve())).touch()
            probe.unlink()
        except OSError as error:
            raise UsageError(f"cannot write {path}: {error.strerror}") from None


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[IO[str]]:
    """A file that takes the place of `path` once it is whole and on disk."""
    if _is_stream(path):  # such as /dev/stdout, which must not be replaced
        with path.open("w", encoding="utf-8") as stream:
            yield stream
        return
    draft = _beside(path := path.resolve())
    try:
        with draft.open("x", encoding="utf-8", newline="\n") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def saving(path: Path) -> Iterator[IO[str]]:
    """`replacing`, with a full disk or the like as an error for the user. The old file then stays."""
    try:
        with replacing(path) as file:
            yield file
    except OSError as error:
        raise CannotTest(f"cannot write {path}: {error.strerror}") from None


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Lock a folder, around reading its files and writing them back. The lock ends with the process."""
    with contextlib.ExitStack() as stack:
        try:
            stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
            try:
                fcntl.flock(handle, fcntl.LOCK_EX)
            except OSError:  # NFS locks only what is open for writing, which a folder cannot be
                fcntl.flock(stack.enter_context((folder / ".floatfuzz.lock").open("a")), fcntl.LOCK_EX)
        except OSError as error:
            raise CannotTest(f"cannot lock {folder}: {error.strerror}") from None
        yield


def remove_drafts(path: Path) -> None:
    """Delete the drafts that a killed writer left. Call it under the lock, so that none is in use."""
    for draft in path.resolve().parent.glob(f".{glob.escape(path.name)}.{'[0-9a-f]' * 8}.tmp"):
        with contextlib.suppress(OSError):
            draft.unlink()


def _is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


def _beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:200]}.{secrets.token_hex(4)}.tmp")
