"""Estimates of the trigonometric functions and their inverses."""

from __future__ import annotations

from math import factorial, sqrt

import numpy as np

from floatoracle.filter.doubles import (
    EXACT,
    GREATEST_EXPONENT,
    PI,
    PRECISION,
    UNDEFINED,
    Estimate,
    clamped,
    exponent_of,
    nearest_integer,
    odd_function,
    polynomial,
    series,
    shortened,
    signed_like,
)
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

_SIN_TERMS = series((-1) ** n / factorial(2 * n + 1) for n in range(8))
_COS_TERMS = series((-1) ** n / factorial(2 * n) for n in range(1, 9))
_ATAN_TERMS = series((-1) ** n / (2 * n + 1) for n in range(19))
_TAN_EIGHTH_TURN = 0.4142135623730951
_PIECE = 53 - PRECISION  # bits, by which a significand can be multiplied exactly


def _quarter_turns(exponent: int) -> list[float]:
    """The quarter turns in the last place of this binade, less whole turns, in three pieces."""
    scale = 2 * _PIECE + 64
    turns = EXACT.div(2 << scale + exponent - PRECISION + 1, EXACT.const_pi())
    count = int(EXACT.floor(turns)) % (4 << scale)
    first, second = scale + 2 - _PIECE, scale + 2 - 2 * _PIECE
    parts = count >> first << first, count % (1 << first) >> second << second, count % (1 << second)
    return [part / (1 << scale) for part in parts]


_TURNS = np.array([_quarter_turns(exponent) for exponent in range(-1, GREATEST_EXPONENT + 2)]).T.copy()


@inline
def _reduced(a: float) -> tuple[int, float]:
    """A positive angle as quarter turns, and a rest of at most π/4 either way (Payne and Hanek)."""
    binade = min(max(exponent_of(a), -1), GREATEST_EXPONENT + 1)
    significand, row = a * power_of_two(PRECISION - 1 - binade), np.uint64(binade + 1)
    high, middle = significand * _TURNS[0, row], significand * _TURNS[1, row]
    whole, k = nearest_integer(high + middle)
    rest = (high - whole + middle + significand * _TURNS[2, row]) * (PI / 2)
    return (0, a) if a < 0.75 else (k, rest)


@inline
def _sine(k: int, r: float) -> Estimate:
    """Of k quarter turns and r."""
    z = r * r
    near_top, near_zero = z * polynomial(z, _COS_TERMS), r * polynomial(z, _SIN_TERMS)
    return signed_like(-1.0 if k & 2 else 1.0, (1.0, near_top) if k & 1 else (0.0, near_zero))


@inline
def sin(x: float, _: float) -> Estimate:
    k, r = _reduced(abs(x))
    return odd_function(x, _sine(k, r), -1 / 6, 1 / 120, -1 / 5040)


@inline
def cos(x: float, _: float) -> Estimate:
    k, r = _reduced(abs(x))
    return _sine(k + 1, r)


@inline
def tan(x: float, _: float) -> Estimate:
    k, r = _reduced(abs(x))
    above, below = _sine(k, r), _sine(k + 1, r)
    return odd_function(x, (0.0, (above[0] + above[1]) / (below[0] + below[1])), 1 / 3, 2 / 15, 17 / 315)


@inline
def _sine_of_half_turns(x: float, quarters: int) -> Estimate:
    """Of |x| half turns and some quarters more. A zero is +0."""
    a = clamped(abs(x), 2.0**30)  # from there on, all are even
    whole, k = nearest_integer(2 * a)
    head, tail = _sine(k + quarters, (a - whole / 2) * PI)
    return head + 0.0, tail + 0.0


@inline
def sinpi(x: float, _: float) -> Estimate:
    return signed_like(x, _sine_of_half_turns(x, 0))


@inline
def cospi(x: float, _: float) -> Estimate:
    return _sine_of_half_turns(x, 1)


@inline
def _angle(y: float, x: float) -> float:
    """Of the point (x, y), where y is not negative."""
    steep = y > abs(x)
    rise, run = (abs(x), y) if steep else (y, abs(x))
    turned = rise > _TAN_EIGHTH_TURN * run
    t = (rise - run if turned else rise) / (rise + run if turned else run)
    angle = t * polynomial(t * t, _ATAN_TERMS) + (PI / 4 if turned else 0.0)
    angle = PI / 2 - angle if steep else angle
    return PI - angle if x < 0 else angle


@inline
def asin(x: float, _: float) -> Estimate:
    size = _angle(abs(x), sqrt(abs((1 - x) * (1 + x))))
    return odd_function(x, UNDEFINED if abs(x) > 1 else (0.0, size), 1 / 6, 3 / 40, 5 / 112)


@inline
def acos(x: float, _: float) -> Estimate:
    angle = _angle(sqrt(abs((1 - x) * (1 + x))), x)
    return UNDEFINED if abs(x) > 1 else (0.0, angle)


@inline
def _atan_of(slope: float, size: float) -> Estimate:
    return odd_function(slope, (0.0, size), -1 / 3, 1 / 5, -1 / 7)


@inline
def atan(x: float, _: float) -> Estimate:
    return _atan_of(x, _angle(abs(x), 1.0))


@inline
def atan2(y: float, x: float) -> Estimate:
    """A small slope can be the head only if it is exact."""
    size, slope = _angle(abs(y), x), shortened(y / x, 26)
    return _atan_of(slope, size) if (x > 0) & (slope * x == y) else signed_like(y, (0.0, size))
