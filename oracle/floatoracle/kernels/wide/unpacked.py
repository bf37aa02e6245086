"""A wide float's fields, and which NaN operand becomes the result. `floatoracle.nans` is the model.

An exact result is a head, as in the one-word kernels, and a long below 2^127. A NaN's long is its payload,
with the quiet bit at `PAYLOAD_BITS - 1`.
"""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.formats import FloatFormat
from floatoracle.kernels.jit import inline
from floatoracle.kernels.unpacked import nan_head
from floatoracle.kernels.wide.digits import ones
from floatoracle.kernels.wide.int128 import length_of, one_word, two_words
from floatoracle.rounding import Rounding

PAYLOAD_BITS = 112
DEFAULT, FIRST, SIGNALLING_FIRST, LARGEST = range(4)


class Layout(NamedTuple):
    """An operand format, and the little else that an operation needs to know."""

    fraction_bits: int
    field_place: int  # one above `fraction_bits` if the leading bit is stored
    top_field: int  # all ones
    exponent_offset: int  # from an exponent field to the exponent of the last place
    flushes: int
    nan_rule: int
    default_nan_negative: int
    round_down: int
    option: int  # which member of a family of operations this is


def layout_of(fmt: FloatFormat, context: Context, option: int = 0) -> Layout:
    profile = context.profile
    rules = {None: DEFAULT, "default": DEFAULT, "signalling-first": SIGNALLING_FIRST}
    return Layout(
        fraction_bits=fmt.fraction_bits,
        field_place=fmt.fraction_bits + fmt.stored_leading_bit,
        top_field=(1 << fmt.exponent_bits) - 1,
        exponent_offset=-fmt.bias - fmt.fraction_bits,
        flushes=int(profile.flush_inputs or not fmt.subnormals),
        nan_rule=rules.get(profile.nan, LARGEST if fmt.stored_leading_bit else FIRST),
        default_nan_negative=int(profile.default_nan_negative),
        round_down=int(context.rounding is Rounding.DOWN),
        option=option,
    )


class Number(NamedTuple):
    negative: bool
    significand: int  # a long; an infinity and a NaN have their leading bit too
    exponent: int  # of the last place
    infinite: bool
    nan: bool
    signals: bool
    unsupported: bool  # x87's unnormals, pseudo-infinities and pseudo-NaNs, which count as signalling NaNs
    canonical: bool


@inline
def unpack(bits: int, f: Layout) -> Number:
    above = one_word(bits >> f.field_place)
    field, leading = above & f.top_field, two_words(1) << f.fraction_bits
    fraction = bits & leading - 1
    normal = field != 0 if f.field_place == f.fraction_bits else bits & leading != 0
    flushed = (f.flushes != 0) & (not normal) & (fraction != 0)
    unsupported, special = (field != 0) & (not normal), field == f.top_field
    nan = special & (fraction != 0)
    return Number(
        above & f.top_field + 1 != 0,
        two_words(0) if flushed else fraction | leading & -two_words(normal),
        max(field, 1) + f.exponent_offset,
        special & (fraction == 0) & normal,
        nan | unsupported,
        nan & (fraction < leading >> 1) | unsupported,
        unsupported,
        (normal == (field != 0)) & (not flushed),
    )


@inline
def normalised(x: Number, leading_bit: int) -> tuple[int, int]:
    """The significand shifted up to this leading bit, and its exponent. A zero stays zero."""
    shift = leading_bit + 1 - length_of(x.significand)
    return x.significand << shift, x.exponent - shift


@inline
def new_nan(signals: bool, f: Layout) -> tuple[int, int]:
    return two_words(0), nan_head(signals) | f.default_nan_negative


@inline
def preferred(x: Number, y: Number, f: Layout) -> Number:
    """Of two operands, the NaN that the profile passes on. It signals if either does."""
    first = x.nan
    if f.nan_rule == SIGNALLING_FIRST:
        first = x.signals | x.nan & (not y.signals)
    elif (f.nan_rule == LARGEST) & x.nan & y.nan:
        first = 2 * x.significand - x.negative >= 2 * y.significand - y.negative
    negative, significand = (x.negative, x.significand) if first else (y.negative, y.significand)
    signals, unsupported = x.signals | y.signals, x.unsupported | y.unsupported
    return Number(negative, significand, 0, False, x.nan | y.nan, signals, unsupported, True)


@inline
def propagated(nan: Number, f: Layout) -> tuple[int, int]:
    if nan.unsupported | (f.nan_rule == DEFAULT):
        return new_nan(nan.signals, f)
    payload = (nan.significand & ones(f.fraction_bits)) << PAYLOAD_BITS - f.fraction_bits
    return payload, nan_head(nan.signals) | nan.negative
