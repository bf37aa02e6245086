"""Exact values, in Python integers."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from floatoracle.errors import OracleError

# Powers of ten are written out, so they have a limit. No format with up to 22 exponent bits reaches it.
MAX_DECIMAL_EXPONENT = 2_000_000
CHEAP_TENS = 20_000  # up to here that takes under a millisecond
_LOG10_OF_2, _LOG_SCALE = 301_029_995_663_981_195_213_738, 10**24


class Kind(Enum):
    ZERO = "zero"
    FINITE = "finite"
    INFINITY = "infinity"
    NAN = "nan"
    SIGNALLING_NAN = "signalling nan"
    UNSUPPORTED = "unsupported"  # x87's unnormals, pseudo-infinities and pseudo-NaNs


ZERO, FINITE, INFINITY, NAN, SIGNALLING_NAN, UNSUPPORTED = Kind


class Value(NamedTuple):
    """`±numerator / denominator × 2^exponent × 10^tens`, or a zero, an infinity or a NaN.

    The fraction need not be in lowest terms. A NaN keeps its fraction field as `numerator × 2^exponent`,
    below 1. A *sticky* value stands in for one that is irrational or too long to write out: both lie
    strictly between the same two rounding boundaries of the destination, so they round alike.

    Only a decimal float's values have `tens`, and their zeros keep it too. Code that works on the fraction
    of a value of any family has to take it `expanded`.
    """

    kind: Kind
    negative: bool = False
    numerator: int = 0
    exponent: int = 0
    denominator: int = 1
    sticky: bool = False
    tens: int = 0

    @property
    def is_nan(self) -> bool:
        return self.kind is NAN or self.signals

    @property
    def signals(self) -> bool:
        return self.kind is SIGNALLING_NAN or self.kind is UNSUPPORTED

    @property
    def top(self) -> int:
        """The exponent of a finite, nonzero value's leading bit. Beyond `CHEAP_TENS` it may be one less."""
        if abs(self.tens) > CHEAP_TENS:
            return self._replace(tens=0).top + self.tens * _LOG_SCALE // _LOG10_OF_2
        if self.tens:
            return expanded(self).top
        excess = self.numerator.bit_length() - self.denominator.bit_length()
        if self.denominator != 1:
            excess -= self.numerator << max(-excess, 0) < self.denominator << max(excess, 0)
        return excess + self.exponent

    def with_sign(self, negative: bool) -> Value:
        return Value(self.kind, negative, *self[2:])


def number(negative: bool, numerator: int, exponent: int = 0, denominator: int = 1) -> Value:
    if not numerator:
        return Value(ZERO, negative)
    return Value(FINITE, negative, numerator, exponent, denominator)


def decimal_number(negative: bool, coefficient: int, tens: int) -> Value:
    return Value(FINITE if coefficient else ZERO, negative, coefficient, 0, 1, False, tens)


def times_ten(value: Value, power: int) -> Value:
    return Value(*value[:6], value.tens + power)


def expanded(value: Value) -> Value:
    """The same value, with its power of ten multiplied into the fraction and the power of two."""
    kind, negative, numerator, exponent, denominator, sticky, power = value
    if not (power and numerator):
        return Value(*value[:6])
    if abs(power) > MAX_DECIMAL_EXPONENT:
        raise OracleError(f"a decimal exponent of {power:,} is beyond the limit of ±{MAX_DECIMAL_EXPONENT:,}")
    if power < 0:
        return Value(kind, negative, numerator, exponent + power, denominator * 5**-power, sticky)
    return Value(kind, negative, numerator * 5**power, exponent + power, denominator, sticky)


def in_decades(value: Value, tens: int) -> Value:
    """`value / 10^tens`, expanded. One that is further than `CHEAP_TENS` from that unit is moved nearer."""
    return expanded(Value(*value[:6], min(max(value.tens - tens, -CHEAP_TENS), CHEAP_TENS)))


def decade(value: Value) -> int:
    """The exponent of the leading decimal digit of a finite, nonzero value."""
    numerator, exponent, denominator = value[2:5]
    # The leading bit leaves two decades possible, and `power` is the start of the upper one.
    if denominator == 1 and not exponent:  # a coefficient, which is the usual case
        power = numerator.bit_length() * _LOG10_OF_2 // _LOG_SCALE
        return value.tens + power - bool(numerator < 10**power)
    power = Value(*value[:5]).top * _LOG10_OF_2 // _LOG_SCALE + 1
    if abs(power) > MAX_DECIMAL_EXPONENT:
        raise OracleError(f"2^{exponent:,} has more than {MAX_DECIMAL_EXPONENT:,} decimal digits, the limit")
    left = (numerator << max(exponent, 0)) * 10 ** max(-power, 0)
    right = (denominator << max(-exponent, 0)) * 10 ** max(power, 0)
    return value.tens + power - bool(left < right)


def aligned(a: Value, b: Value) -> tuple[int, int, int]:
    """The magnitudes, less `tens`, as counts of one unit, `2^exponent / (a.denominator × b.denominator)`."""
    exponent = min(a.exponent, b.exponent)
    left = a.numerator * b.denominator << a.exponent - exponent
    right = b.numerator * a.denominator << b.exponent - exponent
    return left, right, exponent


_RANK = {ZERO: 0, FINITE: 1, INFINITY: 2}


def compare_magnitudes(a: Value, b: Value) -> int:
    """-1, 0 or 1. Neither is a NaN."""
    if a.kind is not FINITE or b.kind is not FINITE:
        left, right = _RANK[a.kind], _RANK[b.kind]
    elif a.tens or b.tens:
        left, right = decade(a), decade(b)
        if left == right:
            left, right, _ = aligned(expanded(times_ten(a, -b.tens)), b)
    else:
        left, right = a.top, b.top
        if left == right:
            left, right, _ = aligned(a, b)
    return (left > right) - (left < right)


def compare(a: Value, b: Value) -> int:
    """-1, 0 or 1, with the two zeros equal. Neither is a NaN."""
    if a.kind is ZERO and b.kind is ZERO:
        return 0
    order = compare_magnitudes(a, b) if a.negative == b.negative else 1
    return -order if a.negative else order
