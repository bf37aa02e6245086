"""Interval arithmetic on MPFR, for functions that MPFR does not have.

An interval is one exact number, or else it is open: the value lies strictly between its ends. That is how
`1 / (1 + exp(-x))` is known to be below 1 for a vast x, at a precision that could never show by how much.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from numbers import Rational
from typing import Any

from floatoracle import mpfr

# By gmpy2's names: the functions that are strictly monotonic, and those that are so in |x|.
_RISING = frozenset(
    {"exp", "exp2", "exp10", "expm1", "log", "log2", "log10", "log1p", "sqrt", "cbrt", "erf", "cosh"}
    | {"asin", "atan", "sinh", "tanh", "asinh", "acosh", "atanh", "square"}
)
_FALLING = frozenset({"rec_sqrt", "acos", "erfc", "sech"})
_EVEN = frozenset({"cosh", "sech", "square"})


# These three pass through a formula, whose own `except Exception` must not stop them.
class Undecided(BaseException):
    """An interval is too wide for the next step, as for a comparison. More precision may help."""


class Indeterminate(BaseException):
    """The exact operands of a step make 0 × ∞, ∞ − ∞, 0 / 0 or ∞ / ∞."""


class OutsideDomain(BaseException):
    """A function is given a value at which it is not defined."""


class Intervals:
    """The arithmetic of one working precision."""

    def __init__(self, precision: int) -> None:
        self.precision = precision
        self.down, self.up = mpfr.arithmetic(precision, "RoundDown"), mpfr.arithmetic(precision, "RoundUp")

    def of(self, value: Any) -> Interval:
        """A Python number or a numeral. A float stands for its binary value, and a numeral for itself."""
        if isinstance(value, Interval):
            return value
        make = mpfr.library().mpfr
        if isinstance(value, int | float):
            exact = make(value, max(value.bit_length(), 2) if isinstance(value, int) else 53)
            return self.exactly(exact)
        if isinstance(value, Rational):
            return self.of(int(value.numerator)) / int(value.denominator)
        if not isinstance(value, str):
            raise TypeError(f"{value!r:.60} is not a number")
        return self.between(*(make(value, self.precision, context=side) for side in (self.down, self.up)))

    def exactly(self, value: Any) -> Interval:
        return self.between(value, value)

    def between(self, low: Any, high: Any) -> Interval:
        """From a lower and an upper bound. Both are NaNs only for a value that is outside a domain."""
        if low == high:
            return Interval(self, high, high)  # only a sum that is rounded down makes x − x negative
        if not low < high:
            raise OutsideDomain if low.is_nan() and high.is_nan() else Undecided
        # A zero at an end gets the sign of the inside, which a division by it then keeps.
        return Interval(self, low or self.up.abs(low), high or self.up.minus(self.up.abs(high)))

    def rounded(self, name: str, *operands: Any) -> Interval:
        """The value of a function or a constant of gmpy2's, at exact operands."""
        return self.between(getattr(self.down, name)(*operands), getattr(self.up, name)(*operands))


class Interval:
    """A real number that is known exactly, or to lie strictly between `low` and `high`."""

    __slots__ = ("high", "intervals", "low")

    def __init__(self, intervals: Intervals, low: Any, high: Any) -> None:
        self.intervals, self.low, self.high = intervals, low, high

    @property
    def is_exact(self) -> bool:
        return self.low is self.high

    def apply(self, name: str) -> Interval:
        """The function that gmpy2 has under this name."""
        intervals = self.intervals
        if self.is_exact:
            return intervals.rounded(name, self.low)
        if name in ("sin", "cos"):  # neither is steeper than 1
            if (width := intervals.up.sub(self.high, self.low)) > 1:
                raise Undecided
            return intervals.rounded(name, self.low) + intervals.between(intervals.down.minus(width), width)
        if name == "tan":
            return self.apply("sin") / self.apply("cos")
        if name not in _RISING and name not in _FALLING:
            raise NotImplementedError(f"gmpy2.{name} can be given only exact values, such as the operand")
        inner = abs(self) if name in _EVEN else self
        least, most = (inner.low, inner.high) if name in _RISING else (inner.high, inner.low)
        low, high = getattr(intervals.down, name)(least), getattr(intervals.up, name)(most)
        if low.is_nan() and self.low < 0 < self.high:  # the whole domain may lie between the ends
            raise Undecided
        return intervals.between(low, high)

    def sign(self) -> int:
        """-1, 0 or 1."""
        if self.low < 0 < self.high:
            raise Undecided
        return int(self.high > 0) - int(self.low < 0)

    def order(self, other: Any) -> int:
        """-1, 0 or 1, as this is less than the other, equal to it or greater."""
        other = self.intervals.of(other)
        at_most, at_least = self.high <= other.low, self.low >= other.high
        if not (at_most or at_least):
            raise Undecided
        return int(at_least) - int(at_most)

    def _ends(self) -> tuple[Any, ...]:
        return (self.low,) if self.is_exact else (self.low, self.high)

    def _by_corners(self, name: str, other: Interval) -> Interval:
        """For a function that is monotonic in each operand. An open corner such as 0 × ∞ bounds nothing."""
        corners = list(product(self._ends(), other._ends()))
        down, up = getattr(self.intervals.down, name), getattr(self.intervals.up, name)
        lows = [low for corner in corners if not (low := down(*corner)).is_nan()]
        highs = [high for corner in corners if not (high := up(*corner)).is_nan()]
        if not lows:
            raise Indeterminate if self.is_exact and other.is_exact else Undecided
        return self.intervals.between(min(lows), max(highs))

    def __neg__(self) -> Interval:
        intervals = self.intervals
        return intervals.between(intervals.down.minus(self.high), intervals.up.minus(self.low))

    def __pos__(self) -> Interval:
        return self

    def __abs__(self) -> Interval:
        return -self if self.sign() < 0 or self.high.is_signed() else self

    def __add__(self, other: Any) -> Interval:
        intervals = self.intervals
        other = intervals.of(other)
        low, high = intervals.down.add(self.low, other.low), intervals.up.add(self.high, other.high)
        if low.is_nan() and high.is_nan():
            raise Indeterminate
        return intervals.between(low, high)

    def __sub__(self, other: Any) -> Interval:
        return self + -self.intervals.of(other)

    def __rsub__(self, other: Any) -> Interval:
        return self.intervals.of(other) - self

    def __mul__(self, other: Any) -> Interval:
        return self._by_corners("mul", self.intervals.of(other))

    def __truediv__(self, other: Any) -> Interval:
        divisor = self.intervals.of(other)
        divisor.sign()  # which has to be known
        return self._by_corners("div", divisor)

    def __rtruediv__(self, other: Any) -> Interval:
        return self.intervals.of(other) / self

    def __pow__(self, other: Any) -> Interval:
        exponent = self.intervals.of(other)
        if self.sign() < 0 and not (exponent.is_exact and exponent.low.is_integer()):
            raise OutsideDomain if exponent.is_exact else Undecided
        return self._by_corners("pow", exponent)

    def __rpow__(self, other: Any) -> Interval:
        return self.intervals.of(other) ** self

    def __lt__(self, other: Any) -> bool:
        return self.order(other) < 0

    def __le__(self, other: Any) -> bool:
        return self.order(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self.order(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self.order(other) >= 0

    def __eq__(self, other: Any) -> bool:
        return self.order(other) == 0

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __float__(self) -> float:
        raise TypeError("a float would lose the precision; use gmpy2's functions, and not those of math")

    __radd__, __rmul__ = __add__, __mul__


Enclosure = Callable[..., Interval]  # a function of intervals
