"""The errors of a batch of results, from a kernel's exact ones. `ulp.error` is the definition.

Only the plain case is compiled: a finite result for a finite exact value, or the infinity that the value is
beyond. Any other case that a bound might excuse is marked for the definition to settle, and so is an error
too near the bound to tell.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.check import Check
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.judge.ulp.error import LARGEST_ERROR_EXPONENT
from floatfuzz.judge.ulp.stats import CORRECT, FAITHFUL, UNFAITHFUL, UNMEASURED
from floatoracle.filter.doubles import MARGIN, PRECISION, Doubles
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, IMPL_DEFINED, OVERFLOW, SPECIAL_CASE
from floatoracle.formats import as_float
from floatoracle.formats.float_rounding import flushes
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import (
    EXPONENT_SHIFT,
    IS_INFINITE,
    IS_NAN,
    NEGATIVE,
    Layout,
    layout_of,
    unpack,
)
from floatoracle.kernels.words import leading_zeros, shift_right_sticky

# In ulps, how far a compiled error can be from the definition's: the filter's margin, with room to spare.
TOLERANCE = 4 * MARGIN * 2**PRECISION
REFERRED = -2.0  # in place of an error
_FRACTION_BITS = 36  # of an ulp that are kept, so that whole ulps and a sticky last bit both fit a double
_SHORT_FRACTION_BITS = 24  # with so few, what the significand lacks is added
_LARGEST_ERROR = 2.0**LARGEST_ERROR_EXPONENT


class UlpParams(NamedTuple):
    emin: int
    emax: int
    flushes: int
    worst_grade: int  # that is allowed
    bound: float
    tolerance: float


def ulp_params(check: Check) -> tuple[Layout, UlpParams]:
    fmt, bound = as_float(check.context.to), check.max_ulps or 0.0
    # A kernel knows on which side of each number and midpoint the value is, however near.
    is_sharp = bound == math.inf or (bound < 256 and (2 * bound).is_integer())
    worst = CORRECT if not bound else FAITHFUL if check.faithful else UNFAITHFUL
    tolerance = 0.0 if is_sharp else TOLERANCE * max(bound * 2.0**-PRECISION, 1)
    flushing = int(flushes(fmt, check.context.profile))
    return layout_of(fmt), UlpParams(fmt.emin, fmt.emax, flushing, worst, float(bound), tolerance)


@inline
def _measured(
    significand: int, head: int, rest: float, expected: int, status: int, result: int, f: Layout, s: UlpParams
) -> tuple[float, int]:
    """The error and the grade."""
    shift = leading_zeros(significand | 1) - 1
    top = (head >> EXPONENT_SHIFT) + 62 - shift
    unit = min(max(top, s.emin), s.emax) - f.fraction_bits
    below = max(unit - top + 62, 0)  # how many bits lie below the last place
    kept = min(below, _FRACTION_BITS)
    fixed = shift_right_sticky(significand << shift, below - kept)
    lacking = rest * power_of_two(shift) if below <= _SHORT_FRACTION_BITS else 0.0
    fraction = ((fixed & (1 << kept) - 1) + lacking) * power_of_two(-kept)

    given, negative = unpack(result, f), head & NEGATIVE != 0
    code, correct = result & f.code_mask, result == expected
    flushed = (given.significand == 0) & (s.flushes != 0)  # it stands for all that is tiny
    size = given.significand * power_of_two(min(max(given.exponent - unit, -200), LARGEST_ERROR_EXPONENT))
    size = size if given.negative == negative else -size
    size = power_of_two(max(s.emin - unit, -200)) if flushed else size
    error = min(abs(size - (fixed >> kept) - fraction), _LARGEST_ERROR)
    # Where a format has no infinity it overflows to NaN, which has no sign to get wrong.
    beyond = given.infinite & (given.negative == negative) & (top > s.emax)
    error = 0.0 if beyond | (flushed & (top < s.emin)) else error
    given_top = given.exponent + 63 - leading_zeros(given.significand | 1)
    from_below = (given.significand != 0) & (top >= s.emin) & (given_top < min(top, s.emax))
    grade = CORRECT if correct else UNFAITHFUL if (error >= 1) | from_below else FAITHFUL

    unusual = (status & (SPECIAL_CASE | IMPL_DEFINED) != 0) | (code == 0) & (expected & f.code_mask == 0)
    unusual |= (code == 0) & (f.zero_sign_bit != 0) & (given.negative != negative)  # a zero of the wrong sign
    unusual |= (
        (code > 0) & (code < f.least_code) | given.nan | (given.infinite | (top > s.emax)) & (not beyond)
    )
    if (unusual | (abs(error - s.bound) < s.tolerance)) & (not correct):
        error = REFERRED
    hopeless = (given.nan & (f.infinity_code >= 0)) | (top > s.emax + 1) & (not given.infinite) & (
        not given.nan
    )
    exact_only = (
        (significand == 0) | (head & (IS_NAN | IS_INFINITE) != 0) | (status & (ANY_RESULT | ANY_FLAGS) != 0)
    )
    return UNMEASURED if hopeless | exact_only | (correct & (status & OVERFLOW != 0)) else error, grade


@compiled
def measure_errors(
    significands: Words,
    heads: Words,
    rests: Doubles,
    expected: Words,
    status: Words,
    results: Words,
    marks: NDArray[np.uint8],
    f: Layout,
    s: UlpParams,
    errors: Doubles,
    grades: Words,
) -> int:
    """Write each error and grade. A result within the bound becomes the expected one, and so passes.

    Returns how many cases are REFERRED.
    """
    referred = 0
    for i in range(len(results)):
        right, result = expected[i], results[i]
        error, grade = _measured(significands[i], heads[i], rests[i], right, status[i], result, f, s)
        error = UNMEASURED if marks[i] >= SKIPPED else error
        allowed = (error >= 0) & (grade <= s.worst_grade) & (error <= s.bound)
        errors[i], grades[i], expected[i] = error, grade, result if allowed else right
        referred += error == REFERRED
    return referred
