"""The processor's float modes and flags, through C's `fenv.h`."""

from __future__ import annotations

import ctypes
import platform
from functools import partial
from typing import Any, Callable

from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW

# The values of the `FE_` roundings, and what each bit of `fetestexcept` means.
_X86 = (
    {"nearest-even": 0, "down": 0x400, "up": 0x800, "toward-zero": 0xC00},
    (INVALID, 0, DIVIDE_BY_ZERO, OVERFLOW, UNDERFLOW, INEXACT),
)
_AARCH64 = (
    {"nearest-even": 0, "up": 1 << 22, "down": 2 << 22, "toward-zero": 3 << 22},
    (INVALID, DIVIDE_BY_ZERO, OVERFLOW, UNDERFLOW, INEXACT),
)
_CONSTANTS = {"x86_64": _X86, "amd64": _X86, "aarch64": _AARCH64, "arm64": _AARCH64}


def _libm() -> ctypes.PyDLL:
    library = ctypes.PyDLL(None)
    if hasattr(library, "fegetenv"):
        return library
    from ctypes.util import find_library  # slow to import, and seldom needed

    return ctypes.PyDLL(find_library("m"))


def modes_restorer() -> Callable[[], object]:
    """A function that puts back the modes that are in force now: rounding, flushing, precision and traps."""
    libm, saved = _libm(), ctypes.create_string_buffer(512)
    libm.fegetenv(saved)
    return partial(libm.fesetenv, saved)


class FlagReader:
    """Calls a function in a given rounding mode. The mode is left for `modes_restorer` to put back."""

    def __init__(self) -> None:
        if platform.machine().lower() not in _CONSTANTS:
            raise RuntimeError(f"--fenv needs an x86-64 or AArch64 processor, not {platform.machine()}")
        self._libm = _libm()
        self._roundings, meanings = _CONSTANTS[platform.machine().lower()]
        self._every = sum(1 << bit for bit, flag in enumerate(meanings) if flag)
        self._flags = [
            sum(flag for bit, flag in enumerate(meanings) if (status >> bit) & 1) for status in range(64)
        ]

    def call(self, function: Callable[..., Any], operands: list[Any], rounding: str) -> tuple[Any, int]:
        self._libm.fesetround(self._roundings[rounding])
        self._libm.feclearexcept(self._every)
        result = function(*operands)
        return result, self._flags[self._libm.fetestexcept(self._every)]
