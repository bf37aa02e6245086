"""The fields of a binary float format."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import DomainError, RangeError


@dataclass(frozen=True)
class FloatFormat:
    """A sign, a biased exponent and `fraction_bits` of significand after a hidden bit.

    As in IEEE 754, the lowest exponent holds subnormals and the highest holds infinities and NaNs.
    """

    exponent_bits: int
    bias: int
    fraction_bits: int

    def __post_init__(self) -> None:
        if self.exponent_bits < 1 or self.fraction_bits < 0:
            raise ValueError("a float format needs an exponent bit, and no negative widths")

    @property
    def least_power(self) -> int:
        """The exponent of the least subnormal."""
        return 1 - self.bias - self.fraction_bits

    def unpack(self, bits: int) -> tuple[int, int]:
        """Return the (signed integer, power of two) of a finite bit pattern."""
        upper, fraction = divmod(bits, 1 << self.fraction_bits)
        sign, field = divmod(upper, 1 << self.exponent_bits)
        if sign not in (0, 1):
            raise ValueError(f"{bits:#x} is not a bit pattern of {self}")
        if field == (1 << self.exponent_bits) - 1:
            raise (
                DomainError("a NaN is not a number") if fraction else RangeError("an infinity has no digits")
            )
        integer = fraction | (field > 0) << self.fraction_bits
        return -integer if sign else integer, self.least_power + max(field - 1, 0)

    def pack(self, negative: bool, significand: int, power: int) -> int:
        """Return the bits of a significand already rounded to a last place of 2^power, or of infinity."""
        infinity = ((1 << self.exponent_bits) - 1) << self.fraction_bits
        code = min(infinity, ((power - self.least_power) << self.fraction_bits) + significand)
        return negative << (self.exponent_bits + self.fraction_bits) | code
