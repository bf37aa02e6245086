"""Whether a result is within `--max-abs` of the exact value. `absolute_error.py` is the compiled form."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from floatfuzz.core.check import Check
from floatfuzz.judge.ulp.error import UlpError
from floatfuzz.judge.ulp.stats import UNFAITHFUL
from floatoracle.context import Outcome
from floatoracle.formats import Format, context_format, ieee_format
from floatoracle.operations import Operand
from floatoracle.rounding import Rounding
from floatoracle.values import FINITE, ZERO, Value, compare, expanded, number

# A value that is so many binades from the bound is not written out. No format has as many bits.
_FAR_BINADES = 1 << 16
_WIDE_EXPONENT_BITS = 19
# Where the exact value is too near the limit to tell, it is worked out to so many more digits, in turn.
_FURTHER_DIGITS = (64, 512, 4096)
_SHORT_BITS = 24
# The figures in ulps are of the results that the absolute bound does not cover.
WITHIN_MAX_ABS = UlpError(Fraction(0), UNFAITHFUL, False)


@lru_cache(64)
def exact_bound(max_abs: float) -> Fraction:
    """The number that was meant: the decimal for 0.1, and the power of two for `2**-40`."""
    binary = Fraction(max_abs)
    odd_part = binary.numerator // (binary.numerator & -binary.numerator)
    return binary if odd_part.bit_length() <= _SHORT_BITS else Fraction(repr(max_abs))


def is_within_max_abs(check: Check, expected: Outcome, result: int, operands: Sequence[Operand]) -> bool:
    """False where the result or the exact value is a NaN or an infinity."""
    fmt = check.context.to
    if not check.max_abs or not fmt.is_canonical(result):
        return False
    row, given, bound = check.operation.row, fmt.decode(result), exact_bound(check.max_abs)
    exact = expected.exact if row.rounds_to_format else fmt.decode(int(expected.result))
    if not exact or not {exact.kind, given.kind} <= {FINITE, ZERO}:
        return False
    for further_digits in _FURTHER_DIGITS if operands else ():
        if (verdict := _verdict(exact, given, bound, fmt)) is not None:
            return verdict
        fmt = _wider(check.context.to, further_digits)
        context = replace(check.context, to=fmt, rounding=Rounding.NEAREST_EVEN).settled(x87_precision=64)
        exact = row(operands[: len(row.operands)], context).exact
        assert exact
    # What is still undecided is on the limit itself, as exp10(-1) is 0.1 from zero.
    return _verdict(exact, given, bound, fmt) is not False


def distance_clause(check: Check, expected: Outcome, result: int) -> str:
    """The absolute error, to follow the one in ulps, if the check has a bound on it."""
    exact, given = expected.exact, check.context.to.decode(result)
    if not (check.max_abs and exact and {exact.kind, given.kind} <= {FINITE, ZERO}):
        return ""
    if any(value.kind is FINITE and value.top > sys.float_info.max_exp - 3 for value in (exact, given)):
        return ""
    return f", or {float(abs(_fraction(exact, 0) - _fraction(given, 0))):.4g},"


def _verdict(exact: Value, given: Value, bound: Fraction, fmt: Format) -> bool | None:
    """None if `exact` is a sticky value for `fmt`, and the true one may be on the other side of a limit."""
    scale = number(False, bound.numerator, 0, bound.denominator).top
    *_, lower_top, top = sorted(x.top if x.kind is FINITE else scale - _FAR_BINADES for x in (exact, given))
    if top < scale - 2:
        return True
    if top > scale + _FAR_BINADES or top > max(scale, lower_top) + 3:
        return not exact.sticky and not compare(exact, given)
    value, centre = _fraction(exact, scale), _fraction(given, scale)
    if exact.sticky and exact.top > scale - _FAR_BINADES:
        # A sticky value is on the same side of each number of its format as the true one.
        ulp = _fraction(fmt.ulp(exact), scale)
        if any(abs(value - limit) < ulp and limit % ulp for limit in (centre - bound, centre + bound)):
            return None
    return abs(value - centre) <= bound


def _fraction(value: Value, scale: int) -> Fraction:
    """Of a value that is far below 2^`scale`, only the sign can matter."""
    if value.kind is ZERO:
        return Fraction(0)
    if value.top < scale - _FAR_BINADES:
        value = number(value.negative, 1, scale - _FAR_BINADES)
    value = expanded(value)
    size = Fraction(value.numerator << max(value.exponent, 0), value.denominator << max(-value.exponent, 0))
    return -size if value.negative else size


def _wider(fmt: Format, further_digits: int) -> Format:
    if fmt.has_cohorts:
        return context_format(fmt.precision // 3 + further_digits)
    return ieee_format(_WIDE_EXPONENT_BITS, fmt.precision + further_digits)
