"""A float's bit pattern as its three fields."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.formats import FloatFormat


class Fields(NamedTuple):
    negative: bool
    exponent: int  # the field less the bias, whatever the field stands for
    fraction: int


def split(fmt: FloatFormat, bits: int) -> Fields:
    field, fraction = divmod(fmt.to_code(bits), 1 << fmt.fraction_bits)
    return Fields(bool(bits & fmt.sign_bit), field - fmt.bias, fraction)


def join(fmt: FloatFormat, fields: Fields) -> int:
    """An exponent beyond the field's ends is held at the nearer one; a fraction is cut to its width."""
    least, greatest = field_ends(fmt)
    field = min(max(fields.exponent, least), greatest) + fmt.bias
    code = field << fmt.fraction_bits | fields.fraction % (1 << fmt.fraction_bits)
    return fmt.from_code(fields.negative, code)


def field_ends(fmt: FloatFormat) -> tuple[int, int]:
    """The exponents of the field of all zeros, and of all ones."""
    return -fmt.bias, (1 << fmt.exponent_bits) - 1 - fmt.bias
