"""APyTypes: IEEE-style floats of any shape, and two's-complement fixed point.

`apytypes-array` is the same through its array types, which have loops of their own. `apytypes-python` is
`from_float` and `float()`, the other way to and from binary64.
"""

from __future__ import annotations

import math
import operator
from typing import Any, Callable

import apytypes
from apytypes import APyFixed, APyFixedArray, APyFloat, APyFloatArray, OverflowMode, QuantizationMode

from floatfuzz.core.target import FormatName, Skip, Target
from floatfuzz.targets.builtin._fields import Fields, join, to_integer
from floatfuzz.targets.builtin._operators import COMPARISONS, OPERATORS, declare, declare_predicates
from floatfuzz.targets.child.double_bits import from_float, to_float

target, arrays, builtin = (
    Target(
        name,
        version=getattr(apytypes, "__version__", None),
        exclude="signalling-nan",
        promise="the docstrings of APyFloat (a generalization of IEEE 754), APyFixed and QuantizationMode",
    )
    for name in ("apytypes", "apytypes-array", "apytypes-python")
)
# Its constructors refuse wider fields.
ANY_FLOAT = "any-ieee-up-to-e30m61"
FLOATS = ("float8_e4m3", "binary16", "binary32", "binary64", ANY_FLOAT)
FIXED = ("q4.4-wrap", "q7.25-sat", "q70.60-sat", "any-fixed")
ROUNDINGS = {
    "nearest-even": QuantizationMode.TIES_EVEN,
    "nearest-away": QuantizationMode.TIES_AWAY,
    "toward-zero": QuantizationMode.TO_ZERO,
    "up": QuantizationMode.TO_POS,
    "down": QuantizationMode.TO_NEG,
    "away": QuantizationMode.TO_AWAY,
    "odd": QuantizationMode.JAM_UNBIASED,
}
MODES = {**ROUNDINGS, "stochastic": QuantizationMode.STOCH_WEIGHTED}
# An array this long passes through both a vector loop and its tail.
COPIES = 9


def _shape(fmt: FormatName) -> dict[str, Any]:
    if fmt.family == "ieee":
        return {"exp_bits": fmt.exponent_bits, "man_bits": fmt.fraction_bits}
    if not fmt.signed:
        raise Skip
    return {"int_bits": fmt.bits - fmt.places, "frac_bits": fmt.places}


def _scalar(fmt: FormatName, bits: int) -> Any:
    return APyFloat.from_bits(bits, **_shape(fmt)) if fmt.family == "ieee" else APyFixed(bits, **_shape(fmt))


def _array(fmt: FormatName, bits: int) -> Any:
    if fmt.family != "ieee":
        return APyFixedArray([bits] * COPIES, **_shape(fmt))
    x = _scalar(fmt, bits)
    return APyFloatArray([x.sign] * COPIES, [x.exp] * COPIES, [x.man] * COPIES, **_shape(fmt))


def _write(fmt: FormatName, x: Any) -> int:
    """The bits of a scalar. Where its fields, `to_bits()` and `float()` differ, the odd one out."""
    bits: int = x.to_bits()
    if fmt.family != "ieee" or x.is_nan:
        return bits
    from_fields = x.sign * fmt.sign_bit + (x.exp << fmt.fraction_bits) + x.man
    if bits != from_fields or fmt.exponent_bits > 11 or fmt.fraction_bits > 52:
        return bits
    value = float(x)
    negative = math.copysign(1, value) < 0
    if not math.isfinite(value):
        return join(fmt, Fields(negative, special=str(abs(value))))
    numerator, denominator = abs(value).as_integer_ratio()
    return join(fmt, Fields(negative, numerator, 1 - denominator.bit_length()))


def _write_array(fmt: FormatName, x: Any) -> int:
    first, last = _write(fmt, x[0]), _write(fmt, x[COPIES - 1])
    if first != last:
        raise ArithmeticError(f"equal elements gave both {first:#x} and {last:#x}")
    return first


def _cast(x: Any, to: FormatName, rounding: str) -> Any:
    if to.family == "ieee":
        return x.cast(**_shape(to), quantization=MODES[rounding])
    overflow = OverflowMode.WRAP if to.endswith("-wrap") else OverflowMode.SAT
    return x.cast(**_shape(to), quantization=MODES[rounding], overflow=overflow)


def _declare_type(owner: Target, read: Callable[..., Any], write: Callable[..., int]) -> None:
    # The copies in an array would not agree under stochastic rounding.
    roundings = [*ROUNDINGS, "any-stochastic"] if owner is target else [*ROUNDINGS]

    def on_floats(op: str) -> None:
        @owner.implements(op, format=FLOATS, rounding=roundings)
        def function(*operands: int, format: FormatName, rounding: str) -> int:
            with apytypes.APyFloatQuantizationContext(MODES[rounding]):
                return write(format, OPERATORS[op](*(read(format, bits) for bits in operands)))

    def on_fixed(op: str) -> None:
        """The result is exact in a wider format, and is cast back."""

        @owner.implements(op, format=FIXED, rounding=ROUNDINGS if op == "mul" else "nearest-even")
        def function(*operands: int, format: FormatName, rounding: str) -> int:
            exact = OPERATORS[op](*(read(format, bits) for bits in operands))
            return write(format, _cast(exact, format, rounding))

    def convert(a: int, format: FormatName, to: FormatName, rounding: str) -> int:
        return write(to, _cast(read(format, a), to, rounding))

    for op in ("add", "sub", "mul", "neg", "abs"):
        if all(hasattr(kind, f"__{op}__") for kind in (APyFloatArray, APyFixedArray)) or owner is target:
            on_floats(op)
            on_fixed(op)
    # The documentation does not say how a fixed-point quotient is cut short, so that is not declared.
    on_floats("div")
    for formats in (("bfloat16", *FLOATS), FIXED):
        owner.implements("convert", format=formats, to=formats, rounding=roundings)(convert)


_declare_type(target, _scalar, _write)
_declare_type(arrays, _array, _write_array)


CLASSES = {
    **{f"is-{name}": f"is_{name}" for name in ("nan", "finite", "normal", "subnormal", "zero")},
    "is-infinite": "is_inf",
}
declare_predicates(
    target, {op: operator.attrgetter(name) for op, name in CLASSES.items()}, _scalar, format=FLOATS
)
declare_predicates(target, COMPARISONS, _scalar, format=(*FIXED, "any-fixed+any-fixed"))
for _op, _comparison in COMPARISONS.items():
    # A departure from IEEE 754 that its own tests insist on: with a NaN, even `!=` is false.
    _excluded = ["nan"] if _op == "ne" else []
    _formats = (*FLOATS, f"{ANY_FLOAT}+{ANY_FLOAT}")
    declare_predicates(target, {_op: _comparison}, _scalar, format=_formats, exclude=_excluded)

if hasattr(APyFloat, "next_up"):
    declare(target, "next-up", APyFloat.next_up, _scalar, _write, format=FLOATS)
    declare(target, "next-down", APyFloat.next_down, _scalar, _write, format=FLOATS)


@target.implements("convert", format=("int64", "any-integer"), to=FLOATS)
def int_to_float(a: int, format: FormatName, to: FormatName) -> int:
    return _write(to, APyFloat.from_float(to_integer(format, a), **_shape(to)))


# `from_float` into fixed point is documented to round ties away and to wrap.
WRAPPING: dict[str, Any] = {"rounding": "nearest-away", "profile": {"saturate": False}}


def _into_fixed(x: Any, to: FormatName) -> int:
    if to.endswith("-sat"):
        raise Skip
    return _write(to, APyFixed.from_float(x, **_shape(to)))


@builtin.implements("convert", format="binary64", to=("q4.4", "q7.25", "q70.60", "any-fixed"), **WRAPPING)
def python_float_to_fixed(a: int, to: FormatName) -> int:
    return _into_fixed(to_float(a), to)


@builtin.implements("convert", format="binary64", to=FLOATS)
def from_python_float(a: int, to: FormatName) -> int:
    return _write(to, APyFloat.from_float(to_float(a), **_shape(to)))


@builtin.implements("convert", format=("float8_e4m3", "binary16", "bfloat16", "binary32"), to="binary64")
def to_python_float(a: int, format: FormatName) -> int:
    return from_float(float(_scalar(format, a)))


if tuple(map(int, apytypes.__version__.split(".")[:2])) >= (0, 3):  # `from_float` takes its own scalars

    @target.implements("convert", format=FIXED, to=FLOATS)
    def fixed_to_float(a: int, format: FormatName, to: FormatName) -> int:
        return _write(to, APyFloat.from_float(_scalar(format, a), **_shape(to)))

    @target.implements("convert", format=FLOATS, to=("q4.4", "q7.25", "any-fixed"), **WRAPPING)
    def float_to_fixed(a: int, format: FormatName, to: FormatName) -> int:
        return _into_fixed(_scalar(format, a), to)
