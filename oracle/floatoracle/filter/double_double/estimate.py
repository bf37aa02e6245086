"""What a function's estimate in double-double must give.

It takes two finite, nonzero doubles, which may be subnormal; a function of one operand ignores the second.
It returns an `Estimate`: a `DoubleDouble` and a *scale*. The true value over 2^scale is within `error` of
`head + tail`, and the tests require a quarter of that. An error of zero says that the value is exact. An
estimate whose error is above `MARGIN × |head|`, or whose head is subnormal, is not used: MPFR answers.

There are two liberties. Beyond 2^±`FAR_EXPONENT`, a value need only be that far out too. And where the true
value is within `NEGLIGIBLE × |head|` of the head, the tail need only be that small too, have the right sign
and exceed the error.
"""

from __future__ import annotations

from math import copysign, inf, nan

from floatoracle.filter.double_double.arithmetic import DoubleDouble
from floatoracle.filter.doubles import exponent_of
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import bits_of, double_of

MARGIN = 2.0**-68
PRECISION, LEAST_EXPONENT, GREATEST_EXPONENT = 53, -1074, 1023
FAR_EXPONENT = 1200
NEGLIGIBLE = 2.0**-180

Estimate = tuple[DoubleDouble, int]
UNDEFINED = DoubleDouble(nan, 0.0, 0.0)  # an infinite head without an error is a pole
UNKNOWN = DoubleDouble(1.0, 0.0, inf)

_LEAST_NORMAL = -1022  # an exponent
_NUDGE = NEGLIGIBLE * 2.0**-20


@inline
def split(x: float) -> tuple[float, int]:
    """A finite, nonzero double as m × 2^e, with 1 ≤ |m| < 2. Any other double gives such an m too."""
    # Some processors are very slow to multiply a subnormal, so its bits become the fraction of ±1 instead.
    raised = double_of(bits_of(x) | bits_of(1.0)) - copysign(1.0, x)
    normal, shift = (raised, _LEAST_NORMAL) if exponent_of(x) < _LEAST_NORMAL else (x, 0)
    exponent = exponent_of(normal)
    return double_of(bits_of(normal) - (exponent << 52)), exponent + shift


@inline
def at_least(x: float, least: float) -> float:
    """With its magnitude raised to `least`. That keeps the powers of a tiny operand from underflowing."""
    return copysign(least, x) if abs(x) < least else x


@inline
def beside(x: float, side: float) -> Estimate:
    """A value whose magnitude is negligibly above that of `x` if `side` is 1, or below it if it is -1."""
    significand, exponent = split(x)
    return DoubleDouble(significand, significand * (side * _NUDGE), _NUDGE / 2), exponent
