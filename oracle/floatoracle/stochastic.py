"""Stochastic rounding, as P3109's interim report 4.0 has it (its clause 4.7.4).

The result is the one that rounding toward zero gives, or the one that rounding away from zero gives. The
*position* of the exact value between those two, from 0 up to 1, and the random bits decide which.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Protocol

from floatoracle.context import Context, Outcome
from floatoracle.flags import IMPL_DEFINED, INEXACT, OVERFLOW, UNDERFLOW
from floatoracle.formats import Format, unbounded_format
from floatoracle.rounding import Rounding, round_to_units
from floatoracle.values import FINITE, Value, number

# A variant rounds the position to N bits, adds the random bits, and goes away from zero on a carry.
# The report writes B as ⌊ν 2^(N+1)⌋ + 2R + 1 ≥ 2^(N+1), which is the same once both sides are halved.
POSITION_ROUNDINGS = {"a": Rounding.TOWARD_ZERO, "b": Rounding.NEAREST_AWAY, "c": Rounding.NEAREST_EVEN}


class Row(Protocol):
    """What this module needs of a row of the operation table."""

    @property
    def rounds_to_integer(self) -> bool: ...

    @property
    def precision_controlled(self) -> bool: ...

    def __call__(self, operands: Sequence[Any], context: Context) -> Outcome: ...


def round_stochastically(row: Row, operands: Sequence[Any], context: Context) -> Outcome:
    """The answer under a stochastic rounding. The random bits, unless hidden, are the last operand."""
    rounding, (toward, away) = context.rounding, sides(context)
    numbers = operands[:-1] if rounding.random_bits else operands
    inner, outer = row(numbers, toward), row(numbers, away)
    if overflows_either_way(inner.status, context.to):
        return outer
    if (inner.result, inner.status) == (outer.result, outer.status):
        return inner
    if rounding.hides_bits:
        chosen = outer if context.profile.stochastic_away else inner
        return chosen._replace(between=_range(inner, outer, context.to)).signalling(IMPL_DEFINED)
    bits = rounding.random_bits
    steps = position(row, numbers, context, bits, POSITION_ROUNDINGS[rounding.variant])
    carries = (steps + (int(operands[-1]) ^ complement_mask(context))) >> bits
    return outer if carries else inner


def _range(inner: Outcome, outer: Outcome, to: Format) -> tuple[int, int] | None:
    """The two results in order, if they are plain neighbours with the same flags."""
    if inner.status != outer.status or inner.status & ~(INEXACT | UNDERFLOW):
        return None
    low, high = sorted((int(inner.result), int(outer.result)), key=to.ordinal)
    return (low, high) if to.ordinal(high) - to.ordinal(low) == 1 else None


@lru_cache(256)
def sides(context: Context) -> tuple[Context, Context]:
    """The context under rounding toward zero, and under rounding away from zero."""
    return replace(context, rounding=Rounding.TOWARD_ZERO), replace(context, rounding=Rounding.AWAY)


def complement_mask(context: Context) -> int:
    """The random bits that the target takes in the opposite sense: all or none."""
    return (1 << context.rounding.random_bits) - 1 if context.profile.complement_random_bits else 0


def overflows_either_way(inner_status: Any, to: Format) -> Any:
    """Whether even the neighbour nearer zero is beyond a float's range, for a status or an array of them.

    Overflow comes after the rounding, so such a result does not stop at the largest number.
    """
    return (inner_status & OVERFLOW != 0) & to.underflows


def position(row: Row, numbers: Sequence[Any], context: Context, bits: int, rounding: Rounding) -> int:
    """The exact result's position, rounded to a count of 2^-bits; 0 if the result is exact or overflows."""
    toward, to = sides(context)[0], context.to
    _, status, exact, *_ = row(numbers, toward)
    if not exact or exact.kind is not FINITE or overflows_either_way(status, to):
        return 0
    if row.precision_controlled:
        to = to.under_precision_control(context.profile.x87_precision)
    unit = number(False, 1) if row.rounds_to_integer else to.ulp(exact)
    if exact.sticky and exact.exponent > unit.exponent - bits - 2:
        # The stand-in for a root is good only a little below the last place, so take it in a longer format.
        longer = unbounded_format(max(exact.top - unit.top, 0) + bits + 4)
        exact = row(numbers, replace(toward, to=longer)).exact
        assert exact
    units = _in_units(exact, unit)
    if units.exponent >= 0 and units.denominator == 1:  # and it may be too vast to write out
        return 0
    whole, _ = round_to_units(units, 0, Rounding.TOWARD_ZERO)
    return round_to_units(units, -bits, rounding)[0] - (whole << bits)


def _in_units(value: Value, unit: Value) -> Value:
    return value._replace(
        numerator=value.numerator * unit.denominator,
        exponent=value.exponent - unit.exponent,
        denominator=value.denominator * unit.numerator,
    )
