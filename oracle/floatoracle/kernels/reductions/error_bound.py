"""Exact sums of a batch, and the ends of their ranges in any order. `reductions.error_bound` is the model."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.flags import ANY_RESULT, ANY_ZERO
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.reductions.elements import element
from floatoracle.kernels.reductions.long_accumulator import WORD_BITS, Magnitude, Terms, Totals, totals_of
from floatoracle.kernels.unpacked import IS_INFINITE, IS_NAN, NEGATIVE, STATUS_SHIFT, head
from floatoracle.kernels.words import double_word, leading_zeros, low_word, shift_out_left, shift_out_right
from floatoracle.reductions.error_bound import UNIT_BITS, Steps

_OPEN = ANY_RESULT << STATUS_SHIFT


class _Bound(NamedTuple):
    floor: int
    ceiling: int
    positive: int
    negative: int
    error: int
    unit: int


@inline
def _rounded_down(value: Magnitude, unit: int) -> int:
    count, exponent = value
    return (
        shift_out_right(count, unit - exponent) if unit > exponent else shift_out_left(count, exponent - unit)
    )


@inline
def _rounded_up(value: Magnitude, unit: int) -> int:
    (count, exponent), kept = value, _rounded_down(value, unit)
    return kept + ((unit > exponent) & (shift_out_left(kept, unit - exponent) != count))


@inline
def _exceeds(count: int, exponent: int, limit: int, limit_exponent: int) -> bool:
    """Whether one number is greater than another, which is positive."""
    spare, limit_spare = leading_zeros(count) - 1, leading_zeros(limit) - 1
    gap = (exponent - spare) - (limit_exponent - limit_spare)
    return (count > 0) & ((gap > 0) | ((gap == 0) & (count << spare > limit << limit_spare)))


@inline
def _times_x(count: int, x: int, precision: int) -> int:
    """`count × x / 2^(precision + 3)`, rounded up."""
    return low_word((double_word(count) * x + ((8 << precision) - 1)) >> (precision + 3))


@inline
def _larger(a: Magnitude, b: Magnitude) -> Magnitude:
    return a if b.significand == 0 or _exceeds(a.significand, a.exponent, b.significand, b.exponent) else b


@inline
def _bound(t: Totals, s: Steps) -> _Bound:
    larger = _larger(t.positive, t.negative)
    may_underflow = (t.terms > 0) & (t.exponent < s.least_exponent)
    is_exact = not (
        may_underflow | _exceeds(larger.significand, larger.exponent, 1, t.exponent + s.precision)
    )
    roundings = 2 * t.terms - 1 if may_underflow else 0
    top = larger.exponent + WORD_BITS + 1
    if may_underflow:
        top = max(top, s.least_exponent + 64 - leading_zeros(roundings))
    unit = top - UNIT_BITS
    size = _rounded_up(t.positive, unit) + _rounded_up(t.negative, unit)
    underflow = _rounded_up(Magnitude(roundings * s.underflow_error, s.least_exponent - 4), unit)

    x = 0 if is_exact else (t.terms - 1 + s.rounds_terms) * s.relative_error
    error = size + underflow
    if x <= 8 << s.precision:
        error += _times_x(error, x, s.precision)
        error = _times_x(error, x, s.precision) + underflow
    else:
        unit += _rounded_up(Magnitude(3 * x, -s.precision - 3), 1)
    down, up = _rounded_down(t.difference, unit), _rounded_up(t.difference, unit)
    floor, ceiling = (-up, -down) if t.is_negative else (down, up)
    return _Bound(floor, ceiling, _rounded_up(t.positive, unit), _rounded_up(t.negative, unit), error, unit)


@inline
def _may_overflow(side: int, bound: _Bound, s: Steps) -> bool:
    return (side > 0) & _exceeds(side + bound.error, bound.unit, s.largest_significand, s.largest_exponent)


@inline
def _write_ends(bound: _Bound, up: bool, down: bool, s: Steps, out: Words) -> None:
    low = (-bound.negative if up & s.clamps else bound.floor) - bound.error
    high = (bound.positive if down & s.clamps else bound.ceiling) + bound.error
    low, high = low if bound.negative else max(low, 0), high if bound.positive else min(high, 0)
    out[2], out[3] = abs(low), IS_INFINITE | NEGATIVE if down else head(low < 0, bound.unit)
    out[4], out[5] = abs(high), IS_INFINITE if up else head(high < 0, bound.unit)


@compiled
def sum_batch(a: Words, b: Words, c: Words, terms: Terms, s: Steps, limbs: Words, rows: Words) -> None:
    """Write three exact results for each case, a significand and a head each: the sum, and its range's ends.

    The ends are the sum itself where there is no range. Steps of no precision stand for an exact sum.
    """
    for case in range(len(a)):
        t, out = totals_of(a[case], b[case], c[case], terms, limbs), rows[:, case]
        total = t.special if t.special else head(t.is_negative, t.difference.exponent)
        out[0] = out[2] = out[4] = t.difference.significand
        out[1] = out[3] = out[5] = total
        if not (t.special or t.difference.significand):
            out[1] |= ANY_ZERO << STATUS_SHIFT
        if not s.precision:
            continue
        bound = _bound(t, s)
        up, down = _may_overflow(bound.positive, bound, s), _may_overflow(bound.negative, bound, s)
        if t.special == IS_NAN:
            is_copy = (terms.b.mask == 0) & (a[case, 0] == 1) & element(a[case], 0, terms.a).signals
            out[1] |= _OPEN if is_copy or not (s.keeps_infinity or s.overflows_to_nan) else 0
        elif t.special:
            out[1] |= _OPEN if (up if t.special & NEGATIVE else down) or not s.keeps_infinity else 0
        elif (up & down) | ((up | down) & s.overflows_to_nan):
            out[1] |= _OPEN
        elif bound.error | up | down:
            _write_ends(bound, up, down, s, out)
