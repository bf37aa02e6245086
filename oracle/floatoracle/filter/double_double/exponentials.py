"""Exponentials in double-double: e^x = 2^(k / 512) e^r, with the first factor from a table."""

from __future__ import annotations

from math import factorial

from floatoracle.filter.double_double.arithmetic import (
    ROUNDING,
    DoubleDouble,
    add,
    add_double,
    add_to_tail,
    constant,
    entry,
    exact,
    exact_product,
    exact_sum,
    multiply,
    multiply_double,
    normalised,
    scaled,
    table,
)
from floatoracle.filter.double_double.estimate import Estimate, at_least
from floatoracle.filter.doubles import EXACT, clamped, nearest_integer, pieces, polynomial, series
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

LN2 = constant(EXACT.log(2))
# So many binades are far out of range even after a product with any double, and on no rounding boundary.
FAR_BINADES = 2400.3
_STEP_BITS = 9
STEPS = 1 << _STEP_BITS  # of the table, in a binade
_POWERS = table(EXACT.exp2(step / STEPS) for step in range(STEPS))
_STEP = pieces(EXACT.div(EXACT.log(2), STEPS), 32, 32)
_TERMS = series(1 / factorial(n) for n in range(3, 8))
_TINY = 2.0**-200  # e^x − 1 is negligible from here down


@inline
def _expm1_near_zero(rest: DoubleDouble) -> DoubleDouble:
    """For at most half a step. The first two terms are exact, so the error shrinks with the third."""
    r = normalised(rest)
    square = exact_product(r.head, r.head)
    leading = exact_sum(r.head, square.head / 2)
    cubic = r.head * square.head * polynomial(r.head, _TERMS)
    small = (r.tail + r.tail * leading.head + square.tail / 2) + cubic
    error = 1.01 * r.error + ROUNDING * (7 * abs(cubic) + 4 * abs(r.tail) + abs(square.tail))
    return add_to_tail(leading, small, error)


@inline
def exp_of_steps(steps: int, rest: DoubleDouble) -> Estimate:
    """2^(`steps` / `STEPS`) e^`rest`, where the rest is at most half a step."""
    power = entry(_POWERS, steps & STEPS - 1)
    return add(power, multiply(power, _expm1_near_zero(rest))), steps >> _STEP_BITS


@inline
def _reduced(x: DoubleDouble) -> tuple[int, DoubleDouble]:
    """As steps and a rest. The count has 21 bits, so its products with the first two pieces are exact."""
    head = clamped(x.head, FAR_BINADES * LN2.head)
    tail, error = (
        (x.tail, x.error) if head == x.head else (0.0, 0.0 if x.error < abs(x.head) / 4 else x.error)
    )
    whole, steps = nearest_integer(head * (STEPS / LN2.head))
    last = whole * _STEP[2]
    rest = exact_sum(head - whole * _STEP[0], -whole * _STEP[1])
    return steps, add_to_tail(rest, tail - last, error + ROUNDING * (3 * abs(last) + abs(tail)))


@inline
def exp_of(x: DoubleDouble) -> Estimate:
    """e^x, as a number between 0.99 and 2 and a scale, with an error near 2^-81 beside that of `x`.

    Beyond `FAR_BINADES` it is the value there. The error of `x` must be below 2^-10, or else the result's is
    only known to be as large.
    """
    steps, rest = _reduced(normalised(x))
    return exp_of_steps(steps, rest)


@inline
def expm1_of(x: DoubleDouble) -> DoubleDouble:
    """e^x − 1, for |x| from 2^-250 to 500, with an error of at most 2^-70 of it beside that of `x`."""
    steps, rest = _reduced(normalised(x))
    value, scale = exp_of_steps(steps, rest)
    return add_double(scaled(value, power_of_two(scale)), -1.0) if steps else _expm1_near_zero(rest)


@inline
def exp(x: float, _: float) -> Estimate:
    steps, rest = _reduced(exact(at_least(x, _TINY)))
    return exp_of_steps(steps, rest)


@inline
def exp2(x: float, _: float) -> Estimate:
    x = clamped(at_least(x, _TINY), FAR_BINADES)
    whole, steps = nearest_integer(x * STEPS)
    return exp_of_steps(steps, multiply_double(LN2, x - whole / STEPS))
