"""Vectors: several numbers of one format as one operand.

A vector is one bit pattern, like any other operand. Its low 64 bits hold its length. The elements follow,
element 0 first, each in a whole number of bytes, so that an array of vectors is also an array of elements.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

from floatoracle.errors import OracleError
from floatoracle.formats.base import Format, derived
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import Value

MAX_LENGTH = 65_536
HEADER_BITS = 64
HEADER_MASK = (1 << HEADER_BITS) - 1


def stride_of(element: Format) -> int:
    """The bytes that an element takes: 1, 2, 4, or a multiple of 8."""
    return next((size for size in (1, 2, 4) if element.bits <= 8 * size), 8 * -(-element.bits // 64))


def packed(header: int, elements: Sequence[int], element: Format) -> int:
    """The bit pattern of a header and these elements."""
    for bits in elements:
        if not hasattr(bits, "__index__") or not 0 <= int(bits) < 1 << element.bits:
            raise OracleError(f"an element of {element} is a pattern of {element.bits} bits, not {bits!r}")
    stride = stride_of(element)
    raw = b"".join(int(bits).to_bytes(stride, "little") for bits in elements)
    return header | int.from_bytes(raw, "little") << HEADER_BITS


def unpacked(bits: int, length: int, element: Format) -> list[int]:
    """The elements after the header."""
    stride, body = stride_of(element), bits >> HEADER_BITS
    if body.bit_length() > 8 * stride * length:
        raise OracleError(f"the operand is not {length:,} elements of {element}")
    raw = body.to_bytes(stride * length, "little")
    return [int.from_bytes(raw[start : start + stride], "little") for start in range(0, len(raw), stride)]


class Aggregate(Format):
    """A format of several numbers, which has no value of its own."""

    element: Format

    def decode(self, bits: int) -> Value:
        self._refuse()

    def round(self, value: Value, rounding: Rounding, profile: Profile, source: Format) -> tuple[int, int]:
        self._refuse()

    def ulp(self, value: Value) -> Value:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise OracleError(f"{self} holds several numbers, and one is needed here")


@dataclass(frozen=True)
class VectorFormat(Aggregate):
    """Vectors of one length, or of any length from 1 to `MAX_LENGTH`."""

    element: Format = field()
    length: int | None = None

    family = "vector"
    signed = False

    @derived
    def name(self) -> str:
        return f"{self.element}[{self.length or ''}]"

    @derived
    def precision(self) -> int:
        return self.element.precision

    @derived
    def bits(self) -> int:
        """The width of the longest vector."""
        return HEADER_BITS + 8 * stride_of(self.element) * (self.length or MAX_LENGTH)

    def pack(self, elements: Sequence[int]) -> int:
        return packed(self._checked(len(elements)), elements, self.element)

    def unpack(self, bits: int) -> list[int]:
        return unpacked(bits, self._checked(bits & HEADER_MASK), self.element)

    def _checked(self, length: int) -> int:
        if self.length not in (None, length):
            raise OracleError(f"the vector has {length:,} elements of {self.element}, not {self.length}")
        if not 1 <= length <= MAX_LENGTH:
            raise OracleError(f"a vector has from 1 to {MAX_LENGTH:,} elements, not {length:,}")
        return length
