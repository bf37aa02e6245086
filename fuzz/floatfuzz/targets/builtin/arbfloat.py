"""The in-house arbfloat, held to IEEE 754 in any IEEE-style format and every rounding."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from floatfuzz.backends.arbfloat import Context, Format, Rounding
from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._fields import to_integer

target = Target("arbfloat", promise="docs/backends.md")
FORMATS = ("binary3", "float8_e4m3", "binary16", "binary32", "binary64", "binary128", "binary256", "any-ieee")
CONVERTED = ("binary16", "bfloat16", "binary32", "binary64", "binary128", "any-ieee")
INTEGERS = ("int32", "uint64", "any-integer")


@lru_cache(maxsize=None)
def _context(fmt: FormatName, rounding: str) -> Context:
    return Context(Format(fmt.exponent_bits, fmt.fraction_bits), Rounding(rounding))


def _declare(op: str, method: str, **keywords: bool) -> None:
    call = getattr(Context, method)

    @target.implements(op, format=FORMATS, rounding="all", flags=True)
    def function(*operands: int, format: FormatName, rounding: str) -> Any:
        return call(_context(format, rounding), *operands, **keywords)


for _op in (
    *("add", "sub", "mul", "div", "sqrt", "fma", "remainder", "fmod", "round-to-integral", "scaleb", "logb"),
    *("next-up", "next-down", "neg", "abs", "copysign", "eq", "lt", "le"),
    *("minimum", "maximum", "minimum-number", "maximum-number"),
):
    _declare(_op, _op.replace("-", "_"))
_declare("round-to-integral-exact", "round_to_integral", exact=True)
_declare("eq-signalling", "eq", signalling=True)
_declare("lt-quiet", "lt", signalling=False)
_declare("le-quiet", "le", signalling=False)


@target.implements("convert", format=CONVERTED, to=CONVERTED, rounding="all", flags=True)
def convert(a: int, format: FormatName, to: FormatName, rounding: str) -> Any:
    return _context(to, rounding).convert(a, Format(format.exponent_bits, format.fraction_bits))


@target.implements(
    "convert", format=INTEGERS, to=("binary32", "binary64", "any-ieee"), rounding="all", flags=True
)
def from_int(a: int, format: FormatName, to: FormatName, rounding: str) -> Any:
    return _context(to, rounding).from_int(to_integer(format, a))


@target.implements(
    "convert", format=("binary32", "binary64", "any-ieee"), to=INTEGERS, rounding="all", flags=True
)
def to_int(a: int, format: FormatName, to: FormatName, rounding: str) -> Any:
    return _context(format, rounding).to_int(a, to.bits, signed=to.signed, exact=True)
