"""Decimal floats in a word, to and from their fields. `floatoracle.decimal_encoding` is the model."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from floatoracle.decimal_encoding import DECLET_OF_DIGITS, DIGITS_OF_DECLET
from floatoracle.formats import DecimalFormat
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import as_word, leading_zeros

WORD_DIGITS = 18
# Those beyond a word are kept modulo 2^64.
POWERS = np.array([as_word(10**power) for power in range(2 * WORD_DIGITS)], np.int64)
_DIGITS, _DECLETS = np.array(DIGITS_OF_DECLET, np.int16), np.array(DECLET_OF_DIGITS, np.int16)


class Fields(NamedTuple):
    """Where a format's fields lie."""

    digits: int
    limit: int  # of a coefficient
    bias: int
    sign_bit: int
    head_place: int  # of the lowest of the six bits after the sign
    trailing_bits: int
    low_bits: int  # of the biased exponent, below its two top bits
    is_dpd: int


def fields_of(fmt: DecimalFormat) -> Fields:
    places = fmt.bits - 7, fmt.trailing_bits, fmt.bits - 6 - fmt.trailing_bits
    sign_bit, is_dpd = as_word(fmt.sign_bit), int(fmt.encoding == "dpd")
    return Fields(fmt.digits, fmt.coefficient_limit, fmt.bias, sign_bit, *places, is_dpd)


@inline
def power_of_ten(power: int) -> int:
    return POWERS[np.uint64(power)]  # type: ignore[no-any-return]


@inline
def length_of(count: int) -> int:
    """The number of decimal digits; zero has none."""
    guess = (64 - leading_zeros(count)) * 1233 >> 12  # 1233 / 4096 is just below log10(2)
    return guess + (count >= power_of_ten(guess))


@inline
def head_of(bits: int, f: Fields) -> int:
    return bits >> f.head_place & 0b111111


@inline
def unpack(bits: int, f: Fields) -> tuple[int, int]:
    """The biased exponent and the coefficient of a finite number."""
    head = head_of(bits, f)
    large = (head >> 5) & (head >> 4) & 1
    if not f.is_dpd:
        stored = f.trailing_bits + 3 - 2 * large
        coefficient = bits & ((1 << stored) - 1) | large << (f.trailing_bits + 3)
        return bits >> stored & ((4 << f.low_bits) - 1), coefficient if coefficient < f.limit else 0
    coefficient = (head >> 1) & (7 - 6 * large) | large << 3
    for shift in range(f.trailing_bits - 10, -1, -10):
        coefficient = coefficient * 1000 + _DIGITS[bits >> shift & 1023]
    top_bits = head >> (4 - 2 * large) & 3
    return top_bits << f.low_bits | (bits >> f.trailing_bits & ((1 << f.low_bits) - 1)), coefficient


@inline
def pack(exponent: int, coefficient: int, f: Fields) -> int:
    """The canonical encoding of a positive number, from its biased exponent and its coefficient."""
    if not f.is_dpd:
        large = coefficient >> (f.trailing_bits + 3)
        stored = coefficient & ((8 << f.trailing_bits) - 1)
        return (3 * large) << (f.head_place + 4) | exponent << (f.trailing_bits + 3 - 2 * large) | stored
    bits = (exponent & ((1 << f.low_bits) - 1)) << f.trailing_bits
    for shift in range(0, f.trailing_bits, 10):
        bits |= _DECLETS[coefficient % 1000] << shift
        coefficient //= 1000
    large = coefficient >> 3
    combination = 24 * large | (exponent >> f.low_bits) << (3 - 2 * large) | (coefficient & 7)
    return combination << (f.head_place + 1) | bits


@inline
def payload_of(bits: int, f: Fields) -> int:
    payload = unpack(bits & ((1 << f.trailing_bits) - 1), f)[1]
    return payload if 10 * payload < f.limit else 0
