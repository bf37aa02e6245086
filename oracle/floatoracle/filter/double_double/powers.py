"""Powers in double-double."""

from __future__ import annotations

from floatoracle.filter.double_double.arithmetic import (
    DoubleDouble,
    add,
    add_double,
    exact,
    exact_product,
    multiply,
    multiply_double,
    scaled,
    square_root,
)
from floatoracle.filter.double_double.estimate import UNDEFINED, UNKNOWN, Estimate, at_least, split
from floatoracle.filter.double_double.exponentials import FAR_BINADES, LN2, STEPS, exp_of_steps
from floatoracle.filter.double_double.logarithms import LOG2_E, log_in_parts
from floatoracle.filter.doubles import clamped, nearest_integer
from floatoracle.kernels.jit import inline

_TINY = 2.0**-200  # an exponent from which down any power is negligibly far from 1
_MOST_ROOTS, _MOST_FACTORS = 5, 34  # 3^64 and 3^35 have more than 54 bits
_HUGE = 2.0**70  # and one from which up any power is far out of range, but for that of ±1


@inline
def _is_whole(a: float) -> bool:
    """Of a magnitude. Adding 2^52 rounds away what follows the point."""
    return (a >= 2.0**52) | ((a + 2.0**52) - 2.0**52 == a)


@inline
def _with_sign(size: DoubleDouble, x: float, y: float) -> DoubleDouble:
    """x^y from |x|^y."""
    value = scaled(size, -1.0 if (x < 0) & (not _is_whole(abs(y) / 2)) else 1.0)
    return UNDEFINED if (x < 0) & (not _is_whole(abs(y))) else value


@inline
def power(x: float, y: float) -> Estimate:
    """With |x| = 2^e m, it is 2^(e y) e^(y log m).

    The steps of the table are taken from e y alone. So where they cancel it, as for a whole y and an m near
    1, the rest is as accurate as y log m is small.
    """
    exponent, log_m = log_in_parts(x)
    y = clamped(at_least(y, _TINY), _HUGE)
    binades, logarithm = exact_product(exponent, y), multiply_double(log_m, y)
    all_binades = binades.head + logarithm.head * LOG2_E.head
    within_reach = clamped(all_binades, FAR_BINADES)
    whole, steps = nearest_integer(within_reach * STEPS)
    size, scale = exp_of_steps(steps, add(multiply(add_double(binades, -whole / STEPS), LN2), logarithm))
    if within_reach != all_binades:
        size = LN2  # any inexact number will do so far out
    return _with_sign(size, x, y), scale


@inline
def power_by_products(x: float, y: float) -> Estimate:
    """For an exponent of n / 32, by square roots and products, which are exact wherever the power is.

    Unless x is a power of two, for which `power` is exact, no other exponent gives a number or a midpoint:
    the odd part of x is at least 3^(2^roots), and that of the power at least 3^n.
    """
    if not (0 < y <= _MOST_FACTORS and _is_whole(y * 2**_MOST_ROOTS)):
        return UNKNOWN, 0
    significand, exponent = split(abs(x))
    base, factors = exact(significand), y
    while not _is_whole(factors):
        base = square_root(scaled(base, 2.0 if exponent & 1 else 1.0))
        exponent, factors = exponent >> 1, 2 * factors
    if factors > _MOST_FACTORS:
        return UNKNOWN, 0
    size = base
    for _ in range(1, int(factors)):
        size = multiply(size, base)
    return _with_sign(size, x, y), exponent * int(factors)
