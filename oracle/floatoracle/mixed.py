"""Operands and a result in different formats: which can meet, and their values in a common radix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_QUANTUM
from floatoracle.formats import Format
from floatoracle.values import FINITE, Value, decimal_number, expanded

# Beyond 2^this and its reciprocal, a number is too long to write out in another radix or in fixed point.
_WIDEST_EXPONENT = 1 << 17

Formats = tuple[Format, ...]  # one for all operands, or one for each


def collapsed(formats: Sequence[Format]) -> Formats:
    """The same formats; or only one, if they are all alike."""
    return (formats[0],) if all(fmt == formats[0] for fmt in formats[1:]) else tuple(formats)


def require_roundable(formats: Sequence[Format], to: Format) -> None:
    """Refuse arithmetic whose operands would have to be written out to a vast length."""
    for fmt in formats:
        is_alike = fmt.has_cohorts == to.has_cohorts and to.decimal_places is None
        if not is_alike and _has_vast_range(fmt):
            raise OracleError(
                f"the exponents of {fmt} are too vast for a result in {to};"
                " give the operands a format with a range within 2^±131072"
            )


def require_comparable(formats: Sequence[Format]) -> None:
    """Refuse to compare a decimal float with a binary number whose digits cannot be written out."""
    for decimal in (fmt for fmt in formats if fmt.has_cohorts):
        require_roundable([fmt for fmt in formats if not fmt.has_cohorts], decimal)


@lru_cache(256)
def _has_vast_range(fmt: Format) -> bool:
    values = map(fmt.decode, fmt.core_values())
    return fmt.unbounded or any(abs(value.top) > _WIDEST_EXPONENT for value in values if value.kind is FINITE)


def in_radix_of_result(
    definition: Callable[..., Outcome], context: Context, values: Sequence[Value]
) -> Outcome:
    """An operation of which only some of the operands and the result are decimal floats."""
    if not context.to.has_cohorts:
        return definition(context, *map(expanded, values))
    # An integer has the exponent 0. No standard gives any other number that is not a decimal float one.
    has_exponents = all(fmt.has_cohorts or fmt.is_integer for fmt in context.formats)
    return definition(context, *map(_in_decimal, values)).signalling(0 if has_exponents else ANY_QUANTUM)


def _in_decimal(value: Value) -> Value:
    """The same value as a whole coefficient and a power of ten."""
    if value.kind is not FINITE or (value.exponent == 0 and value.denominator == 1):
        return value
    places = max(-value.exponent, 0)
    # A denominator is a power of five, from decimal fixed point, and no higher than the power of two.
    coefficient = (value.numerator << max(value.exponent, 0)) * 5**places // value.denominator
    return decimal_number(value.negative, coefficient, -places)
