"""Arithmetic on decimal floats. No power of ten much longer than a coefficient is ever written out.

Where an operand is infinite or the operation invalid there is no exponent to prefer, so the general
definition answers.
"""

from __future__ import annotations

from dataclasses import replace
from math import isqrt

from floatoracle import arithmetic as general
from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_QUANTUM, IMPL_DEFINED, INEXACT
from floatoracle.formats import as_decimal
from floatoracle.literals import Literal, to_digits
from floatoracle.nans import invalid, propagate
from floatoracle.round_pack import round_to_format
from floatoracle.rounding import Rounding, round_to_decimal_units
from floatoracle.text import decimal_value
from floatoracle.values import FINITE, INFINITY, ZERO, Value, decade, decimal_number, times_ten

# Digits of an exact result that are worked out beyond those that decide its rounding, for people to read.
SPARE_DIGITS = 40


def add(context: Context, a: Value, b: Value) -> Outcome:
    if INFINITY in (a.kind, b.kind):
        return general.add(context, a, b)
    return round_to_format(_sum(a, b, context), context)


def sub(context: Context, a: Value, b: Value) -> Outcome:
    return add(context, a, b.with_sign(not b.negative))


def mul(context: Context, a: Value, b: Value) -> Outcome:
    if INFINITY in (a.kind, b.kind):
        return general.mul(context, a, b)
    return round_to_format(_product(a, b), context)


def fma(context: Context, a: Value, b: Value, c: Value) -> Outcome:
    if {a.kind, b.kind} == {ZERO, INFINITY} and c.is_nan:  # clause 7.2 leaves it open whether this signals
        outcome = invalid(context) if context.profile.fma_nan_invalid else propagate([c], context)
        return outcome.signalling(0 if c.signals else IMPL_DEFINED)
    if a.is_nan or b.is_nan or c.is_nan:
        return propagate([a, b, c], context)
    if INFINITY in (a.kind, b.kind, c.kind):
        return general.fma(context, a, b, c)
    return round_to_format(_sum(_product(a, b), c, context), context)


def div(context: Context, a: Value, b: Value) -> Outcome:
    if a.kind is INFINITY or b.kind is ZERO:
        return general.div(context, a, b)
    if b.kind is INFINITY:
        fmt = as_decimal(context.to)
        zero = round_to_format(Value(ZERO, a.negative != b.negative, tens=fmt.qmin), context)
        return zero.signalling(ANY_QUANTUM if fmt.unbounded else 0)
    return round_to_format(_quotient(a, b), context)


def sqrt(context: Context, a: Value) -> Outcome:
    if a.kind is INFINITY or (a.negative and a.kind is FINITE):
        return general.sqrt(context, a)
    half, odd = divmod(a.tens, 2)
    # Every rounding boundary is a whole number of steps, so a root that is not whole rounds like the
    # half-integer between the same two steps.
    steps = 10 ** (as_decimal(context.to).digits + SPARE_DIGITS)
    square = a.numerator * 10**odd * steps * steps
    root = isqrt(square)
    sticky = root * root != square
    return round_to_format(Value(a.kind, a.negative, 2 * root + sticky, 0, 2 * steps, sticky, half), context)


def remainder(context: Context, a: Value, b: Value) -> Outcome:
    return _reduce(context, a, b, Rounding.NEAREST_EVEN)


def fmod(context: Context, a: Value, b: Value) -> Outcome:
    return _reduce(context, a, b, Rounding.TOWARD_ZERO)


def floor_div(context: Context, a: Value, b: Value) -> Outcome:
    """No standard gives this or `floor_mod` a preferred exponent."""
    if a.kind is not FINITE or b.kind is not FINITE:
        return general.floor_div(context, a, b).signalling(ANY_QUANTUM)
    quotient = _quotient(a, b)
    # A quotient this large is on a rounding boundary or more than 1 from any, so it rounds like its floor.
    if quotient.tens <= context.to.precision + 2 * max(context.format.precision, b.numerator.bit_length()):
        count, _ = round_to_decimal_units(quotient, 0, Rounding.DOWN)
        quotient = decimal_number(quotient.negative, count, 0)
    return round_to_format(quotient, context).signalling(ANY_QUANTUM)


def floor_mod(context: Context, a: Value, b: Value) -> Outcome:
    if a.kind is INFINITY or b.kind is ZERO:
        return invalid(context)
    rest = _rest(a, b, Rounding.TOWARD_ZERO)
    if rest.kind is ZERO or rest.negative == b.negative:
        return round_to_format(rest.with_sign(b.negative), context).signalling(ANY_QUANTUM)
    return add(context, rest, b).signalling(ANY_QUANTUM)


def round_to_integral_exact(context: Context, a: Value) -> Outcome:
    if a.kind is INFINITY or a.tens >= 0 or general.has_only_integers_near(context, a):
        return round_to_format(a, context)
    return _round_at(context, a, 0)


def round_to_integral(context: Context, a: Value) -> Outcome:
    return general.without_inexact(round_to_integral_exact(context, a))


def quantize(context: Context, a: Value, b: Value) -> Outcome:
    """Clause 5.3.2. It is invalid where the result would not fit, and never overflows or underflows."""
    if INFINITY in (a.kind, b.kind):
        return round_to_format(a, context) if a.kind is b.kind else invalid(context)
    fmt = as_decimal(context.to)
    if not fmt.qmin <= b.tens <= fmt.emax or (a.kind is FINITE and decade(a) - b.tens >= fmt.digits):
        return invalid(context)
    coefficient = round_to_decimal_units(a, b.tens, context.rounding)[0]
    if coefficient >= 10 ** min(fmt.digits, fmt.emax - b.tens + 1):
        return invalid(context)
    return _round_at(context, a, b.tens)


def same_quantum(context: Context, a: Value, b: Value) -> Outcome:
    def quantum(value: Value) -> int | str:
        return "nan" if value.is_nan else "infinity" if value.kind is INFINITY else value.tens

    return Outcome(int(quantum(a) == quantum(b)))


def convert(context: Context, a: Value) -> Outcome:
    if context.to.has_cohorts:
        return round_to_format(a, context)
    if a.kind is not FINITE:
        return round_to_format(Value(a.kind, a.negative), context)
    figures = to_digits(a.numerator)
    digits = figures.rstrip("0")
    literal = Literal(FINITE, a.negative, digits, a.tens + len(figures) - len(digits))
    return round_to_format(decimal_value(literal, context.to), context)


def scaleb(context: Context, a: Value, count: int) -> Outcome:
    fmt = as_decimal(context.to)
    if context.profile.gda_rules and abs(count) > 2 * (fmt.emax + fmt.digits):
        return invalid(context)
    return round_to_format(times_ten(a, count), context)


def logb(context: Context, a: Value) -> Outcome:
    if a.kind is not FINITE:
        return general.logb(context, a)
    top = decade(a)
    return round_to_format(decimal_number(top < 0, abs(top), 0), context)


def ilogb(context: Context, a: Value) -> Outcome:
    return general.as_int(decade(a)) if a.kind is FINITE else general.ilogb(context, a)


def frexp(context: Context, a: Value) -> Outcome:
    return round_to_format(times_ten(a, -decade(a) - 1) if a.kind is FINITE else a, context)


def frexp_exponent(context: Context, a: Value) -> Outcome:
    return general.as_int(decade(a) + 1) if a.kind is FINITE else general.frexp_exponent(context, a)


def modf(context: Context, a: Value) -> Outcome:
    if a.kind is INFINITY:
        return general.modf(context, a).signalling(ANY_QUANTUM)
    fraction = _rest(a, decimal_number(False, 1, 0), Rounding.TOWARD_ZERO)
    return round_to_format(fraction._replace(tens=a.tens), context)


def modf_integral(context: Context, a: Value) -> Outcome:
    return round_to_integral(replace(context, rounding=Rounding.TOWARD_ZERO), a)


def _quotient(a: Value, b: Value) -> Value:
    return Value(a.kind, a.negative != b.negative, a.numerator, 0, b.numerator, tens=a.tens - b.tens)


def _product(a: Value, b: Value) -> Value:
    return decimal_number(a.negative != b.negative, a.numerator * b.numerator, a.tens + b.tens)


def _sum(a: Value, b: Value, context: Context) -> Value:
    if a.tens < b.tens:
        a, b = b, a
    # So far below both the last digit of `a` and the last digit of any result, only the sign of `b` counts.
    floor, sticky = a.tens - as_decimal(context.to).digits - SPARE_DIGITS, False
    if a.kind is ZERO:
        a = a._replace(tens=b.tens)
    elif b.tens < floor and (b.kind is ZERO or decade(b) < floor):
        b, sticky = decimal_number(b.negative, min(b.numerator, 1), floor), b.kind is FINITE
    left = a.numerator * 10 ** (a.tens - b.tens)
    total = (-left if a.negative else left) + (-b.numerator if b.negative else b.numerator)
    if total == 0:  # clause 6.3
        negative = a.negative if a.negative == b.negative else context.rounding is Rounding.DOWN
        return Value(ZERO, negative, tens=b.tens)
    return Value(FINITE, total < 0, abs(total), sticky=sticky, tens=b.tens)


def _reduce(context: Context, a: Value, b: Value, rounding: Rounding) -> Outcome:
    if a.kind is INFINITY or b.kind is ZERO:
        return invalid(context)
    if context.profile.gda_rules and a.kind is b.kind is FINITE:
        fmt, quotient = as_decimal(context.to), _quotient(a, b)
        is_long = decade(quotient) >= fmt.digits
        if is_long or round_to_decimal_units(quotient, 0, rounding)[0] >= fmt.coefficient_limit:
            return invalid(context)
    return round_to_format(_rest(a, b, rounding), context)


def _rest(a: Value, b: Value, rounding: Rounding) -> Value:
    """`a − n × b`, for the n that is a / b so rounded."""
    if b.kind is INFINITY:
        return a
    exponent = min(a.tens, b.tens)
    if a.kind is ZERO or (a.tens == exponent and decade(a) < decade(b) - 1):
        return a._replace(tens=exponent)
    # Reducing modulo 2b keeps the parity of n, and a modular power keeps a vast exponent gap cheap.
    divisor = b.numerator * 10 ** (b.tens - exponent)
    dividend = a.numerator * pow(10, a.tens - exponent, 2 * divisor) % (2 * divisor)
    count, _ = round_to_decimal_units(Value(FINITE, False, dividend, 0, divisor), 0, rounding)
    rest = dividend - count * divisor
    return decimal_number(a.negative != (rest < 0), abs(rest), exponent)


def _round_at(context: Context, a: Value, exponent: int) -> Outcome:
    """`a`, rounded to a count of 10^exponent, with that exponent."""
    count, inexact = round_to_decimal_units(a, exponent, context.rounding)
    outcome = round_to_format(decimal_number(a.negative, count, exponent), context)
    return outcome.signalling(INEXACT if inexact else 0)._replace(exact=a)
