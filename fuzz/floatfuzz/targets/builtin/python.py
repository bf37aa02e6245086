"""Python's own float: its operators, `math`, `struct` and its conversions to and from text and `int`.

Python does not tell signalling NaNs from quiet ones, and has no flags and no rounding but nearest-even.
"""

from __future__ import annotations

import math
import operator
import platform
import struct
from typing import Any, Callable

from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._elementary import ELEMENTARY, NO_BOUND
from floatfuzz.targets.builtin._fields import from_integer, to_integer
from floatfuzz.targets.child.double_bits import from_float, to_float

target = Target(
    "python",
    version=f"{platform.python_implementation()} {platform.python_version()}",
    exclude="signalling-nan",
    promise="the Python library reference: Numeric Types, math, struct, and sys.float_repr_style",
)
INTEGERS = ("int64", "uint128", "any-integer")
STRUCT_CODES = {"binary16": "<e", "binary32": "<f"}
TO_INTEGER: dict[str, Callable[[float], int]] = {
    "nearest-even": round,
    "toward-zero": int,
    "up": math.ceil,
    "down": math.floor,
}


def _declare(
    op: str, compute: Callable[..., Any], write: Callable[[Any], Any] = from_float, **declared: Any
) -> None:
    @target.implements(op, format="binary64", **declared)
    def function(*operands: int) -> Any:
        return write(compute(*map(to_float, operands)))


def _has_short_quotient(a: int, b: int) -> bool:
    """`//` rounds twice on the way to its result, which is therefore exact only while it is below 2^51."""
    return not abs(to_float(a)) > abs(to_float(b)) * 2**50 > 0


for _op in ("add", "sub", "mul", "neg", "abs"):
    _declare(_op, getattr(operator, _op))
_declare("div", operator.truediv)
_declare("floor-mod", operator.mod)
_declare("floor-div", operator.floordiv, domain=_has_short_quotient)
_declare("frexp", lambda x: math.frexp(x)[0])
_declare("frexp-exponent", lambda x: math.frexp(x)[1], int)
_declare("modf", lambda x: math.modf(x)[0])
_declare("modf-integral", lambda x: math.modf(x)[1])
_declare("round-to-integral", lambda x: round(x, 0))
for _op in ("sqrt", "fma", "remainder", "fmod", "nextafter", "copysign"):
    if hasattr(math, _op):  # nextafter came with 3.9, and fma with 3.13
        _declare(_op, getattr(math, _op))
for _op in ("eq", "ne", "lt", "le", "gt", "ge"):
    _declare(_op, getattr(operator, _op), bool)
_declare("is-nan", math.isnan, bool)
_declare("is-infinite", math.isinf, bool)
_declare("is-finite", math.isfinite, bool)
_declare("print-shortest", repr, str)
for _op in ELEMENTARY:
    if _function := getattr(math, "gamma" if _op == "tgamma" else _op, None):
        _declare(_op, _function, max_ulps=NO_BOUND)


@target.implements("scaleb", format="binary64")
def scaleb(a: int, count: int) -> int:
    return from_float(math.ldexp(to_float(a), count))


@target.implements("convert", format="binary64", to=STRUCT_CODES)
def pack(a: int, to: FormatName) -> int:
    return int.from_bytes(struct.pack(STRUCT_CODES[to], to_float(a)), "little")


@target.implements("convert", format=STRUCT_CODES, to="binary64")
def unpack(a: int, format: FormatName) -> int:
    return from_float(*struct.unpack(STRUCT_CODES[format], a.to_bytes(format.bits // 8, "little")))


@target.implements("convert", format=INTEGERS, to="binary64")
def from_int(a: int, format: FormatName) -> int:
    return from_float(float(to_integer(format, a)))


@target.implements("convert", format="binary64", to=INTEGERS, rounding=TO_INTEGER)
def to_int(a: int, to: FormatName, rounding: str) -> int:
    return from_integer(to, TO_INTEGER[rounding](to_float(a)))


@target.implements("parse", format="binary64")
def parse(text: str) -> int:
    return from_float(float(text))


@target.implements("parse-hex", format="binary64")
def parse_hex(text: str) -> int:
    return from_float(float.fromhex(text))


@target.implements("print-digits", format="binary64")
def print_digits(a: int, digits: int) -> str:
    return f"{to_float(a):.{digits - 1}e}"


@target.implements("print-places", format="binary64")
def print_places(a: int, places: int) -> str:
    return f"{to_float(a):.{places}f}"
