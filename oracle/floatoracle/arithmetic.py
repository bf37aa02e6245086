"""The operations that compute an exact value and then round it (IEEE 754 clauses 5.3 and 5.4).

The operation table deals with NaN operands before it calls any of these, fma aside.
"""

from __future__ import annotations

from math import isqrt, lcm

from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, DIVIDE_BY_ZERO, IMPL_DEFINED, INEXACT, INVALID, OVERFLOW
from floatoracle.nans import invalid, propagate, undefined_in_p3109
from floatoracle.round_pack import round_to_format, round_with_precision_control
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, INFINITY, NAN, ZERO, Value, aligned, number

# Beyond this many bits between two addends, their sum is not written out.
_WIDEST_GAP = 4096
_INT_MAX = (1 << 31) - 1


def add(context: Context, a: Value, b: Value) -> Outcome:
    if _opposite_infinities(a, b):
        return invalid(context)
    return round_with_precision_control(_sum(a, b, context), context)


def sub(context: Context, a: Value, b: Value) -> Outcome:
    return add(context, a, b.with_sign(not b.negative))


def mul(context: Context, a: Value, b: Value) -> Outcome:
    if _zero_times_infinity(a, b):
        return invalid(context)
    return round_with_precision_control(_product(a, b), context)


def fma(context: Context, a: Value, b: Value, c: Value) -> Outcome:
    profile = context.profile
    if _zero_times_infinity(a, b):
        if not c.is_nan:
            return invalid(context)
        # Clause 7.2 lets an implementation choose whether this signals, when the addend is a quiet NaN.
        chosen = IMPL_DEFINED if c.kind is NAN else 0
        if (c.kind is NAN and profile.fma_nan_invalid) or (c.signals and profile.nan == "softfloat"):
            return invalid(context).signalling(chosen)
        return propagate([c], context).signalling(chosen)
    if a.is_nan or b.is_nan or c.is_nan:
        return propagate([c, a, b] if profile.nan == "signalling-first" else [a, b, c], context)
    product = _product(a, b)
    if _opposite_infinities(product, c):
        return invalid(context)
    return round_to_format(_sum(product, c, context), context)


def div(context: Context, a: Value, b: Value) -> Outcome:
    negative = a.negative != b.negative
    if a.kind is b.kind is not FINITE:
        return invalid(context)
    if b.kind is ZERO and context.source.follows_p3109:  # its one zero gives the quotient no sign
        return undefined_in_p3109(context)
    if a.kind is INFINITY:
        return round_to_format(Value(INFINITY, negative), context)
    if b.kind is ZERO:
        return _pole(negative, context)
    if b.kind is INFINITY:
        return round_to_format(Value(ZERO, negative), context)
    return round_with_precision_control(_quotient(a, b), context)


def sqrt(context: Context, a: Value) -> Outcome:
    if a.negative and a.kind is not ZERO:
        return invalid(context)
    if a.kind is not FINITE:
        return round_to_format(a, context)
    # Take the root of a × steps², where every rounding boundary is a whole number of steps. A root that
    # is not whole then rounds like the half-integer between the same two steps.
    fmt = context.to
    scale, half = fmt.scale, a.exponent // 2
    extra = fmt.rounding_depth(half) + (a.denominator - 1).bit_length() + 16
    square, rest = divmod(a.numerator * scale * scale << a.exponent - 2 * half + 2 * extra, a.denominator)
    root = isqrt(square)
    sticky = bool(rest) or root * root != square
    return round_with_precision_control(
        Value(FINITE, False, 2 * root + sticky, half - extra - 1, scale, sticky), context
    )


def remainder(context: Context, a: Value, b: Value) -> Outcome:
    return _reduce(context, a, b, nearest=True)


def fmod(context: Context, a: Value, b: Value) -> Outcome:
    return _reduce(context, a, b, nearest=False)


def floor_div(context: Context, a: Value, b: Value) -> Outcome:
    """The floor of the exact quotient. It is rounded only if the format cannot hold it.

    The array API standard allows two results for an infinite dividend, and for an infinite divisor of the
    other sign. These are Python's, and are not judged.
    """
    if a.kind is INFINITY and b.kind is FINITE:
        return invalid(context).signalling(ANY_RESULT | ANY_FLAGS)
    if a.kind is FINITE and b.kind is INFINITY and a.negative != b.negative:
        return round_to_format(number(True, 1), context).signalling(ANY_RESULT)
    if a.kind is not FINITE or b.kind is not FINITE:
        return div(context, a, b)
    quotient = _quotient(a, b)
    # A quotient this large is on a rounding boundary or more than 1 from any, so it rounds like its floor.
    longest = context.to.precision + quotient.denominator.bit_length()
    if quotient.exponent > _WIDEST_GAP + 4 * longest and context.to.wrap_exponent is None:
        return round_to_format(quotient, context)
    return round_to_format(_integral(quotient, Rounding.DOWN)[0], context)


def floor_mod(context: Context, a: Value, b: Value) -> Outcome:
    """`a − ⌊a / b⌋ × b`, which has the sign of b. It can be inexact if a is tiny and of the other sign."""
    if a.kind is INFINITY or b.kind is ZERO:
        return invalid(context)
    rest = _rest(a, b, nearest=False)
    if rest.kind is ZERO or rest.negative == b.negative:
        return round_to_format(rest.with_sign(b.negative), context)
    return round_to_format(_sum(rest, b, context), context)


def round_to_integral_exact(context: Context, a: Value) -> Outcome:
    if has_only_integers_near(context, a):
        return round_to_format(a, context)
    integral, inexact = _integral(a, context.rounding)
    return round_to_format(integral, context).signalling(INEXACT if inexact else 0)._replace(exact=a)


def round_to_integral(context: Context, a: Value) -> Outcome:
    if has_only_integers_near(context, a):
        return without_inexact(round_to_format(a, context))
    return round_to_format(_integral(a, context.rounding)[0], context)._replace(exact=a)


def has_only_integers_near(context: Context, a: Value) -> bool:
    """Whether the result's format skips integers beside `a`. Rounding to one first would round twice."""
    return not context.is_uniform and a.kind is FINITE and context.to.ulp(a).top > 0


def without_inexact(outcome: Outcome) -> Outcome:
    """The outcome with inexact only where it goes with overflow."""
    return outcome if outcome.status & OVERFLOW else outcome._replace(status=outcome.status & ~INEXACT)


def convert(context: Context, a: Value) -> Outcome:
    return round_to_format(a, context)


def scaleb(context: Context, a: Value, count: int) -> Outcome:
    return round_to_format(a._replace(exponent=a.exponent + count) if a.kind is FINITE else a, context)


def logb(context: Context, a: Value) -> Outcome:
    """The exponent of the leading bit, in the operand's own format, as C's `logb` gives it."""
    if a.kind is ZERO:
        return _pole(True, context)
    if a.kind is INFINITY:
        return round_to_format(Value(INFINITY), context)
    return round_to_format(number(a.top < 0, abs(a.top)), context)


def ilogb(context: Context, a: Value) -> Outcome:
    """`logb` as C's `int`. The results for a zero and a NaN are the implementation's choice."""
    if a.kind is FINITE:
        return as_int(a.top)
    return Outcome(_INT_MAX, INVALID if a.kind is INFINITY else INVALID | ANY_RESULT)


def frexp(context: Context, a: Value) -> Outcome:
    return scaleb(context, a, -a.top - 1 if a.kind is FINITE else 0)


def frexp_exponent(context: Context, a: Value) -> Outcome:
    """C leaves the exponent of an infinity and of a NaN unspecified."""
    if a.kind is FINITE:
        return as_int(a.top + 1)
    return Outcome(0, (0 if a.kind is ZERO else ANY_RESULT) | (INVALID if a.signals else 0))


def modf(context: Context, a: Value) -> Outcome:
    fraction = Value(ZERO, a.negative) if a.kind is INFINITY else _rest(a, number(False, 1), nearest=False)
    return round_to_format(fraction, context)


def modf_integral(context: Context, a: Value) -> Outcome:
    return round_to_format(_integral(a, Rounding.TOWARD_ZERO)[0], context)


def as_int(exponent: int) -> Outcome:
    """The bits of an exponent as a 32-bit integer. A format without exponent limits can exceed that."""
    if abs(exponent) > _INT_MAX:
        return Outcome(_INT_MAX, ANY_RESULT | ANY_FLAGS)
    return Outcome(exponent % (1 << 32))


def _opposite_infinities(a: Value, b: Value) -> bool:
    return a.kind is b.kind is INFINITY and a.negative != b.negative


def _zero_times_infinity(a: Value, b: Value) -> bool:
    return (a.kind is ZERO and b.kind is INFINITY) or (a.kind is INFINITY and b.kind is ZERO)


def _pole(negative: bool, context: Context) -> Outcome:
    infinite = round_to_format(Value(INFINITY, negative), context)
    if infinite.status & INVALID:  # nothing in the format stands for an infinity
        return infinite._replace(status=infinite.status & ~INVALID | DIVIDE_BY_ZERO | ANY_RESULT)
    return infinite.signalling(DIVIDE_BY_ZERO)


def _product(a: Value, b: Value) -> Value:
    negative = a.negative != b.negative
    if a.kind is INFINITY or b.kind is INFINITY:
        return Value(INFINITY, negative)
    return number(negative, a.numerator * b.numerator, a.exponent + b.exponent, a.denominator * b.denominator)


def _quotient(a: Value, b: Value) -> Value:
    negative = a.negative != b.negative
    return number(negative, a.numerator * b.denominator, a.exponent - b.exponent, a.denominator * b.numerator)


def _sum(a: Value, b: Value, context: Context) -> Value:
    if a.kind is INFINITY or (b.kind is ZERO and a.kind is FINITE):
        return a
    if b.kind is INFINITY or (a.kind is ZERO and b.kind is FINITE):
        return b
    sticky = False
    if a.kind is FINITE:
        if a.exponent < b.exponent:
            a, b = b, a
        # So far below both the last bit of `a` and the last bit of any result, only the sign of `b` counts.
        scales = (context.to.scale * a.denominator - 1).bit_length()
        depth = context.to.rounding_depth(a.exponent) + 2 * scales
        floor = a.exponent - depth - _WIDEST_GAP
        if sticky := b.top < floor:
            b = number(b.negative, 1, floor)
    left, right, exponent = aligned(a, b)
    total = (-left if a.negative else left) + (-right if b.negative else right)
    if total == 0:  # clause 6.3
        return Value(ZERO, a.negative if a.negative == b.negative else context.rounding is Rounding.DOWN)
    return Value(FINITE, total < 0, abs(total), exponent, a.denominator * b.denominator, sticky)


def _reduce(context: Context, a: Value, b: Value, nearest: bool) -> Outcome:
    if a.kind is INFINITY or b.kind is ZERO:
        return invalid(context)
    return round_to_format(_rest(a, b, nearest), context)


def _rest(a: Value, b: Value, nearest: bool) -> Value:
    """`a − n × b`, for the n nearest to a / b (even on a tie) or for the n toward zero."""
    if a.kind is ZERO or b.kind is INFINITY or a.top < b.top - 1:
        return a
    # Reducing modulo 2b keeps the parity of n, and a modular power keeps a vast exponent gap cheap.
    exponent, denominator = min(a.exponent, b.exponent), lcm(a.denominator, b.denominator)
    dividend, divisor = (value.numerator * (denominator // value.denominator) for value in (a, b))
    divisor <<= b.exponent - exponent
    odd, rest = divmod(dividend * pow(2, a.exponent - exponent, 2 * divisor) % (2 * divisor), divisor)
    if nearest and 2 * rest + odd > divisor:
        return number(not a.negative, divisor - rest, exponent, denominator)
    return number(a.negative, rest, exponent, denominator)


def _integral(a: Value, rounding: Rounding) -> tuple[Value, bool]:
    if a.kind is not FINITE or (a.exponent >= 0 and a.denominator == 1):
        return a, False
    count, inexact = round_to_units(a, 0, rounding)
    return number(a.negative, count), inexact
