"""Exact results of float arithmetic, for precisions up to 113 bits. `floatoracle.arithmetic` is the model.

Each function takes three longs, of which it may ignore some, and returns a significand and a head.
"""

from __future__ import annotations

from floatoracle.flags import DIVIDE_BY_ZERO, IMPL_DEFINED
from floatoracle.kernels.jit import inline
from floatoracle.kernels.unpacked import IS_INFINITE, STATUS_SHIFT, head
from floatoracle.kernels.wide.digits import shifted_sticky, sticky_quotient, sticky_root
from floatoracle.kernels.wide.int128 import four_words, length_of, two_words, whole_product
from floatoracle.kernels.wide.unpacked import (
    SIGNALLING_FIRST,
    Layout,
    new_nan,
    normalised,
    preferred,
    propagated,
    unpack,
)

# The option of `fma`: for which NaN addends 0 × inf makes a new NaN, and signals invalid.
WITH_QUIET, WITH_SIGNALLING = 1, 2
_FAR_BELOW = -(1 << 40)  # the exponent of a zero, so that it is always the smaller addend


@inline
def _infinity(negative: bool, status: int) -> tuple[int, int]:
    return two_words(0), IS_INFINITE | negative | status << STATUS_SHIFT


@inline
def _sum(lead: int, other: int, negative: bool, unlike: bool, f: Layout) -> tuple[int, bool]:
    """The magnitude and sign of a sum of aligned terms, given the sign of the first."""
    total = lead - other if unlike else lead + other
    return abs(total), f.round_down != 0 if unlike & (total == 0) else negative != (total < 0)


@inline
def add(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    """With the option set, subtract."""
    x, y = unpack(a, f), unpack(b, f)
    if x.nan | y.nan:
        return propagated(preferred(x, y, f), f)
    y_negative = y.negative != (f.option != 0)
    unlike, x_leads = x.negative != y_negative, x.exponent >= y.exponent
    negative = x.negative if x_leads else y_negative
    if x.infinite | y.infinite:
        return new_nan(True, f) if x.infinite & y.infinite & unlike else _infinity(negative, 0)
    room = 125 - f.fraction_bits
    lead, other = (x.significand, y.significand) if x_leads else (y.significand, x.significand)
    other = shifted_sticky(other << room, min(abs(x.exponent - y.exponent), 127))
    total, negative = _sum(lead << room, other, negative, unlike, f)
    return total, head(negative, max(x.exponent, y.exponent) - room)


@inline
def mul(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    if x.nan | y.nan:
        return propagated(preferred(x, y, f), f)
    negative = x.negative != y.negative
    if x.infinite | y.infinite:
        return new_nan(True, f) if (x.significand == 0) | (y.significand == 0) else _infinity(negative, 0)
    left, x_exponent = normalised(x, 126)
    right, y_exponent = normalised(y, 126)
    product = shifted_sticky(whole_product(left, right), 128)
    return two_words(product), head(negative, x_exponent + y_exponent + 128)


@inline
def div(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    if x.nan | y.nan:
        return propagated(preferred(x, y, f), f)
    negative = x.negative != y.negative
    if (x.infinite & y.infinite) | ((x.significand == 0) & (y.significand == 0)):
        return new_nan(True, f)
    if x.infinite | (y.significand == 0):
        return _infinity(negative, 0 if x.infinite else DIVIDE_BY_ZERO)
    if y.infinite | (x.significand == 0):
        return two_words(0), head(negative, 0)
    dividend, x_exponent = normalised(x, 112)
    divisor, y_exponent = normalised(y, 112)
    quotient, places = sticky_quotient(dividend, divisor, f.fraction_bits + 1)
    return quotient, head(negative, x_exponent - y_exponent - places)


@inline
def sqrt(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    if x.nan:
        return propagated(x, f)
    if x.significand == 0:
        return two_words(0), head(x.negative, 0)
    if x.negative | x.infinite:
        return new_nan(True, f) if x.negative else _infinity(False, 0)
    square, exponent = normalised(x, 112)
    root, places = sticky_root(square << (exponent & 1), f.fraction_bits + 1)
    return root, head(False, (exponent >> 1) - places)


@inline
def fma(a: int, b: int, c: int, f: Layout) -> tuple[int, int]:
    x, y, z = unpack(a, f), unpack(b, f), unpack(c, f)
    negative, factor = x.negative != y.negative, preferred(x, y, f)
    unlike, infinite = negative != z.negative, x.infinite | y.infinite
    vanishes = (x.significand == 0) | (y.significand == 0)
    if infinite & vanishes & (not factor.nan):
        kept = z.nan & (f.option & (WITH_SIGNALLING if z.signals else WITH_QUIET) == 0)
        payload, result = propagated(z, f) if kept else new_nan(True, f)
        return payload, result | (IMPL_DEFINED << STATUS_SHIFT if z.nan & (not z.signals) else 0)
    if factor.nan | z.nan:
        first, second = (z, factor) if f.nan_rule == SIGNALLING_FIRST else (factor, z)
        return propagated(preferred(first, second, f), f)
    if infinite & z.infinite & unlike:
        return new_nan(True, f)
    if infinite | z.infinite:
        return _infinity(negative if infinite else z.negative, 0)

    # Both terms have their leading bit at 252 or 253, and 28 zeros below. Terms close enough to cancel
    # therefore line up with no bit lost.
    left, x_exponent = normalised(x, 126)
    right, y_exponent = normalised(y, 126)
    addend, z_exponent = normalised(z, 126)
    product, term = whole_product(left, right), four_words(addend) << 126
    exponent = _FAR_BELOW if vanishes else x_exponent + y_exponent
    term_exponent = _FAR_BELOW if addend == 0 else z_exponent - 126
    lead, other, negative = (
        (product, term, negative) if exponent >= term_exponent else (term, product, z.negative)
    )
    other = shifted_sticky(other, min(abs(exponent - term_exponent), 255))
    total, negative = _sum(lead, other, negative, unlike, f)
    excess = max(length_of(total) - 127, 0)
    return two_words(shifted_sticky(total, excess)), head(negative, max(exponent, term_exponent) + excess)


@inline
def convert(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    if x.nan:
        return propagated(x, f)
    return _infinity(x.negative, 0) if x.infinite else (x.significand, head(x.negative, x.exponent))
