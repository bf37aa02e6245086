"""A float's fields, as the kernels read them, and the exact result that they pass on for rounding."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.flags import INVALID
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import as_word, leading_zeros, shift_right

# An exact result is two words: a significand below 2^63, whose last bit may be sticky, and a *head*. From
# the top down, a head holds the exponent of that last bit, a status, a kind and the sign.
NEGATIVE, IS_INFINITE, IS_NAN = 1, 2, 4
STATUS_SHIFT, EXPONENT_SHIFT = 3, 16
STATUS_MASK = (1 << EXPONENT_SHIFT - STATUS_SHIFT) - 1
INVALID_NAN = IS_NAN | INVALID << STATUS_SHIFT


class Layout(NamedTuple):
    """An operand format, and the little else that an operation needs to know."""

    fraction_bits: int
    sign_bit: int
    code_mask: int
    least_field: int  # the exponent field that the subnormals share their last place with
    exponent_offset: int  # from an exponent field to the exponent of the last place
    least_code: int
    min_normal_code: int
    infinity_code: int  # -1 if there is none
    top_code: int  # the codes above are NaNs
    lone_nan: int  # the NaN in place of -0, or else bits that are no number anyway
    quiet_bit: int
    zero_sign_bit: int  # `sign_bit`, if the format has -0
    round_down: int
    option: int  # which member of a family of operations this is
    p3109: int  # the special cases are P3109's


def layout_of(fmt: FloatFormat, round_down: bool = False, option: int = 0) -> Layout:
    return Layout(
        fraction_bits=fmt.fraction_bits,
        sign_bit=as_word(fmt.sign_bit),
        code_mask=fmt.last_code,
        least_field=int(fmt.zero),
        exponent_offset=-fmt.bias - fmt.fraction_bits,
        least_code=fmt.least_code,
        min_normal_code=fmt.min_normal_code,
        infinity_code=fmt.max_code + 1 if fmt.infinity else -1,
        top_code=fmt.max_code + fmt.infinity,
        lone_nan=fmt.sign_bit if fmt.nan == "negative-zero" else -1,
        quiet_bit=fmt.quiet_bit,
        zero_sign_bit=as_word(fmt.sign_bit) if fmt.negative_zero else 0,
        round_down=int(round_down),
        option=option,
        p3109=int(fmt.follows_p3109),
    )


class Number(NamedTuple):
    negative: bool
    significand: int  # 0 only for a zero, or the NaN in place of -0
    exponent: int  # of the last place
    infinite: bool
    nan: bool
    signals: bool


@inline
def unpack(bits: int, f: Layout) -> Number:
    code = bits & f.code_mask
    field = max(shift_right(code, f.fraction_bits), f.least_field)
    nan = (code > f.top_code) | (bits == f.lone_nan)
    return Number(
        bits & f.sign_bit != 0,
        code - (field - 1 << f.fraction_bits),  # leaves the leading bit of a normal number
        field + f.exponent_offset,
        code == f.infinity_code,
        nan,
        nan & (code & f.quiet_bit != f.quiet_bit),
    )


@inline
def normalised(x: Number, leading_bit: int) -> tuple[int, int]:
    """The significand shifted up to this leading bit, and its exponent. A zero stays zero."""
    shift = leading_zeros(x.significand | 1) - 63 + leading_bit
    return x.significand << shift, x.exponent - shift


@inline
def head(negative: bool, exponent: int) -> int:
    return exponent << EXPONENT_SHIFT | negative


@inline
def nan_head(signals: bool) -> int:
    return INVALID_NAN if signals else IS_NAN


@inline
def head_of(x: Number) -> int:
    """The head that gives back the operand itself."""
    if x.nan:
        return nan_head(x.signals)
    return head(x.negative, x.exponent) | (IS_INFINITE if x.infinite else 0)
