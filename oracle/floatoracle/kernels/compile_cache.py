"""The cache of compiled kernels on disk, which stands in for Numba's own.

Numba's keeps an index beside the code, trusts both, and names them for the path and time of the source. Here
one file holds one compiled signature. Its name is a digest of all that the code depends on, and it begins
with a checksum. So reading takes no lock, and a damaged file is compiled again and replaced.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import compiler, serialize, types
from numba.core.caching import NullCache
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

from floatoracle.kernels.compile_locks import locked

KEEP_SECONDS = 30 * 24 * 3600

_FILE_LAYOUT = 1
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_FOLDER_NAME = re.compile(r"[0-9a-f]{16}")
_OWN_IMPORT = re.compile(r"^from (float(?:oracle|fuzz)[\w.]*) import (?:\(([^)]*)\)|(.*))", re.MULTILINE)
# Numba makes its code generator once for the process, at the user's level of optimisation if they were first.
_TOOLCHAIN = (llvmlite.__version__, sys.implementation.cache_tag, sys.abiflags, int(numba.config.OPT))

_folders_in_use: set[Path] = set()


class KernelCache(NullCache):  # type: ignore[misc]
    """The files of one kernel. If anything goes wrong with them, Numba compiles, which only costs time."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self._name = (function.__module__, function.__qualname__, function.__code__.co_firstlineno)
        self._folder = folder

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled code for these types of arguments, or None."""
        # Numba's own cache refreshes the whole context, which imports much that only its compiler needs.
        rtsys.initialize(context)
        with contextlib.suppress(Exception):
            file = self._file(signature, context.codegen())
            stored = file.read_bytes()
            checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == _checksum(file, content):
                with contextlib.suppress(OSError):
                    os.utime(file)  # the time of its last use, for `_prune`
                return compiler.CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # the code holds addresses of this process
            return
        _prune(self._folder.parent)
        with contextlib.suppress(Exception):
            file, content = self._file(signature, result.codegen), serialize.dumps(result._reduce())
            self._folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=self._folder) as scratch:
                (whole := Path(scratch, "code")).write_bytes(_checksum(file, content) + content)
                whole.replace(file)

    def _file(self, signature: Any, codegen: Any) -> Path:
        arguments = [_describe(argument) for argument in signature]
        key = (_FILE_LAYOUT, _TOOLCHAIN, codegen.magic_tuple(), self._name, arguments)
        return self._folder / f"{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}.nbc"


def kernel_cache(function: Callable[..., Any], parts: Iterable[Callable[..., Any]]) -> Any:
    """The cache for a kernel that is made of these functions.

    A stale kernel is a wrong oracle, so the folder is named for every source file that the kernel could take
    code or a constant from. A closure's values are in no source file, so it is not kept.
    """
    root = _cache_root()
    if root is None or function.__closure__:
        return NullCache()
    folder = root / _digest(frozenset(part.__module__ for part in (function, *parts)))
    _folders_in_use.add(folder)
    return KernelCache(function, folder)


def turn_to_compile(files: Any, signature: Any) -> contextlib.AbstractContextManager[None]:
    """A lock on a kernel that is not yet in its cache. Whoever has waited for it will then find it there."""
    with contextlib.suppress(Exception):  # such as from a cache that keeps no files
        file = files._file(signature, cpu_target.target_context.codegen())
        if not file.exists():
            return locked(file.with_suffix(".lock"))
    return contextlib.nullcontext()


def _checksum(file: Path, content: bytes) -> bytes:
    """A digest of a file's content and its name, so that another kernel's file does not pass for it."""
    return hashlib.sha256(f"{file.parent.name}/{file.name}".encode() + content).digest()


def _describe(numba_type: Any) -> object:
    """A type, in full. Numba's name for a named tuple leaves out its module and its fields."""
    if not isinstance(numba_type, types.BaseTuple):
        return str(numba_type)
    members = [_describe(member) for member in numba_type]
    if isinstance(numba_type, types.BaseNamedTuple):
        return repr(numba_type.instance_class), numba_type.fields, members
    return members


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
def _prune(root: Path) -> None:
    """Delete the folders of kernels that nobody has used for a long time. A process does so once."""
    for folder in root.glob("*"):
        if _FOLDER_NAME.fullmatch(folder.name) and folder not in _folders_in_use:
            with contextlib.suppress(OSError):
                if time.time() - _last_use(folder) > KEEP_SECONDS:
                    shutil.rmtree(folder)


def _last_use(folder: Path) -> float:
    """When a kernel in the folder was last saved or loaded. Release 0.1.0 only reads an index as it loads."""
    loaded = [index.stat().st_atime for index in folder.glob("*/*.nbi")]
    saved = [file.stat().st_mtime for file in folder.rglob("*.nbc")]
    return max(loaded + saved, default=folder.stat().st_mtime)


@cache
def _digest(modules: frozenset[str]) -> str:
    """A digest of these modules and all that they import from our two packages."""
    sources = {__name__: ""}  # no kernel takes anything from this module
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
