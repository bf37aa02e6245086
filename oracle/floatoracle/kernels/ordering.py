"""Comparisons, minimum and maximum of floats. `floatoracle.ordering` is the model."""

from __future__ import annotations

from floatoracle.flags import ANY_FLAGS, ANY_RESULT, ANY_ZERO, IMPL_DEFINED, INVALID
from floatoracle.kernels.jit import inline
from floatoracle.kernels.unpacked import STATUS_SHIFT, Layout, head_of, nan_head, unpack
from floatoracle.ordering import EQUAL, GREATER, LESS, UNORDERED

# Options. A comparison's has its relations in the low four bits.
SIGNALLING = 16
GREATEST, MAGNITUDES, NAN_WINS, IS_NUM, SIGNALLING_WINS, EITHER_ZERO, OPEN_PAYLOADS = (
    1 << n for n in range(7)
)


@inline
def place(bits: int, f: Layout) -> int:
    """A word that sorts as the numbers do, with the two zeros equal."""
    rank = (bits & f.code_mask) + 1 - f.least_field
    return -rank if bits & f.sign_bit else rank


@inline
def relation(left: int, right: int) -> int:
    return LESS if left < right else GREATER if left > right else EQUAL


@inline
def compare(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    if x.nan | y.nan:
        signals = x.signals | y.signals | (f.option & SIGNALLING != 0)
        return int(f.option & UNORDERED != 0), INVALID if signals else 0
    return int(f.option & relation(place(a, f), place(b, f)) != 0), 0


@inline
def _total_place(bits: int, f: Layout) -> int:
    if (f.p3109 != 0) & unpack(bits, f).nan:
        return -f.code_mask - 2  # below every number
    lone = (bits == f.lone_nan) & (f.quiet_bit == 0)
    code = f.code_mask + 1 if lone else bits & f.code_mask
    return ~code if (bits & f.sign_bit != 0) & (f.option & MAGNITUDES == 0) else code


@inline
def total_order(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    x, y = unpack(a, f), unpack(b, f)
    left, right = _total_place(a, f), _total_place(b, f)
    like_nans = x.nan & y.nan & (x.signals == y.signals) & ((left < 0) == (right < 0))
    unspecified = like_nans & (left != right) & (f.option & OPEN_PAYLOADS != 0)
    return int(left <= right), ANY_RESULT if unspecified else 0


@inline
def extreme(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    """Returns an exact result, for rounding to pass through."""
    x, y = unpack(a, f), unpack(b, f)
    signals = x.signals | y.signals
    status = 0
    if x.nan | y.nan:
        if (x.nan & y.nan) | (f.option & NAN_WINS != 0):
            return 0, nan_head(signals)
        if signals & (f.option & SIGNALLING_WINS != 0):
            return 0, nan_head(True) | IMPL_DEFINED << STATUS_SHIFT
        if signals:
            status = INVALID | ANY_FLAGS | IMPL_DEFINED if f.option & IS_NUM else INVALID
        first = y.nan
    else:
        order = relation(a & f.code_mask, b & f.code_mask) if f.option & MAGNITUDES else EQUAL
        order = relation(place(a, f), place(b, f)) if order == EQUAL else order
        if (order == EQUAL) & (x.negative != y.negative):
            order = LESS if x.negative else GREATER
            status = ANY_ZERO if f.option & EITHER_ZERO else 0
        first = (order == GREATER) == (f.option & GREATEST != 0)
    chosen = x if first else y
    return chosen.significand, head_of(chosen) | status << STATUS_SHIFT
