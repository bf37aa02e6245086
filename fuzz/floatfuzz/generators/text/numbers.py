"""A format and its numbers as the recipes for text see them, and the way from and to bit patterns."""

from __future__ import annotations

import math
from functools import cache
from typing import Any, NamedTuple

from floatfuzz.generators.boundaries.intmath import bit_length, compiled_as, portable
from floatfuzz.generators.format_layout import shape_of
from floatfuzz.generators.text.powers import powers_of_ten, powers_of_two
from floatoracle.context import Context
from floatoracle.formats import FloatFormat, Format, as_float
from floatoracle.kernels import has_kernel
from floatoracle.kernels.widening import widens_to_binary64
from floatoracle.kernels.words import as_word
from floatoracle.operations import OPERATIONS
from floatoracle.values import FINITE, INFINITY, ZERO, Value, number

_LOG10_OF_2 = math.log10(2)


class WordFormat(NamedTuple):
    """What the compiled arithmetic needs: a binary float's encoding, and the addresses of `powers`."""

    sign_bit: int
    max_code: int
    infinity: bool
    negative_zero: bool
    powers_of_two: int
    powers_of_ten: int


class TextFormat(NamedTuple):
    """A format, with the base of its text."""

    base: int
    step: int  # what a digit is worth in the exponent: 1 in decimal, and 4 in hex
    usual_digits: int  # about as many as tell its numbers apart
    precision: int
    emin: int
    emax: int
    is_float: bool
    unbounded: bool
    overflows_to_infinity: bool
    source: Any  # the `Format` in Python, and a `WordFormat` in compiled code


class Number(NamedTuple):
    """`±units × 2^exponent / denominator`, where a unit is an ulp. Only a finite number has units."""

    negative: bool
    is_nan: bool
    is_infinite: bool
    units: int
    exponent: int
    denominator: int
    top: int  # the exponent of the leading bit


def fits_words(fmt: Format) -> bool:
    """Whether the compiled arithmetic serves the format."""
    if not (fmt.underflows and has_kernel(OPERATIONS["convert"], Context(fmt, fmt))):
        return False
    return fmt.zero and fmt.subnormals and widens_to_binary64(as_float(fmt))


@cache
def text_format(fmt: Format, base: int, in_words: bool = False) -> TextFormat:
    shape = shape_of(fmt)
    return TextFormat(
        base=base,
        step=1 if base == 10 else 4,
        usual_digits=fmt.precision * 3 // 10 + 2 if base == 10 else fmt.precision // 4 + 1,
        precision=fmt.precision,
        emin=shape.emin,
        emax=shape.highest,
        is_float=fmt.underflows or fmt.unbounded,
        unbounded=fmt.unbounded,
        overflows_to_infinity=fmt.infinity and not fmt.unbounded,
        source=_word_format(as_float(fmt)) if in_words else fmt,
    )


def _word_format(fmt: FloatFormat) -> WordFormat:
    tables = powers_of_two().ctypes.data, powers_of_ten().ctypes.data
    return WordFormat(as_word(fmt.sign_bit), fmt.max_code, fmt.infinity, fmt.negative_zero, *tables)


@portable
def decade_of(top: int) -> int:
    """The exponent of the leading decimal digit of a number with this leading bit, or one less."""
    return math.floor(top * _LOG10_OF_2)


@portable
def binade_of(decade: int) -> int:
    """The exponent of the power of two that is nearest to 10^decade."""
    return round(decade / _LOG10_OF_2)


def _word_unit_at(fmt: TextFormat, top: int) -> int:
    return max(top, fmt.emin) - fmt.precision + 1


@compiled_as(_word_unit_at)
def unit_at(fmt: TextFormat, top: int) -> int:
    """The exponent of the ulp of a float with this leading bit."""
    return int(fmt.source.ulp(number(False, 1, top)).exponent)


def _word_decoded(fmt: TextFormat, bits: int) -> Number:
    encoding, fraction_bits = fmt.source, fmt.precision - 1
    negative, code = bits & encoding.sign_bit != 0, bits & ~encoding.sign_bit
    is_infinite = encoding.infinity and code == encoding.max_code + 1
    if code > encoding.max_code or (negative and not code and not encoding.negative_zero):
        return Number(negative and code != 0, not is_infinite, is_infinite, 0, 0, 1, 0)
    binades = max((code >> fraction_bits) - 1, 0)  # above the least normal one
    units, exponent = code - (binades << fraction_bits), fmt.emin - fraction_bits + binades
    return Number(negative, False, False, units, exponent, 1, exponent + bit_length(units) - 1)


@compiled_as(_word_decoded)
def decoded(fmt: TextFormat, bits: int) -> Number:
    value: Value = fmt.source.decode(bits)
    if value.kind is FINITE:
        fields = value.numerator, value.exponent, value.denominator, value.top
        return Number(value.negative, False, False, *fields)
    if value.kind is ZERO:
        unit = number(False, 1, 1) if fmt.unbounded else fmt.source.ulp(value)
        return Number(value.negative, False, False, 0, unit.exponent, unit.denominator, 0)
    return Number(value.negative, value.is_nan, value.kind is INFINITY, 0, 0, 1, 0)


def _word_encoded(fmt: TextFormat, negative: bool, units: int, exponent: int) -> int:
    encoding, length, binades = fmt.source, bit_length(units), exponent - unit_at(fmt, fmt.emin)
    shift = min(max(fmt.precision - length, 0), binades)
    code: int = encoding.max_code + encoding.infinity
    if exponent + length - 1 <= fmt.emax:
        code = min(((binades - shift) << (fmt.precision - 1)) + (units << shift), code)
    sign: int = encoding.sign_bit if negative and (code or encoding.negative_zero) else 0
    return sign | code


@compiled_as(_word_encoded)
def encoded(fmt: TextFormat, negative: bool, units: int, exponent: int) -> int:
    """The bits of `±units × 2^exponent`, which is a number of the float unless it overflows."""
    return int(fmt.source.nearest(number(negative, units, exponent))[0])
