"""Calling the C library through ctypes, on exact bit patterns, in a rounding mode and with its flags."""

from __future__ import annotations

import ctypes
import ctypes.util
import sys
from typing import Any, Callable, NamedTuple

from floatfuzz.targets.child.fenv import AS_TESTFLOAT, FE_ALL_EXCEPT, FE_ROUNDINGS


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


TYPES = _c_types()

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
    _library.feclearexcept(FE_ALL_EXCEPT)
    if mode := FE_ROUNDINGS[rounding]:
        _library.fesetround(mode)
    try:
        return function(*arguments), AS_TESTFLOAT[_library.fetestexcept(FE_ALL_EXCEPT)]
    finally:
        if mode:
            _library.fesetround(0)
