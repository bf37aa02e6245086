"""exp, log and pow (IEEE 754 clause 9.2): the one place where the oracle rests on MPFR.

MPFR gives the result cut off with spare bits, and says whether it was exact. The oracle's own rounding
function does the rest, so every format and rounding works.
"""

from __future__ import annotations

from typing import Any

from floatoracle.context import Context, Outcome
from floatoracle.deliver import deliver
from floatoracle.flags import DIVIDE_BY_ZERO
from floatoracle.nans import invalid, propagate
from floatoracle.values import FINITE, INFINITY, ZERO, Value, compare_magnitudes, number

_SPARE_BITS = 32
_ONE = number(False, 1)


def exp(context: Context, a: Value) -> Outcome:
    if a.kind is INFINITY:
        return deliver(Value(ZERO) if a.negative else a, context)
    return deliver(_ask_mpfr(context, "exp", a), context)


def log(context: Context, a: Value) -> Outcome:
    if a.kind is ZERO:
        return deliver(Value(INFINITY, True), context).signalling(DIVIDE_BY_ZERO)
    if a.negative:
        return invalid(context)
    return deliver(a if a.kind is INFINITY else _ask_mpfr(context, "log", a), context)


def power(context: Context, a: Value, b: Value) -> Outcome:
    against_one = None if a.is_nan else compare_magnitudes(a, _ONE)
    if not (a.signals or b.signals) and (b.kind is ZERO or (against_one == 0 and not a.negative)):
        return deliver(_ONE, context)
    if against_one is None or b.is_nan:
        return propagate([a, b], context)
    if b.kind is INFINITY:
        limit = Value(INFINITY if (against_one > 0) != b.negative else ZERO)
        return deliver(limit if against_one else _ONE, context)
    last_bit = b.exponent + (b.numerator & -b.numerator).bit_length() - 1
    negative = a.negative and last_bit == 0
    if a.kind is not FINITE:
        limit = Value(INFINITY if (a.kind is INFINITY) != b.negative else ZERO, negative)
        return deliver(limit, context).signalling(DIVIDE_BY_ZERO if a.kind is ZERO and b.negative else 0)
    if a.negative and last_bit < 0:
        return invalid(context)
    return deliver(_ask_mpfr(context, "pow", a.with_sign(False), b).with_sign(negative), context)


def _ask_mpfr(context: Context, function: str, *operands: Value) -> Value:
    import gmpy2  # here, so that no other operation loads it

    mpfr = gmpy2.context(precision=context.to.precision + _SPARE_BITS, round=gmpy2.RoundToZero)
    result = getattr(mpfr, function)(*(_to_mpfr(gmpy2, operand) for operand in operands))
    if mpfr.overflow or mpfr.underflow:  # beyond 2^±2^30, and so beyond any bounded format MPFR can hold
        return Value(FINITE, False, 1, (1 if mpfr.overflow else -1) << 62, sticky=True)
    significand, exponent = result.as_mantissa_exp()
    if not significand:
        return Value(ZERO)
    return Value(
        FINITE,
        bool(significand < 0),
        2 * abs(int(significand)) + mpfr.inexact,
        int(exponent) - 1,
        1,
        mpfr.inexact,
    )


def _to_mpfr(gmpy2: Any, value: Value) -> Any:
    exact = gmpy2.context(precision=max(value.numerator.bit_length(), 2))
    scale = exact.mul_2exp if value.exponent >= 0 else exact.div_2exp
    signed = -value.numerator if value.negative else value.numerator
    return scale(gmpy2.mpfr(signed, exact.precision), abs(value.exponent))
