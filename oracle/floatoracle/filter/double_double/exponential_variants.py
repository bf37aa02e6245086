"""The exponential and the logarithm to base 10, and those that are taken from 1, in double-double."""

from __future__ import annotations

from math import inf

import numpy as np

from floatoracle.filter.double_double.arithmetic import constant, exact, multiply, multiply_double
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate, at_least
from floatoracle.filter.double_double.exponentials import exp_of, expm1_of
from floatoracle.filter.double_double.logarithms import log, log1p_of
from floatoracle.filter.double_double.series import TINY, raised
from floatoracle.filter.doubles import EXACT, clamped, nearest_integer
from floatoracle.kernels.jit import inline

_LN10, _LOG10_E = constant(EXACT.log(10)), constant(EXACT.div(1, EXACT.log(10)))
_POWERS_OF_TEN = np.array([float(10**n) for n in range(23)])  # all that are doubles
_FAR_DECADES = 700.5
_SATURATED = 130.0  # from here on, e^x and 1 are negligible beside each other, one way or the other


@inline
def expm1(x: float, _: float) -> Estimate:
    if x > _SATURATED:
        return exp_of(exact(x))
    x, scale = raised(max(x, -_SATURATED))
    return expm1_of(exact(x)), scale


@inline
def log1p(x: float, _: float) -> Estimate:
    if x <= -1:
        return exact(-inf) if x == -1 else UNDEFINED, 0
    x, scale = raised(x)
    return log1p_of(exact(x)), scale


@inline
def exp10(x: float, _: float) -> Estimate:
    x = clamped(at_least(x, TINY), _FAR_DECADES)
    whole, n = nearest_integer(x)
    if x == whole and 0 <= n < len(_POWERS_OF_TEN):
        return exact(_POWERS_OF_TEN[n]), 0
    return exp_of(multiply_double(_LN10, x))


@inline
def log10(x: float, _: float) -> Estimate:
    if x < 0:
        return UNDEFINED, 0
    value = multiply(log(x, x)[0], _LOG10_E)
    whole, n = nearest_integer(value.head)
    return exact(whole) if 0 <= n < len(_POWERS_OF_TEN) and x == _POWERS_OF_TEN[n] else value, 0
