"""A number's *place* among its format's bit patterns: places rise with the values, one to a neighbour.

-0 comes just before +0, and the NaNs lie outside the infinities. Arrays of places are uint64 up to 64 bits,
and Python integers above, so that the same array code serves any width.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers, to_column
from floatoracle.codec import from_code, to_code
from floatoracle.formats import FixedFormat, FloatFormat, Format


def place_bits(fmt: Format) -> int:
    return fmt.bits - (isinstance(fmt, FloatFormat) and fmt.stored_leading_bit)


def zero_ordinal(fmt: Format) -> int:
    """Of +0, or of the least number where there is no sign."""
    return 1 << place_bits(fmt) - 1 if fmt.signed else 0


def ordinal_of(fmt: Format, bits: int) -> int:
    return int(to_ordinals(fmt, to_column(fmt, [bits]))[0])


def as_ordinals(fmt: Format, places: list[int]) -> Column:
    return np.array(places, np.uint64 if fmt.bits <= 64 else object)


def to_ordinals(fmt: Format, column: Column) -> Column:
    bits, zero = as_numbers(column), zero_ordinal(fmt)
    if isinstance(fmt, FixedFormat) or not fmt.signed:
        return _to_codes(fmt, bits) ^ zero
    codes = _to_codes(fmt, bits & fmt.sign_bit - 1)
    return np.where(bits & fmt.sign_bit != 0, zero - 1 - codes, zero + codes)


def from_ordinals(fmt: Format, places: Column) -> Column:
    zero = zero_ordinal(fmt)
    if isinstance(fmt, FixedFormat) or not fmt.signed:
        bits = _from_codes(fmt, places ^ zero)
    else:
        negative = places < zero
        magnitudes = _from_codes(fmt, np.where(negative, places ^ zero - 1, places ^ zero))
        bits = np.where(negative, magnitudes | fmt.sign_bit, magnitudes)
    return bits if fmt.bits <= 64 else to_column(fmt, bits.tolist())


def stepped(fmt: Format, places: Column, sizes: NDArray[np.int64], noise: NDArray[np.uint64]) -> Column:
    """Each place moved up or down by a random step below 2^size. A step off one end comes in at the other."""
    if fmt.bits <= 64:
        steps = noise >> 1 >> (63 - np.minimum(sizes, 63)).astype(np.uint64)
    else:
        steps = noise.astype(object) << sizes.astype(object) >> 64
    moved: Column = np.where(noise & 1, places + steps, places - steps) & (1 << place_bits(fmt)) - 1
    return moved


def _to_codes(fmt: Format, magnitudes: Column) -> Column:
    return _recoded(fmt, magnitudes, to_code)


def _from_codes(fmt: Format, codes: Column) -> Column:
    return _recoded(fmt, codes, lambda fmt, code: from_code(fmt, False, code))


def _recoded(fmt: Format, numbers: Column, convert: Callable[[FloatFormat, int], int]) -> Column:
    """Only a stored leading bit makes a code differ from a magnitude's bits."""
    if isinstance(fmt, FixedFormat) or not fmt.stored_leading_bit:
        return numbers
    return as_ordinals(fmt, [convert(fmt, each) for each in numbers.tolist()])
