"""How the kernels are compiled, and where the compiled code is kept."""

from __future__ import annotations

import contextlib
import fcntl
import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import cache, partial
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

OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_OWN_IMPORT = re.compile(r"^from (float(?:oracle|fuzz)[\w.]*) import (?:\(([^)]*)\)|(.*))", re.MULTILINE)


def inline(function: Function) -> Function:
    """A piece of a kernel. LLVM folds it into its caller, so that the caller's loop can vectorise."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **OPTIONS)(function))


def compiled(function: Function, parts: Iterable[Callable[..., Any]] = ()) -> Function:
    """A kernel that Python calls. It is compiled on first use and kept on disk."""
    root = _cache_root()
    # Numba notices a change only in the file of the outermost function, and a stale kernel is a wrong
    # oracle. So the folder is named for every source file that the kernel could take code or a constant from.
    folder = root and root / _digest(frozenset(each.__module__ for each in (function, *parts)))
    # Numba reads this setting as it decorates. Left set, it would move the cache of a user's own code.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        kernel = numba.njit(cache=folder is not None, **OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    if folder and hasattr(kernel, "_cache"):  # it has none under NUMBA_DISABLE_JIT
        kernel._cache.save_overload = partial(_save_alone, kernel._cache.save_overload, folder)
    return cast(Function, kernel)


def _save_alone(save: Callable[..., None], folder: Path, *what: Any) -> None:
    """Numba numbers a function's files with no lock. Two processes that compile it for different types or
    processors could take the same number, and one's code would then be loaded for the other's.
    """
    with contextlib.suppress(OSError), (folder / "lock").open("a") as lock:  # a full disk only costs time
        fcntl.flock(lock, fcntl.LOCK_EX)
        save(*what)


def specialised(template: Function, **parts: Any) -> Function:
    """`template`, compiled with these functions, or tuples of integers, in place of its global names.

    A closure would do the same, but Numba cannot find a closure over kernels in its cache again.
    """
    copy = FunctionType(template.__code__, {**template.__globals__, **parts})
    copy.__qualname__ = "_".join([template.__name__, *map(_name_in_cache, parts.values())])
    return compiled(cast(Function, copy), filter(callable, parts.values()))


def _name_in_cache(part: Any) -> str:
    if callable(part):
        return f"{part.__module__.rpartition('.')[2]}_{part.__name__}"
    return hashlib.sha256(repr(part).encode()).hexdigest()[:32]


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
def _cache_root() -> Path | None:
    """A folder that this user owns and can write to, wherever the package is installed."""
    chosen = numba.config.CACHE_DIR
    private = Path(tempfile.gettempdir()) / f"floatfuzz-{os.getuid()}"
    for root in (Path(chosen) / "floatfuzz" if chosen else user_cache_path("floatfuzz"), private):
        with contextlib.suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if root.stat().st_uid == os.getuid() and os.access(root, os.W_OK):
                return root
    return None


@cache
def _digest(modules: frozenset[str]) -> str:
    """Of these modules and all that they import from our two packages."""
    sources: dict[str, str] = {}
    pending = list(modules)
    while pending:
        if (name := pending.pop()) not in sources:
            sources[name], imported = _read(name)
            pending += imported
    return hashlib.sha256(repr((numba.__version__, sorted(sources.items()))).encode()).hexdigest()[:16]


@cache
def _read(module: str) -> tuple[str, list[str]]:
    """A digest of a module's source, and the names it imports. A name that is no module has neither."""
    package, *rest = module.split(".")
    path = Path(sys.modules[package].__file__ or "").parent.joinpath(*rest)
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    source = file.read_text("utf-8") if file.is_file() else ""
    imported = []
    for home, several, one_line in _OWN_IMPORT.findall(source):
        imported += [home, *(f"{home}.{name}" for name in re.findall(r"\w+", several or one_line))]
    return hashlib.sha256(source.encode()).hexdigest(), imported
