"""The inverse trigonometric functions in double-double. Each is the angle of a point."""

from __future__ import annotations

from math import copysign

from floatoracle.filter.double_double.arithmetic import (
    DoubleDouble,
    add,
    add_double,
    constant,
    divide,
    entry,
    exact,
    exact_product,
    multiply,
    multiply_double,
    normalised,
    scaled,
    square_root,
    subtract,
    table,
)
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate, at_least, split
from floatoracle.filter.double_double.series import TINY, TINY_EXPONENT, power_series, raised
from floatoracle.filter.doubles import EXACT, nearest_integer
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

_RIGHT_ANGLE = constant(EXACT.div(EXACT.const_pi(), 2))
_STEPS = 64  # of the table, from a slope of 0 to one of 1
_ANGLES = table(EXACT.atan(step / _STEPS) for step in range(_STEPS + 1))
_TERM_COUNT = 6
_TERMS = table(EXACT.div((-1) ** n, 2 * n + 1) for n in range(_TERM_COUNT + 1))


@inline
def _angle(y: DoubleDouble, x: DoubleDouble) -> DoubleDouble:
    """Of the point (x, y), where y is not negative.

    The point is mirrored into the first octant, and turned back by the angle of the nearest slope in the
    table. That leaves a slope of at most half a step for the series.
    """
    is_left, is_steep = x.head < 0, y.head > abs(x.head)
    width = scaled(x, copysign(1.0, x.head))
    rise, run = (width, y) if is_steep else (y, width)
    whole, step = nearest_integer(rise.head / run.head * _STEPS)
    slope = whole / _STEPS
    rest = divide(subtract(rise, multiply_double(run, slope)), add(run, multiply_double(rise, slope)))
    in_octant = add(
        entry(_ANGLES, step), multiply(rest, power_series(multiply(rest, rest), _TERMS, _TERM_COUNT))
    )
    right_angles = 1.0 if is_steep else 2.0 if is_left else 0.0
    return add(scaled(_RIGHT_ANGLE, right_angles), scaled(in_octant, 1.0 if is_left == is_steep else -1.0))


@inline
def _other_leg(x: float) -> DoubleDouble:
    """√(1 − x²)."""
    return square_root(normalised(add_double(exact_product(x, -x), 1.0)))


@inline
def asin(x: float, _: float) -> Estimate:
    if abs(x) > 1:
        return UNDEFINED, 0
    sine, scale = raised(abs(x))
    return scaled(_angle(exact(sine), _other_leg(sine)), copysign(1.0, x)), scale


@inline
def acos(x: float, _: float) -> Estimate:
    if abs(x) > 1:
        return UNDEFINED, 0
    cosine = at_least(x, TINY)
    return _angle(_other_leg(cosine), exact(cosine)), 0


@inline
def atan2(y: float, x: float) -> Estimate:
    """Beyond a gap of `TINY_EXPONENT` binades, the angle is its slope or hardly moves."""
    (rise, y_exponent), (run, x_exponent) = split(abs(y)), split(x)
    gap = y_exponent - x_exponent
    kept = min(max(gap, TINY_EXPONENT), -TINY_EXPONENT)
    angle = _angle(exact(rise * power_of_two(kept)), exact(run))
    return scaled(angle, copysign(1.0, y)), min(gap - kept, 0) if x > 0 else 0


@inline
def atan(x: float, _: float) -> Estimate:
    return atan2(x, 1.0)
