"""The activation functions in double-double. Three are x times a function that rises from 0 to 1."""

from __future__ import annotations

from floatoracle import mpfr
from floatoracle.activations import GELU_CUBIC
from floatoracle.filter.double_double.arithmetic import (
    DoubleDouble,
    add_double,
    constant,
    divide,
    exact,
    exact_product,
    multiply,
    multiply_double,
    scaled,
)
from floatoracle.filter.double_double.error_function import FAR, erfc_of
from floatoracle.filter.double_double.estimate import Estimate, at_least, beside, split
from floatoracle.filter.double_double.exponentials import exp_of
from floatoracle.filter.double_double.logarithms import log1p_of
from floatoracle.filter.double_double.series import TINY, TINY_EXPONENT, unscaled
from floatoracle.filter.doubles import EXACT, clamped
from floatoracle.kernels.jit import inline

_ROOT_HALF = constant(EXACT.sqrt(0.5))
_GELU_SLOPE = constant(EXACT.sqrt(EXACT.div(8, EXACT.const_pi())))
_GELU_CUBIC = constant(mpfr.library().mpfr(GELU_CUBIC, EXACT.precision))
_SATURATED = 130.0  # from here on, e^−x is negligible


@inline
def _sigmoid_of(x: DoubleDouble) -> Estimate:
    """With e = e^−|x|, it is 1 / (1 + e) above zero and e / (1 + e) below."""
    is_negative = x.head < 0
    e = exp_of(scaled(x, 1.0 if is_negative else -1.0))
    numerator, scale = e if is_negative else (exact(1.0), 0)
    return divide(numerator, add_double(unscaled(e), 1.0)), scale


@inline
def _times(x: float, factor: Estimate) -> Estimate:
    significand, exponent = split(x)
    return multiply_double(factor[0], significand), factor[1] + exponent


@inline
def sigmoid(x: float, _: float) -> Estimate:
    return _sigmoid_of(exact(at_least(x, TINY)))


@inline
def silu(x: float, _: float) -> Estimate:
    return _times(x, sigmoid(x, x))


@inline
def softplus(x: float, _: float) -> Estimate:
    if x > _SATURATED:
        return beside(x, 1.0)
    e = exp_of(exact(-max(abs(x), TINY)))
    return add_double(log1p_of(unscaled(e)), max(x, 0.0)), min(e[1] - TINY_EXPONENT, 0)


@inline
def gelu(x: float, _: float) -> Estimate:
    value, scale = erfc_of(multiply_double(_ROOT_HALF, -clamped(at_least(x, TINY), FAR)))
    return _times(x, (value, scale - 1))


@inline
def gelu_tanh(x: float, _: float) -> Estimate:
    near = clamped(at_least(x, TINY), FAR)
    stretch = add_double(multiply(_GELU_CUBIC, exact_product(near, near)), 1.0)
    return _times(x, _sigmoid_of(multiply(multiply_double(_GELU_SLOPE, near), stretch)))
