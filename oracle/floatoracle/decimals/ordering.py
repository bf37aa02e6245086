"""The order of decimal floats within a cohort, and their neighbours (IEEE 754 clauses 5.3.1, 5.10, 9.6)."""

from __future__ import annotations

from dataclasses import dataclass

from floatoracle.context import Context, Outcome
from floatoracle.flags import (
    ANY_FLAGS,
    ANY_RESULT,
    ANY_ZERO,
    IMPL_DEFINED,
    INEXACT,
    OVERFLOW,
    UNDERFLOW,
)
from floatoracle.formats import as_decimal
from floatoracle.nans import propagate
from floatoracle.ordering import Extreme
from floatoracle.round_pack import round_to_format
from floatoracle.rounding import Rounding
from floatoracle.values import FINITE, INFINITY, ZERO, Value, compare, decade, decimal_number


def total_order(context: Context, a: int, b: int) -> Outcome:
    """Of equal positive values, the one with the lesser exponent comes first: 1.0 is before 1."""
    fmt = context.format
    x, y = fmt.decode(a), fmt.decode(b)
    left, right = (fmt.to_code(a), x.tens), (fmt.to_code(b), y.tens)
    if x.negative != y.negative:
        return Outcome(int(x.negative))
    # Which of two like NaNs comes first is the implementation's choice since 2019.
    open_payloads = x.is_nan and x.kind is y.kind and context.profile.nan is None
    open_cohort = left[0] == right[0] and not context.profile.cohorts
    is_open = left != right and (open_payloads or open_cohort)
    return Outcome(int(right <= left if x.negative else left <= right), ANY_RESULT if is_open else 0)


def total_order_mag(context: Context, a: int, b: int) -> Outcome:
    return total_order(context, context.format.magnitude(a), context.format.magnitude(b))


@dataclass(frozen=True)
class DecimalExtreme:
    """A minimum or a maximum. Of two members of one cohort, the standard lets it give either."""

    general: Extreme

    def __call__(self, context: Context, a: Value, b: Value) -> Outcome:
        outcome = self.general(context, a, b)
        if a.is_nan or b.is_nan or a.tens == b.tens or compare(a, b):
            return outcome
        if a.negative != b.negative and not outcome.status & ANY_ZERO:
            return outcome
        if context.profile.equal_operands in ("first", "second"):
            chosen = a if context.profile.equal_operands == "first" else b
        else:
            in_order = sorted((a, b), key=lambda x: (not x.negative, -x.tens if x.negative else x.tens))
            chosen = in_order[self.general.greatest]
        return self.general(context, chosen, chosen).signalling(outcome.status & ANY_ZERO | IMPL_DEFINED)


def next_up(context: Context, a: int) -> Outcome:
    return _neighbour(context, context.format.decode(a), Rounding.UP)


def next_down(context: Context, a: int) -> Outcome:
    return _neighbour(context, context.format.decode(a), Rounding.DOWN)


def nextafter(context: Context, a: int, b: int) -> Outcome:
    """With the flags of C's Annex F. Of equal operands C gives the second, and others the first."""
    x, y = context.format.decode(a), context.format.decode(b)
    if x.is_nan or y.is_nan:
        return propagate([x, y], context)
    order = compare(y, x)
    if order == 0:
        chosen = y if context.profile.equal_operands == "second" else x.with_sign(y.negative)
        return round_to_format(chosen, _unflushed(context)).signalling(IMPL_DEFINED * (x.tens != y.tens))
    outcome = _neighbour(context, x, Rounding.UP if order > 0 else Rounding.DOWN)
    result = context.to.decode(int(outcome.result))
    if result.kind is INFINITY:
        return outcome.signalling(OVERFLOW | INEXACT)
    is_tiny = result.kind is ZERO or context.to.is_subnormal(result)
    return outcome.signalling(UNDERFLOW | INEXACT if is_tiny else 0)


def _neighbour(context: Context, a: Value, direction: Rounding) -> Outcome:
    """A value a hair from `a`, rounded onward. That gives the member with the least exponent, as it must."""
    fmt, downward = as_decimal(context.to), direction is Rounding.DOWN
    if a.is_nan:
        return propagate([a], context)
    if a.kind is INFINITY and a.negative == downward:
        return round_to_format(a, _unflushed(context))
    if a.kind is not FINITE and fmt.unbounded:  # it has no least and no largest number
        return Outcome(0, ANY_RESULT | ANY_FLAGS)
    if a.kind is INFINITY:
        beside = decimal_number(a.negative, 1, fmt.emax + 1)
    elif a.kind is ZERO:
        beside = decimal_number(downward, 1, fmt.qmin - 1)
    else:
        exponent = min(a.tens, decade(a) - fmt.digits) - 1
        count = a.numerator * 10 ** (a.tens - exponent) + (1 if a.negative == downward else -1)
        beside = decimal_number(a.negative, count, exponent)
    bits, status = fmt.round(beside, direction, _unflushed(context).profile, fmt)
    return Outcome(bits, status & ~(INEXACT | UNDERFLOW | OVERFLOW))


def _unflushed(context: Context) -> Context:
    """No flush-to-zero or saturating setting touches an operation on the encoding."""
    profile = context.profile
    if profile.flush_results or profile.saturate or profile.saturate_infinity:
        return context.settled(flush_results=False, saturate=False, saturate_infinity=False)
    return context
