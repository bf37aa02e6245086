"""The tangent, and the sine and cosine of half turns, in double-double."""

from __future__ import annotations

from math import copysign

from floatoracle.filter.double_double.arithmetic import DoubleDouble, divide, exact, multiply_double, scaled
from floatoracle.filter.double_double.circular import QUARTER_TURN, STEP, reduced, sine
from floatoracle.filter.double_double.estimate import Estimate
from floatoracle.filter.double_double.series import TINY, raised
from floatoracle.filter.doubles import nearest_integer
from floatoracle.kernels.jit import inline


@inline
def tan(x: float, _: float) -> Estimate:
    angle, scale = raised(abs(x))
    steps, rest = reduced(angle)
    return scaled(divide(sine(steps, rest), sine(steps + QUARTER_TURN, rest)), copysign(1.0, x)), scale


@inline
def modulo_two(a: float) -> float:
    """Of a magnitude, exactly."""
    return a - (int(a) & -2) if a < 2.0**53 else 0.0


@inline
def sine_of_half_turns(a: float, more_steps: int) -> DoubleDouble:
    """Of at least `TINY` half turns and some steps more. A zero is an exact +0."""
    count = modulo_two(a) * (2 * QUARTER_TURN)
    whole, steps = nearest_integer(count)
    value = sine(steps + more_steps, multiply_double(STEP, count - whole))
    return exact(0.0) if value.head == 0 and value.tail == 0 and value.error == 0 else value


@inline
def sinpi(x: float, _: float) -> Estimate:
    half_turns, scale = raised(abs(x))
    return scaled(sine_of_half_turns(half_turns, 0), copysign(1.0, x)), scale


@inline
def cospi(x: float, _: float) -> Estimate:
    return sine_of_half_turns(max(abs(x), TINY), QUARTER_TURN), 0
