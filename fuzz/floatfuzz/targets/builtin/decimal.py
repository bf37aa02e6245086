"""Python's `decimal`, in a context with the format's precision and range, and with no traps."""

from __future__ import annotations

import decimal
import platform
from decimal import Context, Decimal
from functools import lru_cache
from typing import Any, Callable

from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._fields import from_integer, to_integer
from floatfuzz.targets.child.decimal_values import ROUNDINGS, context_for, flags_of, from_decimal, to_decimal
from floatfuzz.targets.child.double_bits import from_float, to_float

target = Target(
    "decimal",
    version=f"{platform.python_implementation()} {platform.python_version()}",
    profile="gda",
    promise="the Python library reference: decimal follows the General Decimal Arithmetic specification",
)
FORMATS = ("decimal32", "decimal64", "decimal128", "dec28", "any-decimal")
INTEGERS = ("int64", "any-integer")
CLASSES = (
    *("sNaN", "NaN", "-Infinity", "-Normal", "-Subnormal", "-Zero"),
    *("+Zero", "+Subnormal", "+Normal", "+Infinity"),
)
# The methods of a context, by the operation that each is.
ROUNDED = {
    "add": "add",
    "sub": "subtract",
    "mul": "multiply",
    "div": "divide",
    "fma": "fma",
    "quantize": "quantize",
    "round-to-integral": "to_integral_value",
    "round-to-integral-exact": "to_integral_exact",
}
NEAREST_ONLY = {
    "sqrt": "sqrt",  # the specification has it ignore the context's rounding
    "remainder": "remainder_near",
    "fmod": "remainder",
    "logb": "logb",
    "min-num": "min",
    "max-num": "max",
    "min-num-mag": "min_mag",
    "max-num-mag": "max_mag",
    "next-up": "next_plus",
    "next-down": "next_minus",
    "nextafter": "next_toward",
    "neg": "copy_negate",  # `-x` and `abs(x)` are arithmetic, in which -0 is +0
    "abs": "copy_abs",
    "copysign": "copy_sign",
}
PREDICATES = {
    "same-quantum": "same_quantum",
    "is-nan": "is_nan",
    "is-signalling": "is_snan",
    "is-infinite": "is_infinite",
    "is-finite": "is_finite",
    "is-normal": "is_normal",
    "is-subnormal": "is_subnormal",
    "is-zero": "is_zero",
    "is-sign-minus": "is_signed",
}
# Each comparison's method, and the results of it that make the comparison true.
COMPARISONS = {
    "eq": ("compare", (0,)),
    "lt-quiet": ("compare", (-1,)),
    "gt-quiet": ("compare", (1,)),
    "lt": ("compare_signal", (-1,)),
    "le": ("compare_signal", (-1, 0)),
    "total-order": ("compare_total", (-1, 0)),
    "total-order-mag": ("compare_total_mag", (-1, 0)),
}
_contexts = lru_cache(maxsize=None)(context_for)


def _cleared(fmt: FormatName, rounding: str) -> Context:
    context = _contexts(fmt, rounding)
    context.clear_flags()
    return context


def _declare(op: str, method: str, write: Callable[[FormatName, Any], int], **declared: Any) -> None:
    @target.implements(op, format=FORMATS, flags=True, **declared)
    def function(*operands: int, format: FormatName, rounding: str) -> tuple[int, int]:
        context = _cleared(format, rounding)
        result = getattr(context, method)(*[to_decimal(format, bits) for bits in operands])
        return write(format, result), flags_of(context)


def _among(orders: tuple[int, ...]) -> Callable[[FormatName, Decimal], int]:
    return lambda _, order: order in orders


for _op, _method in ROUNDED.items():
    _declare(_op, _method, from_decimal, rounding=ROUNDINGS)
for _op, _method in NEAREST_ONLY.items():
    _declare(_op, _method, from_decimal)
for _op, _method in PREDICATES.items():
    _declare(_op, _method, lambda _, truth: truth)
for _op, (_method, _orders) in COMPARISONS.items():
    _declare(_op, _method, _among(_orders))
_declare("class", "number_class", lambda _, name: CLASSES.index(name))


def _rounded(number: Decimal, to: FormatName, rounding: str) -> tuple[int, int]:
    """A product with 1 keeps the exponent and a zero's sign, which unary plus does not."""
    context = _cleared(to, rounding)
    return from_decimal(to, context.multiply(number, 1)), flags_of(context)


@target.implements("scaleb", format=FORMATS, rounding=ROUNDINGS, flags=True)
def scaleb(a: int, count: int, format: FormatName, rounding: str) -> tuple[int, int]:
    context = _cleared(format, rounding)
    return from_decimal(format, context.scaleb(to_decimal(format, a), count)), flags_of(context)


@target.implements("convert", format=FORMATS, to=FORMATS, rounding=ROUNDINGS, flags=True)
def convert(a: int, format: FormatName, to: FormatName, rounding: str) -> tuple[int, int]:
    return _rounded(to_decimal(format, a), to, rounding)


@target.implements("convert", format=INTEGERS, to=FORMATS, rounding=ROUNDINGS, flags=True)
def from_int(a: int, format: FormatName, to: FormatName, rounding: str) -> tuple[int, int]:
    return _rounded(Decimal(to_integer(format, a)), to, rounding)


@target.implements(
    "convert", format="binary64", to=FORMATS, rounding=ROUNDINGS, flags=True, exclude="signalling-nan"
)
def from_double(a: int, to: FormatName, rounding: str) -> tuple[int, int]:
    return _rounded(Decimal.from_float(to_float(a)), to, rounding)


@target.implements("convert", format=FORMATS, to="binary64")
def to_double(a: int, format: FormatName) -> int:
    return from_float(float(to_decimal(format, a)))


@target.implements("convert", format=FORMATS, to=INTEGERS, rounding=ROUNDINGS)
def to_int(a: int, format: FormatName, to: FormatName, rounding: str) -> int:
    whole = to_decimal(format, a).to_integral_value(ROUNDINGS[rounding])
    if whole and whole.adjusted() > to.bits:  # `int` would write out every digit of it
        raise OverflowError(f"the result does not fit {to}")
    return from_integer(to, int(whole))


@target.implements("parse", format=FORMATS, rounding=ROUNDINGS, flags=True)
def parse(text: str, format: FormatName, rounding: str) -> tuple[int, int]:
    context = _cleared(format, rounding)
    return from_decimal(format, context.create_decimal(text)), flags_of(context)


@target.implements("print-shortest", format=FORMATS)
def print_shortest(a: int, format: FormatName) -> str:
    return str(to_decimal(format, a))


@target.implements("print-digits", format=FORMATS, rounding=ROUNDINGS)
def print_digits(a: int, digits: int, format: FormatName, rounding: str) -> str:
    with decimal.localcontext(_contexts(format, rounding)):
        return f"{to_decimal(format, a):.{digits - 1}e}"
