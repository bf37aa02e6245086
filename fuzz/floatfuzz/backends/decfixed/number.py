"""The number type and its arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

from .. import literal
from ..errors import MismatchError, RangeError
from ..operators import Divisible, hash_scaled
from .format import Format
from .integers import Integer, divide_nearest, divide_toward_zero

# How many digits an exponent may add to those written out. A bignum would spend for ever on 1e999999999.
MAX_IMPLIED_DIGITS = 10_000

F = TypeVar("F", bound="DecFixed")


@dataclass(frozen=True, eq=False, repr=False)
class DecFixed(Divisible):
    """raw / 10^places. `raw` may be given as an int, and is held as the format's kind of integer.

    Sums and differences are exact. Products and quotients round to nearest, ties away from zero. Over a
    machine integer a result that does not fit raises `RangeError`; intermediates are as wide as need be.

    Arithmetic needs operands of one format; an int is converted to it first. Comparisons take any.
    """

    format: Format
    raw: Integer

    def __post_init__(self) -> None:
        object.__setattr__(self, "raw", self.format.store(self.raw))

    @classmethod
    def from_int(cls: type[F], fmt: Format, integer: int) -> F:
        """Return a whole number."""
        return cls(fmt, fmt.scale * integer)

    @classmethod
    def parse(cls: type[F], fmt: Format, text: str) -> F:
        """Round a decimal literal into a format."""
        number = literal.scan(text)
        length = len(number.digits) + number.exponent + fmt.places
        if length < 0 or not number.digits:
            return cls(fmt, 0)
        if fmt.width is not None and length > fmt.width:
            raise RangeError(f"the value has more digits than the format has bits ({fmt.width})")
        if length > len(text) + fmt.places + MAX_IMPLIED_DIGITS:
            raise RangeError(f"the exponent stands for more than {MAX_IMPLIED_DIGITS} digits")
        raw = fmt.read("0" + number.digits[:length].ljust(length, "0"))
        if number.digits[length : length + 1] >= "5":  # ties go away, so one dropped digit decides
            raw += 1
        return cls(fmt, -raw if number.negative else raw)

    def _raws(self, other: DecFixed) -> tuple[Integer, Integer]:
        if self.format != other.format or type(self) is not type(other):
            raise MismatchError("the operands differ in format or in type; convert one")
        return self.raw, other.raw

    def _with_raw(self: F, raw: Integer) -> F:
        return type(self)(self.format, raw)

    def add(self: F, other: F) -> F:
        """Return the exact sum."""
        a, b = self._raws(other)
        return self._with_raw(a + b)

    def sub(self: F, other: F) -> F:
        """Return the exact difference."""
        a, b = self._raws(other)
        return self._with_raw(a - b)

    def mul(self: F, other: F) -> F:
        """Return the rounded product."""
        a, b = self._raws(other)
        return self._with_raw(divide_nearest(a * b, self.format.scale))

    def div(self: F, other: F) -> F:
        """Return the rounded quotient."""
        a, b = self._raws(other)
        return self._with_raw(divide_nearest(a * self.format.scale, b))

    def convert(self: F, fmt: Format) -> F:
        """Round into another format."""
        return type(self)(fmt, divide_nearest(self.raw * fmt.scale, self.format.scale))

    def rescale(self: F, places: int) -> F:
        """Round or pad to another number of places, over the same kind of integer."""
        return self.convert(Format(places, self.format.width))

    def compare(self, other: DecFixed) -> int:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`."""
        a, b = self.raw, other.raw
        if self.format.places != other.format.places:
            a, b = a * other.format.scale, b * self.format.scale
        return 0 if a == b else -1 if a < b else 1

    def _like(self: F, integer: int) -> F:
        return self.from_int(self.format, integer)

    def _exactly(self: F, integer: int) -> F:
        return type(self)(Format(0), integer)

    def __neg__(self: F) -> F:
        return self._with_raw(-self.raw)

    def __abs__(self: F) -> F:
        return -self if self.raw < 0 else self

    def __bool__(self) -> bool:
        return bool(self.raw)

    def __int__(self) -> int:
        return int(divide_toward_zero(self.raw, self.format.scale))

    def __hash__(self) -> int:
        return hash_scaled(int(self.raw), 10, -self.format.places)

    def __str__(self) -> str:
        """Print exactly, with every place."""
        text = literal.int_to_text(self.raw) if isinstance(self.raw, int) else str(self.raw)
        return literal.positional(text.startswith("-"), text.lstrip("-"), self.format.places)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.parse({self.format}, '{self}')"
