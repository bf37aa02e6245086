"""The error function in double-double: its series near zero, and Laplace's continued fraction further out."""

from __future__ import annotations

from math import copysign, factorial, sqrt

from floatoracle.filter.double_double.arithmetic import (
    SAFETY,
    DoubleDouble,
    add,
    add_double,
    constant,
    divide,
    exact,
    multiply,
    negated,
    scaled,
    table,
)
from floatoracle.filter.double_double.estimate import Estimate, at_least
from floatoracle.filter.double_double.exponentials import exp_of
from floatoracle.filter.double_double.series import TINY, power_series, raised, unscaled
from floatoracle.filter.doubles import EXACT, clamped
from floatoracle.kernels.jit import inline

FAR = 64.0  # erfc of this over √2 is far below range, even after a product with any double
_SERIES_END = 2.75
_EXACT_ROOT_PI = EXACT.sqrt(EXACT.const_pi())
_ROOT_PI = constant(_EXACT_ROOT_PI)
_TERMS = table(
    EXACT.div(2 * (-1) ** n, EXACT.mul(_EXACT_ROOT_PI, factorial(n) * (2 * n + 1))) for n in range(64)
)


@inline
def _erf_near_zero(x: DoubleDouble) -> DoubleDouble:
    count = 10 + int(18 * abs(x.head))  # enough for 76 bits of erfc too
    return multiply(x, power_series(multiply(x, x), _TERMS, count))


@inline
def _erfc_far_out(a: DoubleDouble) -> Estimate:
    """e^(−a²) / (√π t₁), where tₙ = a + n / (2 tₙ₊₁).

    The tₙ grow with n, so each is less than 1 / 2a below the t that solves t = a + n / 2t. The error starts
    from that bound, and shrinks with every step.
    """
    last = 7 + int(145 / a.head)
    t = DoubleDouble((a.head + sqrt(a.head * a.head + 2 * last)) / 2, 0.0, SAFETY / (2 * a.head))
    for n in range(last - 1, 0, -1):
        t = add(a, divide(exact(n / 2), t))
    value, scale = exp_of(negated(multiply(a, a)))
    return divide(value, multiply(_ROOT_PI, t)), scale


@inline
def erfc_of(x: DoubleDouble) -> Estimate:
    """For |x| from about `TINY` to `FAR`."""
    if abs(x.head) < _SERIES_END:
        return add_double(negated(_erf_near_zero(x)), 1.0), 0
    complement = _erfc_far_out(scaled(x, copysign(1.0, x.head)))
    return (add_double(negated(unscaled(complement)), 2.0), 0) if x.head < 0 else complement


@inline
def erfc(x: float, _: float) -> Estimate:
    return erfc_of(exact(clamped(at_least(x, TINY), FAR)))


@inline
def erf(x: float, _: float) -> Estimate:
    if abs(x) < _SERIES_END:
        x, scale = raised(x)
        return _erf_near_zero(exact(x)), scale
    complement = unscaled(_erfc_far_out(exact(min(abs(x), FAR))))
    return scaled(add_double(negated(complement), 1.0), copysign(1.0, x)), 0
