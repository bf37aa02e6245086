"""The one rounding function."""

from __future__ import annotations

from enum import Enum

from floatoracle.errors import unknown_name
from floatoracle.values import Value


class Rounding(Enum):
    NEAREST_EVEN = "nearest-even"
    NEAREST_AWAY = "nearest-away"
    TOWARD_ZERO = "toward-zero"
    UP = "up"
    DOWN = "down"
    ODD = "odd"
    AWAY = "away"

    def __str__(self) -> str:
        return self.value


def find_rounding(name: str) -> Rounding:
    try:
        return Rounding(name.strip().lower().replace("_", "-"))
    except ValueError:
        raise unknown_name("rounding", name, (rounding.value for rounding in Rounding)) from None


def round_to_units(value: Value, unit_exponent: int, rounding: Rounding, parity: int = 0) -> tuple[int, bool]:
    """Round a finite value's magnitude to a count of `2^unit_exponent`; also say whether that was inexact.

    A count is even when `count + parity` is. That matters at a precision of one bit, where every
    significand is 1 and the code alone tells two neighbours apart.
    """
    # Anything below half a unit rounds like anything else there, however small.
    shift = max(value.exponent - unit_exponent, -value.numerator.bit_length() - 1)
    unit = value.denominator << max(-shift, 0)
    kept, rest = divmod(value.numerator << max(shift, 0), unit)
    if not rest:
        return kept, False
    odd = bool(kept + parity & 1)
    match rounding:
        case Rounding.NEAREST_EVEN:
            away = 2 * rest > unit or (2 * rest == unit and odd)
        case Rounding.NEAREST_AWAY:
            away = 2 * rest >= unit
        case Rounding.TOWARD_ZERO:
            away = False
        case Rounding.UP:
            away = not value.negative
        case Rounding.DOWN:
            away = value.negative
        case Rounding.ODD:
            away = not odd
        case Rounding.AWAY:
            away = True
    return kept + away, True


def overflows_to_infinity(rounding: Rounding, negative: bool) -> bool:
    """IEEE 754 clause 7.4. Round-to-odd stops at the largest finite number, as in SoftFloat."""
    return rounding not in (Rounding.TOWARD_ZERO, Rounding.ODD, Rounding.UP if negative else Rounding.DOWN)
