"""Correctly rounded conversion between binary and decimal, without building the full power of ten.

Each conversion works at a limited precision and carries its error as a pair of bounds. If everything
between the bounds rounds alike, that is the answer; if not, it starts again with twice the bits. Only
a tie could stay undecided for ever, and a tie becomes exact once the working precision holds its digits
and its power of five, both of which are about as short as the operand or the result.
"""

from __future__ import annotations

from typing import NamedTuple

from ..literal import int_from_text, int_to_text
from .rounding import normalise, shift_nearest

_GUARD_BITS = 32
# log10(2) × 10^40. No exponent within ±2^64 brings its multiple near enough an integer to need more.
_LOG10_2 = 3010299956639811952137388947244930267681
_LOG10_2_SCALE = 10**40


class _Bounds(NamedTuple):
    """A value that equals low × 2^power if low == high, and otherwise lies strictly between the two."""

    low: int
    high: int
    power: int

    def inside(self) -> _Bounds:
        """Move each bound half a step inward, since a bound may be a tie that the value is not."""
        if self.low == self.high:
            return self
        return _Bounds(2 * self.low + 1, 2 * self.high - 1, self.power - 1)


def _power_of_five(n: int, bits: int) -> _Bounds:
    low, high, power = 1, 1, 0
    for digit in f"{n:b}":
        factor = 5 if digit == "1" else 1
        low, high = low * low * factor, high * high * factor
        excess = max(0, high.bit_length() - bits)
        low, high, power = low >> excess, -(-high >> excess), 2 * power + excess
    return _Bounds(low, high, power)


def _times_power_of_ten(x: _Bounds, n: int, bits: int) -> _Bounds:
    # Each squaring doubles the relative error, which costs a bit for each bit of n.
    five = _power_of_five(abs(n), bits + n.bit_length())
    if n >= 0:
        return _Bounds(x.low * five.low, x.high * five.high, x.power + five.power + n)
    shift = max(0, bits + five.high.bit_length() - x.low.bit_length())
    low, high = (x.low << shift) // five.high, -(-(x.high << shift) // five.low)
    return _Bounds(low, high, x.power - shift - five.power + n)


def decimal_to_binary(digits: str, exponent: int, precision: int) -> tuple[int, int]:
    """Round digits × 10^exponent to (significand, power of two). The digits neither start nor end with 0."""
    bits = precision + _GUARD_BITS
    while True:
        read = digits[: bits // 3 + 1]
        unread = len(digits) - len(read)
        leading = int_from_text(read)
        value = _Bounds(leading, leading + (unread > 0), 0)
        low, high, power = _times_power_of_ten(value, exponent + unread, bits).inside()
        rounded = normalise(low, power, precision)
        if rounded == normalise(high, power, precision):
            return rounded
        bits *= 2


def decimal_exponent(binary_exponent: int) -> int:
    """Return floor(log10(2^binary_exponent))."""
    return binary_exponent * _LOG10_2 // _LOG10_2_SCALE


def to_places(sig: int, power: int, places: int) -> str:
    """Return the digits of the integer nearest to sig × 2^power × 10^places, for a positive `sig`."""
    length = decimal_exponent(power + sig.bit_length()) + places + 1
    bits = max(0, length) * 10 // 3 + _GUARD_BITS
    while True:
        low, high, scale = _times_power_of_ten(_Bounds(sig, sig, power), places, bits).inside()
        rounded = shift_nearest(low, -scale)
        if rounded == shift_nearest(high, -scale):
            return int_to_text(rounded)
        bits *= 2


def to_significant(sig: int, power: int, count: int) -> tuple[str, int]:
    """Round a positive sig × 2^power to (`count` digits, the decimal exponent of the first)."""
    exponent = decimal_exponent(power + sig.bit_length() - 1)
    digits = to_places(sig, power, count - 1 - exponent)
    if len(digits) > count:  # a power of ten lies in this binade, or the rounding carried
        exponent += 1
        digits = to_places(sig, power, count - 1 - exponent)
    return digits, exponent
