"""Exact results of float arithmetic, for precisions up to 53 bits. `floatoracle.arithmetic` is the model.

Each function takes three words, of which it may ignore some, and returns a significand and a head. Most
work out the finite case whatever the operands are, and then override its head: with no branch to guess,
the loop vectorises.
"""

from __future__ import annotations

from math import sqrt as host_sqrt

from floatoracle.flags import ANY_FLAGS, DIVIDE_BY_ZERO, IMPL_DEFINED, INEXACT
from floatoracle.kernels.float_estimates import from_remainder, from_significand, to_nearest, to_units
from floatoracle.kernels.jit import inline
from floatoracle.kernels.rounding import integral_increment
from floatoracle.kernels.unpacked import (
    INVALID_NAN,
    IS_INFINITE,
    STATUS_SHIFT,
    Layout,
    head,
    head_of,
    nan_head,
    normalised,
    unpack,
)
from floatoracle.kernels.words import (
    added_pairs,
    leading_zeros,
    long_product,
    negated_pair,
    shift_pair_sticky,
    shift_right,
    shift_right_sticky,
    wrapping_mul,
    wrapping_sub,
)

_POLE = IS_INFINITE | DIVIDE_BY_ZERO << STATUS_SHIFT
_UNDEFINED_IN_P3109 = INVALID_NAN | ANY_FLAGS << STATUS_SHIFT
_FAR_BELOW = -(1 << 40)  # the exponent of a zero, so that it is always the smaller addend
SIGNAL_INEXACT = 8  # in the option of `round_to_integral`, above the number of the rounding


@inline
def add(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    """With the option set, subtract."""
    x, y = unpack(a, f), unpack(b, f)
    y_negative = y.negative != (f.option != 0)
    unlike = x.negative != y_negative
    x_larger = a & f.code_mask > b & f.code_mask
    room = 61 - f.fraction_bits
    larger = (x.significand if x_larger else y.significand) << room
    smaller = (y.significand if x_larger else x.significand) << room
    smaller = shift_right_sticky(smaller, abs(x.exponent - y.exponent))
    total = larger - smaller if unlike else larger + smaller
    negative = x.negative if x_larger else y_negative
    if unlike & (total == 0):
        negative = f.round_down != 0
    result = head(negative, max(x.exponent, y.exponent) - room)
    if x.infinite | y.infinite:
        result = INVALID_NAN if x.infinite & y.infinite & unlike else result | IS_INFINITE
    return total, nan_head(x.signals | y.signals) if x.nan | y.nan else result


@inline
def mul(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    if f.fraction_bits < 31:
        product, excess = (x.significand & 0xFFFF_FFFF) * (y.significand & 0xFFFF_FFFF), 0
    else:
        high, low = long_product(x.significand, y.significand)
        excess = 65 - leading_zeros(high | 1)
        product = high << 64 - excess | shift_right(low, excess) | (low << 64 - excess != 0)
        if (high == 0) & (shift_right(low, 62) == 0):  # too short to bear a sticky bit
            product, excess = low, 0
    result = head(x.negative != y.negative, x.exponent + y.exponent + excess)
    if x.infinite | y.infinite:
        result = INVALID_NAN if product == 0 else result | IS_INFINITE
    return product, nan_head(x.signals | y.signals) if x.nan | y.nan else result


@inline
def div(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    dividend, x_exponent = normalised(x, 52)
    divisor, y_exponent = normalised(y, 52)
    dividend, divisor = (
        dividend | 1 << 52,
        divisor | 1 << 52,
    )  # only a zero changes, and goes unused
    # The host guesses a 57-bit quotient to within 200. The remainder of so close a guess is small, so its low
    # word is all of it, and a second guess and one comparison make the quotient exact.
    reciprocal = 1.0 / from_significand(divisor, 52)
    quotient = to_units(from_significand(dividend, 52) * reciprocal, 51) << 5
    rest = wrapping_sub(dividend << 56, wrapping_mul(quotient, divisor))
    step = to_nearest(from_remainder(rest) * reciprocal)
    rest -= step * divisor
    quotient = 0 if y.infinite | (x.significand == 0) else (quotient + step - (rest < 0)) | (rest != 0)

    negative = x.negative != y.negative
    result = head(negative, x_exponent - y_exponent - 56)
    if (x.infinite & y.infinite) | ((x.significand == 0) & (y.significand == 0)):
        result = INVALID_NAN
    elif (y.significand == 0) & (f.p3109 != 0):
        result = _UNDEFINED_IN_P3109
    elif x.infinite:
        result = IS_INFINITE | negative
    elif y.significand == 0:
        result = _POLE | negative
    return quotient, nan_head(x.signals | y.signals) if x.nan | y.nan else result


@inline
def sqrt(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    square, exponent = normalised(x, 52)
    # A guess at a 55-bit root, mended as in `div`.
    guess = host_sqrt(from_significand(square | 1 << 52, exponent & 1))
    square, root = (square | 1 << 52) << (exponent & 1), to_units(guess, 51) << 3
    rest = wrapping_sub(square << 56, wrapping_mul(root, root))
    root += to_nearest(from_remainder(rest) / (guess * 2.0**55))
    rest = wrapping_sub(square << 56, wrapping_mul(root, root))
    root = 2 * (root - (rest < 0)) | (rest != 0)
    if x.nan | (x.significand == 0):
        return 0, head_of(x)
    if x.negative:
        return 0, INVALID_NAN
    return root, IS_INFINITE if x.infinite else head(False, (exponent >> 1) - 29)


@inline
def fma(a: int, b: int, c: int, f: Layout) -> tuple[int, int]:
    """With the option set, 0 × inf + quiet NaN signals invalid."""
    x, y, z = unpack(a, f), unpack(b, f), unpack(c, f)
    negative = x.negative != y.negative
    unlike = negative != z.negative
    vanishes = (x.significand == 0) | (y.significand == 0)

    # Both terms are pairs of words, with the leading bit at 122 or 123 and 18 zeros below. Terms close enough
    # to cancel therefore line up with no bit lost.
    left, x_exponent = normalised(x, 61)
    right, y_exponent = normalised(y, 61)
    addend, z_exponent = normalised(z, 58)
    product_exponent = _FAR_BELOW if vanishes else x_exponent + y_exponent
    z_exponent = _FAR_BELOW if addend == 0 else z_exponent - 64
    product, product_leads = long_product(left, right), product_exponent >= z_exponent
    larger, smaller = (product, (addend, 0)) if product_leads else ((addend, 0), product)
    smaller = shift_pair_sticky(*smaller, min(abs(product_exponent - z_exponent), 127))
    high, low = added_pairs(larger, negated_pair(*smaller, unlike))
    sign = (negative if product_leads else z.negative) != (high < 0)
    high, low = negated_pair(high, low, high < 0)
    if unlike & (high | low == 0):
        sign = f.round_down != 0
    excess = 64 - leading_zeros(high << 1 | shift_right(low, 63))
    result = head(sign, max(product_exponent, z_exponent) + excess)

    infinite = x.infinite | y.infinite
    undefined = infinite & vanishes & (not x.nan) & (not y.nan)
    if infinite | z.infinite:
        result = IS_INFINITE | (negative if infinite else z.negative)
    if undefined | (infinite & z.infinite & unlike):
        result = INVALID_NAN
    if x.nan | y.nan | z.nan:
        result = nan_head(x.signals | y.signals | z.signals)
    if undefined & z.nan & (not z.signals):
        result = nan_head(f.option != 0) | IMPL_DEFINED << STATUS_SHIFT
    return shift_pair_sticky(high, low, excess)[1], result


@inline
def convert(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    return x.significand, head_of(x)


@inline
def scaleb(a: int, count: int, _: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    return x.significand, head_of(x) + head(False, count << 32 >> 32)


@inline
def logb(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    top = normalised(x, 52)[1] + 52
    if x.nan:
        return 0, nan_head(x.signals)
    if x.significand == 0:
        return 0, _POLE | 1
    return abs(top), IS_INFINITE if x.infinite else head(top < 0, 0)


@inline
def round_to_integral(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    if x.nan | x.infinite | (x.exponent >= 0):
        return x.significand, head_of(x)
    quarters = shift_right_sticky(x.significand << 2, -x.exponent)
    whole, rest = quarters >> 2, quarters & 3
    whole += integral_increment(f.option & SIGNAL_INEXACT - 1, x.negative, whole & 1 != 0, rest)
    inexact = (rest != 0) & (f.option & SIGNAL_INEXACT != 0)
    return whole, head(x.negative, 0) | (INEXACT << STATUS_SHIFT if inexact else 0)


@inline
def _product_modulo(a: int, b: int, modulus: int) -> int:
    """All three are below 2^56. The host guesses the quotient; the integer remainder mends the guess."""
    guess = int(float(a) * float(b) / modulus)
    return wrapping_sub(wrapping_mul(a, b), wrapping_mul(guess, modulus)) % modulus


@inline
def remainder(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    """With the option set, IEEE's remainder; without, fmod."""
    x, y = unpack(a, f), unpack(b, f)
    if x.nan | y.nan:
        return 0, nan_head(x.signals | y.signals)
    if x.infinite | (y.significand == 0):
        return 0, INVALID_NAN
    dividend, x_exponent = normalised(x, 52)
    divisor, y_exponent = normalised(y, 53)
    gap = x_exponent - y_exponent
    if y.infinite | (x.significand == 0) | (gap < 0):
        return x.significand, head_of(x)
    # dividend × 2^gap, modulo twice the divisor, which keeps the parity of the quotient.
    modulus = 2 * divisor
    rest, power = dividend, 2
    while gap:
        if gap & 1:
            rest = _product_modulo(rest, power, modulus)
        power = _product_modulo(power, power, modulus)
        gap >>= 1
    odd = rest >= divisor
    rest -= divisor if odd else 0
    if (f.option != 0) & (2 * rest + odd > divisor):
        return divisor - rest, head(not x.negative, y_exponent)
    return rest, head(x.negative, y_exponent)
