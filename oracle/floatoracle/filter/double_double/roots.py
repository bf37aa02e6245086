"""Roots in double-double.

The head is the double nearest to the root, and the tail is a step of Newton's from it. So an exact root has
no error, and one that is extremely near a double is known to lie on one side of it.
"""

from __future__ import annotations

from math import copysign, sqrt

from floatoracle.filter.double_double.arithmetic import (
    ROUNDING,
    SAFETY,
    DoubleDouble,
    add_double,
    exact_product,
    exact_sum,
    multiply_double,
    normalised,
    scaled,
    square_root,
)
from floatoracle.filter.double_double.estimate import UNDEFINED, Estimate, split
from floatoracle.filter.double_double.series import TINY_EXPONENT
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

_SHORT_LEG = 2.0**-30  # from here down, one step of Newton's from the longer leg gives the hypotenuse


@inline
def _newton_step(root: float, residual: DoubleDouble, factor: float) -> DoubleDouble:
    """`root + residual × factor`, for a root within an ulp and a factor with at most two roundings."""
    tail = (residual.head + residual.tail) * factor
    return DoubleDouble(root, tail, residual.error * abs(factor) + 8 * ROUNDING * abs(tail))


@inline
def _reduced(x: float, degree: int) -> tuple[float, int]:
    """|x| as m × 2^(degree × e), with 1 ≤ m < 2^degree."""
    significand, exponent = split(abs(x))
    return significand * power_of_two(exponent % degree), exponent // degree


@inline
def _cube_root_from(root: float, m: float) -> DoubleDouble:
    residual = add_double(multiply_double(exact_product(root, root), -root), m)
    return _newton_step(root, residual, 1 / (3 * root * root))


@inline
def cbrt(x: float, _: float) -> Estimate:
    m, scale = _reduced(x, 3)
    root = (m + 6) / 7
    for _step in range(3):  # each of Halley's steps triples the 3 bits that are right at first
        cube = root * root * root
        root *= (cube + 2 * m) / (2 * cube + m)
    nearest = normalised(_cube_root_from(root, m)).head
    return scaled(_cube_root_from(nearest, m), copysign(1.0, x)), scale


@inline
def _reciprocal_root_from(root: float, m: float) -> DoubleDouble:
    return _newton_step(root, add_double(multiply_double(exact_product(root, root), -m), 1.0), root / 2)


@inline
def rsqrt(x: float, _: float) -> Estimate:
    m, scale = _reduced(x, 2)
    nearest = normalised(_reciprocal_root_from(1 / sqrt(m), m)).head
    return UNDEFINED if x < 0 else _reciprocal_root_from(nearest, m), -scale


@inline
def _sum_of_squares(a: float, b: float) -> DoubleDouble:
    """Its error comes from what was really lost, so it is zero for a Pythagorean triple."""
    first, second = exact_product(a, a), exact_product(b, b)
    heads, tails = exact_sum(first.head, second.head), exact_sum(first.tail, second.tail)
    rest = exact_sum(heads.tail, tails.head)
    return normalised(DoubleDouble(heads.head, rest.head, SAFETY * (abs(tails.tail) + abs(rest.tail))))


@inline
def hypot(x: float, y: float) -> Estimate:
    longer, scale = split(max(abs(x), abs(y)))
    significand, exponent = split(min(abs(x), abs(y)))
    shorter = significand * power_of_two(max(exponent - scale, TINY_EXPONENT))
    if shorter < _SHORT_LEG:
        return _newton_step(longer, exact_product(shorter, shorter), 0.5 / longer), scale
    return square_root(_sum_of_squares(longer, shorter)), scale
