"""The operations of IEEE 754 on bit patterns: read, compute exactly, round once, report."""

from __future__ import annotations

from dataclasses import dataclass

from .codec import from_bits, to_bits
from .format import Format
from .rounding import Flags, Result, Rounding, Tininess
from .value import INFINITY, NAN, REGULAR, ZERO, ArbFloat


@dataclass(frozen=True)
class Context:
    """A format, a rounding and a rule for tininess. Operands are bit patterns of the format.

    Where IEEE 754 leaves a choice: a NaN result is the first NaN operand, quieted, or else the positive
    quiet NaN; and fma(0, infinity, quiet NaN) raises nothing.
    """

    format: Format
    rounding: Rounding = Rounding.NEAREST_EVEN
    tininess: Tininess = Tininess.AFTER

    def __post_init__(self) -> None:
        if not isinstance(self.rounding, Rounding) or not isinstance(self.tininess, Tininess):
            raise TypeError("a Context takes a Rounding and a Tininess, such as Rounding('up')")

    def from_bits(self, bits: int) -> ArbFloat:
        """Return the exact value of a bit pattern."""
        return from_bits(self.format, bits)

    def to_bits(self, value: ArbFloat) -> Result:
        """Round a value into the format."""
        return to_bits(self.format, value, self.rounding, self.tininess)

    def _finish(self, value: ArbFloat, *operands: ArbFloat) -> Result:
        """Round a result. A NaN comes from an operand, or else from an invalid operation."""
        if value.kind is not NAN:
            return self.to_bits(value)
        nans = [x for x in operands if x.kind is NAN]
        invalid = not nans or any(x.signalling for x in nans)
        return Result(self.to_bits(nans[0] if nans else value).bits, Flags.INVALID if invalid else Flags.NONE)

    def _sum(self, x: ArbFloat, y: ArbFloat) -> ArbFloat:
        total = x.add(y, self.format.precision)
        if total.kind is ZERO and x.negative != y.negative:
            return ArbFloat.zero(self.rounding is Rounding.DOWN)  # §6.3
        return total

    def add(self, a: int, b: int) -> Result:
        """Return a + b."""
        x, y = self.from_bits(a), self.from_bits(b)
        return self._finish(self._sum(x, y), x, y)

    def sub(self, a: int, b: int) -> Result:
        """Return a − b."""
        x, y = self.from_bits(a), self.from_bits(b)
        return self._finish(self._sum(x, -y), x, y)

    def mul(self, a: int, b: int) -> Result:
        """Return a × b."""
        x, y = self.from_bits(a), self.from_bits(b)
        return self._finish(x.mul(y), x, y)

    def div(self, a: int, b: int) -> Result:
        """Return a / b."""
        x, y = self.from_bits(a), self.from_bits(b)
        result = self._finish(x.div(y, self.format.precision), x, y)
        return Result(result.bits, Flags.DIVIDE_BY_ZERO) if x.kind is REGULAR and y.kind is ZERO else result

    def sqrt(self, a: int) -> Result:
        """Return the square root of a."""
        x = self.from_bits(a)
        return self._finish(x.sqrt(self.format.precision), x)

    def fma(self, a: int, b: int, c: int) -> Result:
        """Return a × b + c, rounded once."""
        x, y, z = self.from_bits(a), self.from_bits(b), self.from_bits(c)
        return self._finish(self._sum(x.mul(y), z), x, y, z)

    def remainder(self, a: int, b: int) -> Result:
        """Return a − n × b for the integer n nearest to a / b, the even one in a tie."""
        x, y = self.from_bits(a), self.from_bits(b)
        return self._finish(x.remainder(y), x, y)

    def fmod(self, a: int, b: int) -> Result:
        """Return a − n × b for the integer part n of a / b."""
        x, y = self.from_bits(a), self.from_bits(b)
        return self._finish(x.remainder(y, nearest=False), x, y)

    def convert(self, a: int, source: Format) -> Result:
        """Round a bit pattern of the format `source` into this one."""
        return self.to_bits(from_bits(source, a))

    def from_int(self, integer: int) -> Result:
        """Round an integer of any size into the format."""
        return self.to_bits(ArbFloat.of(integer))

    def to_int(self, a: int, width: int, *, signed: bool = True, exact: bool = False) -> Result:
        """Round to an integer of `width` bits, given in two's complement. Only `exact` raises inexact.

        A value out of range raises invalid and saturates. A NaN counts as too high.
        """
        if width < 1:
            raise ValueError("an integer needs at least one bit")
        x = self.from_bits(a)
        whole = x.integral(self.rounding)
        least = -(1 << (width - 1)) if signed else 0
        greatest = least + (1 << width) - 1
        if whole.kind in (ZERO, REGULAR) and whole.top < width and least <= int(whole) <= greatest:
            integer, flags = int(whole), Flags.INEXACT if exact and x.exp < 0 else Flags.NONE
        else:
            integer, flags = least if x.negative and x.kind is not NAN else greatest, Flags.INVALID
        return Result(integer % (1 << width), flags)

    def round_to_integral(self, a: int, *, exact: bool = False) -> Result:
        """Round to a whole number of the same format. Only `exact` raises inexact for a lost fraction."""
        x = self.from_bits(a)
        bits, flags = self.to_bits(x.integral(self.rounding))
        return Result(bits, flags | Flags.INEXACT if exact and x.kind is REGULAR and x.exp < 0 else flags)

    def compare(self, a: int, b: int, *, signalling: bool = False) -> tuple[int | None, Flags]:
        """Return −1, 0, 1 or None (unordered), and the flags.

        A signalling comparison raises invalid for any NaN, a quiet one only for a signalling NaN.
        """
        x, y = self.from_bits(a), self.from_bits(b)
        order = x.compare(y)
        invalid = order is None and (signalling or x.signalling or y.signalling)
        return order, Flags.INVALID if invalid else Flags.NONE

    def _holds(self, a: int, b: int, signalling: bool, *orders: int) -> Result:
        order, flags = self.compare(a, b, signalling=signalling)
        return Result(int(order in orders), flags)

    def eq(self, a: int, b: int, *, signalling: bool = False) -> Result:
        """Return 1 if a = b, else 0. Quiet by default, as C's `==` is."""
        return self._holds(a, b, signalling, 0)

    def lt(self, a: int, b: int, *, signalling: bool = True) -> Result:
        """Return 1 if a < b, else 0. Signalling by default, as C's `<` is."""
        return self._holds(a, b, signalling, -1)

    def le(self, a: int, b: int, *, signalling: bool = True) -> Result:
        """Return 1 if a ≤ b, else 0. Signalling by default, as C's `<=` is."""
        return self._holds(a, b, signalling, -1, 0)

    def scaleb(self, a: int, power: int) -> Result:
        """Return a × 2^power, for an integer `power` of any size."""
        return self.to_bits(self.from_bits(a).scale(power))

    def logb(self, a: int) -> Result:
        """Return the exponent of a's leading bit as a number of the format, rounded if it must be."""
        x = self.from_bits(a)
        if x.kind is ZERO:
            return Result(self.format.sign_bit | self.format.infinity, Flags.DIVIDE_BY_ZERO)
        if x.kind is REGULAR:
            return self.from_int(x.top)
        return self.to_bits(abs(x) if x.kind is INFINITY else x)

    def next_up(self, a: int) -> Result:
        """Return the least value greater than a."""
        fmt = self.format
        code = fmt.magnitude(a)
        if code > fmt.infinity or a == fmt.infinity:
            return self.convert(a, fmt)
        return Result(code + 1 if code in (0, a) else a - 1)

    def next_down(self, a: int) -> Result:
        """Return the greatest value less than a."""
        bits, flags = self.next_up(self.neg(a).bits)
        return Result(bits ^ self.format.sign_bit, flags)

    def neg(self, a: int) -> Result:
        """Flip the sign. Like `abs` and `copysign`, this leaves a signalling NaN as it is (§5.5.1)."""
        return self.copysign(a, a ^ self.format.sign_bit)

    def abs(self, a: int) -> Result:
        """Clear the sign."""
        return Result(self.format.magnitude(a))

    def copysign(self, a: int, b: int) -> Result:
        """Return a with the sign of b."""
        return Result(self.format.magnitude(a) | (b - self.format.magnitude(b)))

    def _select(self, a: int, b: int, *, greater: bool, skip_nan: bool) -> Result:
        x, y = self.from_bits(a), self.from_bits(b)
        order = x.compare(y)
        if order is not None:
            a_is_greater = order > 0 if order else y.negative  # here −0 is less than +0 (§9.6)
            return Result(a if a_is_greater == greater else b)
        nan = self._finish(ArbFloat.nan(), x, y)
        if skip_nan and x.kind is not y.kind:
            return Result(b if x.kind is NAN else a, nan.flags)
        return nan

    def minimum(self, a: int, b: int) -> Result:
        """Return the lesser operand, or a NaN if either is one."""
        return self._select(a, b, greater=False, skip_nan=False)

    def maximum(self, a: int, b: int) -> Result:
        """Return the greater operand, or a NaN if either is one."""
        return self._select(a, b, greater=True, skip_nan=False)

    def minimum_number(self, a: int, b: int) -> Result:
        """Return the lesser operand, preferring a number to a NaN."""
        return self._select(a, b, greater=False, skip_nan=True)

    def maximum_number(self, a: int, b: int) -> Result:
        """Return the greater operand, preferring a number to a NaN."""
        return self._select(a, b, greater=True, skip_nan=True)
