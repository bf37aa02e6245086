"""The number type and its arithmetic."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import DivisionByZeroError, RangeError
from ..operators import Divisible, hash_scaled, three_way
from . import bitlist
from .bitint import BitInt

DEFAULT_BITS = 70
DEFAULT_DIGITS = 20
DIVISION_BITS = 128
# The most bits that an exact sum, power or integer may need. The whole range of binary256 fits.
MAX_BITS = 1 << 20


def check_precision(bits: int) -> None:
    """Refuse a precision that keeps nothing."""
    if bits < 1:
        raise ValueError("the precision must be at least 1")


def check_length(bits: int) -> None:
    """Refuse an exact result that is too long to build."""
    if bits > MAX_BITS:
        raise RangeError(f"the exact result would be longer than {MAX_BITS} bits")


@dataclass(frozen=True, eq=False, repr=False, init=False)
class TruncFloat(Divisible):
    """significand × 2^exponent. The constructor makes the significand odd, or both parts zero.

    `+`, `-` and `*` are exact, and `truncate` shortens the result. `/` is carried to 128 bits. There are
    no infinities, NaNs or negative zero, and the exponent has no bounds.
    """

    significand: BitInt
    exponent: BitInt

    def __init__(self, significand: BitInt, exponent: BitInt) -> None:
        odd = significand.bits.rstrip(bitlist.ZERO)
        if not odd:
            exponent = significand
        elif len(odd) != len(significand.bits):
            exponent = exponent.offset(len(significand.bits) - len(odd))
            significand = BitInt(significand.negative, odd)
        self.__dict__.update(significand=significand, exponent=exponent)

    @staticmethod
    def from_int(integer: int, exponent: int = 0) -> TruncFloat:
        """Return integer × 2^exponent exactly."""
        return TruncFloat(BitInt.from_int(integer), BitInt.from_int(exponent))

    @staticmethod
    def parse(text: str, base: int = 10, bits: int = DEFAULT_BITS) -> TruncFloat:
        """Read a literal in a base from 2 to 36: its exact value, truncated to `bits` bits."""
        from .text import parse  # which is built on this class

        return parse(text, base, bits)

    def to_text(self, digits: int = DEFAULT_DIGITS, base: int = 10) -> str:
        """Print as C's `%g` does, rounded to nearest at `digits` significant digits.

        A tie goes to the digits that spell an even integer.
        """
        from .text import to_text  # which is built on this class

        return to_text(self, digits, base)

    def to_scaled(self) -> tuple[int, int]:
        """Return the significand and the exponent as ints."""
        return int(self.significand), int(self.exponent)

    @property
    def negative(self) -> bool:
        """Whether this is below zero."""
        return self.significand.negative

    @property
    def length(self) -> int:
        """The number of bits in the significand."""
        return len(self.significand.bits)

    @property
    def top(self) -> BitInt:
        """The position above the leading bit: 2^(top − 1) ≤ |self| < 2^top, unless this is zero."""
        return self.exponent.offset(self.length)

    def truncate(self, bits: int = DEFAULT_BITS) -> TruncFloat:
        """Keep the leading `bits` bits, which rounds toward zero."""
        check_precision(bits)
        if self.length <= bits:
            return self
        kept = self.significand.bits[:bits].rstrip(bitlist.ZERO)
        return TruncFloat(BitInt(self.negative, kept), self.exponent.offset(self.length - len(kept)))

    def _keep(self, bits: int | None) -> TruncFloat:
        return self if bits is None else self.truncate(bits)

    def to_fixed(self, places: int = 0) -> BitInt:
        """Return self × 2^places, truncated to an integer."""
        shift = int(self.exponent) + places
        check_length(shift)
        return self.significand << shift

    def add(self, other: TruncFloat, bits: int | None = None) -> TruncFloat:
        """Return the exact sum; or that truncated to `bits` bits, however far apart the operands are."""
        if not (self and other):
            return (self or other)._keep(bits)
        high, low, gap = self, other.significand, int(self.exponent.sub(other.exponent))
        if gap < 0:
            high, low, gap = other, self.significand, -gap
        if bits is not None and gap - len(low.bits) > bits + 1:
            # An addend wholly below the kept bits can only borrow from them, as a nearer one would.
            low, gap = BitInt(low.negative, bitlist.ONE), bits + 2
        check_length(gap)
        return TruncFloat((high.significand << gap).add(low), high.exponent.offset(-gap))._keep(bits)

    def sub(self, other: TruncFloat, bits: int | None = None) -> TruncFloat:
        """Return the exact difference, or that truncated to `bits` bits."""
        return self.add(-other, bits)

    def mul(self, other: TruncFloat, bits: int | None = None) -> TruncFloat:
        """Return the exact product, or that truncated to `bits` bits."""
        return TruncFloat(self.significand.mul(other.significand), self.exponent.add(other.exponent))._keep(
            bits
        )

    def div(self, other: TruncFloat, bits: int = DIVISION_BITS) -> TruncFloat:
        """Return the exact quotient truncated to `bits` bits."""
        check_precision(bits)
        # A negative shift drops bits of the dividend, but only ones too low to reach the quotient.
        shift = bits + other.length - self.length
        quotient, _ = (self.significand << shift).div_rem(other.significand)
        return TruncFloat(quotient, self.exponent.sub(other.exponent).offset(-shift)).truncate(bits)

    def compare(self, other: TruncFloat) -> int:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`."""
        a, b = self.significand, other.significand
        if a.negative != b.negative or not (a and b):
            return a.compare(b)
        order = self.top.compare(other.top) or three_way(a.bits, b.bits)
        return -order if a.negative else order

    def _like(self, integer: int) -> TruncFloat:
        return TruncFloat.from_int(integer)

    def __pow__(self, n: int) -> TruncFloat:
        """Raise to an integer power: exactly, or for a negative one by a division after that."""
        if not isinstance(n, int):
            return NotImplemented
        if n < 0 and not self:
            raise DivisionByZeroError("zero has no negative power")
        check_length((self.length - 1) * abs(n))
        power = ONE
        for bit in bitlist.from_int(abs(n)):
            power = power.mul(power).mul(self) if bit else power.mul(power)
        return ONE.div(power) if n < 0 else power

    def __neg__(self) -> TruncFloat:
        return TruncFloat(-self.significand, self.exponent)

    def __abs__(self) -> TruncFloat:
        return TruncFloat(abs(self.significand), self.exponent)

    def __bool__(self) -> bool:
        return bool(self.significand.bits)

    def __int__(self) -> int:
        return int(self.to_fixed())

    def __hash__(self) -> int:
        return hash_scaled(int(self.significand), 2, int(self.exponent))

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"TruncFloat.from_int({self.significand}, {self.exponent})"


ONE = TruncFloat.from_int(1)
