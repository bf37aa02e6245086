"""The C library that the interpreter runs on, in float, double and long double.

`libc-alt` holds the second function for an operation that C has twice: `floor` beside `nearbyint`, `ldexp`
beside `scalbn`. Only glibc states goals for the flags and for signalling NaNs, so only it is held to them.
"""

from __future__ import annotations

import ctypes
import platform
from typing import Any, Iterable

from floatfuzz.core.target import C_FUNCTION, Target
from floatfuzz.targets.builtin._ctypes import TYPES, CType, call, find
from floatfuzz.targets.builtin._elementary import ELEMENTARY, NO_BOUND, OF_TWO
from floatfuzz.targets.child.fenv import FE_ALL_EXCEPT, FE_ROUNDINGS

_NAME, _VERSION = platform.libc_ver()
GLIBC = tuple(map(int, _VERSION.split(".")[:2])) if _NAME == "glibc" else ()
# TS 18661-1, which settles signalling NaNs and the inexact flag of `floor`, came with glibc 2.25.
STRICT = bool(FE_ALL_EXCEPT) and GLIBC >= (2, 25)

target, alternative = (
    Target(
        name,
        version=f"{_NAME} {_VERSION}".strip() or None,
        exclude=() if STRICT else "signalling-nan",
        promise='Annex F of ISO C, and "Known Maximum Errors in Math Functions" in the glibc manual',
    )
    for name in ("libc", "libc-alt")
)
NEAREST = ("nearest-even",)
# The function for each operation. These follow the rounding mode,
ROUNDED = {"sqrt": "sqrt", "round-to-integral": "nearbyint", "round-to-integral-exact": "rint"}
# and these have nothing to round.
EXACT_OF_ONE = {"logb": "logb", "next-up": "nextup", "next-down": "nextdown", "abs": "fabs"}
EXACT_OF_TWO = {
    **{name: name for name in ("remainder", "fmod", "nextafter", "copysign")},
    **{
        f"{stem}{ours}": f"f{stem}{theirs}"
        for stem in ("min", "max")
        for ours, theirs in {
            "-num": "",
            "-num-mag": "mag",
            "imum": "imum",
            "imum-magnitude": "imum_mag",
            "imum-number": "imum_num",
            "imum-magnitude-number": "imum_mag_num",
        }.items()
    },
}
TO_INTEGRAL = {"nearest-even": "roundeven", "toward-zero": "trunc", "up": "ceil", "down": "floor"}
# The longest text asked for: the 4,933 digits of the largest long double, and the places.
_ROOM = 5000


def _terms(fmt: str, rounding: Iterable[str]) -> dict[str, Any]:
    # C says nothing of the x87 encodings that no arithmetic produces.
    return {"format": fmt, "rounding": rounding, "flags": STRICT, "exclude": "non-canonical"}


def _answer(result: int, flags: int) -> Any:
    return (result, flags) if STRICT else result


def _allow_direct_calls(function: Any, found: Any) -> None:
    """Let a compiled loop call the C function in place of its wrapper, on a processor that has such loops."""
    if FE_ALL_EXCEPT:
        vars(function)[C_FUNCTION] = ctypes.cast(found, ctypes.c_void_p).value


def _declare(
    owner: Target, op: str, name: str, fmt: str, operands: int, roundings: Iterable[str] = NEAREST
) -> None:
    """A function that is named for its rounding is called in the default mode."""
    c, counted = TYPES[fmt], op == "scaleb"
    found = find(name + c.suffix, c.ctype, *[c.ctype] * operands, *[ctypes.c_int] * counted)
    if not found:
        return
    follows_mode = roundings is FE_ROUNDINGS

    @owner.implements(op, max_ulps=NO_BOUND if op in ELEMENTARY else None, **_terms(fmt, roundings))
    def function(*given: int, rounding: str) -> Any:
        mode = rounding if follows_mode else "nearest-even"
        result, flags = call(found, mode, *map(c.read, given[:operands]), *given[operands:])
        return _answer(c.write(result), flags)

    if op in ELEMENTARY:  # a sweep of binary32 would take hours through ctypes
        _allow_direct_calls(function, found)


def _declare_to_integer(name: str, fmt: str, roundings: Iterable[str]) -> None:
    c = TYPES[fmt]
    if found := find(name + c.suffix, ctypes.c_uint64, c.ctype):
        # Annex F lets `llround` raise inexact or not, from case to case.
        exact = name == "llrint"
        terms = {**_terms(fmt, roundings), "flags": STRICT and exact}

        @target.implements("convert", to="int64", **terms)
        def function(a: int, rounding: str) -> Any:
            result, flags = call(found, rounding if exact else "nearest-even", c.read(a))
            return _answer(result, flags) if exact else result


def _declare_ilogb(fmt: str) -> None:
    c = TYPES[fmt]
    if found := find("ilogb" + c.suffix, ctypes.c_int, c.ctype):

        @target.implements("ilogb", **_terms(fmt, NEAREST))
        def function(a: int) -> Any:
            return _answer(*call(found, "nearest-even", c.read(a)))


def _declare_parts(name: str, stored_op: str, fmt: str) -> None:
    """A function that returns one part of a number, and stores the other through a pointer."""
    c = TYPES[fmt]
    stored_type = ctypes.c_int if name == "frexp" else c.ctype
    found = find(name + c.suffix, c.ctype, c.ctype, ctypes.POINTER(stored_type))
    if not found:
        return

    @target.implements(name, **_terms(fmt, NEAREST))
    def returned_part(a: int) -> Any:
        result, flags = call(found, "nearest-even", c.read(a), stored_type())
        return _answer(c.write(result), flags)

    @target.implements(stored_op, **_terms(fmt, NEAREST))
    def stored_part(a: int) -> Any:
        stored = stored_type()
        _, flags = call(found, "nearest-even", c.read(a), stored)
        return _answer(stored.value if name == "frexp" else c.write(stored), flags)


def _declare_total_order(op: str, name: str, fmt: str) -> None:
    c = TYPES[fmt]
    found = find(name + c.suffix, ctypes.c_int, *[ctypes.POINTER(c.ctype)] * 2)
    if found and GLIBC >= (2, 31):  # before that, the operands went by value

        @target.implements(op, format=fmt, exclude="non-canonical")
        def function(a: int, b: int) -> bool:
            return bool(found(c.read(a), c.read(b)))


def _declare_parse(op: str, fmt: str) -> None:
    c = TYPES[fmt]
    if found := find(c.parser, c.ctype, ctypes.c_char_p, ctypes.c_void_p):

        @target.implements(op, format=fmt, rounding=FE_ROUNDINGS, flags=STRICT)
        def function(text: str, rounding: str) -> Any:
            result, flags = call(found, rounding, text.encode(), None)
            return _answer(c.write(result), flags)

        _allow_direct_calls(function, found)


def _declare_print(op: str, letter: str, fmt: str, c: CType) -> None:
    # Only the fixed arguments are declared: that is how ctypes learns that the rest are variadic.
    found = find("snprintf", ctypes.c_int, ctypes.c_char_p, ctypes.c_size_t, ctypes.c_char_p)
    if not found:
        return
    template = f"%.*{c.suffix.upper()}{letter}".encode()

    @target.implements(op, format=fmt, rounding=FE_ROUNDINGS, exclude="non-canonical")
    def function(a: int, count: int, rounding: str) -> str:
        text = ctypes.create_string_buffer(_ROOM + count)
        call(found, rounding, text, len(text), template, count - (letter == "e"), c.read(a))
        return text.value.decode()

    _allow_direct_calls(function, found)


for _fmt, _c in TYPES.items():
    for _op, _name in ROUNDED.items():
        _declare(target, _op, _name, _fmt, 1, FE_ROUNDINGS)
    _declare(target, "round-to-integral", "round", _fmt, 1, ["nearest-away"])
    _declare(target, "fma", "fma", _fmt, 3, FE_ROUNDINGS)
    _declare(target, "scaleb", "scalbn", _fmt, 1, FE_ROUNDINGS)
    for _count, _table in ((1, EXACT_OF_ONE), (2, EXACT_OF_TWO)):
        for _op, _name in _table.items():
            _declare(target, _op, _name, _fmt, _count)
    for _op in ELEMENTARY:
        _declare(target, _op, _op, _fmt, 1 + (_op in OF_TWO), FE_ROUNDINGS)
    _declare_ilogb(_fmt)
    _declare_parts("frexp", "frexp-exponent", _fmt)
    _declare_parts("modf", "modf-integral", _fmt)
    _declare_total_order("total-order", "totalorder", _fmt)
    _declare_total_order("total-order-mag", "totalordermag", _fmt)
    _declare_to_integer("llrint", _fmt, FE_ROUNDINGS)
    _declare_to_integer("llround", _fmt, ["nearest-away"])
    _declare_parse("parse", _fmt)
    _declare_parse("parse-hex", _fmt)
    if _fmt != "binary32":  # printf takes no float
        _declare_print("print-digits", "e", _fmt, _c)
        _declare_print("print-places", "f", _fmt, _c)

    _declare(alternative, "scaleb", "ldexp", _fmt, 1, FE_ROUNDINGS)
    for _rounding, _name in TO_INTEGRAL.items():
        _declare(alternative, "round-to-integral", _name, _fmt, 1, [_rounding])
