"""The in-house bigfixed, held to rounding down at a cutoff, and to nearest-even into a float.

A fixed-point format stands for a cutoff at a position, and a precision for one of significant bits. Every
case is run at each digit width.
"""

from __future__ import annotations

from typing import Any, Callable

from floatfuzz.backends.bigfixed import BigFixed, Cutoff, FloatFormat
from floatfuzz.backends.bigfixed.number import WIDTHS
from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._fields import Fields, from_integer, join, split, to_integer
from floatfuzz.targets.builtin._operators import COMPARISONS

target = Target("bigfixed", profile={"signed_zeros": False}, promise="docs/backends.md")
FIXED = ("q7.25", "q40.50", "any-fixed")
FORMATS = (*FIXED, "p70", "any-precision")
FLOATS = ("binary16", "binary64", "any-ieee")
FINITE = ("nan", "infinity")


def _read(fmt: FormatName, bits: int, width: int) -> BigFixed:
    if fmt.family == "ieee":
        return BigFixed.from_float_bits(_float_format(fmt), bits, width=width)
    if fmt.family == "precision":
        fields = split(fmt, bits)
        return BigFixed.from_int(fields.signed, fields.exponent, width=width)
    return BigFixed.from_int(to_integer(fmt, bits), -fmt.places, width=width)


def _write(fmt: FormatName, x: BigFixed) -> int:
    integer, exponent = x.to_scaled()
    if fmt.family == "precision":
        return join(fmt, Fields(integer < 0, abs(integer), exponent))
    if integer and exponent < -fmt.places:
        raise ArithmeticError(f"the result has a bit at 2^{exponent}, below the cutoff")
    return from_integer(fmt, integer and integer << exponent + fmt.places)


def _float_format(fmt: FormatName) -> FloatFormat:
    return FloatFormat(fmt.exponent_bits, fmt.bias, fmt.fraction_bits)


def _cutoff(fmt: FormatName) -> Cutoff:
    return Cutoff(bits=fmt.precision) if fmt.family == "precision" else Cutoff(position=-fmt.places)


def _declare(op: str, compute: Callable[..., int], **declared: Any) -> None:
    """`compute` takes the result's format and then the operands, and gives the result's bits."""

    @target.implements(op, **{"format": FORMATS, "rounding": "down", "exclude": FINITE, **declared})
    def function(*operands: int, format: FormatName, to: FormatName) -> int:
        numbers, counts = (operands[:1], operands[1:]) if op == "scaleb" else (operands, ())
        answers = [
            _or_error(compute, to, *(_read(format, bits, width) for bits in numbers), *counts)
            for width in WIDTHS
        ]
        if len({type(answer) if isinstance(answer, Exception) else answer for answer in answers}) > 1:
            raise AssertionError(f"the digit widths {WIDTHS} give different answers: {answers}")
        if isinstance(answers[0], Exception):
            raise answers[0]
        return answers[0]


def _or_error(compute: Callable[..., int], *arguments: object) -> int | Exception:
    try:
        return compute(*arguments)
    except (ZeroDivisionError, OverflowError) as error:
        return error


def _with_cutoff(method: Callable[..., BigFixed]) -> Callable[..., int]:
    return lambda to, *operands: _write(to, method(*operands, _cutoff(to)))


def _as_test(test: Callable[..., bool]) -> Callable[..., int]:
    return lambda to, *operands: test(*operands)


for _op in ("add", "sub", "mul", "div", "neg"):
    _declare(_op, _with_cutoff(getattr(BigFixed, _op)))
for _op, _comparison in COMPARISONS.items():
    _declare(_op, _as_test(_comparison))
_declare("abs", lambda to, x: _write(to, abs(x)))
_declare("scaleb", _with_cutoff(BigFixed.shift), format=("p70", "any-precision"))
_declare("div", lambda to, x, y: _write(to, x.div_rem(y, to.places)[0]), format=FIXED, rounding="toward-zero")
_declare("fmod", lambda to, x, y: _write(to, x.div_rem(y)[1]), format=FIXED)
_declare(
    "convert", _with_cutoff(BigFixed.cut), format=(*FORMATS, *FLOATS, "int64", "any-integer"), to=FORMATS
)
_declare("convert", lambda to, x: x.to_float_bits(_float_format(to)), to=FLOATS, rounding="nearest-even")
_declare("convert", lambda to, x: x.to_unsigned(to.bits), to="uint16-wrap")
_declare("convert", lambda to, x: from_integer(to, x.to_signed(to.bits)), to="int16-sat")
