"""The in-house binfloat at each of its presets, held to nearest-even with no subnormals."""

from __future__ import annotations

from functools import lru_cache

from floatfuzz.backends.binfloat import BinFloat, Format
from floatfuzz.core.target import FormatName, Target
from floatfuzz.targets.builtin._fields import Fields, from_integer, join, split, to_integer
from floatfuzz.targets.builtin._operators import OPERATORS, declare

target = Target(
    "binfloat",
    profile={"flush_inputs": True, "flush_results": True, "flush_when": "after", "signalling_nans": False},
    promise="docs/backends.md",
)
# The presets: single, double, extended, quad, oct, and 50 and 100 decimal digits.
FORMATS = (
    "binary32",
    "binary64",
    "ieee-e15m63",
    "binary128",
    "binary256",
    "p168",
    "p334",
    "any-ieee",
    "any-precision",
)


@lru_cache(maxsize=None)
def _format(fmt: FormatName) -> Format:
    return Format(fmt.precision, fmt.emin, fmt.emax)


def _read(fmt: FormatName, bits: int) -> BinFloat:
    negative, significand, exponent, special = split(fmt, bits)
    if special:
        return BinFloat.nan(_format(fmt)) if special == "nan" else BinFloat.infinity(_format(fmt), negative)
    return BinFloat.from_scaled(_format(fmt), negative, significand, exponent)


def _write(fmt: FormatName, x: BinFloat) -> int:
    if x.is_finite and not x.is_zero:
        return join(fmt, Fields(x.negative, x.significand, x.power))
    return join(fmt, Fields(x.negative, special="nan" if x.is_nan else "inf" if x.is_infinite else ""))


for _op, _compute in {**OPERATORS, "sqrt": BinFloat.sqrt}.items():
    # By the standard these two keep a subnormal's bits, which no binfloat has.
    declare(
        target, _op, _compute, _read, _write, format=FORMATS, exclude=["subnormal"] * (_op in ("neg", "abs"))
    )


@target.implements("convert", format=FORMATS, to=("binary32", "binary64", "binary128", "any-ieee"))
def convert(a: int, format: FormatName, to: FormatName) -> int:
    return _write(to, _read(format, a).convert(_format(to)))


@target.implements("convert", format=("int128", "any-integer"), to=FORMATS)
def from_int(a: int, format: FormatName, to: FormatName) -> int:
    return _write(to, BinFloat.from_int(_format(to), to_integer(format, a)))


@target.implements(
    "convert", format=FORMATS, to=("int64", "any-integer"), rounding=("nearest-even", "toward-zero")
)
def to_int(a: int, format: FormatName, to: FormatName, rounding: str) -> int:
    return from_integer(to, _read(format, a).to_int(nearest=rounding == "nearest-even"))


@target.implements("parse", format=FORMATS)
@target.implements("parse-hex", format=FORMATS)
def parse(text: str, format: FormatName) -> int:
    return _write(format, BinFloat.parse(_format(format), text))


@target.implements("print-digits", format=FORMATS)
def print_digits(a: int, digits: int, format: FormatName) -> str:
    return _read(format, a).to_digits(digits)


@target.implements("print-places", format=FORMATS)
def print_places(a: int, places: int, format: FormatName) -> str:
    return _read(format, a).to_places(places)
