"""Sticky shifts, quotients and roots of longs.

The host guesses each digit of a quotient or a root to within less than one. The remainder of so close a guess
is small, so the low two words are all of it. The next digit makes up for its sign, and the last sign decides.
"""

from __future__ import annotations

from math import floor, sqrt

from floatoracle.kernels.jit import inline
from floatoracle.kernels.wide.int128 import one_word, two_words

# The bits of a digit, well short of a host float's 53.
QUOTIENT_DIGIT, _ROOT_DIGIT = 40, 30
SHORT_PRECISION = 64  # up to this precision, one digit fewer still leaves 15 bits to spare


@inline
def ones(count: int) -> int:
    return (two_words(1) << count) - 1


@inline
def negated_if(long: int, negates: bool) -> int:
    """A plain negation's borrow would become an overflow intrinsic, which stops the vectoriser."""
    mask = -two_words(negates)
    return (long ^ mask) - mask


@inline
def shifted_sticky(long: int, count: int) -> int:
    """Shift right by less than the width, and set the last bit if any bit is lost."""
    kept = long >> count
    return kept | (kept << count != long)


@inline
def roughly(long: int) -> float:
    """Its magnitude is below 2^126."""
    return one_word(long >> 63) * 2.0**63 + one_word(long & 0x7FFF_FFFF_FFFF_FFFF)


@inline
def next_digit(quotient: int, rest: int, divisor: int, reciprocal: float, bits: int) -> tuple[int, int]:
    """A step of long division by 113 to 124 bits. The rest, of either sign, is below twice the divisor."""
    digit = floor(roughly(rest) * reciprocal * (1 << bits) + 0.5)
    return (quotient << bits) + digit, (rest << bits) - divisor * digit


@inline
def sticky_quotient(dividend: int, divisor: int, precision: int) -> tuple[int, int]:
    """Of two numbers of 113 bits, with the count of its places."""
    reciprocal, places = 1.0 / roughly(divisor), 2 * QUOTIENT_DIGIT
    quotient, rest = next_digit(two_words(0), dividend, divisor, reciprocal, QUOTIENT_DIGIT)
    quotient, rest = next_digit(quotient, rest, divisor, reciprocal, QUOTIENT_DIGIT)
    if precision > SHORT_PRECISION:
        quotient, rest = next_digit(quotient, rest, divisor, reciprocal, QUOTIENT_DIGIT)
        places += QUOTIENT_DIGIT
    return quotient - (rest < 0) | (rest != 0), places


@inline
def _next_root_digit(root: int, rest: int, slope: float) -> tuple[int, int]:
    """Newton's step. The rest is the square less root², and the slope is 2^_ROOT_DIGIT / (2 × root)."""
    digit = floor(roughly(rest) * slope + 0.5)
    root <<= _ROOT_DIGIT
    return root + digit, (rest << 2 * _ROOT_DIGIT) - ((root << 1) + digit) * digit


@inline
def sticky_root(square: int, precision: int) -> tuple[int, int]:
    """Of a number of 113 or 114 bits, with the count of its places."""
    guess = sqrt(roughly(square))
    root, slope, places = two_words(int(guess)), 0.5 / guess, _ROOT_DIGIT
    root, rest = _next_root_digit(root, square - root * root, slope * 2.0**_ROOT_DIGIT)
    if precision > SHORT_PRECISION:
        root, rest = _next_root_digit(root, rest, slope)
        places += _ROOT_DIGIT
    return root - (rest < 0) << 1 | (rest != 0), places + 1
