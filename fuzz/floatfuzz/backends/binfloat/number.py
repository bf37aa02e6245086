"""The number type and its arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from math import isqrt

from .. import literal
from ..errors import DomainError, MismatchError, RangeError
from ..operators import Divisible, hash_scaled, three_way
from . import radix
from .format import Format
from .rounding import normalise, shift_nearest

MAX_WHOLE_DIGITS = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class BinFloat(Divisible):
    """±significand × 2^(exponent − precision + 1), so that `exponent` is that of the leading bit.

    The significand has exactly `format.precision` bits. Zeros, infinities and NaN have a significand of
    0 and an exponent that the format reserves. A result is rounded to nearest-even with an unbounded
    exponent, then flushed to zero or made infinite if out of range.

    Arithmetic needs operands of one format; an int is rounded to it first. Comparisons are exact.
    """

    format: Format
    negative: bool
    significand: int
    exponent: int

    def __post_init__(self) -> None:
        fmt = self.format
        if fmt.min_exp <= self.exponent <= fmt.max_exp:
            if self.significand >> (fmt.precision - 1) != 1:
                raise ValueError(f"the significand must have {fmt.precision} bits; from_scaled takes any")
        elif self.significand or not fmt.zero_exp <= self.exponent <= fmt.nan_exp:
            raise ValueError(f"the exponent must be from {fmt.min_exp} to {fmt.max_exp}")

    @staticmethod
    def zero(fmt: Format, negative: bool = False) -> BinFloat:
        """Return a signed zero."""
        return BinFloat(fmt, negative, 0, fmt.zero_exp)

    @staticmethod
    def infinity(fmt: Format, negative: bool = False) -> BinFloat:
        """Return a signed infinity."""
        return BinFloat(fmt, negative, 0, fmt.infinity_exp)

    @staticmethod
    def nan(fmt: Format) -> BinFloat:
        """Return NaN."""
        return BinFloat(fmt, False, 0, fmt.nan_exp)

    @staticmethod
    def from_scaled(fmt: Format, negative: bool, magnitude: int, power: int) -> BinFloat:
        """Round ±magnitude × 2^power into a format. Every inexact or out-of-range result passes here."""
        if magnitude < 0:
            raise ValueError("the magnitude cannot be negative")
        if magnitude:
            sig, power = normalise(magnitude, power, fmt.precision)
            exp = power + fmt.precision - 1
            if exp > fmt.max_exp:
                return BinFloat.infinity(fmt, negative)
            if exp >= fmt.min_exp:
                return BinFloat(fmt, negative, sig, exp)
        return BinFloat.zero(fmt, negative)

    @staticmethod
    def from_int(fmt: Format, integer: int) -> BinFloat:
        """Round an integer into a format."""
        return BinFloat.from_scaled(fmt, integer < 0, abs(integer), 0)

    @staticmethod
    def parse(fmt: Format, text: str) -> BinFloat:
        """Round a decimal or hexadecimal literal into a format, or read `inf`, `infinity` or `nan`."""
        special = literal.scan_special(text)
        if special is not None:
            negative, name = special
            return BinFloat(fmt, negative, 0, fmt.nan_exp if name == "nan" else fmt.infinity_exp)
        number = literal.scan_hex(text)
        if number is not None:
            return BinFloat.from_scaled(fmt, number.negative, int(number.digits or "0", 16), number.exponent)
        number = literal.scan(text)
        if not number.digits:
            return BinFloat.zero(fmt, number.negative)
        sig, power = radix.decimal_to_binary(number.digits, number.exponent, fmt.precision)
        return BinFloat.from_scaled(fmt, number.negative, sig, power)

    @property
    def power(self) -> int:
        """The exponent of the last bit: a finite value is ±significand × 2^power."""
        return self.exponent - self.format.precision + 1

    @property
    def is_zero(self) -> bool:
        """Whether this is +0 or −0."""
        return self.exponent == self.format.zero_exp

    @property
    def is_infinite(self) -> bool:
        """Whether this is an infinity."""
        return self.exponent == self.format.infinity_exp

    @property
    def is_nan(self) -> bool:
        """Whether this is NaN."""
        return self.exponent == self.format.nan_exp

    @property
    def is_finite(self) -> bool:
        """Whether this is neither an infinity nor NaN."""
        return self.exponent <= self.format.max_exp

    def convert(self, fmt: Format) -> BinFloat:
        """Round into another format."""
        if self.is_finite:
            return BinFloat.from_scaled(fmt, self.negative, self.significand, self.power)
        return BinFloat.nan(fmt) if self.is_nan else BinFloat.infinity(fmt, self.negative)

    def _shared_format(self, other: BinFloat) -> Format:
        if self.format is not other.format and self.format != other.format:
            raise MismatchError(f"{self.format} and {other.format} differ; convert one operand")
        return self.format

    def add(self, other: BinFloat) -> BinFloat:
        """Return the rounded sum."""
        fmt = self._shared_format(other)
        a, b = self, other
        if (a.exponent, a.significand) < (b.exponent, b.significand):
            a, b = b, a
        opposed = a.negative != b.negative
        if opposed and a.exponent == b.exponent and a.significand == b.significand:
            return BinFloat.zero(fmt) if a.is_finite else BinFloat.nan(fmt)
        gap = a.exponent - b.exponent
        # Past this gap b is under a quarter of a's last place: too little even just below a power of two.
        if not (a.significand and b.significand) or gap > fmt.precision + 1:
            return a
        total = (a.significand << gap) + (-b.significand if opposed else b.significand)
        return BinFloat.from_scaled(fmt, a.negative, total, b.power)

    def mul(self, other: BinFloat) -> BinFloat:
        """Return the rounded product."""
        fmt, negative = self._shared_format(other), self.negative != other.negative
        if self.is_finite and other.is_finite:
            product = self.significand * other.significand
            return BinFloat.from_scaled(fmt, negative, product, self.power + other.power)
        if self.is_nan or other.is_nan or self.is_zero or other.is_zero:
            return BinFloat.nan(fmt)
        return BinFloat.infinity(fmt, negative)

    def div(self, other: BinFloat) -> BinFloat:
        """Return the rounded quotient. A zero divisor gives an infinity, or NaN for 0 / 0."""
        fmt, negative = self._shared_format(other), self.negative != other.negative
        if not (self.significand and other.significand):
            if self.is_nan or other.is_nan or self.exponent == other.exponent:
                return BinFloat.nan(fmt)
            # The reserved exponents are in order of size, so the larger operand tells which extreme it is.
            return (BinFloat.infinity if self.exponent > other.exponent else BinFloat.zero)(fmt, negative)
        quotient, rest = divmod(self.significand << fmt.precision, other.significand)
        # The quotient of two N-bit numbers is never a midpoint, whose odd part has N + 1 bits.
        if quotient >> fmt.precision:
            quotient += quotient & 1  # N + 1 bits: the last is the half, and a remainder lies beyond it
        else:
            quotient += 2 * rest > other.significand
        return BinFloat.from_scaled(fmt, negative, quotient, self.exponent - other.exponent - fmt.precision)

    def sqrt(self) -> BinFloat:
        """Return the rounded square root, which is NaN below −0."""
        fmt = self.format
        if self.negative and not self.is_zero:
            return BinFloat.nan(fmt)
        if not self.significand:
            return self
        shift = fmt.precision - 1 + (self.exponent & 1)  # an even power, and a root of exactly N bits
        square = self.significand << shift
        root = isqrt(square)
        # (root + ½)² is root² + root + ¼, so the remainder decides and there is no tie.
        root += square - root * root > root
        return BinFloat.from_scaled(fmt, False, root, (self.power - shift) // 2)

    def _size(self, precision: int) -> tuple[int, ...]:
        """Return a key that orders magnitudes of any formats up to `precision`."""
        if not self.significand:
            return (0,) if self.is_zero else (2,)
        return 1, self.exponent, self.significand << (precision - self.format.precision)

    def compare(self, other: BinFloat) -> int | None:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`; None for a NaN."""
        if self.is_nan or other.is_nan:
            return None
        sign = -1 if self.negative else 1
        if self.negative != other.negative:
            return 0 if self.is_zero and other.is_zero else sign
        precision = max(self.format.precision, other.format.precision)
        return sign * three_way(self._size(precision), other._size(precision))

    def _special_text(self) -> str:
        return "nan" if self.is_nan else "-inf" if self.negative else "inf"

    def _digits(self, count: int) -> tuple[str, int]:
        return ("0" * count, 0) if self.is_zero else radix.to_significant(self.significand, self.power, count)

    def to_digits(self, count: int) -> str:
        """Print `count` significant digits as C's `%e` does, rounded to nearest-even."""
        if count < 1:
            raise ValueError("at least one digit must be printed")
        if not self.is_finite:
            return self._special_text()
        return literal.scientific(self.negative, *self._digits(count))

    def to_places(self, places: int) -> str:
        """Print `places` digits after the point as C's `%f` does, rounded to nearest-even."""
        if places < 0:
            raise ValueError("the number of places cannot be negative")
        if not self.is_finite:
            return self._special_text()
        if self.is_zero:
            return literal.positional(self.negative, "0", places)
        if radix.decimal_exponent(self.exponent) >= MAX_WHOLE_DIGITS:
            raise RangeError(f"more than {MAX_WHOLE_DIGITS} digits before the point; use to_digits")
        return literal.positional(
            self.negative, radix.to_places(self.significand, self.power, places), places
        )

    def to_int(self, *, nearest: bool = False) -> int:
        """Return the integer part, or the nearest integer with ties to even."""
        if not self.is_finite:
            raise (DomainError if self.is_nan else RangeError)(f"{self} has no integer part")
        if nearest or self.power >= 0:
            magnitude = shift_nearest(self.significand, -self.power)
        else:
            magnitude = self.significand >> -self.power
        return -magnitude if self.negative else magnitude

    def _like(self, integer: int) -> BinFloat:
        return BinFloat.from_int(self.format, integer)

    def _exactly(self, integer: int) -> BinFloat:
        bits = max(2, integer.bit_length())
        return BinFloat.from_int(Format(bits, 0, bits), integer)

    def __neg__(self) -> BinFloat:
        return BinFloat(self.format, not self.negative, self.significand, self.exponent)

    def __abs__(self) -> BinFloat:
        return BinFloat(self.format, False, self.significand, self.exponent)

    def __bool__(self) -> bool:
        return not self.is_zero

    def __int__(self) -> int:
        return self.to_int()

    def __hash__(self) -> int:
        return hash_scaled(-self.significand if self.negative else self.significand, 2, self.power)

    def __str__(self) -> str:
        """Print enough digits for `parse` to give this value back."""
        if not self.is_finite:
            return self._special_text()
        return literal.general(
            self.negative, *self._digits(radix.decimal_exponent(self.format.precision) + 2)
        )

    def __repr__(self) -> str:
        return f"BinFloat.parse({self.format}, '{self}')"
