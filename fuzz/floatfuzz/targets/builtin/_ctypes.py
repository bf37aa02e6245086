"""Calling the C library through ctypes, on exact bit patterns, in a rounding mode and with its flags."""

from __future__ import annotations

import ctypes
import ctypes.util
import platform
import sys
from typing import Any, Callable, NamedTuple

from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW


# ctypes turns a result of its own types into a Python float, which quiets a NaN and shortens a long
# double. It hands back a subclass untouched.
class Float(ctypes.c_float):
    pass


class Double(ctypes.c_double):
    pass


class LongDouble(ctypes.c_longdouble):
    pass


class CType(NamedTuple):
    ctype: Any
    bits: int
    suffix: str  # of its functions in math.h
    parser: str

    def read(self, bits: int) -> Any:
        return self.ctype.from_buffer_copy(bits.to_bytes(ctypes.sizeof(self.ctype), sys.byteorder))

    def write(self, value: Any) -> int:
        """The mask drops the padding of an x87 number."""
        return int.from_bytes(bytes(value), sys.byteorder) & (1 << self.bits) - 1


def _c_types() -> dict[str, CType]:
    types = {"binary32": CType(Float, 32, "f", "strtof"), "binary64": CType(Double, 64, "", "strtod")}
    # A long double is known by its 1. Where it is a double, or a pair of them, it is left out.
    for name, bits, one in (("x87", 80, 0x3FFF_8 << 60), ("binary128", 128, 0x3FFF << 112)):
        candidate = CType(LongDouble, bits, "l", "strtold")
        if candidate.write(LongDouble(1)) == one:
            types[name] = candidate
    return types


class Fenv(NamedTuple):
    """The constants of fenv.h, which are the processor's."""

    roundings: dict[str, int]
    flags: dict[int, int]


_X86 = Fenv(
    {"nearest-even": 0, "toward-zero": 0xC00, "up": 0x800, "down": 0x400},
    {0x01: INVALID, 0x04: DIVIDE_BY_ZERO, 0x08: OVERFLOW, 0x10: UNDERFLOW, 0x20: INEXACT},
)
_ARM = Fenv(
    {"nearest-even": 0, "toward-zero": 0xC0_0000, "up": 0x40_0000, "down": 0x80_0000},
    {0x01: INVALID, 0x02: DIVIDE_BY_ZERO, 0x04: OVERFLOW, 0x08: UNDERFLOW, 0x10: INEXACT},
)
_UNKNOWN = Fenv({"nearest-even": 0}, {})

TYPES = _c_types()
FENV = {"x86_64": _X86, "aarch64": _ARM, "arm64": _ARM}.get(platform.machine(), _UNKNOWN)
_ALL_FLAGS = sum(FENV.flags)
_AS_TESTFLOAT = [
    sum(ours for theirs, ours in FENV.flags.items() if raised & theirs) for raised in range(_ALL_FLAGS + 1)
]

_library = ctypes.CDLL(None)
if not hasattr(_library, "fesetround"):
    _library = ctypes.CDLL(ctypes.util.find_library("m"))


def find(name: str, result: Any, *arguments: Any) -> Callable[..., Any] | None:
    """The function with this prototype, if the library has it."""
    if not hasattr(_library, name):
        return None
    function = _library[name]
    function.restype, function.argtypes = result, arguments
    return function


def call(function: Callable[..., Any], rounding: str, *arguments: Any) -> tuple[Any, int]:
    """The result and the flags. The interpreter does no float arithmetic between these lines."""
    _library.feclearexcept(_ALL_FLAGS)
    if mode := FENV.roundings[rounding]:
        _library.fesetround(mode)
    try:
        return function(*arguments), _AS_TESTFLOAT[_library.fetestexcept(_ALL_FLAGS)]
    finally:
        if mode:
            _library.fesetround(0)
