"""The exact value, and arithmetic that knows nothing of formats or flags."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from math import isqrt

from ..errors import DomainError, RangeError
from ..literal import int_to_text
from ..operators import Number, hash_scaled, three_way
from .rounding import Rounding, round_off

# A value rounded to odd with two bits to spare lies on the same side of every number and midpoint of
# the narrower format as the exact value does, so rounding it again is as good as rounding once.
_SPARE_BITS = 2


class Kind(Enum):
    """What sort of value an `ArbFloat` is."""

    REGULAR = "regular"
    ZERO = "zero"
    INFINITY = "infinity"
    NAN = "nan"


# Looking a member up on its enum is slow enough to show in every operation.
REGULAR, ZERO, INFINITY, NAN = Kind.REGULAR, Kind.ZERO, Kind.INFINITY, Kind.NAN


@dataclass(frozen=True, eq=False, repr=False)
class ArbFloat(Number):
    """An exact binary number, a signed zero, an infinity or a NaN.

    `sig` is odd and carries the sign for every kind. A regular value is sig × 2^exp. For a zero or an
    infinity `sig` is ±1. For a NaN, |sig| × 2^exp is 1.payload, which suits a format of any width.

    `+`, `-` and `*` are exact. Comparisons are IEEE 754's: −0 equals +0, and a NaN equals nothing.
    """

    kind: Kind
    sig: int
    exp: int = 0

    def __post_init__(self) -> None:
        if not self.sig & 1:
            raise ValueError("sig must be odd; ArbFloat.of takes any integer")

    @staticmethod
    def of(integer: int, exp: int = 0) -> ArbFloat:
        """Return integer × 2^exp."""
        if not integer:
            return ArbFloat(ZERO, 1)
        zeros = (integer & -integer).bit_length() - 1
        return ArbFloat(REGULAR, integer >> zeros, exp + zeros)

    @staticmethod
    def zero(negative: bool = False) -> ArbFloat:
        """Return a signed zero."""
        return ArbFloat(ZERO, -1 if negative else 1)

    @staticmethod
    def infinity(negative: bool = False) -> ArbFloat:
        """Return a signed infinity."""
        return ArbFloat(INFINITY, -1 if negative else 1)

    @staticmethod
    def nan() -> ArbFloat:
        """Return the NaN that an invalid operation gives: positive, quiet, and with no further payload."""
        return ArbFloat(NAN, 0b11, -1)

    @property
    def negative(self) -> bool:
        """Whether the sign is minus, for any kind."""
        return self.sig < 0

    @property
    def signalling(self) -> bool:
        """Whether this is a NaN whose payload starts with a clear bit."""
        return self.kind is NAN and not (abs(self.sig) << 1) >> -self.exp & 1

    @property
    def top(self) -> int:
        """The exponent of the leading bit of a regular value."""
        return self.exp + self.sig.bit_length() - 1

    def add(self, other: ArbFloat, precision: int | None = None) -> ArbFloat:
        """Return the exact sum, or one that rounds as it does to at most `precision` bits.

        Operands that cancel give +0.
        """
        if self.kind is not REGULAR or other.kind is not REGULAR:
            return self._add_special(other)
        a, b = (self, other) if self.top >= other.top else (other, self)
        if precision is not None:
            # `a` and every rounding boundary near it are multiples of 2^grid. An addend smaller than
            # that only picks a side, which any other of its sign does as well.
            grid = min(a.exp, a.top - precision - _SPARE_BITS)
            if b.top < grid:
                b = ArbFloat(REGULAR, -1 if b.negative else 1, grid - 1)
        exp = min(a.exp, b.exp)
        return ArbFloat.of((a.sig << (a.exp - exp)) + (b.sig << (b.exp - exp)), exp)

    def _add_special(self, other: ArbFloat) -> ArbFloat:
        if self.kind is NAN or other.kind is NAN:
            return self if self.kind is NAN else other
        if self.kind is other.kind and self.sig != other.sig:
            return ArbFloat.zero() if self.kind is ZERO else ArbFloat.nan()
        return self if self.kind is INFINITY or other.kind is ZERO else other

    def mul(self, other: ArbFloat) -> ArbFloat:
        """Return the exact product."""
        if self.kind is REGULAR and other.kind is REGULAR:
            return ArbFloat(REGULAR, self.sig * other.sig, self.exp + other.exp)
        if self.kind is NAN or other.kind is NAN:
            return self if self.kind is NAN else other
        kinds, negative = (self.kind, other.kind), self.negative != other.negative
        if INFINITY not in kinds:
            return ArbFloat.zero(negative)
        return ArbFloat.nan() if ZERO in kinds else ArbFloat.infinity(negative)

    def div(self, other: ArbFloat, precision: int) -> ArbFloat:
        """Return a value that rounds as the exact quotient does to at most `precision` bits."""
        if other.kind is ZERO or other.kind is INFINITY:
            return self.mul(ArbFloat(INFINITY if other.kind is ZERO else ZERO, other.sig))
        if self.kind is not REGULAR or other.kind is NAN:
            return self.mul(other)
        shift = max(0, precision + _SPARE_BITS + other.sig.bit_length() - self.sig.bit_length())
        quotient, rest = divmod(abs(self.sig) << shift, abs(other.sig))
        quotient |= rest != 0
        signed = quotient if self.negative == other.negative else -quotient
        return ArbFloat.of(signed, self.exp - other.exp - shift)

    def sqrt(self, precision: int) -> ArbFloat:
        """Return a value that rounds as the exact square root does to at most `precision` bits."""
        if self.negative and self.kind in (REGULAR, INFINITY):
            return ArbFloat.nan()
        if self.kind is not REGULAR:
            return self
        shift = max(0, 2 * (precision + _SPARE_BITS) - self.sig.bit_length())
        shift += (self.exp - shift) & 1
        square = self.sig << shift
        root = isqrt(square)
        return ArbFloat.of(root | (root * root != square), (self.exp - shift) // 2)

    def remainder(self, other: ArbFloat, nearest: bool = True) -> ArbFloat:
        """Return self − n × other exactly, with n the quotient rounded to nearest-even or toward zero."""
        if self.kind is NAN or other.kind is NAN:
            return self if self.kind is NAN else other
        if self.kind is INFINITY or other.kind is ZERO:
            return ArbFloat.nan()
        if self.kind is ZERO or other.kind is INFINITY or self.top < other.top - 1:
            return self
        # Reducing modulo twice the divisor keeps the parity of n, which settles a tie, and the modular
        # power spares building a dividend as long as the gap between the exponents.
        exp = min(self.exp, other.exp)
        divisor = abs(other.sig) << (other.exp - exp)
        odd, rest = divmod(abs(self.sig) * pow(2, self.exp - exp, 2 * divisor) % (2 * divisor), divisor)
        if nearest and 2 * rest + odd > divisor:
            rest -= divisor
        return ArbFloat.of(-rest if self.negative else rest, exp) if rest else ArbFloat.zero(self.negative)

    def scale(self, power: int) -> ArbFloat:
        """Return self × 2^power."""
        return ArbFloat(REGULAR, self.sig, self.exp + power) if self.kind is REGULAR else self

    def integral(self, rounding: Rounding) -> ArbFloat:
        """Round to a whole number, keeping the sign even of a zero."""
        if self.kind is not REGULAR or self.exp >= 0:
            return self
        whole = ArbFloat.of(round_off(self.sig, -self.exp, rounding))
        return -whole if self.negative else whole

    def compare(self, other: ArbFloat) -> int | None:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`; None for a NaN."""
        if self.kind is NAN or other.kind is NAN:
            return None
        if self.kind is INFINITY and other.kind is INFINITY:
            return three_way(self.sig, other.sig)
        difference = self.add(-other, precision=1)
        return 0 if difference.kind is ZERO else three_way(difference.sig, 0)

    def _like(self, integer: int) -> ArbFloat:
        return ArbFloat.of(integer)

    def __neg__(self) -> ArbFloat:
        return ArbFloat(self.kind, -self.sig, self.exp)

    def __abs__(self) -> ArbFloat:
        return -self if self.negative else self

    def __bool__(self) -> bool:
        return self.kind is not ZERO

    def __int__(self) -> int:
        if self.kind is NAN:
            raise DomainError("a NaN has no integer part")
        if self.kind is INFINITY:
            raise RangeError("an infinity has no integer part")
        whole = self.integral(Rounding.TOWARD_ZERO)
        return whole.sig << whole.exp if whole else 0

    def __hash__(self) -> int:
        return hash_scaled(self.sig if self else 0, 2, self.exp)

    def __repr__(self) -> str:
        if self.kind is REGULAR:
            return f"ArbFloat.of({int_to_text(self.sig)}, {self.exp})"
        if self.kind is NAN:
            return f"ArbFloat(Kind.NAN, {self.sig:#x}, {self.exp})"
        return f"{'-' if self.negative else ''}ArbFloat.{self.kind.value}()"
