"""Precision and exponent range, and the presets."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

_WIDE_EXP = 2**31 - 1
_EXP_LIMIT = 2**63


@dataclass(frozen=True)
class Format:
    """Numbers of `precision` bits whose leading bit is worth from 2^min_exp to 2^max_exp."""

    precision: int
    min_exp: int = -_WIDE_EXP
    max_exp: int = _WIDE_EXP

    def __post_init__(self) -> None:
        if self.precision < 2:
            raise ValueError("the precision must be at least two bits")
        if not -_EXP_LIMIT <= self.min_exp <= self.max_exp <= _EXP_LIMIT:
            raise ValueError("the least and greatest exponents must be in order, and within ±2^63")

    @staticmethod
    def decimal(digits: int, min_exp: int = -_WIDE_EXP, max_exp: int = _WIDE_EXP) -> Format:
        """Return the format of ceil(digits × log2 10) + 1 bits, which any text of so many digits survives."""
        if digits < 1:
            raise ValueError("the precision must be at least one digit")
        return Format((10**digits).bit_length() + 1, min_exp, max_exp)

    @cached_property
    def zero_exp(self) -> int:
        """The exponent reserved for zeros. Being the lowest, it lets magnitudes compare by exponent first."""
        return self.min_exp - 1

    @cached_property
    def infinity_exp(self) -> int:
        """The exponent reserved for infinities."""
        return self.max_exp + 1

    @cached_property
    def nan_exp(self) -> int:
        """The exponent reserved for NaN."""
        return self.max_exp + 2


SINGLE = Format(24, -126, 127)
DOUBLE = Format(53, -1022, 1023)
EXTENDED = Format(64, -16382, 16383)
QUAD = Format(113, -16382, 16383)
OCT = Format(237, -262142, 262143)
DEC50 = Format.decimal(50)
DEC100 = Format.decimal(100)

PRESETS = MappingProxyType(
    {
        "single": SINGLE,
        "double": DOUBLE,
        "extended": EXTENDED,
        "quad": QUAD,
        "oct": OCT,
        "dec50": DEC50,
        "dec100": DEC100,
    }
)
