"""The hyperbolic functions and their inverses in double-double. Near zero each is its series."""

from __future__ import annotations

from math import copysign, inf

from floatoracle.filter.double_double.arithmetic import (
    DoubleDouble,
    add,
    add_double,
    divide,
    exact,
    exact_product,
    exact_sum,
    multiply_double,
    scaled,
    square_root,
)
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate, at_least
from floatoracle.filter.double_double.exponentials import LN2, exp_of
from floatoracle.filter.double_double.logarithms import log_of
from floatoracle.filter.double_double.series import NEAR_ZERO, TINY, even_near_zero, raised, unscaled
from floatoracle.filter.doubles import Series, clamped, series
from floatoracle.kernels.jit import inline

_SINH_TERMS, _COSH_TERMS = series((1 / 6, 1 / 120, 1 / 5040)), series((1 / 2, 1 / 24, 1 / 720))
_TANH_TERMS = series((-1 / 3, 2 / 15, -17 / 315))
_ASINH_TERMS, _ATANH_TERMS = series((-1 / 6, 3 / 40, -5 / 112)), series((1 / 3, 1 / 5, 1 / 7))
_HUGE = 2.0**100  # 1 is negligible beside the square of this


@inline
def _odd_near_zero(x: float, terms: Series) -> Estimate:
    x, scale = raised(x)
    return multiply_double(even_near_zero(x, terms), x), scale


@inline
def _mean_of_exponentials(a: float, sign: float) -> Estimate:
    """(e^a ± e^−a) / 2."""
    value, scale = exp_of(exact(a))
    return add(value, unscaled((divide(exact(sign), value), -2 * scale))), scale - 1


@inline
def sinh(x: float, _: float) -> Estimate:
    if abs(x) < NEAR_ZERO:
        return _odd_near_zero(x, _SINH_TERMS)
    size, scale = _mean_of_exponentials(abs(x), -1.0)
    return scaled(size, copysign(1.0, x)), scale


@inline
def cosh(x: float, _: float) -> Estimate:
    if abs(x) < NEAR_ZERO:
        return even_near_zero(at_least(x, TINY), _COSH_TERMS), 0
    return _mean_of_exponentials(abs(x), 1.0)


@inline
def tanh(x: float, _: float) -> Estimate:
    """With e = e^(−2|x|), its magnitude is 1 − 2e / (1 + e)."""
    if abs(x) < NEAR_ZERO:
        return _odd_near_zero(x, _TANH_TERMS)
    e = unscaled(exp_of(exact(-2 * clamped(abs(x), _HUGE))))
    size = add_double(divide(scaled(e, -2.0), add_double(e, 1.0)), 1.0)
    return scaled(size, copysign(1.0, x)), 0


@inline
def _area(a: float, sign: float) -> DoubleDouble:
    """log(a + √(a² ± 1)). For a huge `a`, that is log a + log 2."""
    is_huge = a > _HUGE
    argument = exact(a) if is_huge else add_double(square_root(add_double(exact_product(a, a), sign)), a)
    return add(log_of(argument), scaled(LN2, 1.0 if is_huge else 0.0))


@inline
def asinh(x: float, _: float) -> Estimate:
    if abs(x) < NEAR_ZERO:
        return _odd_near_zero(x, _ASINH_TERMS)
    return scaled(_area(abs(x), 1.0), copysign(1.0, x)), 0


@inline
def acosh(x: float, _: float) -> Estimate:
    return UNDEFINED if x < 1 else _area(x, -1.0), 0


@inline
def atanh(x: float, _: float) -> Estimate:
    if abs(x) < NEAR_ZERO:
        return _odd_near_zero(x, _ATANH_TERMS)
    if abs(x) >= 1:
        return exact(copysign(inf, x)) if abs(x) == 1 else UNDEFINED, 0
    return log_of(divide(exact_sum(1.0, x), exact_sum(1.0, -x))), -1
