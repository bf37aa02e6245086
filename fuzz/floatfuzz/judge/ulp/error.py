"""The error of one result, and whether a bound allows it. `measure_errors` is the same over arrays.

An ulp is the last place in the binade of the exact value: never less than the subnormals', nor more than the
largest number's. Infinity counts as the number that would follow the largest.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.judge.ulp.stats import CORRECT, FAITHFUL, UNFAITHFUL
from floatoracle.context import Context, Outcome
from floatoracle.flags import (
    ANY_FLAGS,
    ANY_RESULT,
    ANY_ZERO,
    IMPL_DEFINED,
    INEXACT,
    INVALID,
    OVERFLOW,
    SPECIAL_CASE,
)
from floatoracle.formats import FloatFormat, Format
from floatoracle.formats.float_rounding import flushes
from floatoracle.values import FINITE, INFINITY, ZERO, Value, compare_magnitudes, in_decades, number

LARGEST_ERROR_EXPONENT = 500  # a larger error is given as 2^500 ulps
# A special case that has to be rounded, such as atan(inf), is wrong and not just inaccurate where it is out
# by more than an ulp and by more than 2^-5 of its binade. So is an infinity for a finite value.
_GROSS_BITS = 5
_FINEST = 200  # bits below the last place; all that is smaller counts alike


class UlpError(NamedTuple):
    ulps: Fraction
    grade: int
    is_gross: bool  # a wrong special case, unless a stated bound allows it
    is_telling: bool = True  # it belongs in the figures: a library that saturates by choice is not inaccurate


def error_of(context: Context, expected: Outcome, result: int, correct: bool) -> UlpError | None:
    """None where nothing but the right answer will do. `correct` says that the result is that answer."""
    fmt, exact, status = context.to, expected.exact, expected.status
    if not exact or exact.kind is not FINITE or status & (ANY_RESULT | ANY_FLAGS | INVALID):
        return None
    if (correct and status & OVERFLOW) or not fmt.is_canonical(result):
        return None
    if not correct and status & (SPECIAL_CASE | INEXACT) == SPECIAL_CASE:
        return None
    given = fmt.decode(result)
    if not isinstance(fmt, FloatFormat):  # only a float has rules for errors at the ends of its range
        if status & OVERFLOW or given.kind not in (FINITE, ZERO):
            return None
        ulp = fmt.ulp(exact)
        exact, given = in_decades(exact, ulp.tens), in_decades(given, ulp.tens)
        ulps = _distance(exact, given, ulp.exponent, fmt.precision) * ulp.denominator / ulp.numerator
        return UlpError(ulps, CORRECT if correct else FAITHFUL if ulps < 1 else UNFAITHFUL, False)
    if not correct and is_wrong_zero(context, expected, result):
        return None
    if given.is_nan and not fmt.infinity:  # such a format overflows to NaN
        given = Value(INFINITY, exact.negative)
    if given.is_nan or (exact.top > fmt.emax + 1 and given.kind is not INFINITY):
        return None
    ulps = _float_error(context, fmt, exact, given)
    # The ulp is the exact value's, so a number of the binade below can be that near and yet no neighbour.
    from_below = given.kind is FINITE and exact.top >= fmt.emin and given.top < min(exact.top, fmt.emax)
    grade = CORRECT if correct else UNFAITHFUL if ulps >= 1 or from_below else FAITHFUL
    special = bool(status & SPECIAL_CASE) or given.kind is INFINITY
    is_gross = special and not correct and ulps > 1 << max(fmt.fraction_bits - _GROSS_BITS, 0)
    return UlpError(ulps, grade, is_gross, status & (OVERFLOW | IMPL_DEFINED) != OVERFLOW | IMPL_DEFINED)


def is_wrong_zero(context: Context, expected: Outcome, result: int) -> bool:
    """Whether the result is a zero of the wrong sign, which no bound allows.

    That is the other zero where a zero is right, or a zero against the sign of a value that underflows.
    Beside a larger value, a zero of either sign is an error like any other.
    """
    fmt, exact = context.to, expected.exact
    if expected.status & (ANY_RESULT | ANY_ZERO):
        return False
    given, wanted = fmt.decode(result), fmt.decode(int(expected.result))
    if given.kind is not ZERO or not _has_other_sign(context, fmt, given, wanted):
        return False
    underflows = exact is not None and exact.kind is FINITE and fmt.is_subnormal(exact)
    return wanted.kind is ZERO or underflows


def _has_other_sign(context: Context, fmt: Format, zero: Value, value: Value) -> bool:
    """Where the format or the library has only one zero, that zero goes with either sign."""
    return fmt.negative_zero and context.profile.signed_zeros and zero.negative != value.negative


def is_allowed(check: Check, ulp_error: UlpError) -> bool:
    if ulp_error.grade == CORRECT or not check.max_ulps:
        return ulp_error.grade == CORRECT
    if check.faithful:
        return ulp_error.grade == FAITHFUL
    return not ulp_error.is_gross if check.max_ulps == math.inf else ulp_error.ulps <= check.max_ulps


def _float_error(context: Context, fmt: FloatFormat, exact: Value, given: Value) -> Fraction:
    is_flushed = flushes(fmt, context.profile) and not _has_other_sign(context, fmt, given, exact)
    if given.kind is INFINITY:
        largest = fmt.decode(fmt.from_code(False, fmt.max_code))
        given = number(given.negative, largest.numerator + 1, largest.exponent)
        if given.negative == exact.negative and compare_magnitudes(exact, given) >= 0:
            return Fraction(0)
    elif given.kind is ZERO and is_flushed:  # it stands for all that is tiny and has its sign
        given = number(exact.negative, 1, fmt.emin)
        if exact.top < fmt.emin:
            return Fraction(0)
    return _distance(exact, given, min(max(exact.top, fmt.emin), fmt.emax) - fmt.fraction_bits, fmt.precision)


def _distance(exact: Value, given: Value, unit_exponent: int, precision: int) -> Fraction:
    largest = Fraction(1 << LARGEST_ERROR_EXPONENT)
    tops = [value.top for value in (exact, given) if value.kind is FINITE]
    if max(tops) > unit_exponent + precision + LARGEST_ERROR_EXPONENT:
        return largest
    return min(abs(_in_units(given, unit_exponent) - _in_units(exact, unit_exponent)), largest)


def _in_units(value: Value, unit_exponent: int) -> Fraction:
    shift = max(value.exponent - unit_exponent, -value.numerator.bit_length() - _FINEST) * bool(
        value.numerator
    )
    numerator = -value.numerator if value.negative else value.numerator
    return Fraction(numerator << max(shift, 0), value.denominator << max(-shift, 0))
