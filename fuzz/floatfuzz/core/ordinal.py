"""A number's *place* among its format's bit patterns: places rise with the values, one to a neighbour.

-0 comes just before +0, and the NaNs lie outside the infinities. Arrays of places are uint64 up to 64 bits,
and Python integers above, so that the same array code serves any width.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column, as_numbers, to_column
from floatoracle.formats import Format


def as_ordinals(fmt: Format, places: list[int]) -> Column:
    return np.array(places, np.uint64 if fmt.bits <= 64 else object)


def to_ordinals(fmt: Format, column: Column) -> Column:
    return np.asarray(fmt.to_index(as_numbers(column)))


def from_ordinals(fmt: Format, places: Column) -> Column:
    bits: Column = fmt.from_index(places)
    return bits if fmt.bits <= 64 else to_column(fmt, bits.tolist())


def stepped(fmt: Format, places: Column, sizes: NDArray[np.int64], noise: NDArray[np.uint64]) -> Column:
    """Each place moved up or down by a random step below 2^size. A step off one end comes in at the other."""
    if fmt.bits <= 64:
        steps = noise >> 1 >> (63 - np.minimum(sizes, 63)).astype(np.uint64)
    else:
        steps = noise.astype(object) << sizes.astype(object) >> 64
    moved: Column = np.where(noise & 1, places + steps, places - steps) & (1 << fmt.index_bits) - 1
    return moved
