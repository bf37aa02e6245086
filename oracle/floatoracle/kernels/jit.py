"""How the kernels are compiled."""

from __future__ import annotations

import contextlib
import hashlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numpy.typing import NDArray

from floatoracle.kernels.compile_cache import kernel_cache, turn_to_compile
from floatoracle.kernels.compiler import KernelCompiler, compile_whole, replaced

Words = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])
Sweep = Callable[[Words, Words, Words, Any, Words, Words], None]

OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "pipeline_class": KernelCompiler}

# Numba's defaults for the settings that would stop a kernel from compiling, slow it down, or make it print.
_DEFAULT_SETTINGS = {
    **{name: 0 for name in vars(numba.config) if name.startswith(("DEBUG", "DUMP_"))},
    **dict.fromkeys(["DEBUG_PRINT_AFTER", "DEBUG_PRINT_BEFORE", "DEBUG_PRINT_WRAP"], "none"),
    **dict.fromkeys(["DISABLE_JIT", "ANNOTATE", "EXTEND_VARIABLE_LIFETIMES", "JIT_COVERAGE"], 0),
    "BOUNDSCHECK": None,
    "HTML": None,
    "LOOP_VECTORIZE": 1,
    "SLP_VECTORIZE": 0,
    "OPT": type(numba.config.OPT)(3),
}


@contextlib.contextmanager
def _default_settings() -> Iterator[None]:
    """Set the user's `NUMBA_` variables aside for the block. They are meant for the user's own code."""
    with global_compiler_lock, replaced(numba.config, _DEFAULT_SETTINGS):
        yield


def inline(function: Function) -> Function:
    """A piece of a kernel. LLVM folds it into its caller, so that the caller's loop can vectorise."""
    with _default_settings():
        return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **OPTIONS)(function))


def compiled(function: Function, parts: Iterable[Callable[..., Any]] = ()) -> Function:
    """A kernel that Python calls. It is compiled on first use and kept on disk."""
    with _default_settings():
        kernel = numba.njit(**OPTIONS)(function)
    kernel._cache = kernel_cache(function, parts)
    kernel._compiler.compile = partial(compile_whole, kernel._compiler.compile)
    kernel.compile = partial(_compile, kernel.compile, kernel._cache)
    return cast(Function, kernel)


def _compile(compile_for: Callable[[Any], Any], files: Any, signature: Any) -> Any:
    numba.config.reload_config()  # or else the compiler would, and a changed variable would undo the defaults
    with turn_to_compile(files, signature), _default_settings():
        return compile_for(signature)


def specialised(template: Function, **parts: Any) -> Function:
    """`template`, compiled with these functions, or tuples of integers, in place of its global names.

    A closure would do the same, but Numba cannot find a closure over kernels in its cache again.
    """
    copy = FunctionType(template.__code__, {**template.__globals__, **parts})
    copy.__qualname__ = "_".join([template.__name__, *map(_name_in_cache, parts.values())])
    return compiled(cast(Function, copy), filter(callable, parts.values()))


def _name_in_cache(part: Any) -> str:
    if callable(part):
        return f"{part.__module__}.{part.__name__}".replace(".", "_")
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
