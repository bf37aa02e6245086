"""Logarithms in double-double: log m = log(1 + r) − log c, where c is near 1 / m and r = m c − 1."""

from __future__ import annotations

from floatoracle import mpfr
from floatoracle.filter.double_double.arithmetic import (
    ROUNDING,
    DoubleDouble,
    add,
    add_double,
    add_to_tail,
    constant,
    entry,
    exact_product,
    exact_sum,
    multiply,
    multiply_double,
    normalised,
    scaled,
    subtract,
    table,
)
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate, split
from floatoracle.filter.double_double.exponentials import LN2
from floatoracle.filter.doubles import EXACT, nearest_integer, polynomial, series
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import bits_of, double_of, shift_right

LOG2_E = constant(EXACT.div(1, EXACT.log(2)))
_ROOT_TWO = float(EXACT.sqrt(2))
_STEPS = 1024  # c is a multiple of 1 / _STEPS
_FIRST, _LAST = round(_STEPS / _ROOT_TWO), round(_STEPS * _ROOT_TWO)
_LOGARITHMS = table(mpfr.arithmetic(128).log(step / _STEPS) for step in range(_FIRST, _LAST + 1))
_THIRD = constant(EXACT.div(1, 3))
_TERMS = series((-1) ** (n + 1) / n for n in range(4, 10))
_TERMS_FROM_CUBIC = series((-1) ** (n + 1) / n for n in range(3, 9))


@inline
def _reduced(x: float) -> tuple[float, DoubleDouble, float]:
    """|x| as 2^e (1 + r) / c. Returns e, log c and r. That is exact: a multiple of 2^-63 below 2^-10."""
    significand, exponent = split(abs(x))
    # Halved above √2, in integers: a choice between doubles may become a branch that no processor foresees.
    halvings = shift_right(bits_of(_ROOT_TWO) - bits_of(significand), 63)
    m, exponent = double_of(bits_of(significand) - (halvings << 52)), exponent + halvings
    whole, step = nearest_integer(_STEPS / m)
    product = exact_product(m, whole / _STEPS)
    return float(exponent), entry(_LOGARITHMS, step - _FIRST), (product.head - 1) + product.tail


@inline
def _log_near_one(r: float) -> DoubleDouble:
    """log(1 + r) for |r| up to 2^-10.5. Three terms are in double-double, as `pow` magnifies errors."""
    square = exact_product(r, r)
    beyond = r * polynomial(r, _TERMS)
    factor = add_to_tail(
        exact_sum(_THIRD.head, beyond), _THIRD.tail, _THIRD.error + 3 * ROUNDING * abs(beyond)
    )
    return add(add_double(scaled(square, -0.5), r), multiply(multiply_double(square, r), factor))


@inline
def log_in_parts(x: float) -> tuple[float, DoubleDouble]:
    """A whole number e and log m, where |x| = 2^e m and m is between √½ and √2."""
    exponent, log_c, r = _reduced(x)
    return exponent, subtract(_log_near_one(r), log_c)


@inline
def _log_of_parts(exponent: float, log_c: DoubleDouble, rest: DoubleDouble) -> DoubleDouble:
    """The tail of the rest counts by the slope of the logarithm."""
    r = normalised(rest)
    small = r.tail / (1 + r.head)
    error = r.error / max(0.99 - r.error, 0.0) + 3 * ROUNDING * abs(small)
    near_one = add_to_tail(_log_near_one(r.head), small, error)
    return add(subtract(multiply_double(LN2, exponent), log_c), near_one)


@inline
def _reduced_with_tail(value: DoubleDouble) -> tuple[float, DoubleDouble, DoubleDouble]:
    x = normalised(value)
    exponent, log_c, r = _reduced(x.head)
    small = x.tail / x.head * (1 + r)
    rest = exact_sum(r, small)
    return (
        exponent,
        log_c,
        DoubleDouble(rest.head, rest.tail, 1.01 * x.error / abs(x.head) + 3 * ROUNDING * abs(small)),
    )


@inline
def log_of(x: DoubleDouble) -> DoubleDouble:
    """log |x| for x other than zero, with an error below 2^-82 of it, and 2^-102 more if x has a tail."""
    exponent, log_c, rest = _reduced_with_tail(x)
    return _log_of_parts(exponent, log_c, rest)


@inline
def log1p_of(x: DoubleDouble) -> DoubleDouble:
    """log(1 + x) for x above −1 and |x| from 2^-200, with an error below 2^-82 of it beside that of `x`."""
    exponent, log_c, rest = _reduced_with_tail(add_double(x, 1.0))
    return _log_of_parts(exponent, log_c, x if (exponent == 0) & (log_c.head == 0) else rest)


@inline
def _quick_log_in_parts(x: float) -> tuple[float, DoubleDouble]:
    """`log_in_parts` to 2^-70 of log m, which will do for a logarithm that is itself the result."""
    exponent, log_c, r = _reduced(x)
    square = exact_product(r, r)
    cubic = r * square.head * polynomial(r, _TERMS_FROM_CUBIC)
    near_one = add_to_tail(add_double(scaled(square, -0.5), r), cubic, 5 * ROUNDING * abs(cubic))
    return exponent, subtract(near_one, log_c)


@inline
def log(x: float, _: float) -> Estimate:
    exponent, log_m = _quick_log_in_parts(x)
    value = add(multiply_double(LN2, exponent), log_m)
    return UNDEFINED if x < 0 else value, 0


@inline
def log2(x: float, _: float) -> Estimate:
    exponent, log_m = _quick_log_in_parts(x)
    value = add_double(multiply(log_m, LOG2_E), exponent)
    return UNDEFINED if x < 0 else value, 0
