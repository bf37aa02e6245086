"""A toy family of formats, `log6`, `log8` and so on: a sign, and a logarithm to the base 3/2.

This file is all that floatfuzz knows of it. Its numbers are neither a binary float's nor evenly spaced.
"""

import re
from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from floatoracle.flags import ANY_RESULT, INEXACT, INVALID, OVERFLOW
from floatoracle.formats import Format
from floatoracle.rounding import round_to_units
from floatoracle.values import FINITE, ZERO, number


def find(name):
    """The entry point."""
    match = re.fullmatch(r"log([3-9])", name)
    return match and LogFormat(name, int(match[1]))


@dataclass(frozen=True)
class LogFormat(Format):
    """Magnitude 0 is zero, and magnitude m is (3/2)^(m - 2^(bits - 2)). It saturates on overflow."""

    name: str
    bits: int

    family = "logarithmic"
    signed = True
    negative_zero = True
    precision = 2

    @cached_property
    def sizes(self):
        return [Fraction(0), *(Fraction(3, 2) ** (m - self.sign_bit // 2) for m in range(1, self.sign_bit))]

    @cached_property
    def scale(self):
        return 6 ** (self.sign_bit // 2)

    def decode(self, bits):
        return _value(bits >= self.sign_bit, self.sizes[self.magnitude(bits)])

    def ulp(self, value):
        below = min(bisect_right(self.sizes, _size(value)), len(self.sizes) - 1) - 1
        return _value(False, self.sizes[below + 1] - self.sizes[below])

    def round(self, value, rounding, profile, source):
        if value.kind not in (ZERO, FINITE):
            return 0, INVALID | ANY_RESULT
        sign, size = self.sign_bit * value.negative, _size(value)
        below = bisect_right(self.sizes, size) - 1
        if below == len(self.sizes) - 1:
            return sign | below, 0 if size == self.sizes[below] else OVERFLOW | INEXACT
        part_of_gap = (size - self.sizes[below]) / _size(self.ulp(value))
        step, inexact = round_to_units(_value(value.negative, part_of_gap), 0, rounding, parity=below)
        return sign | (below + step), INEXACT if inexact else 0


def _value(negative, size):
    return number(negative, size.numerator, 0, size.denominator)


def _size(value):
    return Fraction(value.numerator, value.denominator) * Fraction(2) ** value.exponent
