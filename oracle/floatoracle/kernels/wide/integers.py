"""Conversions between wide floats and integers of one word. `FixedFormat.round` is the model."""

from __future__ import annotations

from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.formats import FixedFormat
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.rounding import ROUNDING_NUMBERS
from floatoracle.kernels.unpacked import EXPONENT_SHIFT, IS_INFINITE, IS_NAN, NEGATIVE, head
from floatoracle.kernels.wide.columns import load, store
from floatoracle.kernels.wide.digits import negated_if, ones
from floatoracle.kernels.wide.int128 import joined, length_of, one_word
from floatoracle.kernels.wide.rounding import round_to_units
from floatoracle.kernels.words import as_word
from floatoracle.values import INFINITY, NAN, Value


class Integers(NamedTuple):
    """An integer format; and, for a result, its rounding and what stands for a value out of range."""

    bits: int
    signed: int
    rounding: int
    inexact_status: int
    nan: int
    nan_status: int
    too_high: int
    too_low: int
    beyond_status: int


def integers_of(fmt: FixedFormat, context: Context) -> Integers:
    nan, high, low = (
        fmt.invalid_result(context.profile, value)
        for value in (Value(NAN), Value(INFINITY), Value(INFINITY, True))
    )
    return Integers(
        *(
            fmt.bits,
            int(fmt.signed),
            ROUNDING_NUMBERS[context.rounding],
            fmt.inexact_status(context.profile, context.format),
        ),
        *(as_word(nan[0]), nan[1], as_word(high[0]), as_word(low[0]), high[1]),
    )


@inline
def from_integer(a: int, _: int, __: int, t: Integers) -> tuple[int, int]:
    negative = (t.signed != 0) & (a >> t.bits - 1 != 0)
    return negated_if(a, negative) & ones(t.bits), head(negative, 0)


@inline
def _to_integer(significand: int, head: int, t: Integers) -> tuple[int, int]:
    if head & IS_NAN:
        return t.nan, t.nan_status
    negative, length = head & NEGATIVE != 0, length_of(significand)
    whole_bits = (head >> EXPONENT_SHIFT) + length if length else 0
    dropped = 127 - min(whole_bits, t.bits + 1)  # a number that is longer still is no more out of range
    count, inexact = round_to_units(significand << 127 - length, dropped, negative, t.rounding)
    most = (ones(t.bits - 1) + 1) * t.signed if negative else ones(t.bits - t.signed)
    if (head & IS_INFINITE != 0) | (count > most):
        return t.too_low if negative else t.too_high, t.beyond_status
    return one_word((-count if negative else count) & ones(t.bits)), t.inexact_status if inexact else 0


@compiled
def to_integers(significands: Words, heads: Words, t: Integers, results: Words, status: Words) -> None:
    for i in range(len(heads)):
        bits, status[i] = _to_integer(load(significands, i), heads[i], t)
        store(results, i, joined(bits, 0))
