"""Where a case's exact result lies, relative to the nearest rounding boundary: a tie, or a number."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.format_value import is_worked_out
from floatoracle.flags import IMPL_DEFINED, INEXACT, UNDERFLOW
from floatoracle.formats import MAX_PRECISION, unbounded_format
from floatoracle.literals import written_exponent
from floatoracle.operations import NUMBER, Operand
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import CHEAP_TENS, Value, decimal_number, in_decades, number

DEEPEST = 5000  # bits below the last place that are looked at
_STICKY_UNITS = 10  # a sticky value is within so many of its own last digits of the true one


class Offset(NamedTuple):
    """How far the exact result's magnitude is beyond its nearest boundary, in ulps."""

    from_tie: bool  # and not from a number
    ulps: Fraction
    error: Fraction  # a bound on that of `ulps`

    @property
    def is_tie(self) -> bool:
        return self.from_tie and not (self.ulps or self.error)

    @property
    def depth(self) -> int:
        """The greatest n for which the result is surely within 2^-n ulp of the boundary."""
        distance = abs(self.ulps) + self.error
        return min(int(1 / distance).bit_length() - 1, DEEPEST) if distance else DEEPEST


def offset_of(check: Check, operands: Sequence[Operand]) -> Offset | None:
    """None where nothing is rounded, or the result is out of range."""
    operation, fmt = check.operation, check.context.to
    expected = operation(operands, check.context)
    if not (operation.rounds and (exact := expected.exact) and is_worked_out(exact)):
        return None
    if exact.sticky and operation.name == "sqrt" and fmt.radix == 2 and 2 * fmt.precision < MAX_PRECISION:
        # A root can lie as many bits from a boundary as the format has, and `exact` has fewer to spare.
        wider = replace(check.context, to=unbounded_format(2 * fmt.precision))
        exact = operation(operands, wider).exact or exact
    start = Fraction(0)
    if operation.result is not NUMBER:
        # Rounded up, 9.5 is printed as 1e1, whose last digit is worth too much.
        cut = operation(operands, replace(check.context, rounding=Rounding.TOWARD_ZERO))
        unit = decimal_number(False, 1, written_exponent(str(cut.result)))
    elif operation.rounds_to_integer:
        unit = number(False, 1)
    elif operation.quantizes:
        unit = decimal_number(False, 1, fmt.decode(int(operands[1])).tens)
    else:
        below, status = fmt.round(exact, Rounding.TOWARD_ZERO, Profile(), fmt)
        if status & ~(INEXACT | UNDERFLOW | IMPL_DEFINED):
            return None
        unit = fmt.ulp(exact)
        start = _in_units(fmt.decode(below), unit)  # a family's numbers need not be multiples of their ulps
    if abs(exact.tens - unit.tens) > CHEAP_TENS:
        return None
    halves = 2 * (_in_units(exact, unit) - start)
    error = _in_units(exact._replace(numerator=_STICKY_UNITS * exact.sticky), unit)
    nearest = math.ceil(halves - Fraction(1, 2))  # of two as near, the one that the result is beyond
    return Offset(nearest % 2 == 1, (halves - nearest) / 2, error)


def _in_units(value: Value, unit: Value) -> Fraction:
    value = in_decades(value, unit.tens)
    top, bottom = value.numerator * unit.denominator, value.denominator * unit.numerator
    least, most = -top.bit_length() - DEEPEST, bottom.bit_length() + DEEPEST
    shift = min(max(value.exponent - unit.exponent, least), most)
    return Fraction(top << max(shift, 0), bottom << max(-shift, 0))
