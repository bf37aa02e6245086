"""Powers in double-double."""

from __future__ import annotations

from floatoracle.filter.double_double.arithmetic import (
    add,
    add_double,
    exact_product,
    multiply,
    multiply_double,
    scaled,
)
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate, at_least
from floatoracle.filter.double_double.exponentials import FAR_BINADES, LN2, STEPS, exp_of_steps
from floatoracle.filter.double_double.logarithms import LOG2_E, log_in_parts
from floatoracle.filter.doubles import clamped, nearest_integer
from floatoracle.kernels.jit import inline

_TINY = 2.0**-200  # an exponent from which down any power is negligibly far from 1
_HUGE = 2.0**70  # and one from which up any power is far out of range, but for that of ±1


@inline
def _is_whole(a: float) -> bool:
    """Of a magnitude. Adding 2^52 rounds away what follows the point."""
    return (a >= 2.0**52) | ((a + 2.0**52) - 2.0**52 == a)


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
    value = scaled(size, -1.0 if (x < 0) & (not _is_whole(abs(y) / 2)) else 1.0)
    return UNDEFINED if (x < 0) & (not _is_whole(abs(y))) else value, scale
