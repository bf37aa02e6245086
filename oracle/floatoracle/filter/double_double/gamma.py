"""The gamma function in double-double: its series about 2 and Γ(x + 1) = x Γ(x), or Stirling's series."""

from __future__ import annotations

from math import factorial, inf
from typing import Any

from floatoracle import mpfr
from floatoracle.filter.double_double.arithmetic import (
    DoubleDouble,
    add,
    add_double,
    constant,
    divide,
    exact,
    exact_sum,
    multiply,
    multiply_double,
    scaled,
    subtract,
    table,
)
from floatoracle.filter.double_double.circular_variants import modulo_two, sine_of_half_turns
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate
from floatoracle.filter.double_double.exponentials import LN2, exp_of
from floatoracle.filter.double_double.logarithms import log_of
from floatoracle.filter.double_double.series import TINY_EXPONENT, power_series, raised
from floatoracle.filter.doubles import EXACT, exponent_of, nearest_integer
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

_FAR = 220.0  # an even number from which on Γ is far out of range, on both sides
_STIRLING_FROM = 32.0
_RESCALING = 400  # binades, by which a product is brought down before it can overflow
_TAYLOR_COUNT, _STIRLING_COUNT = 40, 8
_TAU = EXACT.mul(2, EXACT.const_pi())
_LOG_PI = constant(EXACT.log(EXACT.const_pi()))
_STIRLING_CONSTANT = constant(EXACT.div(EXACT.sub(EXACT.log(_TAU), 1), 2))


def _taylor_term(n: int) -> Any:
    """The coefficient of fⁿ in log Γ(2 + f)."""
    zeta = mpfr.arithmetic(160).zeta(n) if n > 1 else EXACT.const_euler()
    return EXACT.div(EXACT.sub(zeta, 1), (-1) ** n * n)


def _stirling_term(n: int) -> Any:
    """B₂ₙ / (2n (2n − 1)), with the Bernoulli number from ζ(2n)."""
    size = EXACT.mul(2 * factorial(2 * n - 2), mpfr.arithmetic(160).zeta(2 * n))
    return EXACT.div(size, EXACT.mul((-1) ** (n + 1), EXACT.pow(_TAU, 2 * n)))


_TAYLOR_TERMS = table(map(_taylor_term, range(1, _TAYLOR_COUNT + 2)))
_STIRLING_TERMS = table(map(_stirling_term, range(1, _STIRLING_COUNT + 2)))


@inline
def _is_pole(x: float) -> bool:
    return x < 0 and modulo_two(-x) in (0.0, 1.0)


@inline
def _from_two(x: float) -> tuple[DoubleDouble, Estimate, bool]:
    """With x = n + f and |f| ≤ 1/2: log Γ(2 + f), and the product of the k + f for k between n and 2.

    Γ(x) is Γ(2 + f) over the product if the last of the results is true, and otherwise times it.
    """
    x, scale = raised(x)
    whole, n = nearest_integer(x)
    f, product = x - whole, exact(1.0)
    for k in range(min(n, 2), max(n, 2)):
        product = multiply(product, exact_sum(float(k), f))
        if exponent_of(product.head) > _RESCALING:
            product, scale = scaled(product, power_of_two(-_RESCALING)), scale + _RESCALING
    return multiply_double(power_series(exact(f), _TAYLOR_TERMS, _TAYLOR_COUNT), f), (product, scale), n < 2


@inline
def tgamma(x: float, _: float) -> Estimate:
    if _is_pole(x):
        return UNDEFINED, 0
    logarithm, (product, scale), divides = _from_two(-_FAR - modulo_two(-x) if x < -_FAR else min(x, _FAR))
    value, exponent = exp_of(logarithm)
    if divides:
        return divide(value, product), exponent - scale
    return multiply(value, product), exponent + scale


@inline
def _stirling(a: float) -> Estimate:
    """log Γ(a). For a huge `a` all but a (log a − 1) is negligible, so that `a` can be scaled down."""
    log_a, scale = log_of(exact(a)), max(exponent_of(a) + TINY_EXPONENT, 0)
    a *= power_of_two(-scale)
    inverse = divide(exact(1.0), exact(a))
    rest = multiply(inverse, power_series(multiply(inverse, inverse), _STIRLING_TERMS, _STIRLING_COUNT))
    return add(multiply(exact_sum(a, -0.5), add_double(log_a, -1.0)), add(_STIRLING_CONSTANT, rest)), scale


@inline
def lgamma(x: float, _: float) -> Estimate:
    """Far below zero it is reflected: Γ(x) Γ(−x) = −π / (x sin πx)."""
    if _is_pole(x):
        return exact(inf), 0
    if abs(x) < _STIRLING_FROM:
        logarithm, (product, scale), divides = _from_two(x)
        log_product = add(log_of(product), multiply_double(LN2, float(scale)))
        return add(logarithm, scaled(log_product, -1.0 if divides else 1.0)), 0
    value, scale = _stirling(abs(x))
    if x < 0:
        value = subtract(subtract(_LOG_PI, log_of(multiply_double(sine_of_half_turns(-x, 0), x))), value)
    return value, scale
