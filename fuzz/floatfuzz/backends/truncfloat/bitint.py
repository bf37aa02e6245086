"""A signed integer over a list of bits."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import DivisionByZeroError
from ..operators import Number
from . import bitlist
from .bitlist import Bits


@dataclass(frozen=True, eq=False, repr=False, init=False)
class BitInt(Number):
    """A sign and the bits of a magnitude, most significant first. Zero has no bits and no sign.

    Division and `>>` work on the magnitude, so they go toward zero.
    """

    negative: bool
    bits: Bits

    def __init__(self, negative: bool, bits: Bits) -> None:
        bits = bits.lstrip(bitlist.ZERO)
        if bits.strip(bitlist.ZERO + bitlist.ONE):
            raise ValueError("a bit must be 0 or 1")
        self.__dict__.update(negative=negative and bool(bits), bits=bits)

    @staticmethod
    def from_int(integer: int) -> BitInt:
        """List the bits of an int."""
        return BitInt(integer < 0, bitlist.from_int(abs(integer)))

    def _plus(self, negative: bool, bits: Bits) -> BitInt:
        if not bits:
            return self
        if self.negative == negative:
            return BitInt(negative, bitlist.add(self.bits, bits))
        if bitlist.less(self.bits, bits):
            return BitInt(negative, bitlist.sub(bits, self.bits))
        return BitInt(self.negative, bitlist.sub(self.bits, bits))

    def add(self, other: BitInt) -> BitInt:
        """Return the sum."""
        return self._plus(other.negative, other.bits)

    def sub(self, other: BitInt) -> BitInt:
        """Return the difference."""
        return self._plus(not other.negative, other.bits)

    def offset(self, count: int) -> BitInt:
        """Add a count of bits, as an exponent needs: `+` without the dispatch."""
        return self._plus(count < 0, bitlist.from_int(abs(count))) if count else self

    def mul(self, other: BitInt) -> BitInt:
        """Return the product."""
        return BitInt(self.negative != other.negative, bitlist.mul(self.bits, other.bits))

    def div_rem(self, other: BitInt) -> tuple[BitInt, BitInt]:
        """Return the quotient, toward zero, and the remainder, which has the sign of the dividend."""
        if not other.bits:
            raise DivisionByZeroError("division by zero")
        whole, left = bitlist.div_rem(self.bits, other.bits)
        return BitInt(self.negative != other.negative, whole), BitInt(self.negative, left)

    def compare(self, other: BitInt) -> int:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`."""
        if self.negative != other.negative:
            return -1 if self.negative else 1
        if self.bits == other.bits:
            return 0
        return -1 if bitlist.less(self.bits, other.bits) != self.negative else 1

    def _like(self, integer: int) -> BitInt:
        return BitInt.from_int(integer)

    def __lshift__(self, places: int) -> BitInt:
        return BitInt(self.negative, bitlist.shift(self.bits, places))

    def __rshift__(self, places: int) -> BitInt:
        return self << -places

    def __neg__(self) -> BitInt:
        return BitInt(not self.negative, self.bits)

    def __abs__(self) -> BitInt:
        return BitInt(False, self.bits)

    def __bool__(self) -> bool:
        return bool(self.bits)

    def __int__(self) -> int:
        return -bitlist.to_int(self.bits) if self.negative else bitlist.to_int(self.bits)

    def __hash__(self) -> int:
        return hash(int(self))

    def __str__(self) -> str:
        return "-" * self.negative + bitlist.to_digits(self.bits, 10)

    def __repr__(self) -> str:
        return f"BitInt.from_int({self})"
