"""Strings of digits in a work buffer, one digit's value a byte, handled eight at a time.

A word holds eight digits with the first in its lowest byte, as a little-endian processor loads them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from floatoracle.kernels.jit import inline
from floatoracle.kernels.words import leading_zeros, shift_right, wrapping_add, wrapping_mul, wrapping_sub

Bytes = NDArray[np.uint8]

ZEROS_AFTER = 24  # bytes that follow every string of digits


class Digits(NamedTuple):
    """A magnitude: `buffer[start:stop]`, which has no zero at either end. Zero has no digits."""

    start: int
    stop: int
    top: int  # the power of the base that the first digit counts


def _word_pointer(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    first = context.make_array(signature.args[0])(context, builder, operands[0]).data
    return builder.bitcast(builder.gep(first, [operands[1]]), ir.IntType(64).as_pointer())


def _load_word(typing_context: Any, array: Any, index: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        return builder.load(_word_pointer(context, builder, signature, operands), align=1)

    return types.int64(array, types.int64), lower


def _store_word(typing_context: Any, array: Any, index: Any, word: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        builder.store(operands[2], _word_pointer(context, builder, signature, operands), align=1)
        return context.get_dummy_value()

    return types.none(array, types.int64, types.int64), lower


# Eight bytes from any index. Neither looks at the array's bounds.
load_word: Callable[[Bytes, int], int] = intrinsic(_load_word)
store_word: Callable[[Bytes, int, int], None] = intrinsic(_store_word)


@inline
def first_nonzero_byte(word: int) -> int:
    """Its index in a word that is not zero."""
    return (63 - leading_zeros(word & wrapping_sub(0, word))) >> 3


@inline
def trimmed(buffer: Bytes, start: int, stop: int, top: int) -> Digits:
    """These digits without the zeros at their ends. They begin at index 8 or later."""
    for offset in range(0, ZEROS_AFTER, 8):
        store_word(buffer, stop + offset, 0)
    first = start
    while first < stop and load_word(buffer, first) == 0:
        first += 8
    if first >= stop:
        return Digits(stop, stop, 0)
    first += first_nonzero_byte(load_word(buffer, first))
    while load_word(buffer, stop - 8) == 0:
        stop -= 8
    stop -= leading_zeros(load_word(buffer, stop - 8)) >> 3
    return Digits(first, stop, top - (first - start))


@inline
def compare(buffer: Bytes, a: Digits, b: Digits) -> int:
    """-1, 0 or 1, as `a` is less than, equal to or greater than `b`. Neither is zero."""
    if a.top != b.top:
        return 1 if a.top > b.top else -1
    a_length, b_length = a.stop - a.start, b.stop - b.start
    for offset in range(0, min(a_length, b_length), 8):
        differing = load_word(buffer, a.start + offset) ^ load_word(buffer, b.start + offset)
        if differing:
            index = offset + first_nonzero_byte(differing)
            return 1 if buffer[a.start + index] > buffer[b.start + index] else -1
    return (a_length > b_length) - (a_length < b_length)


@inline
def leading_integer(buffer: Bytes, digits: Digits, count: int, base: int) -> int:
    """The first `count` digits as an unsigned word, with zeros for any that are missing."""
    integer, index, stop = 0, digits.start, digits.start + count
    while index + 8 <= stop:
        # Neighbouring digits join in pairs, the pairs in fours, and the fours in one number.
        word, scale = load_word(buffer, index), base
        word = wrapping_add(wrapping_mul(word, scale), shift_right(word, 8)) & 0x00FF_00FF_00FF_00FF
        scale *= scale
        word = wrapping_add(wrapping_mul(word, scale), shift_right(word, 16)) & 0x0000_FFFF_0000_FFFF
        scale *= scale
        word = wrapping_add(wrapping_mul(word, scale), shift_right(word, 32)) & 0xFFFF_FFFF
        integer = integer * scale * scale + word
        index += 8
    while index < stop:
        integer = wrapping_add(wrapping_mul(integer, base), buffer[index])
        index += 1
    return integer
