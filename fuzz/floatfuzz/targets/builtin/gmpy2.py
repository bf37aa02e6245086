"""MPFR, through gmpy2, with its contexts set up to behave as IEEE formats.

MPFR has one kind of NaN, no ties-away and no round-to-odd. Its flags are not quite IEEE's: see `_flags`.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Callable

import gmpy2

from floatfuzz.core.target import FormatName, Skip, Target
from floatfuzz.targets.builtin._elementary import ELEMENTARY
from floatfuzz.targets.builtin._fields import Fields, from_integer, join, split, to_integer
from floatfuzz.targets.builtin._operators import COMPARISONS, declare_predicates
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW

target = Target(
    "gmpy2",
    version=f"{gmpy2.version()} ({gmpy2.mpfr_version()})",
    profile={"signalling_nans": False},
    promise="the MPFR manual: correct rounding, and mpfr_subnormalize for IEEE formats",
)
ANY_IEEE = "any-ieee-up-to-e30"  # gmpy2 leaves MPFR's exponents within ±(2^30 − 1)
FORMATS = ("binary16", "bfloat16", "binary32", "binary64", "binary128", ANY_IEEE)
ROUNDINGS = {
    "nearest-even": (gmpy2.RoundToNearest, "N"),
    "toward-zero": (gmpy2.RoundToZero, "Z"),
    "up": (gmpy2.RoundUp, "U"),
    "down": (gmpy2.RoundDown, "D"),
    "away": (gmpy2.RoundAwayZero, "Y"),
}


@lru_cache(maxsize=None)
def _context(fmt: FormatName, rounding: str) -> Any:
    """MPFR's significands lie in [1/2, 1), and its least exponent is the least subnormal's."""
    if fmt.emax < fmt.emin:  # MPFR does not emulate a format that has only subnormals
        raise Skip
    emin, emax = fmt.emin - fmt.fraction_bits + 1, fmt.emax + 1
    return gmpy2.context(
        precision=fmt.precision, emin=emin, emax=emax, subnormalize=True, round=ROUNDINGS[rounding][0]
    )


@lru_cache(maxsize=None)
def _exact(precision: int) -> Any:
    return gmpy2.context(precision=precision)


def _read(fmt: FormatName, bits: int) -> Any:
    fields, exact = split(fmt, bits), _exact(fmt.precision)
    if fields.special:
        magnitude = gmpy2.mpfr(fields.special, fmt.precision, context=exact)
    else:
        scale = exact.mul_2exp if fields.exponent >= 0 else exact.div_2exp
        magnitude = scale(fields.significand, abs(fields.exponent))
    return exact.minus(magnitude) if fields.negative else magnitude


def _write(fmt: FormatName, x: Any) -> int:
    if gmpy2.is_nan(x) or gmpy2.is_infinite(x):
        return join(fmt, Fields(gmpy2.is_signed(x), special="nan" if gmpy2.is_nan(x) else "inf"))
    significand, exponent = x.as_mantissa_exp()
    return join(fmt, Fields(gmpy2.is_signed(x), abs(int(significand)), int(exponent)))


def _flags(context: Any, nan_operand: bool) -> int:
    """MPFR raises underflow for an exact subnormal too, and its NaN flag for a NaN that is only passed on."""
    return int(
        INEXACT * context.inexact
        | UNDERFLOW * (context.underflow and context.inexact)
        | OVERFLOW * context.overflow
        | DIVIDE_BY_ZERO * context.divzero
        | INVALID * (context.invalid and not nan_operand)
    )


def _computed(
    compute: Callable[[Any], Any], to: FormatName, rounding: str, nan_operand: bool = False
) -> tuple[int, int]:
    context = _context(to, rounding)
    context.clear_flags()
    result = compute(context)
    result = result[0] if isinstance(result, tuple) else result  # lgamma comes with the sign of gamma
    return _write(to, result), _flags(context, nan_operand)


def _declare(op: str, method: str, **declared: Any) -> None:
    @target.implements(op, rounding=ROUNDINGS, flags=True, **{"format": FORMATS, **declared})
    def function(*operands: int, format: FormatName, rounding: str) -> tuple[int, int]:
        values = [_read(format, bits) for bits in operands]
        return _computed(
            lambda context: getattr(context, method)(*values),
            format,
            rounding,
            any(map(gmpy2.is_nan, values)),
        )


for _op in ("add", "sub", "mul", "div", "sqrt", "fma", "remainder", "fmod"):
    _declare(_op, _op)
_declare("round-to-integral-exact", "rint")
_declare("neg", "minus")
_declare("abs", "abs")
_declare("minimum-number", "minnum")
_declare("maximum-number", "maxnum")
for _op in ELEMENTARY:
    if hasattr(_exact(2), _method := {"rsqrt": "rec_sqrt", "tgamma": "gamma"}.get(_op, _op)):
        # The MPFR manual has rec_sqrt(-0) be +inf, unlike IEEE 754.
        _exclude = ["negative-zero"] * (_op == "rsqrt")
        _declare(_op, _method, format=("binary64", ANY_IEEE), max_ulps=0, exclude=_exclude)

CLASSES = {f"is-{name}": getattr(gmpy2, f"is_{name}") for name in ("nan", "infinite", "finite", "zero")}
declare_predicates(target, {**COMPARISONS, **CLASSES, "unordered": gmpy2.is_unordered}, _read, format=FORMATS)


@target.implements("scaleb", format=FORMATS, rounding=ROUNDINGS, flags=True)
def scaleb(a: int, count: int, format: FormatName, rounding: str) -> tuple[int, int]:
    x = _read(format, a)
    method = "mul_2exp" if count >= 0 else "div_2exp"
    return _computed(
        lambda context: getattr(context, method)(x, abs(count)), format, rounding, gmpy2.is_nan(x)
    )


@target.implements("convert", format=FORMATS, to=FORMATS, rounding=ROUNDINGS, flags=True)
def convert(a: int, format: FormatName, to: FormatName, rounding: str) -> tuple[int, int]:
    x = _read(format, a)
    return _computed(lambda context: context.plus(x), to, rounding, gmpy2.is_nan(x))


@target.implements("convert", format=("int64", "any-integer"), to=FORMATS, rounding=ROUNDINGS, flags=True)
def from_int(a: int, format: FormatName, to: FormatName, rounding: str) -> tuple[int, int]:
    return _computed(lambda context: gmpy2.mpfr(to_integer(format, a), 0, context=context), to, rounding)


@target.implements("convert", format=FORMATS, to=("int64", "any-integer"), rounding=ROUNDINGS)
def to_int(a: int, format: FormatName, to: FormatName, rounding: str) -> int:
    with gmpy2.context(round=ROUNDINGS[rounding][0]):
        return from_integer(to, int(gmpy2.mpz(_read(format, a))))


def _declare_parse(op: str, base: int) -> None:
    @target.implements(op, format=FORMATS, rounding=ROUNDINGS, flags=True)
    def function(text: str, format: FormatName, rounding: str) -> tuple[int, int]:
        return _computed(
            lambda context: gmpy2.mpfr(text, 0, base, context), format, rounding, "nan" in text.lower()
        )


# Base 0 is gmpy2's default. Told that the base is 10, it refuses some texts: see `examples/gmpy2_text.py`.
_declare_parse("parse", 0)
_declare_parse("parse-hex", 16)


@target.implements("print-digits", format=FORMATS, rounding=ROUNDINGS)
def print_digits(a: int, digits: int, format: FormatName, rounding: str) -> str:
    return f"{_read(format, a):.{digits - 1}{ROUNDINGS[rounding][1]}e}"


@target.implements("print-places", format=FORMATS, rounding=ROUNDINGS)
def print_places(a: int, places: int, format: FormatName, rounding: str) -> str:
    return f"{_read(format, a):.{places}{ROUNDINGS[rounding][1]}f}"
