"""How the kernels are compiled, and where the compiled code is kept."""

from __future__ import annotations

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

Words = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])
Sweep = Callable[[Words, Words, Words, Any, Words, Words], None]

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_PACKAGE = Path(__file__).parents[1]


def inline(function: Function) -> Function:
    """A piece of a kernel. LLVM folds it into its caller, so that the caller's loop can vectorise."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def compiled(function: Function) -> Function:
    """A kernel that Python calls. It is compiled on first use and kept on disk."""
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    # Numba reads this setting as it decorates. Left set, it would move the cache of a user's own code.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return cast(Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def specialised(template: Function, **parts: Callable[..., Any]) -> Function:
    """`template`, compiled with these functions in place of the global names that it calls.

    A closure would do the same, but Numba cannot find a closure over kernels in its cache again.
    """
    copy = FunctionType(template.__code__, {**template.__globals__, **parts})
    names = (f"{part.__module__.rpartition('.')[2]}_{part.__name__}" for part in parts.values())
    copy.__qualname__ = "_".join([template.__name__, *names])
    return compiled(cast(Function, copy))


def _case(a: int, b: int, c: int, settings: Any) -> tuple[int, int]:
    raise NotImplementedError("`sweep` puts a kernel in this place")


def _sweep(a: Words, b: Words, c: Words, settings: Any, first: Words, second: Words) -> None:
    for i in range(len(a)):
        first[i], second[i] = _case(a[i], b[i], c[i], settings)


@cache
def sweep(case: Callable[[int, int, int, Any], tuple[int, int]]) -> Sweep:
    """The loop that applies a function of up to three words to whole arrays."""
    return specialised(_sweep, _case=case)


@cache
def _cache_folder(source_folder: Path) -> Path | None:
    """A writable folder named for every source file that can end up inside a kernel from this folder.

    Numba itself notices a change only in the file of the outermost function, and a stale kernel is a
    wrong oracle.
    """
    name = _digest([*sorted(_PACKAGE.rglob("*.py")), *sorted(source_folder.glob("*.py"))])
    chosen = numba.config.CACHE_DIR
    private = Path(tempfile.gettempdir()) / f"floatfuzz-{os.getuid()}"
    for root in (Path(chosen) / "floatfuzz" if chosen else user_cache_path("floatfuzz"), private):
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if root.stat().st_uid == os.getuid() and os.access(root, os.W_OK):
                return root / name
        except OSError:
            continue
    return None


def _digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256(numba.__version__.encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
