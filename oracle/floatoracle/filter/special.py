"""Estimates of the error function and the gamma function."""

from __future__ import annotations

from math import factorial, inf
from typing import Any

from floatoracle.filter.circular import sinpi
from floatoracle.filter.doubles import (
    EXACT,
    PI,
    UNDEFINED,
    UNKNOWN,
    Estimate,
    clamped,
    fitted,
    polynomial,
    series,
    signed_like,
)
from floatoracle.filter.exponentials import exp_of, log_of
from floatoracle.kernels.jit import inline

_ERF_SLOPE = float(EXACT.div(2, EXACT.sqrt(EXACT.const_pi())))
_ERF_TERMS = series(_ERF_SLOPE * (-1) ** n / (factorial(n) * (2 * n + 1)) for n in range(12))
_ERF_NEAR, _ERF_FAR = 0.5, 16.1  # the series serves up to the first; from the second erfc is far below range
_ERF_CENTRE = 3.75
_LOG_ROOT_TAU = float(EXACT.log(EXACT.sqrt(EXACT.mul(2, EXACT.const_pi()))))
_STIRLING_TERMS = series((1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156))
_STIRLING_FROM, _STEPS_UP = 10, 7


def _scaled_erfc(u: Any) -> Any:
    """(1 + 2x) e^(x²) erfc x, which is nearly level, where u = (x − centre) / (x + centre)."""
    x = EXACT.div(EXACT.mul(_ERF_CENTRE, EXACT.add(1, u)), EXACT.sub(1, u))
    return EXACT.mul(EXACT.mul(EXACT.fma(2, x, 1), EXACT.exp(EXACT.square(x))), EXACT.erfc(x))


def _lgamma_without_zeros(u: Any) -> Any:
    """lgamma x / ((x − 1)(x − 2)), where u = x − 2."""
    return EXACT.div(EXACT.lngamma(EXACT.add(u, 2)), EXACT.mul(EXACT.add(u, 1), u))


_ERFC_FIT, _LGAMMA_FIT = fitted(_scaled_erfc, 24), fitted(_lgamma_without_zeros, 28)


@inline
def _erf_and_erfc(x: float) -> tuple[float, float]:
    """erf x where x is near zero, and erfc |x| where it is not."""
    a = clamped(abs(x), _ERF_FAR)
    scaled = polynomial((a - _ERF_CENTRE) / (a + _ERF_CENTRE), _ERFC_FIT)
    return x * polynomial(a * a, _ERF_TERMS), exp_of(-a * a) * scaled / (1 + 2 * a)


@inline
def erf(x: float, _: float) -> Estimate:
    near, complement = _erf_and_erfc(x)
    return (0.0, near) if abs(x) < _ERF_NEAR else signed_like(x, (1.0, -complement))


@inline
def erfc(x: float, _: float) -> Estimate:
    near, complement = _erf_and_erfc(x)
    return (1.0, -near) if abs(x) < _ERF_NEAR else (2.0, -complement) if x < 0 else (0.0, complement)


@inline
def _lgamma_of_positive(a: float) -> float:
    """Up to 3 by a fit, and above by Stirling's series. Γ(a + 1) = a Γ(a) leads into the reach of either."""
    u = a - 1 if a < 1 else a - 2
    fit = (a if a < 1 else a - 1) * u * polynomial(clamped(u, 1.0), _LGAMMA_FIT)
    steps = a
    for step in range(1, _STEPS_UP):
        steps *= clamped(a, _STIRLING_FROM) + step
    z = a + _STEPS_UP if a < _STIRLING_FROM else a
    stirling = (z - 0.5) * log_of(z) - z + _LOG_ROOT_TAU + polynomial(1 / (z * z), _STIRLING_TERMS) / z
    divisor = a if a < 1 else steps if (a > 3) & (a < _STIRLING_FROM) else 1.0
    return (fit if a <= 3 else stirling) - log_of(divisor)


@inline
def _log_gamma(x: float) -> tuple[float, float]:
    """log |Γ(x)|, and a number with the sign of Γ(x) that is zero at a pole. Γ(x) Γ(−x) = −π / (x sin πx)."""
    direct, (head, tail) = _lgamma_of_positive(abs(x)), sinpi(x, x)
    reflected = log_of(PI / (x * (head + tail))) - direct
    return (reflected, head + tail) if x < 0 else (direct, 1.0)


@inline
def lgamma(x: float, _: float) -> Estimate:
    value, sign = _log_gamma(x)
    if sign == 0:
        return inf, 0.0
    # Near a negative zero of the function, the two terms of the reflection cancel.
    return UNKNOWN if (x < 0) & (abs(value) < (2.0**-7 if x > -3 else 2.0**-4)) else (0.0, value + 0.0)


@inline
def tgamma(x: float, _: float) -> Estimate:
    value, sign = _log_gamma(x)
    size = exp_of(value)
    return UNDEFINED if sign == 0 else signed_like(sign, (0.0, size))
