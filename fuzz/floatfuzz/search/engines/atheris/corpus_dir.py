"""Where libFuzzer keeps the inputs that reached new code."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from platformdirs import user_cache_path

from floatfuzz.core.check import Check

_LONGEST_NAME = 100


@contextlib.contextmanager
def corpus_root(lasting: bool) -> Iterator[Path]:
    """The user's cache, or a folder for this run only if that is not wanted or cannot be written."""
    if lasting:
        root = user_cache_path("floatfuzz") / "atheris"
        with contextlib.suppress(OSError):
            root.mkdir(parents=True, exist_ok=True)
        if os.access(root, os.W_OK):
            yield root
            return
    with tempfile.TemporaryDirectory(prefix="floatfuzz-atheris-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def corpus_of(root: Path, check: Check) -> Path:
    target, *rest = filter(None, check.key)
    names = (re.sub(r"^\.|[^\w.-]", "_", name)[:_LONGEST_NAME] for name in (target, "_".join(rest)))
    return root.joinpath(*names)


def forget(corpus: Path, data: bytes) -> None:
    """Delete an input that kills the target, as it would at every start. Its name is its SHA-1."""
    with contextlib.suppress(OSError):
        (corpus / hashlib.sha1(data, usedforsecurity=False).hexdigest()).unlink()
