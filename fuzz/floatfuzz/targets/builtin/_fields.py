"""Between a float's bit pattern and its sign, significand and exponent, for libraries that have no bits.

For formats with IEEE infinities and NaNs and no stored leading bit. Nothing here rounds.
"""

from __future__ import annotations

from typing import NamedTuple

from floatfuzz.core.target import FormatName


class Fields(NamedTuple):
    """A finite value is `±significand × 2^exponent`."""

    negative: bool
    significand: int = 0
    exponent: int = 0
    special: str = ""  # "inf" or "nan"

    @property
    def signed(self) -> int:
        return -self.significand if self.negative else self.significand


def split(fmt: FormatName, bits: int) -> Fields:
    negative, one = bool(bits & fmt.sign_bit), 1 << fmt.fraction_bits
    field, fraction = divmod(bits & ~fmt.sign_bit, one)
    if field == (1 << fmt.exponent_bits) - 1:
        return Fields(negative, special="nan" if fraction else "inf")
    if field == 0:
        return Fields(negative, fraction, fmt.emin - fmt.fraction_bits if fraction else 0)
    return Fields(negative, one | fraction, field - fmt.bias - fmt.fraction_bits)


def join(fmt: FormatName, fields: Fields) -> int:
    """Raises ArithmeticError if the format cannot hold the value: the library should have rounded it."""
    negative, significand, exponent, special = fields
    sign = fmt.sign_bit if negative else 0
    if special:
        infinity = (1 << fmt.exponent_bits) - 1 << fmt.fraction_bits
        return sign | infinity | (special == "nan") << fmt.fraction_bits - 1
    if not significand:
        return sign
    top = exponent + significand.bit_length() - 1
    shift = exponent - max(top, fmt.emin) + fmt.fraction_bits
    if top > fmt.emax or -shift >= (significand & -significand).bit_length():
        raise ArithmeticError(f"the library gave {significand:#x}p{exponent}, which is not a {fmt} number")
    count = significand << shift if shift >= 0 else significand >> -shift
    return sign | (max(top - fmt.emin, 0) << fmt.fraction_bits) + count


def to_integer(fmt: FormatName, bits: int) -> int:
    """The integer, or the count of units, that a fixed-point pattern holds."""
    return bits - 2 * (bits & fmt.sign_bit)


def from_integer(fmt: FormatName, integer: int) -> int:
    """Raises OverflowError if it does not fit."""
    if not 0 <= integer + fmt.sign_bit < 1 << fmt.bits:
        raise OverflowError(f"the result does not fit {fmt}")
    return integer & (1 << fmt.bits) - 1
