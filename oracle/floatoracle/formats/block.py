"""Block formats: a few narrow elements that share one scale, as in OCP's MX formats and NVFP4.

A block is laid out like a vector, with the scale's code in place of the length, and a byte for each element.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from floatoracle.errors import OracleError
from floatoracle.formats.base import Format, derived
from floatoracle.formats.binary_float import FloatFormat
from floatoracle.formats.vector import HEADER_BITS, HEADER_MASK, Aggregate, packed, unpacked
from floatoracle.values import Value


@dataclass(frozen=True)
class BlockFormat(Aggregate):
    """`length` elements, each of which stands for its own value times the block's scale."""

    name: str
    element: Format = field()
    scale_format: FloatFormat = field()
    length: int = field()

    family = "block"
    signed = False

    @derived
    def precision(self) -> int:
        return self.element.precision

    @derived
    def bits(self) -> int:
        return HEADER_BITS + 8 * self.length

    @derived
    def largest_code(self) -> int:
        """The code of the largest finite element."""
        return self.element.extremes()[1] - self.element.infinity

    @derived
    def largest(self) -> Value:
        return self.element.decode(self.largest_code)

    @derived
    def fraction_bits(self) -> int:
        """The bits that follow the leading one in the largest element."""
        return self.largest.top - self.element.ulp(self.largest).top

    def pack(self, scale: int, elements: Sequence[int]) -> int:
        if len(elements) != self.length:
            raise OracleError(f"a block of {self} has {self.length} elements, not {len(elements):,}")
        if not hasattr(scale, "__index__") or not 0 <= int(scale) < 1 << self.scale_format.bits:
            raise OracleError(f"a scale of {self} is a code of {self.scale_format.bits} bits, not {scale!r}")
        return packed(int(scale), elements, self.element)

    def unpack(self, bits: int) -> tuple[int, list[int]]:
        """The scale's code and the elements' codes."""
        scale, codes = bits & HEADER_MASK, unpacked(bits, self.length, self.element)
        if scale >> self.scale_format.bits or max(codes) >> self.element.bits:
            raise OracleError(f"the operand is not a block of {self}: a code is too wide")
        return scale, codes

    def parameters(self) -> dict[str, Any]:
        parts = {"element": self.element.name, "scale_format": self.scale_format.name}
        return {"name": self.name, "length": self.length, **parts}


def as_block(fmt: Format) -> BlockFormat:
    """The same format, for code that only blocks can reach."""
    assert fmt.scale_format, f"{fmt} is not a block format"
    return cast(BlockFormat, fmt)
