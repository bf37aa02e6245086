"""Rounding an exact result to a float. `float_rounding` is the model."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.flags import IMPL_DEFINED, INEXACT, UNDERFLOW
from floatoracle.formats import FloatFormat, float_rounding
from floatoracle.kernels.jit import inline
from floatoracle.kernels.unpacked import (
    EXPONENT_SHIFT,
    IS_INFINITE,
    IS_NAN,
    NEGATIVE,
    STATUS_MASK,
    STATUS_SHIFT,
)
from floatoracle.kernels.words import as_word, leading_zeros, shift_right, shift_right_sticky, wrapping_add
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding

# The roundings that the binary kernels have. The reference answers under the two that decimals brought.
ROUNDING_NUMBERS: dict[Rounding, int] = {
    rounding: number
    for number, rounding in enumerate(Rounding)
    if rounding not in (Rounding.NEAREST_TOWARD_ZERO, Rounding.ZERO_FIVE_UP)
}
_NEAREST_EVEN, _NEAREST_AWAY, _, _UP, _DOWN, _ODD, _AWAY = ROUNDING_NUMBERS.values()
_BEFORE, _AFTER, _DELIVERED = 1, 2, 4
_FLUSH_RULES = {"before": _BEFORE, "after": _AFTER, "delivered": _DELIVERED}


@inline
def integral_increment(rounding: int, negative: bool, odd: bool, quarters: int) -> bool:
    """Whether to round a magnitude up, given what is left over: 0, 1 (under a half), 2 or 3 (over)."""
    if rounding == _NEAREST_EVEN:
        return quarters + odd > 2
    if rounding == _NEAREST_AWAY:
        return quarters >= 2
    away = (rounding == _AWAY) | (rounding == (_DOWN if negative else _UP)) | ((rounding == _ODD) & (not odd))
    return away & (quarters != 0)


class Destination(NamedTuple):
    """A result format with its rounding and profile. Each special result is given whole, by sign."""

    fraction_bits: int
    sign_bit: int
    bias: int
    emin: int
    emax: int
    max_code: int
    min_normal_code: int
    # What is added to the bits below the last place: a carry out of them rounds up.
    increment_positive: int
    increment_negative: int
    increment_odd: int  # more, if the last place is odd
    tiny_before: int
    flush_rule: int
    flush_status: int
    rounded_status: int  # of every finite, nonzero exact result
    unsigned: int
    rounds_negatives: int  # though unsigned; one that does not round to zero then overflows
    zero_positive: int
    zero_negative: int
    zero_status: int
    overflow_positive: int
    overflow_positive_status: int
    overflow_negative: int
    overflow_negative_status: int
    infinite_positive: int
    infinite_negative: int
    infinite_status: int
    nan: int
    nan_status: int
    negative: int
    negative_status: int


def destination_of(fmt: FloatFormat, rounding: Rounding, profile: Profile) -> Destination:
    open_ties = fmt.is_bare_powers and rounding is Rounding.NEAREST_EVEN
    all_ones = (1 << 62 - fmt.fraction_bits) - 1
    half = all_ones // 2 + 1
    increments = {
        Rounding.NEAREST_EVEN: (half - 1, half - 1, 1),
        Rounding.NEAREST_AWAY: (half, half, 0),
        Rounding.TOWARD_ZERO: (0, 0, 0),
        Rounding.UP: (all_ones, 0, 0),
        Rounding.DOWN: (0, all_ones, 0),
        Rounding.ODD: (all_ones, all_ones, -all_ones),
        Rounding.AWAY: (all_ones, all_ones, 0),
    }[Rounding.NEAREST_AWAY if open_ties and profile.ties_away else rounding]
    if not fmt.zero:
        flush = _BEFORE, UNDERFLOW | INEXACT
    elif float_rounding.flushes(fmt, profile):
        flush = _FLUSH_RULES[profile.flush_when or "after"], float_rounding.flush_status(profile)
    else:
        flush = 0, 0
    signs = (False, True)
    zero = [_words(float_rounding.zero_result(fmt, profile, negative)) for negative in signs]
    overflow = [
        _words(float_rounding.overflow_result(fmt, rounding, profile, negative)) for negative in signs
    ]
    infinite = [_words(float_rounding.infinite_result(fmt, profile, negative)) for negative in signs]
    return Destination(
        *(fmt.fraction_bits, as_word(fmt.sign_bit), fmt.bias, fmt.emin, fmt.emax),
        *(fmt.max_code, fmt.min_normal_code),
        *increments,
        int(profile.tininess == "before"),
        *flush,
        IMPL_DEFINED if open_ties else 0,
        int(not fmt.signed),
        int(not fmt.signed and fmt.follows_p3109),
        *(zero[0][0], *zero[1]),
        *(*overflow[0], *overflow[1]),
        *(infinite[0][0], *infinite[1]),
        *_words(float_rounding.nan_result(fmt, profile, float_rounding.default_nan(profile))),
        *_words(float_rounding.negative_result(fmt, profile)),
    )


def external_destination_of(fmt: FloatFormat, context: Context) -> Destination:
    """`destination_of`, where `FloatFormat.is_p3109_to_external` holds."""
    return destination_of(fmt, context.rounding, context.profile)._replace(
        zero_negative=0,
        overflow_positive=as_word(
            float_rounding.external_overflow_result(fmt, context.rounding, context.profile, False)[0]
        ),
        overflow_negative=as_word(
            float_rounding.external_overflow_result(fmt, context.rounding, context.profile, True)[0]
        ),
    )


def _words(result: tuple[int, int]) -> tuple[int, int]:
    return as_word(result[0]), result[1]


@inline
def _rounded(
    significand: int, exponent: int, negative: bool, t: Destination
) -> tuple[int, bool, bool, bool, bool]:
    """The code of a nonzero magnitude; and whether it is inexact, overflows, and is tiny before and after."""
    spare = 62 - t.fraction_bits
    shift = leading_zeros(significand | 1) - 1
    significand <<= shift
    top = exponent + 62 - shift
    binade = max(top, t.emin)
    aligned = shift_right_sticky(significand, binade - top)
    # Above `emax` the code may wrap around, and is not used.
    code = wrapping_add(binade + t.bias - 1 << t.fraction_bits, shift_right(aligned, spare))
    rest = aligned & (1 << spare) - 1
    increment = t.increment_negative if negative else t.increment_positive
    code = wrapping_add(code, shift_right(rest + increment + (-(code & 1) & t.increment_odd), spare))
    # At full precision only a significand of all ones, which is odd, can carry into the next binade.
    carry = shift_right(wrapping_add(significand, increment + t.increment_odd), 63)
    return code, rest != 0, (top > t.emax) | (code > t.max_code), top < t.emin, top + carry < t.emin


@inline
def _rounding_status(code: int, inexact: bool, before: bool, after: bool, t: Destination) -> int:
    tiny = before if t.tiny_before else after
    status = (INEXACT | UNDERFLOW if tiny else INEXACT) if inexact else 0
    return status | (IMPL_DEFINED if before & (code >= t.min_normal_code) else 0)


@inline
def _overflowed(negative: bool, t: Destination) -> tuple[int, int]:
    if negative:
        return t.overflow_negative, t.overflow_negative_status
    return t.overflow_positive, t.overflow_positive_status


@inline
def _unless_special(bits: int, status: int, head: int, t: Destination) -> tuple[int, int]:
    if head & IS_INFINITE:
        bits, status = t.infinite_negative if head & NEGATIVE else t.infinite_positive, t.infinite_status
    if head & IS_NAN:
        bits, status = t.nan, t.nan_status
    return bits, status | shift_right(head, STATUS_SHIFT) & STATUS_MASK


def is_plain(t: Destination) -> bool:
    """Whether `to_plain_float` will do: signed, with both zeros and gradual underflow."""
    return not (t.flush_rule or t.unsigned or t.zero_status) and t.zero_negative == t.sign_bit


@inline
def to_plain_float(significand: int, head: int, _: int, t: Destination) -> tuple[int, int]:
    negative = head & NEGATIVE != 0
    code, inexact, overflow, before, after = _rounded(significand, head >> EXPONENT_SHIFT, negative, t)
    sign = t.sign_bit if negative else 0
    bits, status = sign | code, _rounding_status(code, inexact, before, after, t)
    if overflow:
        bits, status = _overflowed(negative, t)
    if significand == 0:
        bits, status = sign, 0
    return _unless_special(bits, status, head, t)


@inline
def to_any_float(significand: int, head: int, _: int, t: Destination) -> tuple[int, int]:
    negative = head & NEGATIVE != 0
    code, inexact, overflow, before, after = _rounded(significand, head >> EXPONENT_SHIFT, negative, t)
    zero = t.zero_negative if negative else t.zero_positive
    tiny = (_BEFORE | _AFTER * after | _DELIVERED * (code < t.min_normal_code)) if before else 0
    bits = (t.sign_bit if negative else 0) | code
    status = _rounding_status(code, inexact, before, after, t) | t.rounded_status
    if significand == 0:
        bits, status = zero, t.zero_status
    elif overflow:
        bits, status = _overflowed(negative, t)
        status |= t.rounded_status
    elif tiny & t.flush_rule:
        bits, status = zero, t.flush_status | t.zero_status
    elif before & (code == 0):
        bits, status = zero, status | t.zero_status
    elif negative & (t.rounds_negatives != 0):
        bits, status = _overflowed(negative, t)
    is_unrounded = (significand != 0) & (t.rounds_negatives == 0)
    if negative & (t.unsigned != 0) & (is_unrounded | (head & IS_INFINITE != 0)):
        bits, status, head = t.negative, t.negative_status, head & ~IS_INFINITE
    return _unless_special(bits, status, head, t)
