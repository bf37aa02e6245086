"""Signs, classes and neighbours of floats. `floatoracle.encodings` is the model."""

from __future__ import annotations

from floatoracle.flags import (
    ANY_FLAGS,
    ANY_NAN,
    ANY_RESULT,
    ANY_ZERO,
    INEXACT,
    INVALID,
    OVERFLOW,
    UNDERFLOW,
)
from floatoracle.kernels.jit import inline
from floatoracle.kernels.ordering import place
from floatoracle.kernels.unpacked import Layout, unpack

# Options. `classify` takes a mask of classes, or 0 for the class itself.
SIGN_MINUS, CANONICAL = 1 << 10, 1 << 11
NEGATE, CLEAR, COPY = 1, 2, 3
UP, DOWN, TOWARD = 1, 2, 3
WHICH = 3  # holds one of the three above; ANY_NAN and ANY_ZERO beside it are the profile's leeway


@inline
def _is_flushed(bits: int, f: Layout) -> bool:
    """A subnormal encoding in a format that has no subnormals: a zero, but not a canonical one."""
    return (bits & f.code_mask != 0) & (bits & f.code_mask < f.least_code)


@inline
def _is_zero(bits: int, f: Layout) -> bool:
    return bits & f.code_mask < f.least_code


@inline
def classify(a: int, _: int, __: int, f: Layout) -> tuple[int, int]:
    x = unpack(a, f)
    if f.option == CANONICAL:
        return int(not _is_flushed(a, f)), 0
    if (f.option == SIGN_MINUS) & x.nan & (f.p3109 != 0):
        return 0, 0
    if f.option == SIGN_MINUS:
        return int(x.negative), ANY_RESULT if x.nan & (f.zero_sign_bit == 0) else 0
    rank = 3 if x.infinite else 0 if _is_zero(a, f) else 2 - (a & f.code_mask < f.min_normal_code)
    index = 1 - x.signals if x.nan else 5 - rank if x.negative else 6 + rank
    return f.option >> index & 1 if f.option else index, 0


@inline
def set_sign(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    which = f.option & WHICH
    if (which == COPY) & (b == f.lone_nan) & (f.p3109 != 0):
        return b, f.option & ANY_NAN
    x = unpack(a, f)
    sign = ~a if which == NEGATE else b if which == COPY else 0
    status = f.option & (ANY_NAN if x.nan else ANY_ZERO if _is_zero(a, f) else 0)
    if (which == COPY) & (b == f.lone_nan) & (f.quiet_bit == 0):
        status |= ANY_RESULT
    if (a & f.code_mask == 0) & (f.lone_nan == f.sign_bit):
        return a, status
    return a & f.code_mask | sign & f.sign_bit, status


@inline
def _step_place(bits: int, f: Layout) -> int:
    """Like `place`, with no gap where the subnormals would be."""
    rank = max((bits & f.code_mask) - f.least_code + 1, 0)
    return -rank if bits & f.sign_bit else rank


@inline
def neighbour(a: int, b: int, _: int, f: Layout) -> tuple[int, int]:
    """A NaN result is left for the caller to fill in, and marked ANY_NAN."""
    x, y, which = unpack(a, f), unpack(b, f), f.option & WHICH
    if x.nan | y.nan:
        return 0, ANY_NAN | (INVALID if x.signals | y.signals else 0)
    step = 1 if which == UP else -1
    if which == TOWARD:
        step = (place(b, f) > place(a, f)) - (place(b, f) < place(a, f))
    negative = x.negative if step else y.negative
    if x.infinite & ((step < 0) == x.negative) & (f.p3109 == 0):
        step = 0
    there = _step_place(a, f) + step
    there += step if (there == 0) & (f.least_field == 0) else 0
    code = abs(there) - 1 + f.least_code if there else 0
    if (code > f.top_code) | ((there < 0) & (f.sign_bit == 0)):
        return 0, (ANY_NAN if f.p3109 else ANY_RESULT) | ANY_FLAGS
    status = 0 if there else f.option & ANY_ZERO
    if (which == TOWARD) & (step != 0):
        status |= OVERFLOW | INEXACT if code == f.infinity_code else 0
        status |= UNDERFLOW | INEXACT if code < f.min_normal_code else 0
    sign = f.sign_bit if there < 0 else f.zero_sign_bit if (there == 0) & negative else 0
    return sign | code, status
