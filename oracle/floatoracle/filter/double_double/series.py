"""Power series in double-double, and the scaling that keeps their terms from underflowing."""

from __future__ import annotations

from floatoracle.filter.double_double.arithmetic import (
    ROUNDING,
    SAFETY,
    DoubleDouble,
    add,
    entry,
    multiply,
    scaled,
)
from floatoracle.filter.double_double.estimate import Estimate, split
from floatoracle.filter.doubles import Doubles, Series, polynomial
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

NEAR_ZERO = 2.0**-11  # below this, a series needs plain doubles only for all but its first term
TINY_EXPONENT = -200  # a number this small is negligible beside 1, and its fourth power does not underflow
TINY = 2.0**TINY_EXPONENT


@inline
def power_series(x: DoubleDouble, coefficients: Doubles, count: int) -> DoubleDouble:
    """The first `count` terms, from a `table` that has at least one more.

    The terms that are left out must add up to at most twice the first of them, which goes into the error.
    """
    total = DoubleDouble(0.0, 0.0, 2 * SAFETY * abs(entry(coefficients, count).head))
    for power in range(count - 1, -1, -1):
        total = add(multiply(total, x), entry(coefficients, power))
    return total


@inline
def raised(x: float) -> tuple[float, int]:
    """A nonzero double as a magnitude of at least `TINY`, with its sign, and a scale that is not positive.

    Down there a function with a simple zero is linear but for a negligible part, so it takes the same scale.
    """
    significand, exponent = split(x)
    return (significand * TINY, exponent - TINY_EXPONENT) if exponent < TINY_EXPONENT else (x, 0)


@inline
def unscaled(estimate: Estimate) -> DoubleDouble:
    """A value of at most 2 that is to be added to 1 or so. If it is negligible, it only stays negligible."""
    value, scale = estimate
    return scaled(value, power_of_two(max(scale, TINY_EXPONENT)))


@inline
def even_near_zero(x: float, terms: Series) -> DoubleDouble:
    """1 + x² P(x²) for |x| from `TINY` to `NEAR_ZERO`, where P has the next three terms of the series."""
    tail = x * x * polynomial(x * x, terms)
    return DoubleDouble(1.0, tail, 5 * ROUNDING * abs(tail))
