"""Reading the elements of a vector from its row of words."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.catalog import FORMATS
from floatoracle.formats import FloatFormat, as_float
from floatoracle.formats.vector import stride_of
from floatoracle.kernels.jit import Words, inline
from floatoracle.kernels.unpacked import Layout, Number, layout_of, unpack
from floatoracle.kernels.words import as_word, shift_right
from floatoracle.values import number

_SHORT_FLOAT = as_float(FORMATS["float8_e5m2"])


class Reader(NamedTuple):
    layout: Layout
    stride: int  # in bits
    dropped: int  # low bits of an element
    mask: int
    constant: int  # bits that are set in every element


def reader_of(stored: FloatFormat, read: FloatFormat) -> Reader:
    """A reader of elements in one format, whose top bits are a number in the other."""
    return Reader(
        layout_of(read), 8 * stride_of(stored), stored.bits - read.bits, as_word((1 << read.bits) - 1), 0
    )


# It reads every element of any row as 1, which makes a sum a dot product.
ONES = Reader(layout_of(_SHORT_FLOAT), 0, 0, 0, _SHORT_FLOAT.nearest(number(False, 1))[0])


@inline
def element(row: Words, index: int, r: Reader) -> Number:
    """The first word of a row holds its length."""
    offset = index * r.stride + r.dropped
    word = row[1 + shift_right(offset, 6)]
    return unpack(shift_right(word, offset & 63) & r.mask | r.constant, r.layout)
