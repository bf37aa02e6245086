"""Clearing the plainly right answers of an elementary function, straight from the filter's estimates.

To see that an answer is right takes far less than to work the right one out. This only ever passes a
case, with its error and its grade. All that it leaves goes to the judge.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import cycle
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Answers, Column
from floatfuzz.core.check import Check
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.judge.compare import symptom_of
from floatfuzz.judge.kernels.absolute_error import AbsoluteLimits, absolute_limits
from floatfuzz.judge.kernels.ulp_error import TOLERANCE
from floatfuzz.judge.ulp.bins import errors_of
from floatfuzz.judge.ulp.stats import CORRECT, FAITHFUL, UNFAITHFUL, UNMEASURED, UlpStats
from floatoracle.context import Outcome
from floatoracle.filter import has_double_double_filter, has_filter, rounding_test
from floatoracle.filter.double_double.estimator import estimator
from floatoracle.filter.doubles import MARGIN, Doubles
from floatoracle.flags import INVALID, OVERFLOW
from floatoracle.formats import as_float
from floatoracle.kernels.float_estimates import from_significand, power_of_two
from floatoracle.kernels.jit import Words, inline, specialised
from floatoracle.kernels.rounding import destination_of
from floatoracle.kernels.words import bits_of
from floatoracle.rounding import Rounding

LEFT = -2.0  # in place of an error
_FAR_BINADES = 1 << 12  # beyond any format that has a filter
_FINEST = 200  # bits below the last place; all that is smaller counts alike
_MOST_BINADES_ABOVE = 63  # of a result above the value; a mask too
_ROUNDING = 2.0**-50  # covers a tail that is dropped, and the rounding of the steps that follow
# An ulp beyond 2^±this counts as that one. Any absolute limit is then far above, or below, every error.
_LAST_EXPONENT = 1000
# In ulps, between which limits the magnitude of the right result lies, less that of the value.
_NEAREST, _INWARD, _OUTWARD = (-0.5, 0.5), (-1.0, 0.0), (0.0, 1.0)
_WINDOWS = {  # for a positive value, and for a negative one
    Rounding.NEAREST_EVEN: (_NEAREST, _NEAREST),
    Rounding.NEAREST_AWAY: (_NEAREST, _NEAREST),
    Rounding.TOWARD_ZERO: (_INWARD, _INWARD),
    Rounding.UP: (_OUTWARD, _INWARD),
    Rounding.DOWN: (_INWARD, _OUTWARD),
    Rounding.AWAY: (_OUTWARD, _OUTWARD),
}


class _Rules(NamedTuple):
    fraction_bits: int
    code_mask: int
    infinity: int
    quiet_bit: int
    emin: int
    emax: int
    overflow_positive: int
    overflow_negative: int
    judged_flags: int
    last_wrong_nan: int  # the codes above this one are right for any NaN
    decisive: int  # a first operand that may decide the result even beside a NaN


class _Limits(NamedTuple):
    positive: tuple[float, float]
    negative: tuple[float, float]
    bound: float  # an error below this is surely allowed
    absolute: AbsoluteLimits


class _Value(NamedTuple):
    """An estimate, whose magnitude in ulps is within `margin` of `head + rest`."""

    negative: bool
    top: int  # its binade
    head: float
    rest: float
    margin: float


def has_elementary_filter(check: Check) -> bool:
    """Whether the filter serves this check. It needs a format and a profile with nothing unusual."""
    fmt, profile = check.context.format, check.context.profile
    unusual = (
        profile.flush_inputs
        or profile.flush_results
        or profile.saturate
        or check.context.rounding not in _WINDOWS
    )
    has_estimate = any(has(check.operation, check.context) for has in (has_filter, has_double_double_filter))
    if unusual or not has_estimate:
        return False
    return as_float(fmt).is_ieee_style and not as_float(fmt).may_saturate


@inline
def _of_double(head: float, tail: float, _: float, __: int, r: _Rules) -> _Value:
    """An estimate in plain doubles, which has no error or scale of its own."""
    total = head + tail
    negative = bits_of(total if total else head) < 0
    head, tail, size = (-head, -tail, -total) if negative else (head, tail, total)
    # A sum that was rounded up to a power of two belongs to the binade below.
    top = (bits_of(size) - (head - size + tail < 0) >> 52) - 1023
    if top < r.emin - r.fraction_bits - 2:  # so small a head would be lost beside the least number
        head, tail = 0.0, size
    per_ulp = power_of_two(r.fraction_bits - max(top, r.emin))
    rest = tail * per_ulp
    # The margin also covers the rounding of the few steps that follow.
    return _Value(negative, top, head * per_ulp, rest, MARGIN * abs(rest))


@inline
def _of_double_double(head: float, tail: float, error: float, scale: int, r: _Rules) -> _Value:
    negative, size = bits_of(head) < 0, abs(head)
    tail, scale = -tail if negative else tail, scale if size else -_FAR_BINADES
    top = scale - ((size == 1) & (tail < 0))
    places = scale + r.fraction_bits - max(top, r.emin)
    if places < 0:  # a head below the least number would lose bits beside it
        size, tail, error = 0.0, size, error + size * _ROUNDING
    per_ulp = power_of_two(max(places, -_FINEST))
    return _Value(negative, top, size * per_ulp, tail * per_ulp, error * per_ulp)


@inline
def _in_ulps(code: int, binades: int, r: _Rules) -> float:
    """A result's magnitude, in the ulps of so many binades below its own."""
    fraction = from_significand(code & (1 << r.fraction_bits) - 1 | 1 << 52, 52) - 2.0**52
    leading = power_of_two(r.fraction_bits) if code >> r.fraction_bits else 0.0
    return (leading + fraction) * power_of_two(binades)


@inline
def _of_number(value: _Value, result: int, r: _Rules, limits: _Limits) -> tuple[float, int, bool]:
    """The error, the grade, and whether the value overflows."""
    negative, top, head, rest, margin = value
    code, binade = result & r.code_mask, max(top, r.emin)
    field = code >> r.fraction_bits
    binades_above = max(field, 1) - 1 + r.emin - binade
    gap = _in_ulps(code, binades_above & _MOST_BINADES_ABOVE, r) - head
    error, is_zero = abs(gap - rest), head + rest == 0

    low, high = limits.negative if negative else limits.positive
    correct, faithful = _depth(gap, rest, low, high), _depth(gap, rest, -1.0, 1.0)
    is_correct = (correct > margin) | (gap == 0) & (rest == 0) & (margin == 0)
    is_allowed = (correct < -margin) & (abs(faithful) > margin) & (error < limits.bound)
    # Beside a power of two, the estimate may not say which binade's ulp is the value's.
    least = power_of_two(r.fraction_bits) if top >= r.emin else 0.0
    is_allowed &= _depth(head, -rest, least, power_of_two(r.fraction_bits + 1)) > margin
    per_ulp = power_of_two(min(max(r.fraction_bits - binade, -_LAST_EXPONENT), _LAST_EXPONENT))
    is_allowed &= error - TOLERANCE > limits.absolute.beyond * per_ulp
    if (correct < -margin) & (error + TOLERANCE < limits.absolute.within * per_ulp):
        is_allowed, error, faithful = True, 0.0, -1.0
    # The largest number is the judge's business, and so is one of a lower or a far higher binade.
    is_ordinary = (code < r.infinity - 1) & (field > top - r.emin) & (binades_above <= _MOST_BINADES_ABOVE)
    passes = is_ordinary & ((result != code) == negative) & (is_correct | is_allowed & (not is_zero))
    overflows = top > r.emax + 1
    if overflows:
        passes = result == (r.overflow_negative if negative else r.overflow_positive)
    error = UNMEASURED if overflows | is_zero else error
    return (
        error if passes & (abs(head) + margin < inf) else LEFT,
        CORRECT if is_correct else FAITHFUL if faithful > 0 else UNFAITHFUL,
        overflows,
    )


@inline
def _depth(gap: float, rest: float, low: float, high: float) -> float:
    """How far `gap - rest` is inside these limits. In this order, no tiny rest is lost beside a limit."""
    above, below = gap - low - rest, high - gap + rest
    return above if above < below else below


def _value(head: float, tail: float, error: float, scale: int, r: _Rules) -> _Value:
    raise NotImplementedError("`_filter_for` puts a function in this place")


def _filter(
    a: Words,
    b: Words,
    heads: Doubles,
    tails: Doubles,
    margins: Doubles,
    scales: Words,
    results: Words,
    marks: NDArray[np.uint8],
    r: _Rules,
    limits: _Limits,
    errors: Doubles,
    grades: Words,
) -> tuple[int, int]:
    """Returns how many cases are left, and how many pass that are not correctly rounded."""
    left, misrounded, codes = 0, 0, r.code_mask
    for i in range(len(a)):
        value = _value(heads[i], tails[i], margins[i], scales[i], r)
        error, grade, overflows = _of_number(value, results[i], r, limits)
        x, y, flags, mark = a[i] & codes, b[i] & codes, OVERFLOW * overflows, np.int64(marks[i])
        if (max(x, y) > r.infinity) | (heads[i] != heads[i]):
            signals = (x > r.infinity) & (x & r.quiet_bit == 0) | (y > r.infinity) & (y & r.quiet_bit == 0)
            flags = INVALID * (signals | (max(x, y) <= r.infinity))
            error = UNMEASURED if results[i] & codes > r.last_wrong_nan else LEFT
        special = (min(x, y) == 0) | (x == r.infinity) | (y == r.infinity) | (a[i] == r.decisive)
        if special | (mark > NO_FLAGS) | (mark < NO_FLAGS) & ((mark ^ flags) & r.judged_flags != 0):
            error = LEFT
        errors[i], grades[i] = error, grade
        left, misrounded = left + (error == LEFT), misrounded + ((error >= 0) & (grade != CORRECT))
    return left, misrounded


@cache
def _filter_for(in_double_double: bool) -> Callable[..., tuple[int, int]]:
    return specialised(_filter, _value=_of_double_double if in_double_double else _of_double)


class ElementaryFilter:
    """The first pass over the answers of a check for which `has_elementary_filter` holds."""

    def __init__(self, check: Check, scratch: Words) -> None:
        context, fmt = check.context, as_float(check.context.format)
        self._check = check
        self._fmt, self._doubles, self._words = fmt, scratch[:4].view(np.float64), scratch[4:6]
        self._in_double_double = has_double_double_filter(check.operation, context)
        self._layout = rounding_test.layout_for(check.operation, context)
        bound = check.max_ulps or 0.0
        self._limits = _Limits(
            *_WINDOWS[context.rounding], bound * (1 - TOLERANCE) - TOLERANCE, absolute_limits(check)
        )
        to, infinity = destination_of(fmt, context.rounding, context.profile), fmt.max_code + 1
        self._rules = _Rules(
            *(fmt.fraction_bits, fmt.last_code, infinity, fmt.quiet_bit, fmt.emin, fmt.emax),
            *(to.overflow_positive, to.overflow_negative, check.judged_flags),
            infinity + fmt.quiet_bit - 1 if context.profile.nan is None else fmt.last_code,
            self._layout.option,
        )

    def __call__(
        self, columns: Sequence[Column], answers: Answers, earlier: UlpStats | None = None
    ) -> tuple[UlpStats | None, NDArray[np.intp]]:
        """The errors of the cases that pass, added to `earlier`, and the indices of those that are left."""
        a, b = (np.ascontiguousarray(column).view(np.int64) for column in (columns[0], columns[-1]))
        (heads, tails, margins, errors), (scales, grades) = (
            self._doubles[:, : len(a)],
            self._words[:, : len(a)],
        )
        estimates, name = (heads, tails, margins, scales), self._check.operation.name
        if self._in_double_double:
            x, y = (rounding_test.as_doubles(bits, self._layout) for bits in (a, b))
            estimator(name)(x, y, *estimates)
        else:
            rounding_test.estimator(name)(a, b, self._layout, heads, tails)
        given = answers.results.view(np.int64), answers.marks
        left, misrounded = _filter_for(self._in_double_double)(
            a, b, *estimates, *given, self._rules, self._limits, errors, grades
        )
        passed = errors_of(
            self._fmt, columns, answers.results, errors, grades if misrounded else None, earlier
        )
        return passed, np.flatnonzero(errors == LEFT) if left else np.empty(0, np.intp)

    def cross_check(self, columns: Sequence[Column], outcomes: Sequence[Outcome]) -> None:
        """Offer answers beside these right ones. The filter must pass none that the reference fails."""
        check, mask = self._check, (1 << self._fmt.bits) - 1
        past_bound = int(min(check.max_ulps or 0, mask >> 2)) + 1
        steps = cycle((1, -1, past_bound, -past_bound, self._fmt.sign_bit))
        results = [(int(outcome.result) + next(steps)) & mask for outcome in outcomes]
        answers = Answers(np.array(results, np.uint64), np.full(len(results), NO_FLAGS, np.uint8), {})
        for index in np.setdiff1d(np.arange(len(results)), self(columns, answers)[1]):
            case = [int(column[index]) for column in columns]
            if symptom_of(check, outcomes[index], results[index], NO_FLAGS, case):
                operands = " ".join(map(hex, case))
                raise InternalError(f"the filter passes {results[index]:#x} in {check}, operands {operands}")
