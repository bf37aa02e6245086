"""Rounding a long exact result to an IEEE-style float. `float_rounding` is the model."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.flags import IMPL_DEFINED, INEXACT, UNDERFLOW
from floatoracle.formats import FloatFormat, float_rounding
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.rounding import ROUNDING_NUMBERS, integral_increment
from floatoracle.kernels.unpacked import (
    EXPONENT_SHIFT,
    IS_INFINITE,
    IS_NAN,
    NEGATIVE,
    STATUS_MASK,
    STATUS_SHIFT,
)
from floatoracle.kernels.wide.columns import load, store
from floatoracle.kernels.wide.digits import ones, shifted_sticky
from floatoracle.kernels.wide.int128 import length_of, one_word, two_words
from floatoracle.kernels.wide.unpacked import PAYLOAD_BITS
from floatoracle.kernels.wide.vectorize import in_lanes

_BEFORE, _AFTER, _DELIVERED = 1, 2, 4
_TININESS = {"before": _BEFORE, "after": _AFTER, None: _AFTER, "delivered": _DELIVERED}


class Destination(NamedTuple):
    """A result format with its rounding and profile."""

    fraction_bits: int
    rounded_bits: int  # of the fraction; fewer under x87's precision control
    stores_leading_bit: int
    sign_place: int
    top_field: int
    emin: int
    rounding: int
    underflow_rule: int
    flush_rule: int
    flush_status: int
    zero_status: int
    nan_status: int
    # For a result beyond the range: whether it is clamped to the largest number, and its status.
    clamps_positive: int
    clamps_negative: int
    overflow_status: int
    clamps_infinity: int
    infinite_status: int


def destination_of(fmt: FloatFormat, precision: int, context: Context) -> Destination:
    profile = context.profile
    positive, negative = (
        float_rounding.overflow_result(fmt, context.rounding, profile, sign) for sign in (False, True)
    )
    infinite = float_rounding.infinite_result(fmt, profile, False)
    return Destination(
        fraction_bits=fmt.fraction_bits,
        rounded_bits=precision - 1,
        stores_leading_bit=int(fmt.stored_leading_bit),
        sign_place=fmt.bits - 1,
        top_field=(1 << fmt.exponent_bits) - 1,
        emin=fmt.emin,
        rounding=ROUNDING_NUMBERS[context.rounding],
        underflow_rule=_TININESS[profile.tininess],
        flush_rule=_TININESS[profile.flush_when] * float_rounding.flushes(fmt, profile),
        flush_status=float_rounding.flush_status(profile),
        zero_status=float_rounding.zero_result(fmt, profile, False)[1],
        nan_status=float_rounding.nan_result(fmt, profile, float_rounding.default_nan(profile))[1],
        clamps_positive=int(fmt.to_code(positive[0]) == fmt.max_code),
        clamps_negative=int(fmt.to_code(negative[0]) == fmt.max_code),
        overflow_status=positive[1],
        clamps_infinity=int(fmt.to_code(infinite[0]) == fmt.max_code),
        infinite_status=infinite[1],
    )


@inline
def round_to_units(significand: int, dropped: int, negative: bool, rounding: int) -> tuple[int, bool]:
    """Round away the last bits, at least two; also say whether that was inexact."""
    quarters = shifted_sticky(significand, min(dropped - 2, 127))
    last = one_word(quarters)
    return (quarters >> 2) + integral_increment(rounding, negative, last & 4 != 0, last & 3), last & 3 != 0


@inline
def _rounded(significand: int, exponent: int, negative: bool, t: Destination) -> tuple[int, int]:
    """The code of a nonzero magnitude, at the precision that it is rounded to, and the status."""
    length, spare = length_of(significand), 126 - t.rounded_bits
    significand <<= 127 - length
    above = exponent + length - 1 - t.emin  # binades above the least normal one
    count, inexact = round_to_units(significand, spare - min(above, 0), negative, t.rounding)
    binade = min(max(above, 0), t.top_field - 1)
    if binade + one_word(count >> t.rounded_bits) >= t.top_field:
        clamps = t.clamps_negative if negative else t.clamps_positive
        return (two_words(t.top_field) << t.rounded_bits) - clamps, t.overflow_status
    code, status = (two_words(binade) << t.rounded_bits) + count, INEXACT if inexact else 0
    if above >= 0:
        return code, status
    carry = one_word(round_to_units(significand, spare, negative, t.rounding)[0] >> t.rounded_bits + 1)
    tiny = _BEFORE | _AFTER * (above + carry < 0) | _DELIVERED * (code >> t.rounded_bits == 0)
    if tiny & t.flush_rule:
        return two_words(0), t.flush_status
    status |= UNDERFLOW if inexact & (tiny & t.underflow_rule != 0) else 0
    return code, status | (0 if tiny & _DELIVERED else IMPL_DEFINED)


@inline
def _encoded(negative: bool, code: int, t: Destination) -> int:
    if t.stores_leading_bit:
        field = code >> t.fraction_bits
        code = (2 * field + (field != 0)) << t.fraction_bits | code & ones(t.fraction_bits)
    return code | two_words(negative) << t.sign_place


@inline
def _to_float(significand: int, head: int, t: Destination) -> tuple[int, int]:
    negative, infinity = head & NEGATIVE != 0, two_words(t.top_field) << t.fraction_bits
    code, status = two_words(0), 0
    if head & IS_NAN:
        quieted = significand | two_words(1) << PAYLOAD_BITS - 1
        code, status = infinity | quieted >> PAYLOAD_BITS - t.fraction_bits, t.nan_status
    elif head & IS_INFINITE:
        code, status = infinity - t.clamps_infinity, t.infinite_status
    elif significand != 0:
        code, status = _rounded(significand, head >> EXPONENT_SHIFT, negative, t)
        code <<= t.fraction_bits - t.rounded_bits
    status |= t.zero_status if code == 0 else 0
    return _encoded(negative, code, t), status | head >> STATUS_SHIFT & STATUS_MASK


@inline
def _step(i: int, significands: Words, heads: Words, t: Destination, results: Words, status: Words) -> None:
    bits, status[i] = _to_float(load(significands, i), heads[i], t)
    store(results, i, bits)


@compiled
def to_floats(significands: Words, heads: Words, t: Destination, results: Words, status: Words) -> None:
    in_lanes(_step, len(heads), (significands, heads, t, results, status))
