"""Solvers between binary and decimal: short decimals beside binary boundaries, and the other way round.

These run only in Python. Both are one problem: a count of one unit that is nearly a whole count of another.
"""

from __future__ import annotations

import math
from fractions import Fraction
from random import Random

from floatfuzz.generators.boundaries.intmath import nearly_whole
from floatoracle.formats import Format
from floatoracle.values import Value, number


def decade_of(value: Value) -> int:
    """The exponent of the leading decimal digit, or one less."""
    return math.floor(value.top * math.log10(2))


def decimal_near_boundary(rng: Random, fmt: Format, value: Value, length: int) -> tuple[int, int]:
    """A count of about `length` digits and its power of ten, a hair from a boundary in the value's binade."""
    power = decade_of(value) - length + 1
    unit, binade = Fraction(10) ** power, Fraction(2) ** value.top
    halves = unit / Fraction(2) ** (fmt.ulp(value).exponent - 1)
    low, high = math.ceil(binade / unit), math.ceil(2 * binade / unit) - 1
    return nearly_whole(rng, halves.numerator, halves.denominator, low, max(high, low)), power


def number_near_decimal(rng: Random, fmt: Format, value: Value, power: int) -> Value:
    """A number of the value's sign and binade that is a hair from a multiple of half of 10^power."""
    unit = fmt.ulp(value).exponent
    halves, low = Fraction(2) ** (unit + 1) / Fraction(10) ** power, 1 << value.top - unit
    return number(
        value.negative, nearly_whole(rng, halves.numerator, halves.denominator, low, 2 * low - 1), unit
    )
