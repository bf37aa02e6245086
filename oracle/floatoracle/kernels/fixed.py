"""Integers and fixed point of up to 64 bits: their arithmetic, and conversions to and from floats.

An exact result is a signed fraction of counts. It is at most 130 bits long, so a triple word holds it.
"""

from __future__ import annotations

from math import sqrt as host_sqrt
from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.flags import ANY_RESULT, DIVIDE_BY_ZERO, INEXACT, INVALID
from floatoracle.formats import FixedFormat
from floatoracle.kernels.jit import inline
from floatoracle.kernels.ordering import GREATEST, MAGNITUDES
from floatoracle.kernels.rounding import ROUNDING_NUMBERS, integral_increment
from floatoracle.kernels.unpacked import (
    EXPONENT_SHIFT,
    IS_INFINITE,
    IS_NAN,
    NEGATIVE,
    STATUS_MASK,
    STATUS_SHIFT,
    head,
)
from floatoracle.kernels.words import (
    as_word,
    leading_zeros,
    low_word,
    shift_right,
    triple_word,
    wrapping_sub,
)
from floatoracle.ordering import EQUAL, GREATER, LESS
from floatoracle.values import INFINITY, NAN, Value

ADD, SUB, MUL, DIV, SQRT, FMA, CONVERT, REMAINDER, FMOD, INTEGRAL, INTEGRAL_EXACT = range(11)
NEG, ABS, COPYSIGN, COMPARE, EXTREME = range(11, 16)


class Counts(NamedTuple):
    """A fixed-point operand format, a result format, or both. A word that is a magnitude is unsigned."""

    operation: int = CONVERT
    option: int = 0
    sign_bit: int = 0
    scale: int = 1
    to_scale: int = 1
    to_mask: int = 0
    to_lowest: int = 0  # its magnitude
    to_highest: int = 0
    rounding: int = 0
    inexact_status: int = 0
    wraps: int = 0
    overflow_positive: int = 0
    overflow_negative: int = 0
    overflow_status: int = 0
    infinite_positive: int = 0
    infinite_negative: int = 0
    infinite_status: int = 0
    nan: int = 0
    nan_status: int = 0


def operand_counts(fmt: FixedFormat, operation: int = CONVERT, option: int = 0) -> Counts:
    return Counts(operation, option, as_word(fmt.sign_bit), fmt.scale)


def with_result(counts: Counts, fmt: FixedFormat, context: Context) -> Counts:
    source, profile = context.format, context.profile
    high, overflow_status = fmt.overflow_result(profile, source, False)
    low, _ = fmt.overflow_result(profile, source, True)
    infinite, infinite_status = fmt.invalid_result(profile, Value(INFINITY))
    nan, nan_status = fmt.invalid_result(profile, Value(NAN))
    return counts._replace(
        to_scale=fmt.scale,
        to_mask=as_word((1 << fmt.bits) - 1),
        to_lowest=as_word(-fmt.lowest),
        to_highest=as_word(fmt.highest),
        rounding=ROUNDING_NUMBERS[context.rounding],
        inexact_status=fmt.inexact_status(profile, source),
        wraps=int(high is None),
        overflow_positive=as_word(high or 0),
        overflow_negative=as_word(low or 0),
        overflow_status=overflow_status,
        infinite_positive=as_word(infinite),
        infinite_negative=as_word(fmt.invalid_result(profile, Value(INFINITY, True))[0]),
        infinite_status=infinite_status,
        nan=as_word(nan),
        nan_status=nan_status,
    )


@inline
def _count(bits: int, k: Counts) -> int:
    return triple_word(bits) - (triple_word(bits & k.sign_bit) << 1)


@inline
def _magnitude(count: int) -> int:
    return triple_word(0) - count if count < 0 else count


@inline
def _divided(dividend: int, divisor: int) -> tuple[int, int]:
    """Quotient and remainder of magnitudes. Long division is slow, and seldom needed."""
    if divisor == 1:
        return dividend, triple_word(0)
    if (dividend | divisor) >> 63 == 0:
        quotient = triple_word(low_word(dividend) // low_word(divisor))
    else:
        quotient = dividend // divisor
    return quotient, dividend - quotient * divisor


@inline
def _rounded(negative: bool, whole: int, rest: int, unit: int, rounding: int) -> int:
    quarters = (rest > 0) + (rest * 2 >= unit) + (rest * 2 > unit)
    return whole + integral_increment(rounding, negative, low_word(whole) & 1 != 0, quarters)


@inline
def _fitted(negative: bool, magnitude: int, inexact: bool, k: Counts) -> tuple[int, int]:
    wrapped = (wrapping_sub(0, low_word(magnitude)) if negative else low_word(magnitude)) & k.to_mask
    if magnitude <= triple_word(k.to_lowest if negative else k.to_highest):
        return wrapped, k.inexact_status if inexact else 0
    if k.wraps:
        return wrapped, k.overflow_status
    return k.overflow_negative if negative else k.overflow_positive, k.overflow_status


@inline
def _root_in_quarters(square: int) -> int:
    """Four times the root, made odd if it is not whole. The host only guesses; the loops decide."""
    guess = host_sqrt(
        low_word(square >> 96) * 2.0**96
        + (low_word(square >> 48) & 2**48 - 1) * 2.0**48
        + (low_word(square) & 2**48 - 1)
    )
    root = triple_word(int(guess / 4)) << 2
    if root > 0:
        root = (root + _divided(square, root)[0]) >> 1
    while root * root > square:
        root = root - 1
    while (root + 1) * (root + 1) <= square:
        root = root + 1
    rest = square - root * root
    return root * 4 + (3 if rest > root else 1 if rest > 0 else 0)


@inline
def _order(x: int, y: int) -> int:
    return LESS if x < y else GREATER if x > y else EQUAL


@inline
def _fraction(x: int, y: int, z: int, k: Counts) -> tuple[int, int]:
    """The exact result of an operation that needs one division at most, over a positive denominator."""
    operation, one, scale = k.operation, triple_word(1), triple_word(k.scale)
    if operation in (ADD, SUB):
        return x + y if operation == ADD else x - y, one
    if operation in (MUL, FMA):
        return x * y + z * (k.scale if operation == FMA else 0), scale
    if operation == DIV:
        return x * (-k.scale if y < 0 else k.scale), _magnitude(y)
    if operation == SQRT:
        return _root_in_quarters(x * scale), triple_word(4)
    if operation == CONVERT:
        return x * k.to_scale, scale
    if operation in (REMAINDER, FMOD):
        return x, _magnitude(y)
    if operation in (INTEGRAL, INTEGRAL_EXACT):
        return x, scale
    if operation == EXTREME:
        order = _order(_magnitude(x), _magnitude(y)) if k.option & MAGNITUDES else EQUAL
        order = _order(x, y) if order == EQUAL else order
        return x if (order == GREATER) == (k.option & GREATEST != 0) else y, one
    negative = x > 0 if operation == NEG else (operation == COPYSIGN) & (y < 0)
    return _magnitude(x) * (-1 if negative else 1), one


@inline
def arithmetic(a: int, b: int, c: int, k: Counts) -> tuple[int, int]:
    x, y, operation = _count(a, k), _count(b, k), k.operation
    reduces = operation in (REMAINDER, FMOD)
    if operation == COMPARE:
        return int(k.option & _order(x, y) != 0), 0
    if (operation == DIV) & (y == 0) & (x != 0):
        return 0, DIVIDE_BY_ZERO | ANY_RESULT
    if ((reduces | (operation == DIV)) & (y == 0)) | ((operation == SQRT) & (x < 0)):
        return k.nan, k.nan_status | INVALID
    numerator, unit = _fraction(x, y, _count(c, k), k)
    negative = numerator < 0
    whole, rest = _divided(_magnitude(numerator), unit)
    if reduces:
        flips = (operation == REMAINDER) & (rest * 2 + (low_word(whole) & 1) > unit)
        return _fitted(negative != flips, unit - rest if flips else rest, False, k)
    whole = _rounded(negative, whole, rest, unit, k.rounding)
    if operation in (INTEGRAL, INTEGRAL_EXACT):
        bits, status = _fitted(negative, whole * unit, False, k)
        return bits, status | (INEXACT if (operation == INTEGRAL_EXACT) & (rest != 0) else 0)
    return _fitted(negative, whole, rest != 0, k)


@inline
def to_exact(a: int, _: int, __: int, k: Counts) -> tuple[int, int]:
    """A fixed-point operand as a significand and head, for rounding to a float."""
    count = _count(a, k)
    magnitude = low_word(_magnitude(count))
    shift = leading_zeros(magnitude | 1)
    places = 63 - leading_zeros(k.scale)
    magnitude <<= shift
    if k.scale == 1 << places:
        return shift_right(magnitude, 1) | magnitude & 1, head(count < 0, 1 - shift - places)
    quotient, rest = _divided(triple_word(magnitude) << places, triple_word(k.scale) << 2)
    return low_word(quotient) | (rest != 0), head(count < 0, 2 - shift - places)


@inline
def from_exact(significand: int, head: int, _: int, k: Counts) -> tuple[int, int]:
    """A float's significand and head, rounded to fixed point."""
    negative, exponent = head & NEGATIVE != 0, head >> EXPONENT_SHIFT
    if head & IS_NAN:
        return k.nan, k.nan_status | shift_right(head, STATUS_SHIFT) & STATUS_MASK
    if head & IS_INFINITE:
        return k.infinite_negative if negative else k.infinite_positive, k.infinite_status
    scaled = triple_word(significand) * k.to_scale
    if exponent >= 0:  # further up than 65, a value overflows and leaves nothing in the low word
        return _fitted(negative, scaled << min(exponent, 65), False, k)
    shift = min(-exponent, 128)
    rest = scaled - (scaled >> shift << shift)
    whole = _rounded(negative, scaled >> shift, rest, triple_word(1) << shift, k.rounding)
    return _fitted(negative, whole, rest != 0, k)
