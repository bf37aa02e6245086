"""Estimates of exponentials, logarithms, powers and roots, and of the hyperbolic functions."""

from __future__ import annotations

from math import factorial, inf, sqrt

from floatoracle.filter.doubles import (
    EXACT,
    UNDEFINED,
    Estimate,
    clamped,
    nearest_integer,
    odd_function,
    pieces,
    polynomial,
    series,
    shortened,
    signed_like,
)
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import bits_of

_LN2, _LN10 = float(EXACT.log(2)), float(EXACT.log(10))
_LN2_HIGH, _LN2_LOW = pieces(EXACT.log(2), 42)
_LOG2_TEN = pieces(EXACT.log2(10), 28, 28)
_EXP_TERMS = series(1 / factorial(n) for n in range(2, 14))
_ATANH_TERMS = series(2 / n for n in range(1, 23, 2))
_ROOT_HALF_FRACTION = 0x6A09E667F3BCD  # of √2
_FAR = 400.3  # a power of two that is far out of range, and on no rounding boundary


@inline
def _beyond_linear(r: float) -> float:
    """e^r − 1 − r, for |r| up to log √2."""
    return r * r * polynomial(r, _EXP_TERMS)


@inline
def _scaled_exp(k: int, r: float) -> Estimate:
    """2^k e^r."""
    scale = power_of_two(k)
    return scale, scale * (r + _beyond_linear(r))


@inline
def exp(x: float, _: float) -> Estimate:
    x = clamped(x, _FAR * _LN2)
    whole, k = nearest_integer(x * (1 / _LN2))
    return _scaled_exp(k, x - whole * _LN2_HIGH - whole * _LN2_LOW)


@inline
def exp2(x: float, _: float) -> Estimate:
    x = clamped(x, _FAR)
    whole, k = nearest_integer(x)
    return _scaled_exp(k, (x - whole) * _LN2)


@inline
def exp10(x: float, _: float) -> Estimate:
    x = clamped(x, 120.5)
    whole, k = nearest_integer(x * _LOG2_TEN[0])
    return _scaled_exp(k, (x * _LOG2_TEN[0] - whole + x * _LOG2_TEN[1] + x * _LOG2_TEN[2]) * _LN2)


@inline
def exp_of(x: float) -> float:
    head, tail = exp(x, x)
    return head + tail


@inline
def _expm1_of(x: float) -> float:
    head, tail = exp(x, x)
    return head - 1 + tail


@inline
def expm1(x: float, _: float) -> Estimate:
    head, tail = exp(x, x)
    if head == 1:
        return x, _beyond_linear(x)
    return (-1.0, head + tail) if x < 0 else (0.0, head - 1 + tail)


@inline
def _log_near_one(f: float) -> float:
    """log(1 + f) = 2 atanh(f / (2 + f)), for 1 + f between √½ and √2."""
    s = f / (2 + f)
    return s * polynomial(s * s, _ATANH_TERMS)


@inline
def _split(x: float) -> tuple[int, float]:
    """|x| as 2^e (1 + f), with 1 + f between √½ and √2."""
    e = (bits_of(abs(x)) - _ROOT_HALF_FRACTION >> 52) - 1022
    return e, abs(x) * power_of_two(-e) - 1


@inline
def log_of(x: float) -> float:
    e, f = _split(x)
    return e * _LN2 + _log_near_one(f)


@inline
def log1p_of(x: float) -> float:
    e, f = _split(1 + x)
    return e * _LN2 + _log_near_one(f if e else x)


@inline
def log(x: float, _: float) -> Estimate:
    value = log_of(x)
    return UNDEFINED if x < 0 else (0.0, value)


@inline
def log2(x: float, _: float) -> Estimate:
    e, f = _split(x)
    rest = _log_near_one(f) * (1 / _LN2)
    return UNDEFINED if x < 0 else (float(e), rest)


@inline
def log10(x: float, _: float) -> Estimate:
    head, tail = log(x, x)
    return head, tail * (1 / _LN10)


@inline
def log1p(x: float, _: float) -> Estimate:
    value, beyond_linear = log1p_of(x), x * x * (-1 / 2 + x * (1 / 3 + x * (-1 / 4 + x / 5)))
    if x <= -1:
        return (-inf, 0.0) if x == -1 else UNDEFINED
    return (x, beyond_linear) if abs(x) < 2.0**-12 else (0.0, value)


@inline
def power(x: float, y: float) -> Estimate:
    e, f = _split(x)
    head, tail = exp2(y * (e + _log_near_one(f) * (1 / _LN2)), y)
    # The head is of use only where no rounding error is left behind when its exponent is taken away.
    size = (head, tail) if (head == 1) | (f == 0) else (0.0, head + tail)
    if (y == 1) | (y == 2):
        size = abs(x) if y == 1 else x * x, 0.0
    whole, k = nearest_integer(clamped(y, 2.0**30))
    if (x < 0) & (whole != clamped(y, 2.0**30)):
        return UNDEFINED
    return signed_like(x if k & 1 else 1.0, size)


@inline
def cbrt(x: float, _: float) -> Estimate:
    root = exp_of(log_of(x) * (1 / 3))
    short = shortened(root, 17)  # its cube is exact
    return signed_like(x, (short, 0.0) if short * short * short == abs(x) else (0.0, root))


@inline
def rsqrt(x: float, _: float) -> Estimate:
    root = 1 / sqrt(abs(x))
    short = shortened(root, 14)
    return UNDEFINED if x < 0 else (short, 0.0) if short * short * x == 1 else (0.0, root)


@inline
def hypot(x: float, y: float) -> Estimate:
    """With a head of 25 bits, all three squares are exact, and so is the difference of the two larger."""
    larger, smaller = (x * x, y * y) if abs(x) > abs(y) else (y * y, x * x)
    root = sqrt(larger + smaller)
    short = shortened(root, 25)
    return short, (smaller - (short * short - larger)) / (root + short)


@inline
def sinh(x: float, _: float) -> Estimate:
    t = _expm1_of(abs(x))
    return odd_function(x, (0.0, (t + t / (t + 1)) / 2), 1 / 6, 1 / 120, 1 / 5040)


@inline
def cosh(x: float, _: float) -> Estimate:
    t = _expm1_of(abs(x))
    return 1.0, t * (t / (t + 1)) / 2


@inline
def tanh(x: float, _: float) -> Estimate:
    t = _expm1_of(2 * abs(x))
    head, top = (1.0, -2.0) if abs(x) > 1 else (0.0, t)
    return odd_function(x, (head, top / (t + 2)), -1 / 3, 2 / 15, -17 / 315)


@inline
def asinh(x: float, _: float) -> Estimate:
    size = log1p_of(abs(x) + x * x / (1 + sqrt(1 + x * x)))
    return odd_function(x, (0.0, size), -1 / 6, 3 / 40, -5 / 112)


@inline
def acosh(x: float, _: float) -> Estimate:
    value = log1p_of(x - 1 + sqrt(abs((x - 1) * (x + 1))))
    return UNDEFINED if x < 1 else (0.0, value)


@inline
def atanh(x: float, _: float) -> Estimate:
    a = abs(x)
    size = 0.0, log1p_of(2 * a / (1 - a)) / 2
    if a >= 1:
        size = (inf, 0.0) if a == 1 else UNDEFINED
    return odd_function(x, size, 1 / 3, 1 / 5, 1 / 7)
