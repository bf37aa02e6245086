"""What the filter's functions are made of.

Each takes nonzero operands of at most 24 bits, between 2^-160 and 2^130, and returns an `Estimate`: an exact
*head* and an approximate *tail*, whose sum is within `MARGIN × |tail|` of the true value. A head lets the
filter tell on which side of a number the value lies even when it is extremely near, as `sin x` is to a tiny
x. A tail of zero says that the head is the value. Beyond 2^±200 a value need only be that far out too.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from floatoracle import mpfr
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import bits_of, double_of

MARGIN = 2.0**-40
PRECISION, LEAST_EXPONENT, GREATEST_EXPONENT = 24, -160, 128
FAR_EXPONENT = 200

Doubles = NDArray[np.float64]
Series = tuple[float, ...]  # the coefficients of a polynomial, from the highest power down
Estimate = tuple[float, float]
UNDEFINED: Estimate = (math.nan, 0.0)  # an infinite head is a pole
UNKNOWN: Estimate = (0.0, math.nan)

EXACT = mpfr.arithmetic(400, "RoundToNearest")  # for constants
PI = float(EXACT.const_pi())
_ROUNDER = 1.5 * 2.0**52


@inline
def exponent_of(x: float) -> int:
    return (bits_of(x) >> 52 & 0x7FF) - 1023


@inline
def nearest_integer(x: float) -> tuple[float, int]:
    """For |x| below 2^51: adding a number with no bits after the point rounds the rest away."""
    shifted = x + _ROUNDER
    return shifted - _ROUNDER, bits_of(shifted) - bits_of(_ROUNDER)


@inline
def shortened(x: float, precision: int) -> float:
    """Rounded to so many bits."""
    half = 1 << 52 - precision
    return double_of(bits_of(x) + half & -2 * half)


@inline
def clamped(x: float, limit: float) -> float:
    return limit if x > limit else -limit if x < -limit else x


@inline
def signed_like(x: float, estimate: Estimate) -> Estimate:
    return (-estimate[0], -estimate[1]) if x < 0 else estimate


def _horner(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    x, (total, *others) = operands[0], cgutils.unpack_tuple(builder, operands[1])
    step = builder.module.declare_intrinsic("llvm.fmuladd", [x.type], ir.FunctionType(x.type, [x.type] * 3))
    for coefficient in others:
        total = builder.call(step, [total, x, coefficient])
    return total


def _polynomial(typing_context: Any, x: Any, coefficients: Any) -> Any:
    return types.float64(types.float64, coefficients), _horner


# Written out step by step: as a loop, it would keep the loop around it from vectorising.
polynomial: Callable[[float, Series], float] = intrinsic(_polynomial)


@inline
def odd_function(x: float, of_magnitude: Estimate, third: float, fifth: float, seventh: float) -> Estimate:
    """An odd function with a slope of 1 at zero. Near zero its next three Taylor terms are the tail."""
    z = x * x
    return (x, x * z * (third + z * (fifth + z * seventh))) if z < 2.0**-16 else signed_like(x, of_magnitude)


def series(coefficients: Iterable[Any]) -> Series:
    """Of coefficients from the constant term up."""
    return tuple(map(float, coefficients))[::-1]


def pieces(constant: Any, *widths: int) -> tuple[float, ...]:
    """Doubles that add up to a constant. All but the last have so few bits that products are exact."""
    parts = []
    for width in (*widths, 53):
        parts.append(float(mpfr.arithmetic(width).plus(constant)))
        constant = EXACT.sub(constant, parts[-1])
    return tuple(parts)


def fitted(function: Callable[[Any], Any], count: int) -> Series:
    """The polynomial that meets a function at so many Chebyshev points of [-1, 1]."""
    nodes = [EXACT.cos(EXACT.div(EXACT.mul(EXACT.const_pi(), 2 * i + 1), 2 * count)) for i in range(count)]
    differences = [function(node) for node in nodes]
    for order in range(1, count):  # Newton's divided differences
        for i in range(count - 1, order - 1, -1):
            step = EXACT.sub(nodes[i], nodes[i - order])
            differences[i] = EXACT.div(EXACT.sub(differences[i], differences[i - 1]), step)
    terms: list[Any] = []
    for node, difference in zip(nodes[::-1], differences[::-1], strict=True):
        terms = [
            EXACT.sub(lower, EXACT.mul(node, term))
            for lower, term in zip([difference, *terms], [*terms, 0], strict=True)
        ]
    return series(terms)
