"""`--max-abs` over arrays. It decides the clear cases, and refers the others to `ulp/absolute.py`."""

from __future__ import annotations

import math
from typing import NamedTuple

from floatfuzz.core.batch import Marks
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.judge.kernels.ulp_error import REFERRED
from floatfuzz.judge.ulp.stats import CORRECT, UNFAITHFUL
from floatoracle.filter.doubles import FAR_EXPONENT, PRECISION, Doubles
from floatoracle.flags import ANY_RESULT, ANY_ZERO, IMPL_DEFINED
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import EXPONENT_SHIFT, IS_INFINITE, IS_NAN, NEGATIVE, Layout, unpack

_LARGEST_EXPONENT = 900  # of a significand's last bit, for the value and a difference to be doubles
_LOW_BITS = (1 << 10) - 1  # of an exact significand, which a double has no room for
_SURE_BITS, _MOST_SURE_BITS = 12, 58  # of a kernel's exact result: beyond the format's own, and in all


class AbsoluteLimits(NamedTuple):
    within: float  # a distance below this is surely within the bound
    beyond: float
    slack: float  # how far a kernel's exact result may be from the true one, in parts of it


def absolute_limits(check: Check) -> AbsoluteLimits:
    if not check.max_abs:
        return AbsoluteLimits(-math.inf, -math.inf, 0.0)
    precision = check.context.to.precision
    # The filter's estimates mean nothing beyond its range, nor do the doubles here beyond theirs.
    reach = 2.0 ** (FAR_EXPONENT - 8 if precision <= PRECISION else _LARGEST_EXPONENT - 100)
    within = min(check.max_abs, reach) * (1 - 2.0**-40) - 1 / reach
    beyond = check.max_abs * (1 + 2.0**-40) + 1 / reach if check.max_abs < reach else math.inf
    return AbsoluteLimits(
        within, beyond, 2.0 ** -min(max(precision, PRECISION) + _SURE_BITS, _MOST_SURE_BITS)
    )


@inline
def _scale(negative: bool, exponent: int) -> float:
    size = power_of_two(min(max(exponent, -_LARGEST_EXPONENT), _LARGEST_EXPONENT))
    return -size if negative else size


@compiled
def allow_absolute_errors(
    significands: Words,
    heads: Words,
    expected: Words,
    status: Words,
    results: Words,
    marks: Marks,
    f: Layout,
    limits: AbsoluteLimits,
    errors: Doubles,
    grades: Words,
) -> int:
    """Go over what `measure_errors` left, and pass the results within the bound as it does.

    Returns how many cases are now REFERRED.
    """
    referred = 0
    for i in range(len(results)):
        given, significand, head = unpack(results[i], f), significands[i], heads[i]
        are_numbers = not (given.nan | given.infinite | (head & (IS_NAN | IS_INFINITE) != 0))
        if are_numbers & (grades[i] != CORRECT) & (marks[i] < SKIPPED):
            unit = _scale(head & NEGATIVE != 0, head >> EXPONENT_SHIFT)
            high, low = (significand & ~_LOW_BITS) * unit, (significand & _LOW_BITS) * unit
            distance = abs(given.significand * _scale(given.negative, given.exponent) - high - low)
            slack, code = limits.slack * abs(high + low), results[i] & f.code_mask
            is_plain = (significand != 0) & (status[i] & (ANY_RESULT | ANY_ZERO | IMPL_DEFINED) == 0)
            is_plain &= max(given.exponent, head >> EXPONENT_SHIFT) <= _LARGEST_EXPONENT
            is_plain &= (code == 0) | (code >= f.least_code)
            if is_plain & (distance + slack < limits.within):
                errors[i], grades[i], expected[i] = 0.0, UNFAITHFUL, results[i]
            elif not (is_plain & (distance - slack > limits.beyond)):
                errors[i] = REFERRED
        referred += errors[i] == REFERRED
    return referred
