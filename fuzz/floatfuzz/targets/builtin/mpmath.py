"""mpmath's `mpf`: floats of any precision with no exponent limit, one zero and one NaN."""

from __future__ import annotations

from typing import Any, Callable

import mpmath
from mpmath import libmp

from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._elementary import ELEMENTARY, NO_BOUND
from floatfuzz.targets.builtin._fields import Fields, from_integer, join, split, to_integer
from floatfuzz.targets.builtin._operators import COMPARISONS, declare_predicates
from floatfuzz.targets.child.double_bits import from_float, to_float

target = Target(
    "mpmath",
    version=f"{mpmath.__version__} ({libmp.BACKEND} integers)",
    profile={"signalling_nans": False, "signed_zeros": False},
    promise='"Correctness guarantees" in the mpmath manual, and the docstrings of its conversions',
)
FORMATS = ("p24", "p53", "p113", "p50d", "any-precision")
INTEGERS = ("int64", "any-integer")
# The letter for arithmetic, and the one for `format`.
ROUNDINGS = {"nearest-even": "nN", "toward-zero": "dZ", "up": "cU", "down": "fD", "away": "uY"}
TO_INTEGRAL = {"nearest-even": "nint", "up": "ceil", "down": "floor"}
# The manual promises correct rounding of decimals "roughly between 10^-100 and 10^100".
SMALLEST_DECIMAL, LARGEST_DECIMAL = 1e-99, 1e99

mp = mpmath.mp.clone()
mp.trap_complex = True  # the root of a negative number is then a ValueError


def _read(fmt: FormatName, bits: int) -> Any:
    fields = split(fmt, bits)
    if fields.special:
        return mp.nan if fields.special == "nan" else mp.ninf if fields.negative else mp.inf
    return mp.make_mpf(libmp.from_man_exp(fields.signed, fields.exponent))


def _write(fmt: FormatName, x: Any) -> int:
    if mp.isnan(x) or mp.isinf(x):
        return join(fmt, Fields(x == mp.ninf, special="nan" if mp.isnan(x) else "inf"))
    negative, significand, exponent, _ = x._mpf_
    return join(fmt, Fields(bool(negative), int(significand), int(exponent)))


def _manner(fmt: FormatName, rounding: str) -> dict[str, Any]:
    return {"prec": fmt.precision, "rounding": ROUNDINGS[rounding][0]}


def _declare(op: str, compute: Callable[..., Any]) -> None:
    @target.implements(op, format=FORMATS, rounding=ROUNDINGS)
    def function(*operands: int, format: FormatName, rounding: str) -> int:
        values = [_read(format, bits) for bits in operands]
        return _write(format, compute(*values, **_manner(format, rounding)))


for _op in ("add", "sub", "mul", "div", "neg"):
    _declare(_op, getattr(mp, f"f{_op}"))
_declare("sqrt", mp.sqrt)
declare_predicates(
    target, {**COMPARISONS, "is-nan": mp.isnan, "is-infinite": mp.isinf}, _read, format=FORMATS
)


def _declare_function(op: str, compute: Callable[..., Any]) -> None:
    # The manual does not say that infinities, NaNs and -0 are taken as in C. Its cbrt(-8) is complex,
    # and so is its loggamma(-0.5).
    exclude = ("nan", "infinity", "negative-zero", *["negative"] * (op in ("cbrt", "lgamma")))

    @target.implements(op, format=("p53", "any-precision"), max_ulps=NO_BOUND, exclude=exclude)
    def function(*operands: int, format: FormatName) -> int:
        with mp.workprec(format.precision):
            result = compute(*(_read(format, bits) for bits in operands))
            if mp.im(result):
                raise ValueError("the result is complex")
            return _write(format, +mp.re(result))


for _op in ELEMENTARY:
    if _function := getattr(
        mp, {"pow": "power", "tgamma": "gamma", "lgamma": "loggamma"}.get(_op, _op), None
    ):
        _declare_function(_op, _function)


@target.implements("round-to-integral", format=FORMATS, rounding=TO_INTEGRAL)
def round_to_integral(a: int, format: FormatName, rounding: str) -> int:
    return _write(format, getattr(mp, TO_INTEGRAL[rounding])(_read(format, a), prec=format.precision))


@target.implements("convert", format=("p113", "any-precision"), to=FORMATS, rounding=ROUNDINGS)
def convert(a: int, format: FormatName, to: FormatName, rounding: str) -> int:
    return _write(to, mp.mpf(_read(format, a), **_manner(to, rounding)))


@target.implements("convert", format="binary64", to=FORMATS, rounding=ROUNDINGS)
def from_python_float(a: int, to: FormatName, rounding: str) -> int:
    return _write(to, mp.mpf(to_float(a), **_manner(to, rounding)))


# `to_float` disclaims the directed roundings near the ends of the range.
@target.implements("convert", format=("binary128", "p53", "any-ieee", "any-precision"), to="binary64")
def to_python_float(a: int, format: FormatName) -> int:
    return from_float(float(_read(format, a)))


@target.implements("convert", format=INTEGERS, to=FORMATS, rounding=ROUNDINGS)
def from_int(a: int, format: FormatName, to: FormatName, rounding: str) -> int:
    return _write(to, mp.mpf(to_integer(format, a), **_manner(to, rounding)))


@target.implements("convert", format=FORMATS, to=INTEGERS, rounding="toward-zero")
def to_int(a: int, format: FormatName, to: FormatName) -> int:
    return from_integer(to, int(_read(format, a)))


def _reasonably_sized(text: str) -> bool:
    is_zero = not text.lower().partition("e")[0].strip("+-.0")
    return is_zero or SMALLEST_DECIMAL <= abs(float(text)) <= LARGEST_DECIMAL


@target.implements("parse", format=FORMATS, rounding=ROUNDINGS, domain=_reasonably_sized)
def parse(text: str, format: FormatName, rounding: str) -> int:
    return _write(format, mp.mpf(text, **_manner(format, rounding)))


def _declare_print(op: str, letter: str) -> None:
    # `format` is said to print as it does for a Python float, so it is held to the numbers that one holds.
    @target.implements(op, format="binary64", rounding=ROUNDINGS)
    def function(a: int, count: int, format: FormatName, rounding: str) -> str:
        return f"{_read(format, a):.{count - (letter == 'e')}{ROUNDINGS[rounding][1]}{letter}}"


if mp.mpf.__format__ is not object.__format__:  # from 1.4, like hexadecimal text
    _declare_print("print-digits", "e")
    _declare_print("print-places", "f")

    # `from_str` says that it takes all that `float.fromhex` does.
    target.implements("parse-hex", format=FORMATS, rounding=ROUNDINGS)(parse)
