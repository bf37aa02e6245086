"""An IEEE-style format: two numbers, and what follows from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Format:
    """A sign, `exponent_bits` of biased exponent and `fraction_bits` after a hidden leading bit."""

    exponent_bits: int
    fraction_bits: int

    def __post_init__(self) -> None:
        if self.exponent_bits < 1 or self.fraction_bits < 1:
            raise ValueError("a format needs at least one exponent bit and one fraction bit")

    @cached_property
    def width(self) -> int:
        """The number of bits in all."""
        return 1 + self.exponent_bits + self.fraction_bits

    @cached_property
    def precision(self) -> int:
        """The bits of the significand, the hidden one included."""
        return self.fraction_bits + 1

    @cached_property
    def min_exp(self) -> int:
        """The exponent of the least normal number: one minus the bias."""
        return 2 - (1 << (self.exponent_bits - 1))

    @cached_property
    def sign_bit(self) -> int:
        """The mask of the sign, which is also the code of −0."""
        return 1 << (self.width - 1)

    @cached_property
    def infinity(self) -> int:
        """The code of +infinity. Finite magnitudes lie below it in order of size, and NaNs above."""
        return ((1 << self.exponent_bits) - 1) << self.fraction_bits

    @cached_property
    def quiet_bit(self) -> int:
        """The mask of the top fraction bit, which is set in a quiet NaN."""
        return 1 << (self.fraction_bits - 1)

    def magnitude(self, bits: int) -> int:
        """Return a code without its sign, refusing one that is not of this format."""
        if bits >> self.width:
            raise ValueError(f"{bits:#x} is not a pattern of {self.width} bits")
        return bits & ~self.sign_bit


BINARY3 = Format(1, 1)
BFLOAT16 = Format(8, 7)
BINARY16 = Format(5, 10)
BINARY32 = Format(8, 23)
BINARY64 = Format(11, 52)
BINARY128 = Format(15, 112)
BINARY256 = Format(19, 236)
