"""Between words and the host floats that guess a quotient or a root.

Only AVX-512 converts vectors of 64-bit integers. These get by with additions, which put a number's bits in
the fraction field of a power of two, in any rounding mode.
"""

from __future__ import annotations

from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import bits_of, double_of, shift_right

_BIAS, _FRACTION_BITS = 1023, 52


@inline
def power_of_two(exponent: int) -> float:
    """For the exponents of normal numbers."""
    return double_of(exponent + _BIAS << _FRACTION_BITS)


@inline
def from_significand(significand: int, exponent: int) -> float:
    """Of 53 bits, the leading one being worth 2^`exponent`."""
    return double_of(significand + (exponent + _BIAS - 1 << _FRACTION_BITS))


@inline
def from_remainder(word: int) -> float:
    """A word of less than 2^62 in magnitude, without its last 11 bits."""
    raised = from_significand(shift_right(word + (1 << 62), 11) | 1 << _FRACTION_BITS, 63)
    return raised - 1.5 * 2.0**63


@inline
def to_units(x: float, places: int) -> int:
    """A number from 0 to 2^(52 - `places`), within one unit of 2^-`places`."""
    base = power_of_two(_FRACTION_BITS - places)
    return bits_of(x + base) - bits_of(base)


@inline
def to_nearest(x: float) -> int:
    """For a magnitude below 1024. A hair's breadth from a half, it may be the other neighbour."""
    return shift_right(to_units(x + 1024.5, 32), 32) - 1024
