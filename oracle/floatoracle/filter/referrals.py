"""The cases that the filter leaves to the reference, and a table of its answers that compiled code reads.

The same few cases come again and again: zeros, infinities, and the thresholds that generators aim at.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from floatoracle.filter.rounding_test import UNSETTLED
from floatoracle.kernels.jit import Words, compiled, inline
from floatoracle.kernels.unpacked import Layout, unpack
from floatoracle.kernels.words import leading_zeros, shift_out_left, shift_right, wrapping_mul

_SLOT_BITS = 11
_KEY_WORDS, ANSWER_WORDS = 3, 5
_MIXER = 0x2545F4914F6CDD1D
_AS_IT_IS, _BELOW_ONE, _ONE, _ODD, _ABOVE_ONE = range(1, 6)  # a key is never zero, as an empty slot is


@inline
def _class_of(bits: int, f: Layout) -> tuple[int, int]:
    """An operand's class, as fine as `pow` needs, with its sign.

    Then its bits, if it is not finite and nonzero.
    """
    x = unpack(bits, f)
    if (x.significand == 0) | x.infinite | x.nan:
        return _AS_IT_IS << 1, bits
    top = x.exponent + 63 - leading_zeros(x.significand)
    is_odd = x.significand & -x.significand == shift_out_left(1, -x.exponent)
    size = _BELOW_ONE if top < 0 else (_ODD if top else _ONE) if is_odd else _ABOVE_ONE
    return size << 1 | x.negative, 0


@inline
def _key(a: int, b: int, f: Layout, is_binary: bool) -> tuple[int, int, int]:
    """The operands. But a special case of two depends only on the class of a finite, nonzero one.

    The one exception, `hypot` of a number and a zero, is settled before it could come here.
    """
    (a_class, a_bits), (b_class, b_bits) = _class_of(a, f), _class_of(b, f)
    decides = (a == f.option) & (f.option != 0)
    is_special = decides | (a_class >> 1 == _AS_IT_IS) | (b_class >> 1 == _AS_IT_IS)
    return (a_class << 4 | b_class, a_bits, b_bits) if is_special & is_binary else (_AS_IT_IS, a, b)


@compiled
def _recall(a: Words, b: Words, f: Layout, is_binary: bool, table: Words, rows: Words, missing: Words) -> int:
    """Settle the cases that the table has. Of each other, write its index, slot and key. Returns how many."""
    count = 0
    for i in range(len(a)):
        if rows[0, i] != UNSETTLED:
            continue
        key, mixed = _key(a[i], b[i], f, is_binary), 0
        for word in key:
            mixed = wrapping_mul(mixed ^ shift_right(mixed, 32) ^ word, _MIXER)
        slot = shift_right(mixed, 64 - _SLOT_BITS)
        if (table[slot, 0], table[slot, 1], table[slot, 2]) == key:
            for row in range(ANSWER_WORDS):
                rows[row, i] = table[slot, _KEY_WORDS + row]
        else:
            missing[count, 0], missing[count, 1] = i, slot
            missing[count, 2], missing[count, 3], missing[count, 4] = key
            count += 1
    return count


class Referrals:
    """`answer` takes the bits of a case's operands, and returns its word in each of the kernel's rows."""

    def __init__(self, answer: Callable[..., Sequence[int]], layout: Layout) -> None:
        self._answer, self._layout = answer, layout
        self._table = np.zeros((1 << _SLOT_BITS, _KEY_WORDS + ANSWER_WORDS), np.int64)

    def settle(self, operands: Sequence[Words], rows: Words, unsettled: int) -> int:
        """Answer the `unsettled` cases that the first row marks. Returns how many the table did not have."""
        missing = np.empty((unsettled, 2 + _KEY_WORDS), np.int64)
        count = _recall(
            operands[0], operands[-1], self._layout, len(operands) == 2, self._table, rows, missing
        )
        if count:
            where, slots, keys = missing[:count, 0], missing[:count, 1], missing[:count, 2:]
            cases = (bits[where].view(np.uint64).tolist() for bits in operands)
            answers = np.array([*map(cache(self._answer), *cases)], np.int64)
            rows[:ANSWER_WORDS, where] = answers.T
            # Of several cases for one slot, NumPy does not promise to store one whole.
            slots, firsts = np.unique(slots, return_index=True)
            self._table[slots] = np.hstack([keys, answers])[firsts]
        return count
