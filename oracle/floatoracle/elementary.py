"""The elementary functions. Special cases are IEEE 754 clause 9.2's and C's Annex F's; the rest is MPFR's.

P3109's formats have other special cases in rsqrt, hypot and atan2 (its clauses 4.10.8, 4.10.14 and 4.10.15).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from floatoracle import mpfr
from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, DIVIDE_BY_ZERO, IMPL_DEFINED, SPECIAL_CASE
from floatoracle.nans import invalid, propagate, undefined_in_p3109
from floatoracle.round_pack import round_to_format
from floatoracle.values import FINITE, INFINITY, ZERO, Value, compare, compare_magnitudes, number

# Reducing an angle takes as many bits of π as its exponent says.
LARGEST_ANGLE_EXPONENT = 1 << 20
_ONE = number(False, 1)


class Special(Enum):
    """A result that the standards lay down. A whole number stands for itself."""

    ITSELF = auto()  # the operand
    SIGN = auto()  # 1, with the operand's sign
    INFINITE = auto()  # +inf
    POLE = auto()  # an infinity with the operand's sign, by division by zero
    PLUS_POLE = auto()
    MINUS_POLE = auto()
    UNDEFINED = auto()
    ROUNDED = auto()  # a multiple of π
    OVER_ZERO = auto()  # 1 divided by the operand: a POLE, but a NaN in P3109


ITSELF, SIGN, INFINITE, POLE, PLUS_POLE, MINUS_POLE, UNDEFINED, ROUNDED, OVER_ZERO = Special
Rule = Special | int | None  # None: an ordinary case


def _last_bit(a: Value) -> int:
    """The exponent of the lowest 1 of a finite, nonzero number: 0 for an odd one."""
    return a.exponent + (a.numerator & -a.numerator).bit_length() - 1


def _anywhere(a: Value) -> Rule:
    return None


def _positive(a: Value) -> Rule:
    return UNDEFINED if a.negative else None


def _above_minus_one(a: Value) -> Rule:
    return {-1: UNDEFINED, 0: MINUS_POLE}.get(compare(a, _ONE.with_sign(True)))


def _from_one(a: Value) -> Rule:
    return UNDEFINED if compare(a, _ONE) < 0 else None


def _up_to_one(a: Value) -> Rule:
    return UNDEFINED if compare_magnitudes(a, _ONE) > 0 else None


def _below_one(a: Value) -> Rule:
    return {1: UNDEFINED, 0: POLE}.get(compare_magnitudes(a, _ONE))


def _at_negative_integers(rule: Special) -> Callable[[Value], Rule]:
    return lambda a: rule if a.negative and _last_bit(a) >= 0 else None


def _angle(a: Value) -> Rule:
    if a.top > LARGEST_ANGLE_EXPONENT:
        raise OracleError("the angle's exponent is beyond 2^20, which is as far as the oracle reduces")
    return None


@dataclass(frozen=True, eq=False)
class Function:
    """A function of one operand that is not a NaN."""

    name: str
    summary: str
    at_zero: Rule
    at_infinity: Rule
    at_minus_infinity: Rule
    elsewhere: Callable[[Value], Rule] = _anywhere

    def __reduce__(self) -> tuple[Callable[[str], Function], tuple[str]]:
        """There is one of each, in any process."""
        return _function, (self.name,)

    def __call__(self, context: Context, a: Value) -> Outcome:
        if a.kind is FINITE:
            rule = self.elsewhere(a)
        else:
            rule = (
                self.at_zero if a.kind is ZERO else self.at_minus_infinity if a.negative else self.at_infinity
            )
        match rule:
            case None if self.name in ("sinpi", "cospi"):
                return round_to_format(_half_turns(self.name == "cospi", context.to.precision, a), context)
            case None:
                return round_to_format(_value(self.name, context, a), context)
            case Special.ROUNDED:
                return _prescribed(_value(self.name, context, a), context)
            case Special.UNDEFINED:
                return invalid(context)
            case Special.OVER_ZERO:
                is_undefined = context.format.follows_p3109
                return undefined_in_p3109(context) if is_undefined else _pole(a.negative, context)
            case Special.POLE | Special.PLUS_POLE | Special.MINUS_POLE:
                return _pole(a.negative if rule is POLE else rule is MINUS_POLE, context)
            case Special.ITSELF:
                return _prescribed(a, context)
            case Special.SIGN:
                return _prescribed(_ONE.with_sign(a.negative), context)
            case Special.INFINITE:
                return _prescribed(Value(INFINITY), context)
        return _prescribed(number(rule < 0, abs(rule)), context)


# fmt: off
FUNCTIONS = {each.name: each for each in (
    #                                               at ±0       at +inf    at -inf    elsewhere
    Function("exp", "e^a",                          1,          ITSELF,    0),
    Function("exp2", "2^a",                         1,          ITSELF,    0),
    Function("exp10", "10^a",                       1,          ITSELF,    0),
    Function("expm1", "e^a − 1",                    ITSELF,     ITSELF,    -1),
    Function("log", "the natural logarithm of a",   MINUS_POLE, ITSELF,    UNDEFINED, _positive),
    Function("log2", "the logarithm to base 2",     MINUS_POLE, ITSELF,    UNDEFINED, _positive),
    Function("log10", "the logarithm to base 10",   MINUS_POLE, ITSELF,    UNDEFINED, _positive),
    Function("log1p", "log(1 + a)",                 ITSELF,     ITSELF,    UNDEFINED, _above_minus_one),
    Function("cbrt", "the cube root of a",          ITSELF,     ITSELF,    ITSELF),
    Function("rsqrt", "1 / √a",                     OVER_ZERO,  0,         UNDEFINED, _positive),
    Function("sin", "the sine of a",                ITSELF,     UNDEFINED, UNDEFINED, _angle),
    Function("cos", "the cosine of a",              1,          UNDEFINED, UNDEFINED, _angle),
    Function("tan", "the tangent of a",             ITSELF,     UNDEFINED, UNDEFINED, _angle),
    Function("asin", "the inverse sine",            ITSELF,     UNDEFINED, UNDEFINED, _up_to_one),
    Function("acos", "the inverse cosine",          None,       UNDEFINED, UNDEFINED, _up_to_one),
    Function("atan", "the inverse tangent",         ITSELF,     ROUNDED,   ROUNDED),
    Function("sinpi", "sin(π × a)",                 ITSELF,     UNDEFINED, UNDEFINED),
    Function("cospi", "cos(π × a)",                 1,          UNDEFINED, UNDEFINED),
    Function("sinh", "the hyperbolic sine",         ITSELF,     ITSELF,    ITSELF),
    Function("cosh", "the hyperbolic cosine",       1,          INFINITE,  INFINITE),
    Function("tanh", "the hyperbolic tangent",      ITSELF,     SIGN,      SIGN),
    Function("asinh", "the inverse of sinh",        ITSELF,     ITSELF,    ITSELF),
    Function("acosh", "the inverse of cosh",        UNDEFINED,  ITSELF,    UNDEFINED, _from_one),
    Function("atanh", "the inverse of tanh",        ITSELF,     UNDEFINED, UNDEFINED, _below_one),
    Function("erf", "the error function",           ITSELF,     SIGN,      SIGN),
    Function("erfc", "1 − erf(a)",                  1,          0,         2),
    Function("tgamma", "Γ(a)",                      POLE,       ITSELF,    UNDEFINED,
             _at_negative_integers(UNDEFINED)),
    Function("lgamma", "log |Γ(a)|",                PLUS_POLE,  INFINITE,  INFINITE,
             _at_negative_integers(PLUS_POLE)),
)}
# fmt: on
# Where gmpy2's name is not C's.
METHODS = {"rsqrt": "rec_sqrt", "tgamma": "gamma"}


def _function(name: str) -> Function:
    return FUNCTIONS[name]


def power(context: Context, a: Value, b: Value) -> Outcome:
    against_one = None if a.is_nan else compare_magnitudes(a, _ONE)
    if b.kind is ZERO or (against_one == 0 and not a.negative):
        return _whatever_the_other(_ONE, context, a, b)
    if against_one is None or b.is_nan:
        return propagate([a, b], context)
    if b.kind is INFINITY:
        limit = Value(INFINITY if (against_one > 0) != b.negative else ZERO)
        outcome = _prescribed(limit if against_one else _ONE, context)
        # Annex F lets pow(±0, -inf) signal division by zero, and IEEE 754 says that it does not.
        return outcome.signalling(ANY_FLAGS if a.kind is ZERO and b.negative else 0)
    negative = a.negative and _last_bit(b) == 0
    if a.kind is ZERO and b.negative:
        return _pole(negative, context)
    if a.kind is not FINITE:
        return _prescribed(Value(INFINITY if (a.kind is INFINITY) != b.negative else ZERO, negative), context)
    if a.negative and _last_bit(b) < 0:
        return invalid(context)
    return round_to_format(_value("pow", context, a.with_sign(False), b).with_sign(negative), context)


def hypot(context: Context, a: Value, b: Value) -> Outcome:
    nan_wins = context.format.follows_p3109 and (a.is_nan or b.is_nan)
    if INFINITY in (a.kind, b.kind) and not nan_wins:
        return _whatever_the_other(Value(INFINITY), context, a, b)
    if a.is_nan or b.is_nan:
        return propagate([a, b], context)
    if ZERO in (a.kind, b.kind):
        return _prescribed((b if a.kind is ZERO else a).with_sign(False), context)
    return round_to_format(_value("hypot", context, a, b), context)


def atan2(context: Context, a: Value, b: Value) -> Outcome:
    """The angle of the point (b, a). MPFR's multiples of π for zeros and infinities are the standard's."""
    if context.format.follows_p3109:
        if a.kind is b.kind is not FINITE:
            return undefined_in_p3109(context)
        if a.negative and b.negative and b.kind is INFINITY:
            side = a.with_sign(context.profile.atan2_minus_pi is not False)
            return _prescribed(_value("atan2", context, side, b), context).signalling(IMPL_DEFINED)
    angle = _value("atan2", context, a, b)
    return round_to_format(angle, context) if a.kind is b.kind is FINITE else _prescribed(angle, context)


def _value(name: str, context: Context, *operands: Value) -> Value:
    value = mpfr.rounded_to_odd(METHODS.get(name, name), context.to.precision, *operands)
    return mpfr.within_reach(value, context.to)


def _prescribed(value: Value, context: Context) -> Outcome:
    return round_to_format(value, context).signalling(SPECIAL_CASE)


def _pole(negative: bool, context: Context) -> Outcome:
    return round_to_format(Value(INFINITY, negative), context).signalling(DIVIDE_BY_ZERO)


def _whatever_the_other(value: Value, context: Context, a: Value, b: Value) -> Outcome:
    """A result that holds even beside a quiet NaN. Beside a signalling one, C leaves it to the library."""
    if not (a.signals or b.signals):
        return _prescribed(value, context)
    if context.profile.pow_hypot_nan is False:
        return _prescribed(value, context).signalling(IMPL_DEFINED | ANY_FLAGS)
    return propagate([a, b], context).signalling(IMPL_DEFINED)


def _half_turns(cosine: bool, precision: int, a: Value) -> Value:
    """|a| is a count of quarter turns and a rest of at most 1/4 either way, both exact."""
    if a.top < -2:
        quarters, rest = 0, a.with_sign(False)
    elif a.exponent > 0:
        quarters, rest = 0, Value(ZERO)
    else:
        quarters = (4 * a.numerator >> -a.exponent) + 1 >> 1
        excess = 2 * a.numerator - (quarters << -a.exponent)
        rest = number(excess < 0, abs(excess), a.exponent - 1)
    quarters += cosine
    odd, negative = quarters % 2 == 1, (quarters % 4 >= 2) != (a.negative and not cosine)
    if rest.kind is ZERO:
        return _ONE.with_sign(negative) if odd else Value(ZERO, a.negative and not cosine)
    size = mpfr.of_half_turns(odd, precision, rest.with_sign(False))
    return size.with_sign(negative != (rest.negative and not odd))
