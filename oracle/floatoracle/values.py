"""Exact values, in Python integers."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class Kind(Enum):
    ZERO = "zero"
    FINITE = "finite"
    INFINITY = "infinity"
    NAN = "nan"
    SIGNALLING_NAN = "signalling nan"
    UNSUPPORTED = "unsupported"  # x87's unnormals, pseudo-infinities and pseudo-NaNs


ZERO, FINITE, INFINITY, NAN, SIGNALLING_NAN, UNSUPPORTED = Kind


class Value(NamedTuple):
    """`±numerator / denominator × 2^exponent`, or a zero, an infinity or a NaN.

    The fraction need not be in lowest terms. A NaN keeps its fraction field as `numerator × 2^exponent`,
    below 1. A *sticky* value stands in for one that is irrational or too long to write out: both lie
    strictly between the same two rounding boundaries of the destination, so they round alike.
    """

    kind: Kind
    negative: bool = False
    numerator: int = 0
    exponent: int = 0
    denominator: int = 1
    sticky: bool = False

    @property
    def is_nan(self) -> bool:
        return self.kind is NAN or self.signals

    @property
    def signals(self) -> bool:
        return self.kind is SIGNALLING_NAN or self.kind is UNSUPPORTED

    @property
    def top(self) -> int:
        """The exponent of the leading bit of a finite, nonzero value."""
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


def aligned(a: Value, b: Value) -> tuple[int, int, int]:
    """The magnitudes as counts of one unit, `2^exponent / (a.denominator × b.denominator)`."""
    exponent = min(a.exponent, b.exponent)
    left = a.numerator * b.denominator << a.exponent - exponent
    right = b.numerator * a.denominator << b.exponent - exponent
    return left, right, exponent


_RANK = {ZERO: 0, FINITE: 1, INFINITY: 2}


def compare_magnitudes(a: Value, b: Value) -> int:
    """-1, 0 or 1. Neither is a NaN."""
    if a.kind is not FINITE or b.kind is not FINITE:
        left, right = _RANK[a.kind], _RANK[b.kind]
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
