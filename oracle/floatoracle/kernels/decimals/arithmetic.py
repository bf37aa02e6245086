"""Decimal addition, multiplication and division in words. `floatoracle.decimals.arithmetic` is the model.

A product or a quotient is cut to 18 digits and a sticky bit. A host float estimates those digits to within a
few hundred; the remainder is then small enough to be worked out modulo 2^64, and corrects them.
"""

from __future__ import annotations

import numpy as np

from floatoracle.decimal_encoding import INFINITY_HEAD, QUIET_HEAD, SIGNALLING_HEAD
from floatoracle.flags import DIVIDE_BY_ZERO, INVALID
from floatoracle.kernels.decimals.encoding import (
    POWERS,
    WORD_DIGITS,
    head_of,
    length_of,
    pack,
    payload_of,
    power_of_ten,
    unpack,
)
from floatoracle.kernels.decimals.rounding import DEFAULT_NAN, SIGNALLING_FIRST, Settings, to_decimal
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import wrapping_mul, wrapping_sub

_FLOAT_POWERS = np.array([float(10**power) for power in range(len(POWERS))])


@inline
def _propagated(a: int, b: int, s: Settings) -> tuple[int, int]:
    f = s.fields
    a_head, b_head = head_of(a, f), head_of(b, f)
    status = s.nan_status if max(a_head, b_head) == SIGNALLING_HEAD else s.nan_status ^ INVALID
    if s.nan_rule == DEFAULT_NAN:
        return s.nan, status
    nan = b if (a_head < QUIET_HEAD) | ((s.nan_rule == SIGNALLING_FIRST) & (b_head > a_head)) else a
    return nan & f.sign_bit | QUIET_HEAD << f.head_place | pack(0, payload_of(nan, f), f), status


@inline
def _infinity(signed_like: int, s: Settings) -> int:
    return signed_like & s.fields.sign_bit | INFINITY_HEAD << s.fields.head_place


@inline
def add(a: int, b: int, _: int, s: Settings) -> tuple[int, int]:
    f = s.fields
    a_head, b_head = head_of(a, f), head_of(b, f)
    if max(a_head, b_head) >= QUIET_HEAD:
        return _propagated(a, b, s)
    b ^= s.negates
    opposed = (a ^ b) & f.sign_bit != 0
    if max(a_head, b_head) >= INFINITY_HEAD:
        if opposed & (min(a_head, b_head) >= INFINITY_HEAD):
            return s.nan, s.nan_status
        return _infinity(a if a_head >= INFINITY_HEAD else b, s), 0

    (a_exponent, x), (b_exponent, y) = unpack(a, f), unpack(b, f)
    a_leads = a_exponent >= b_exponent
    upper, lower, negative = x if a_leads else y, y if a_leads else x, (a if a_leads else b) & f.sign_bit != 0
    # The upper addend is padded as far as a word allows, and the lower one is cut by the rest of the gap.
    gap = abs(a_exponent - b_exponent)
    padding = min(gap, WORD_DIGITS - length_of(upper))
    cut = gap - padding if upper else 0
    lower, rest = divmod(lower, power_of_ten(min(cut, WORD_DIGITS)))
    total = upper * power_of_ten(padding) + (-lower - (rest != 0) if opposed else lower)
    negative = s.rounds_down != 0 if opposed & (total == 0) else negative != (total < 0)
    return to_decimal(negative, abs(total), rest != 0, min(a_exponent, b_exponent) + cut, s)


@inline
def mul(a: int, b: int, _: int, s: Settings) -> tuple[int, int]:
    f = s.fields
    a_head, b_head = head_of(a, f), head_of(b, f)
    if max(a_head, b_head) >= QUIET_HEAD:
        return _propagated(a, b, s)
    (a_exponent, x), (b_exponent, y) = unpack(a, f), unpack(b, f)
    if max(a_head, b_head) >= INFINITY_HEAD:
        if ((a_head < INFINITY_HEAD) & (x == 0)) | ((b_head < INFINITY_HEAD) & (y == 0)):
            return s.nan, s.nan_status
        return _infinity(a ^ b, s), 0

    cut = max(length_of(x) + length_of(y) - WORD_DIGITS, 0)
    estimate, unit = int(float(x) * float(y) / _FLOAT_POWERS[cut]), power_of_ten(cut)
    correction, rest = divmod(wrapping_sub(wrapping_mul(x, y), wrapping_mul(estimate, unit)), unit)
    exponent = a_exponent + b_exponent - f.bias + cut
    return to_decimal((a ^ b) & f.sign_bit != 0, estimate + correction, rest != 0, exponent, s)


@inline
def div(a: int, b: int, _: int, s: Settings) -> tuple[int, int]:
    f = s.fields
    a_head, b_head = head_of(a, f), head_of(b, f)
    if max(a_head, b_head) >= QUIET_HEAD:
        return _propagated(a, b, s)
    (a_exponent, x), (b_exponent, y) = unpack(a, f), unpack(b, f)
    negative = (a ^ b) & f.sign_bit != 0
    if a_head >= INFINITY_HEAD:
        return (s.nan, s.nan_status) if b_head >= INFINITY_HEAD else (_infinity(a ^ b, s), 0)
    if b_head >= INFINITY_HEAD:
        return to_decimal(negative, 0, False, 0, s)
    if y == 0:
        return (_infinity(a ^ b, s), DIVIDE_BY_ZERO) if x else (s.nan, s.nan_status)

    # With so many zeros after the dividend, the quotient is one or two digits longer than the precision.
    zeros = f.digits + 1 + length_of(y) - length_of(x) if x else 0
    estimate = int(float(x) * _FLOAT_POWERS[zeros] / float(y))
    correction, rest = divmod(
        wrapping_sub(wrapping_mul(x, power_of_ten(zeros)), wrapping_mul(estimate, y)), y
    )
    quotient = estimate + correction
    while (rest == 0) & (zeros > 0) & (quotient % 10 == 0):  # toward the preferred exponent
        quotient, zeros = quotient // 10, zeros - 1
    return to_decimal(negative, quotient, rest != 0, a_exponent - b_exponent + f.bias - zeros, s)
