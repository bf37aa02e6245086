"""Telling zeros, subnormals, infinities and NaNs apart in a column, for a format of any width."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers
from floatoracle.codec import from_code
from floatoracle.formats import FixedFormat, Format

Mask = NDArray[np.bool_]


class Classes(NamedTuple):
    bits: Column
    magnitude: Column  # in the order of the values, and one apart for neighbours in a binade
    negative: Mask
    zero: Mask
    subnormal: Mask
    infinite: Mask
    nan: Mask  # or an encoding that x87 does not support


def classes_of(fmt: Format, column: Column) -> Classes:
    bits = as_numbers(column)
    negative, never = bits & fmt.sign_bit != 0, np.zeros(len(bits), bool)
    if isinstance(fmt, FixedFormat):
        mask = (1 << fmt.bits) - 1
        return Classes(
            bits, np.where(negative, (bits ^ mask) + 1 & mask, bits), negative, bits == 0, never, never, never
        )
    magnitude = bits & (1 << fmt.bits - fmt.signed) - 1
    least_normal, top = (
        from_code(fmt, False, code) for code in (fmt.min_normal_code, fmt.max_code + fmt.infinity)
    )
    nan = magnitude > top
    if fmt.nan == "negative-zero":
        nan |= bits == fmt.sign_bit
    if fmt.stored_leading_bit:
        nan |= (magnitude >> fmt.precision != 0) & (magnitude >> fmt.fraction_bits & 1 == 0)
    zero = (magnitude == 0) & ~nan if fmt.zero else never
    subnormal = (magnitude < least_normal) & ~zero & ~nan
    return Classes(
        bits, magnitude, negative, zero, subnormal, magnitude == top if fmt.infinity else never, nan
    )
