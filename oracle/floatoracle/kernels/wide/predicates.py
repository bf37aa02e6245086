"""Comparisons and classes. `floatoracle.ordering` and `floatoracle.encodings` are the models."""

from __future__ import annotations

from floatoracle.flags import ANY_FLAGS, ANY_RESULT, INVALID
from floatoracle.kernels.jit import inline
from floatoracle.kernels.ordering import SIGNALLING, relation
from floatoracle.kernels.wide.digits import negated_if
from floatoracle.kernels.wide.int128 import two_words
from floatoracle.kernels.wide.unpacked import Layout, Number, unpack
from floatoracle.ordering import UNORDERED


@inline
def place(x: Number, f: Layout) -> int:
    """A long that sorts as the numbers do, with neighbours one apart and the two zeros equal."""
    code = (two_words(x.exponent - f.exponent_offset - 1) << f.fraction_bits) + x.significand
    return negated_if(code, x.negative)


@inline
def compare(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    unordered = x.nan | y.nan
    found = UNORDERED if unordered else relation(place(x, f), place(y, f))
    signals = x.signals | y.signals | unordered & (f.option & SIGNALLING != 0)
    return two_words(f.option & found != 0), INVALID if signals else 0


@inline
def classify(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    """With the option set, whether it is canonical."""
    x = unpack(a, f)
    if f.option:
        return two_words(x.canonical), 0
    rank = 3 if x.infinite else (x.significand != 0) + (x.significand >> f.fraction_bits != 0)
    index = 1 - x.signals if x.nan else 5 - rank if x.negative else 6 + rank
    return two_words(index), 0 if x.canonical else ANY_RESULT | ANY_FLAGS
