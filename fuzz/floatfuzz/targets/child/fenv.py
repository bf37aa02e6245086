"""The processor's float modes and flags, through C's `fenv.h`."""

from __future__ import annotations

import ctypes
import platform
from functools import partial
from typing import Any, Callable

from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW

# The values of the `FE_` roundings, and what each bit of `fetestexcept` and of the status register means.
_X86 = (
    {"nearest-even": 0, "toward-zero": 0xC00, "up": 0x800, "down": 0x400},
    {0x01: INVALID, 0x04: DIVIDE_BY_ZERO, 0x08: OVERFLOW, 0x10: UNDERFLOW, 0x20: INEXACT},
)
_AARCH64 = (
    {"nearest-even": 0, "toward-zero": 3 << 22, "up": 1 << 22, "down": 2 << 22},
    {0x01: INVALID, 0x02: DIVIDE_BY_ZERO, 0x04: OVERFLOW, 0x08: UNDERFLOW, 0x10: INEXACT},
)
_CONSTANTS = {"x86_64": _X86, "amd64": _X86, "aarch64": _AARCH64, "arm64": _AARCH64}
FE_ROUNDINGS, _MEANINGS = _CONSTANTS.get(platform.machine().lower(), ({"nearest-even": 0}, {}))
FE_ALL_EXCEPT = sum(_MEANINGS)  # 0 on any other processor
# TestFloat's mask for each value of the six low status bits.
AS_TESTFLOAT = [sum(flag for bit, flag in _MEANINGS.items() if status & bit) for status in range(64)]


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
        if not FE_ALL_EXCEPT:
            raise RuntimeError(f"--fenv needs an x86-64 or AArch64 processor, not {platform.machine()}")
        self._libm = _libm()

    def call(self, function: Callable[..., Any], operands: list[Any], rounding: str) -> tuple[Any, int]:
        self._libm.fesetround(FE_ROUNDINGS[rounding])
        self._libm.feclearexcept(FE_ALL_EXCEPT)
        result = function(*operands)
        return result, AS_TESTFLOAT[self._libm.fetestexcept(FE_ALL_EXCEPT)]
