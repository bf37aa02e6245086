"""The bignum: a sign, and a magnitude in limbs."""

from __future__ import annotations

import struct
from dataclasses import dataclass

from ..errors import DivisionByZeroError
from ..operators import Number, three_way
from . import limbs


@dataclass(frozen=True, eq=False, repr=False)
class LimbInt(Number):
    """An integer of any size: little-endian 16-bit limbs without leading zeros, and no negative zero."""

    negative: bool
    magnitude: limbs.Limbs

    def __post_init__(self) -> None:
        if not self.magnitude:
            object.__setattr__(self, "negative", False)
        elif not self.magnitude[-1]:
            raise ValueError("the magnitude cannot have a leading zero limb")

    @staticmethod
    def from_int(integer: int) -> LimbInt:
        """Cut an int into limbs."""
        count = -(-integer.bit_length() // limbs.BITS)
        return LimbInt(integer < 0, struct.unpack(f"<{count}H", abs(integer).to_bytes(2 * count, "little")))

    def add(self, other: LimbInt) -> LimbInt:
        """Return the sum."""
        if self.negative == other.negative:
            return LimbInt(self.negative, limbs.add(self.magnitude, other.magnitude))
        small, large = sorted((self, other), key=lambda x: limbs.size_key(x.magnitude))
        return LimbInt(large.negative, limbs.sub(large.magnitude, small.magnitude))

    def mul(self, other: LimbInt) -> LimbInt:
        """Return the product."""
        return LimbInt(self.negative != other.negative, limbs.mul(self.magnitude, other.magnitude))

    def div_rem(self, other: LimbInt) -> tuple[LimbInt, LimbInt]:
        """Divide as C does: the quotient goes toward zero, and the remainder has the dividend's sign."""
        if not other:
            raise DivisionByZeroError("division by zero")
        quotient, rest = limbs.div_rem(self.magnitude, other.magnitude)
        return LimbInt(self.negative != other.negative, quotient), LimbInt(self.negative, rest)

    def compare(self, other: LimbInt) -> int:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`."""
        order = 1
        if self.negative == other.negative:
            order = three_way(limbs.size_key(self.magnitude), limbs.size_key(other.magnitude))
        return -order if self.negative else order

    def _like(self, integer: int) -> LimbInt:
        return LimbInt.from_int(integer)

    def __neg__(self) -> LimbInt:
        return LimbInt(not self.negative, self.magnitude)

    def __abs__(self) -> LimbInt:
        return LimbInt(False, self.magnitude)

    def __bool__(self) -> bool:
        return bool(self.magnitude)

    def __int__(self) -> int:
        size = int.from_bytes(struct.pack(f"<{len(self.magnitude)}H", *self.magnitude), "little")
        return -size if self.negative else size

    def __hash__(self) -> int:
        return hash(int(self))

    def __str__(self) -> str:
        return "-" * self.negative + limbs.to_decimal(self.magnitude)

    def __repr__(self) -> str:
        return f"LimbInt.from_int({self})"
