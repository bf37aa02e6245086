"""Division on either kind of integer. A plain int stands for a machine register."""

from __future__ import annotations

from typing import Union

from ..errors import DivisionByZeroError
from .limbint import LimbInt

Integer = Union[int, LimbInt]


def as_bignum(integer: Integer) -> LimbInt:
    """Return the same integer in limbs."""
    return integer if isinstance(integer, LimbInt) else LimbInt.from_int(integer)


def _divide_magnitudes(a: Integer, b: Integer) -> tuple[Integer, Integer]:
    if not b:
        raise DivisionByZeroError("division by zero")
    if isinstance(a, int) and isinstance(b, int):
        return divmod(abs(a), abs(b))
    return abs(as_bignum(a)).div_rem(abs(as_bignum(b)))


def divide_toward_zero(a: Integer, b: Integer) -> Integer:
    """Return a / b as C's integer division does."""
    quotient, _ = _divide_magnitudes(a, b)
    return -quotient if (a < 0) != (b < 0) else quotient


def divide_nearest(a: Integer, b: Integer) -> Integer:
    """Return the integer nearest to a / b, with ties away from zero."""
    quotient, rest = _divide_magnitudes(a, b)
    if rest + rest >= (-b if b < 0 else b):
        quotient += 1
    return -quotient if (a < 0) != (b < 0) else quotient
