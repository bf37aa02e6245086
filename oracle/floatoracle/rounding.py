"""The one rounding function."""

from __future__ import annotations

import re
from enum import Enum
from functools import cache
from typing import Any

from floatoracle.errors import OracleError, unknown_name
from floatoracle.values import Value, expanded, times_ten

MOST_RANDOM_BITS = 64
STOCHASTIC_NAMES = ("stochastic", "stochastic-aN", "stochastic-bN", "stochastic-cN")


class Rounding(Enum):
    """How to round. `Rounding("stochastic-a8")` and its like are made on demand, and are not listed."""

    NEAREST_EVEN = "nearest-even"
    NEAREST_AWAY = "nearest-away"
    TOWARD_ZERO = "toward-zero"
    UP = "up"
    DOWN = "down"
    ODD = "odd"
    AWAY = "away"
    NEAREST_TOWARD_ZERO = "nearest-toward-zero"
    ZERO_FIVE_UP = "05up"  # toward zero, unless that would leave a last decimal digit of 0 or 5

    def __init__(self, name: str) -> None:
        stem, _, suffix = name.partition("-")
        self.is_stochastic = stem == "stochastic"
        self.variant = suffix[:1] if self.is_stochastic else ""  # of P3109: a, b or c
        self.random_bits = int(suffix[1:]) if self.variant else 0  # that are an operand
        self.hides_bits = self.is_stochastic and not self.variant

    def __str__(self) -> str:
        return self.value

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return Rounding, (self.value,)

    @classmethod
    def _missing_(cls, value: object) -> Rounding | None:
        match = re.fullmatch(r"stochastic(?:-[abc]([1-9][0-9]?))?", str(value))
        return _stochastic(match[0]) if match and int(match[1] or 0) <= MOST_RANDOM_BITS else None


@cache
def _stochastic(name: str) -> Rounding:
    rounding = object.__new__(Rounding)
    rounding._name_, rounding._value_ = name.upper().replace("-", "_"), name
    Rounding.__init__(rounding, name)
    return rounding


def find_rounding(name: str) -> Rounding:
    spelt = name.strip().lower().replace("_", "-")
    try:
        return Rounding(spelt)
    except ValueError:
        if spelt.startswith("stochastic"):
            raise OracleError(
                f"unknown rounding {name!r}; write stochastic if the random bits are hidden, or else"
                f" a variant, a, b or c, and 1 to {MOST_RANDOM_BITS} random bits, as in stochastic-a8"
            ) from None
        names = [*(rounding.value for rounding in Rounding), "stochastic"]
        raise unknown_name("rounding", name, names) from None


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
        case _:
            raise OracleError(f"{rounding} rounding is not defined for this result")
    return kept + away, True


def round_to_decimal_units(value: Value, unit_exponent: int, rounding: Rounding) -> tuple[int, bool]:
    """`round_to_units`, for a count of `10^unit_exponent`."""
    return round_to_units(times_ten(value, -unit_exponent), 0, rounding)


def overflows_to_infinity(rounding: Rounding, negative: bool) -> bool:
    """IEEE 754 clause 7.4. Round-to-odd stops at the largest finite number, as in SoftFloat."""
    inward = Rounding.UP if negative else Rounding.DOWN
    return rounding not in (Rounding.TOWARD_ZERO, Rounding.ODD, Rounding.ZERO_FIVE_UP, inward)
