"""Operands of a conversion to or from a decimal format, on or beside a boundary of the result's format."""

from __future__ import annotations

from fractions import Fraction
from random import Random

from floatfuzz.generators.boundaries.intmath import nearly_whole
from floatfuzz.generators.decimals.arithmetic import any_sign
from floatfuzz.generators.decimals.digits import any_length, offset, pattern
from floatfuzz.generators.decimals.grid import aim, any_member, bits_of, fitted, grid_of, has_digits
from floatfuzz.generators.format_layout import shape_of
from floatoracle.formats import Format
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import Value, decade, decimal_number, expanded, number

_REACH = 6500  # decades either side of 1: all of decimal128 and of binary128, and cheap to write out
_SATURATING = Profile(saturate=True)


def near_boundary(rng: Random, fmt: Format, to: Format) -> int:
    """The bits of a number of `fmt`."""
    value = _number_of(rng, rng.choice([fmt, to, to]))
    if not _spans(fmt, value):
        value = _number_of(rng, fmt)
    size, half = _fraction(value), _fraction(to.ulp(value)) / 2
    # A boundary is a whole number of halves. Most often it is a tie, and so an odd number of them.
    size = (
        size if rng.random() < 0.15 else (size // (2 * half) * 2 + rng.choice([0, 1, 1, 1, 2])) * half or half
    )
    value = number(False, size.numerator, 0, size.denominator)
    coarser = rng.randrange(grid_of(fmt).digits) if has_digits(fmt) and rng.random() < 0.3 else 0
    unit = _fraction(fmt.ulp(value)) * 10**coarser
    count = size // unit
    if rng.random() < 0.5:
        count += rng.choice([0, 0, 1, offset(rng, max(count.bit_length() * 3 // 10, 1))])
    else:  # across radices the nearest number is seldom near, but one with other digits is
        steps = unit / half
        count = nearly_whole(rng, steps.numerator, steps.denominator, max(count * 3 // 4, 1), max(count, 1))
    negative = fmt.signed and any_sign(rng)
    if has_digits(fmt):
        g, exponent = grid_of(fmt), decade(fmt.ulp(value)) + coarser
        return bits_of(fmt, fitted(g, any_member(rng, g, negative, abs(count), exponent)))
    exact = number(negative, abs(count) * unit.numerator, 0, unit.denominator)
    return fmt.round(exact, Rounding.TOWARD_ZERO, _SATURATING, fmt)[0]


def _number_of(rng: Random, fmt: Format) -> Value:
    """A positive number with a pattern of digits or of bits, at an end of the format's range or within it."""
    if has_digits(fmt):
        g = grid_of(fmt)
        length = any_length(rng, g.digits)
        return decimal_number(
            False, pattern(rng, length), min(max(aim(rng, g), -_REACH), _REACH) + 1 - length
        )
    shape, ones = shape_of(fmt), (1 << fmt.precision) - 1
    low, high = max(shape.lowest - 1, -3 * _REACH), min(shape.highest, 3 * _REACH)
    top = rng.choice([low, high, high, shape.emin - 1, rng.randint(-70, 130), rng.randint(low, high)])
    significand = rng.choice([1, ones, rng.randint(1, ones), rng.randint(1, ones), rng.randint(1, 999)])
    return number(False, significand, min(max(top, low), high) + 1 - significand.bit_length())


def _spans(fmt: Format, value: Value) -> bool:
    shape = shape_of(fmt)
    return shape.lowest <= value.top <= shape.highest


def _fraction(value: Value) -> Fraction:
    plain = expanded(value)
    return Fraction(plain.numerator, plain.denominator) * Fraction(2) ** plain.exponent
