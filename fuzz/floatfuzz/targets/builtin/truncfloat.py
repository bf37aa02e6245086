"""The in-house truncfloat, held to rounding toward zero, and its functions to their bound."""

from __future__ import annotations

from typing import Any, Callable

from floatfuzz.backends import truncfloat
from floatfuzz.backends.truncfloat import TruncFloat
from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._fields import Fields, join, split, to_integer
from floatfuzz.targets.builtin._operators import OPERATORS, declare

target = Target("truncfloat", profile={"signed_zeros": False}, promise="docs/backends.md")
FUNCTION_ULPS = 17 / 16
DECLARED: dict[str, Any] = {
    "format": ("p70", "any-precision"),
    "rounding": "toward-zero",
    "exclude": ("nan", "infinity"),
}


def _read(fmt: FormatName, bits: int) -> TruncFloat:
    fields = split(fmt, bits)
    return TruncFloat.from_int(fields.signed, fields.exponent)


def _write(fmt: FormatName, x: TruncFloat) -> int:
    significand, exponent = x.truncate(fmt.precision).to_scaled()
    return join(fmt, Fields(significand < 0, abs(significand), exponent))


def _declare_at_precision(op: str, compute: Callable[..., TruncFloat], **declared: Any) -> None:
    @target.implements(op, **{**DECLARED, **declared})
    def function(*operands: int, format: FormatName) -> int:
        return _write(format, compute(*(_read(format, bits) for bits in operands), format.precision))


for _op, _compute in OPERATORS.items():
    if _op != "div":
        declare(target, _op, _compute, _read, _write, **DECLARED)
# Unless told otherwise it truncates to 70 bits, and carries a quotient to 128.
_declare_at_precision("div", TruncFloat.div, format=("p70", "p128", "any-precision"))
for _op in ("exp", "log", "pow"):
    _declare_at_precision(
        _op, getattr(truncfloat, _op), format=("p24", "p70", "any-precision"), max_ulps=FUNCTION_ULPS
    )


@target.implements("convert", to=("p24", "p70", "any-precision"), **DECLARED)
def convert(a: int, format: FormatName, to: FormatName) -> int:
    return _write(to, _read(format, a))


@target.implements(
    "convert", format=("int128", "any-integer"), to=("p70", "any-precision"), rounding="toward-zero"
)
def from_int(a: int, format: FormatName, to: FormatName) -> int:
    return _write(to, TruncFloat.from_int(to_integer(format, a)))


@target.implements("parse", **DECLARED)
def parse(text: str, format: FormatName) -> int:
    return _write(format, TruncFloat.parse(text, 10, format.precision))


@target.implements("parse-hex", **DECLARED)
def parse_hex(text: str, format: FormatName) -> int:
    """Its own exponent counts powers of the base, so C's binary one is applied afterwards."""
    digits, _, exponent = text.lower().replace("0x", "").partition("p")
    return _write(
        format, TruncFloat.parse(digits, 16, format.precision) * TruncFloat.from_int(1, int(exponent or 0))
    )


@target.implements("print-digits", **{**DECLARED, "rounding": "nearest-even"})
def print_digits(a: int, digits: int, format: FormatName) -> str:
    return _read(format, a).to_text(digits)
