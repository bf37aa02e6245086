"""Integers of 320 bits in compiled code, for the solvers. They wrap, and compare as signed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from floatfuzz.generators.boundaries.intmath import Rng, portable, random_bits
from floatfuzz.generators.text.buffers import Buffer, put_decimal, words_at
from floatfuzz.generators.text.numbers import TextFormat
from floatfuzz.generators.text.powers import MOST_TEN, TEN_WORDS, WIDE_BITS
from floatoracle.kernels.words import WideType, bits_of, low_word

_WIDE, _WIDE_IR = WideType(WIDE_BITS), ir.IntType(WIDE_BITS)
_A_LITTLE_LESS = 1 - 2.0**-48  # outweighs the rounding errors of a quotient of two `_approximately`
_WORD_RANGE, _MOST_SMALL = 2.0**64, 2.0**62
_DRAWN_BITS = 63  # at a time
_CHUNK_DIGITS = 18
_CHUNK = 10**_CHUNK_DIGITS


def _operation(signature: Any, emit: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def typer(typing_context: Any, a: Any) -> Any:
        return signature, lambda _, builder, __, operands: emit(builder, *operands)

    return intrinsic(typer)  # type: ignore[no-any-return]


wide = _operation(_WIDE(types.int64), lambda builder, word: builder.zext(word, _WIDE_IR))
_leading_zeros = _operation(_WIDE(_WIDE), lambda builder, a: builder.ctlz(a, ir.IntType(1)(0)))
_load = _operation(
    _WIDE(types.int64),
    lambda builder, address: builder.load(builder.inttoptr(address, _WIDE_IR.as_pointer()), align=8),
)


@portable
def wide_length(a: int) -> int:
    return WIDE_BITS - low_word(_leading_zeros(a))


@portable
def _approximately(a: int) -> float:
    total = 0.0
    for shift in range(WIDE_BITS - 64, -1, -64):
        total = total * _WORD_RANGE + float(np.uint64(low_word(a >> shift)))
    return total


@portable
def _large_whole(large: float) -> int:
    """A float of 2^52 or more, from its significand and its exponent."""
    field, fraction = divmod(bits_of(large), 1 << 52)
    return wide(1 << 52 | fraction) << field - 1075


@portable
def divided(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder. Each step takes off a multiple that a float guesses, never too high."""
    quotient, scale = wide(0), _A_LITTLE_LESS / _approximately(b)
    while a >= b:
        guess = max(_approximately(a) * scale, 1.0)
        part = wide(int(guess)) if guess < _MOST_SMALL else _large_whole(guess)
        quotient, a = quotient + part, a - b * part
    return quotient, a


@portable
def wide_up_to(dice: Rng, most: int) -> int:
    """`up_to`, for a wide number."""
    drawn, length = wide(0), wide_length(most)
    for done in range(0, max(length, 1), _DRAWN_BITS):
        count = min(length - done, _DRAWN_BITS)
        drawn = drawn << count | random_bits(dice, count)
    return drawn if drawn <= most else drawn >> 1


@portable
def power_of_ten(fmt: TextFormat, power: int) -> tuple[int, int]:
    """A significand that fills all the bits, rounded up, and its exponent."""
    address = fmt.source.powers_of_ten + 8 * TEN_WORDS * (power + MOST_TEN)
    return _load(address), words_at(address)[TEN_WORDS - 1]


@portable
def scaled_ten(fmt: TextFormat, power: int, shift: int) -> int:
    """10^power × 2^shift, without its fraction. Bits that do not fit are lost from the top."""
    significand, exponent = power_of_ten(fmt, power)
    shift += exponent
    if abs(shift) >= WIDE_BITS:
        return wide(0)
    return significand << shift if shift >= 0 else significand >> -shift


@portable
def put_wide(digits: Buffer, count: int) -> int:
    """Write a count below 10^54 in decimal at the start of a buffer, and return its length."""
    rest, low = divided(count, wide(_CHUNK))
    high, middle = divided(rest, wide(_CHUNK))
    at = put_decimal(digits, 0, low_word(high), 0)
    at = put_decimal(digits, at, low_word(middle), _CHUNK_DIGITS if at else 0)
    return put_decimal(digits, at, low_word(low), _CHUNK_DIGITS if at else 0)
