"""Signatures of results that are beyond an error bound, where no fault model is tried."""

from __future__ import annotations

from floatfuzz.triage.bucket_key import ZERO
from floatfuzz.triage.signatures import MANY, Examined
from floatoracle.operations import NUMBER
from floatoracle.values import FINITE, Kind, Value, number

_DIFFERENCE = "a difference of larger numbers"
_LEAST_BINADES = 3
_MOST_UNITS = 4  # of error, where the two terms of a difference were each rounded


def bound_signature(examined: Examined) -> str:
    """The cause in words, or nothing."""
    check, fmt = examined.check, examined.check.context.to
    if check.max_ulps is None or check.operation.result is not NUMBER or len(examined.cases) < MANY:
        return ""
    if not (fmt.radix == 2 and fmt.underflows):
        return ""
    right = [fmt.decode(int(expected.result)) for expected in examined.expected]
    if (
        any(value.kind is not FINITE for value in right)
        or len({value.top for value in right}) < _LEAST_BINADES
    ):
        return ""
    return _flushing(examined, right) or _coarse_unit(examined, right)


def _flushing(examined: Examined, right: list[Value]) -> str:
    """Each result is zero for a subnormal number, and some of those are nearly normal."""
    fmt = examined.check.context.to
    if {part.cause for part in examined.parts} != {ZERO} or not all(map(fmt.is_subnormal, right)):
        return ""
    reaches_normal = any(not fmt.is_subnormal(value._replace(exponent=value.exponent + 1)) for value in right)
    return "flushes subnormal results to zero" if reaches_normal else ""


def _coarse_unit(examined: Examined, right: list[Value]) -> str:
    """The results are multiples of one unit that is coarser than their ulps, and are right to a few units."""
    fmt = examined.check.context.to
    given = [fmt.decode(int(case.result or 0)) for case in examined.cases]
    numbers = [value for value in given if value.kind is not Kind.ZERO]
    if len(set(numbers)) < MANY or any(value.kind is not FINITE for value in numbers):
        return ""
    unit = min(value.exponent + (value.numerator & -value.numerator).bit_length() - 1 for value in numbers)
    if any(fmt.ulp(value).top >= unit for value in right):
        return ""
    for one, other in zip(given, right, strict=True):
        if one.kind is FINITE and one.top > unit + fmt.precision:
            return ""
        if abs(_in_units(one, unit) - _in_units(other, unit)) > _MOST_UNITS:
            return ""
    # Among the subnormals, any product or quotient has such a unit.
    way = "an intermediate that underflows" if fmt.is_subnormal(number(False, 1, unit)) else _DIFFERENCE
    return f"loses its low bits, as {way} does: the results are multiples of 2^{unit}"


def _in_units(value: Value, unit: int) -> int:
    shift = value.exponent - unit if value.numerator else 0
    count = value.numerator << shift if shift >= 0 else value.numerator >> -shift
    return -count if value.negative else count
