"""The number type and its arithmetic."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import Callable

from ..errors import DivisionByZeroError, RangeError
from ..literal import int_to_text
from ..operators import Number, hash_scaled, three_way
from . import digits
from .cutoff import Cutoff
from .floats import FloatFormat

WIDTHS = (8, 16, 32, 64)
# The longest run of digits that lining operands up may build: a wide gap must not exhaust memory.
MAX_BITS = 1 << 24


@dataclass(frozen=True, eq=False, repr=False, init=False)
class BigFixed(Number):
    """Digits of `width` bits: `head` repeating upward for ever, then `body`, then zeros.

    `body` is little-endian and its first digit is worth 2^(width × position). `head` is all zeros, or
    all ones in a negative number. The constructor brings any such triple to the canonical form.

    Operators lose nothing. The named methods take a `Cutoff` too, and then give the exact result rounded
    toward minus infinity. Operands of different widths mix; the result has the width of the first.
    """

    head: int
    body: tuple[int, ...]
    position: int
    width: int

    def __init__(self, head: int, body: digits.Digits, position: int, width: int = 32) -> None:
        _check_width(width)
        if head not in (0, (1 << width) - 1):
            raise ValueError("the head must be all zeros or all ones")
        if body and (min(body) < 0 or max(body) >> width):
            raise ValueError(f"a digit must fit in {width} unsigned bits")
        head, body, position = digits.canonical(head, body, position)
        self.__dict__.update(head=head, body=body, position=position, width=width)

    @staticmethod
    def from_int(integer: int, exponent: int = 0, *, width: int = 32) -> BigFixed:
        """Return integer × 2^exponent."""
        _check_width(width)
        position, bits = divmod(exponent, width)
        size, count = width // 8, (integer.bit_length() + bits) // width + 2
        raw = (integer << bits).to_bytes(size * count, "little", signed=True)
        run = [int.from_bytes(raw[start : start + size], "little") for start in range(0, len(raw), size)]
        return BigFixed(run[-1], run, position, width)

    @staticmethod
    def from_float_bits(fmt: FloatFormat, bits: int, *, width: int = 32) -> BigFixed:
        """Return the exact value of a finite float."""
        return BigFixed.from_int(*fmt.unpack(bits), width=width)

    def to_scaled(self) -> tuple[int, int]:
        """Return (integer, exponent) for a value of integer × 2^exponent: an odd integer, or (0, 0)."""
        raw = b"".join(digit.to_bytes(self.width // 8, "little") for digit in (*self.body, self.head))
        low = self._low
        return int.from_bytes(raw, "little", signed=True) >> low % self.width, low

    def to_unsigned(self, bits: int) -> int:
        """Return the `bits` bits just above the point, so that a value out of range wraps."""
        if bits < 1:
            raise ValueError("an integer needs at least one bit")
        run = self._run(0, -(-bits // self.width))
        return sum(digit << index * self.width for index, digit in enumerate(run)) % (1 << bits)

    def to_signed(self, bits: int) -> int:
        """Return the floor as a signed integer of `bits` bits. A value out of range saturates."""
        wrapped = self.to_unsigned(bits)
        if self and self._top >= bits:
            return -(1 << (bits - 1)) if self.head else (1 << (bits - 1)) - 1
        return wrapped - (1 << bits) if self.head else wrapped

    def to_float_bits(self, fmt: FloatFormat) -> int:
        """Round to a float, nearest-even, with subnormals and with overflow to infinity."""
        if not self:
            return 0
        size, precision = abs(self), fmt.fraction_bits + 1
        last = max(size._top - precision, fmt.least_power)
        significand = (size >> last).to_unsigned(precision)
        if size.bit(last - 1) and (significand & 1 or size._low < last - 1):
            significand += 1
        return fmt.pack(self.negative, significand, last)

    def with_width(self, width: int) -> BigFixed:
        """Return the same value in digits of another width."""
        return self if width == self.width else BigFixed.from_int(*self.to_scaled(), width=width)

    @property
    def negative(self) -> bool:
        """Whether this is below zero."""
        return self.head != 0

    @property
    def _end(self) -> int:
        """The position of the first digit of the head."""
        return self.position + len(self.body)

    @property
    def _top(self) -> int:
        """The bit from which all are as the head's, so that 2^(top − 1) ≤ |self| ≤ 2^top unless zero."""
        last = self.body[-1] if self.body else 0
        return (self._end - 1) * self.width + (last ^ self.head).bit_length()

    @property
    def _low(self) -> int:
        """The lowest bit that is set, or 0 for zero."""
        first = self.digit(self.position)
        return self.position * self.width + max(0, (first & -first).bit_length() - 1)

    def _run(self, start: int, end: int) -> list[int]:
        """Return the digits from position `start` up to, but not including, `end`."""
        count = end - start
        if count * self.width > MAX_BITS:
            raise RangeError(f"the result would be longer than {MAX_BITS} bits")
        run = [0] * max(0, min(count, self.position - start))
        run += self.body[max(0, start - self.position) : max(0, end - self.position)]
        return run + [self.head] * (count - len(run))

    def _of_run(self, run: list[int], position: int) -> BigFixed:
        """Build a value from a run whose last digit is its head."""
        return BigFixed(run[-1], run, position, self.width)

    def digit(self, position: int) -> int:
        """Return the digit worth 2^(width × position)."""
        if position < self.position:
            return 0
        return self.body[position - self.position] if position < self._end else self.head

    def bit(self, position: int) -> int:
        """Return the bit worth 2^position."""
        return self.digit(position // self.width) >> position % self.width & 1

    def with_digit(self, position: int, digit: int) -> BigFixed:
        """Return a copy with one digit replaced."""
        return self ^ BigFixed(0, [digit ^ self.digit(position)], position, self.width)

    def with_bit(self, position: int, bit: int) -> BigFixed:
        """Return a copy with one bit replaced."""
        if bit not in (0, 1):
            raise ValueError("a bit must be 0 or 1")
        return self if self.bit(position) == bit else self ^ (self._like(1) << position)

    def cut(self, cutoff: Cutoff | None) -> BigFixed:
        """Keep what a cutoff asks for; everything, if there is none."""
        return self if cutoff is None else self._floor(cutoff.lowest_kept(self._top))

    def _floor(self, lowest: int) -> BigFixed:
        position, bits = divmod(lowest, self.width)
        if position < self.position:
            return self
        first = self.digit(position) >> bits << bits
        return BigFixed(self.head, (first, *self.body[position - self.position + 1 :]), position, self.width)

    def neg(self, cutoff: Cutoff | None = None) -> BigFixed:
        """Return −self."""
        run = digits.negate((*self.body, self.head, self.head), self.width)
        return self._of_run(run, self.position).cut(cutoff)

    def shift(self, bits: int, cutoff: Cutoff | None = None) -> BigFixed:
        """Return self × 2^bits, for `bits` of either sign."""
        whole, bits = divmod(bits, self.width)
        run = digits.shift_up((*self.body, self.head), bits, self.width)
        return BigFixed(self.head, run, self.position + whole, self.width).cut(cutoff)

    def add(self, other: BigFixed, cutoff: Cutoff | None = None) -> BigFixed:
        """Return the sum."""
        a, b = self, other.with_width(self.width)
        if a and b and cutoff is not None:
            a, b = (a, b) if a._top >= b._top else (b, a)
            # With no cancellation to fear, bits of b below both a and the cutoff would be dropped from
            # the sum. Dropping them first spares filling the gap between far-apart operands.
            if b._top <= a._top - 2:
                b = b._floor(min(a._low, cutoff.lowest_kept(a._top - 2)))
        if not (a and b):
            return (a or b).cut(cutoff)
        start, end = min(a.position, b.position), max(a._end, b._end) + 2  # room for a carry and a head
        return self._of_run(digits.add(a._run(start, end), b._run(start, end), self.width), start).cut(cutoff)

    def sub(self, other: BigFixed, cutoff: Cutoff | None = None) -> BigFixed:
        """Return the difference."""
        return self.add(other.neg(), cutoff)

    def mul(self, other: BigFixed, cutoff: Cutoff | None = None) -> BigFixed:
        """Return the product."""
        a, b = abs(self), abs(other.with_width(self.width))
        size = BigFixed(0, digits.mul(a.body, b.body, self.width), a.position + b.position, self.width)
        return size.cut(cutoff) if self.negative == other.negative else size.neg(cutoff)

    def div_rem(self, other: BigFixed, places: int = 0) -> tuple[BigFixed, BigFixed]:
        """Divide in sign and magnitude, to `places` bits after the point.

        The quotient goes toward zero. The remainder, self − quotient × other, is exact.
        """
        if not other:
            raise DivisionByZeroError("division by zero")
        b = abs(other.with_width(self.width))
        lift = -b._top % self.width  # sets the top bit of the divisor's leading digit
        a, b = abs(self) << (places + lift), b << lift
        if not a or a._end < b._end:
            return self._like(0), self
        # Digits of the dividend below the divisor's last take no part, and stay in the remainder.
        whole, rest = digits.div_rem(a._run(b.position, a._end), b.body, self.width)
        start = min(a.position, b.position)
        quotient = BigFixed(0, whole, 0, self.width) >> places
        remainder = BigFixed(0, a._run(start, b.position) + rest, start, self.width) >> (places + lift)
        return (
            quotient if self.negative == other.negative else -quotient,
            -remainder if self.negative else remainder,
        )

    def div(self, other: BigFixed, cutoff: Cutoff) -> BigFixed:
        """Return the quotient, which needs a cutoff as it may never end."""
        lowest = cutoff.lowest_kept(self._top - other._top - 1)  # the quotient reaches at least that high
        quotient, remainder = self.div_rem(other, -lowest)
        if remainder and self.negative != other.negative:
            quotient += self._like(-1) << lowest
        return quotient.cut(cutoff)

    def _bitwise(self, other: BigFixed, op: Callable[[int, int], int], cutoff: Cutoff | None) -> BigFixed:
        low, high = sorted((self, other.with_width(self.width)), key=lambda x: x.position)
        if low._end < high.position:
            # The bodies do not meet. The lower faces only zeros, which keep or clear it; the upper faces
            # only a head, which keeps, overwrites or complements it. Adding those can skip the gap.
            sign = int(low.negative)
            return (high * (op(1, sign) - op(0, sign))).add(low * op(0, 1), cutoff)
        start, end = low.position, max(low._end, high._end) + 1
        return self._of_run(list(map(op, low._run(start, end), high._run(start, end))), start).cut(cutoff)

    def bit_and(self, other: BigFixed, cutoff: Cutoff | None = None) -> BigFixed:
        """Return the bits set in both."""
        return self._bitwise(other, operator.and_, cutoff)

    def bit_or(self, other: BigFixed, cutoff: Cutoff | None = None) -> BigFixed:
        """Return the bits set in either."""
        return self._bitwise(other, operator.or_, cutoff)

    def bit_xor(self, other: BigFixed, cutoff: Cutoff | None = None) -> BigFixed:
        """Return the bits set in just one."""
        return self._bitwise(other, operator.xor, cutoff)

    def compare(self, other: BigFixed) -> int:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`."""
        a, b = self, other.with_width(self.width)
        a_sign, b_sign = (-1 if x.head else int(bool(x.body)) for x in (a, b))
        if a_sign != b_sign:
            return three_way(a_sign, b_sign)
        # Under equal heads, the body that reaches higher is further from zero; then digits decide.
        return three_way((a_sign * a._end, a.body[::-1]), (b_sign * b._end, b.body[::-1]))

    def _like(self, integer: int) -> BigFixed:
        return BigFixed.from_int(integer, width=self.width)

    def __and__(self, other: BigFixed | int) -> BigFixed:
        return self._apply(self.bit_and, other)

    def __or__(self, other: BigFixed | int) -> BigFixed:
        return self._apply(self.bit_or, other)

    def __xor__(self, other: BigFixed | int) -> BigFixed:
        return self._apply(self.bit_xor, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> BigFixed:
        """Flip every bit. The endless zeros become endless ones, worth one last place, so this is −self."""
        return self.neg()

    def __lshift__(self, bits: int) -> BigFixed:
        return self.shift(bits)

    def __rshift__(self, bits: int) -> BigFixed:
        return self.shift(-bits)

    def __neg__(self) -> BigFixed:
        return self.neg()

    def __abs__(self) -> BigFixed:
        return self.neg() if self.head else self

    def __bool__(self) -> bool:
        return bool(self.head or self.body)

    def __int__(self) -> int:
        """Return the integer part, toward zero as for Python's own numbers."""
        integer, exponent = abs(self)._floor(0).to_scaled()
        return (-integer if self.head else integer) << exponent

    def __hash__(self) -> int:
        integer, exponent = self.to_scaled()
        return hash_scaled(integer, 2, exponent)

    def __repr__(self) -> str:
        integer, exponent = self.to_scaled()
        return f"BigFixed.from_int({int_to_text(integer)}, {exponent}, width={self.width})"


def _check_width(width: int) -> None:
    if width not in WIDTHS:
        raise ValueError(f"the digit width must be one of {WIDTHS}, not {width}")
