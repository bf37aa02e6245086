"""The number of places, and the kind of integer that holds the digits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ..errors import RangeError
from ..literal import int_from_text
from . import limbs
from .integers import Integer, as_bignum
from .limbint import LimbInt


@dataclass(frozen=True)
class Format:
    """`places` decimal places, in a two's-complement integer of `width` bits or, without one, a bignum."""

    places: int
    width: int | None = None

    def __post_init__(self) -> None:
        if self.places < 0:
            raise ValueError("the number of places cannot be negative")
        if self.width is not None and self.width < 2:
            raise ValueError("a signed machine integer needs at least two bits")

    @cached_property
    def scale(self) -> Integer:
        """10^places."""
        return self.read("1" + "0" * self.places)

    def read(self, digits: str) -> Integer:
        """Read unsigned decimal digits as this kind of integer, without checking that it fits."""
        return LimbInt(False, limbs.from_decimal(digits)) if self.width is None else int_from_text(digits)

    def store(self, integer: Integer) -> Integer:
        """Return an integer as this format holds it, or raise `RangeError` if it does not fit."""
        if self.width is None:
            return as_bignum(integer)
        word = int(integer)
        if word >> (self.width - 1) not in (0, -1):
            raise RangeError(f"the value does not fit in {self.width} bits at {self.places} places")
        return word

    def wrap(self, integer: Integer) -> Integer:
        """Return what an unchecked machine would keep of an integer. A bignum keeps it all."""
        if self.width is None:
            return integer
        half = 1 << (self.width - 1)
        return (int(integer) + half) % (2 * half) - half
