"""The one rounding function."""

from __future__ import annotations

from enum import Enum

from floatoracle.errors import unknown_name
from floatoracle.values import Value, expanded, times_ten


class Rounding(Enum):
    NEAREST_EVEN = "nearest-even"
    NEAREST_AWAY = "nearest-away"
    TOWARD_ZERO = "toward-zero"
    UP = "up"
    DOWN = "down"
    ODD = "odd"
    AWAY = "away"
    NEAREST_TOWARD_ZERO = "nearest-toward-zero"
    ZERO_FIVE_UP = "05up"  # toward zero, unless that would leave a last decimal digit of 0 or 5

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
    if value.tens:
        least = -value.numerator.bit_length() - max(value.exponent - unit_exponent, 0) - 1
        value = expanded(times_ten(value, least - value.tens) if value.tens < least else value)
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
        case Rounding.NEAREST_TOWARD_ZERO:
            away = 2 * rest > unit
        case Rounding.ZERO_FIVE_UP:
            away = kept % 5 == 0
    return kept + away, True


def round_to_decimal_units(value: Value, unit_exponent: int, rounding: Rounding) -> tuple[int, bool]:
    """`round_to_units`, for a count of `10^unit_exponent`."""
    return round_to_units(times_ten(value, -unit_exponent), 0, rounding)


def overflows_to_infinity(rounding: Rounding, negative: bool) -> bool:
    """IEEE 754 clause 7.4. Round-to-odd stops at the largest finite number, as in SoftFloat."""
    inward = Rounding.UP if negative else Rounding.DOWN
    return rounding not in (Rounding.TOWARD_ZERO, Rounding.ODD, Rounding.ZERO_FIVE_UP, inward)
