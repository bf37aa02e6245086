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

_HASH_BITS, _SIGNED_CLASSES = 11, 16
_SLOTS = (1 << _HASH_BITS) + _SIGNED_CLASSES**2
_KEY_WORDS, _ANSWER_WORDS = 3, 5
_MIXER = 0x2545F4914F6CDD1D
# The classes of an operand, as fine as `pow` needs. The first four are special.
_ZERO, _INFINITY, _QUIET_NAN, _SIGNALLING_NAN, _BELOW_ONE, _ONE, _ODD, _ABOVE_ONE = range(8)
_OF_OPERANDS, _OF_CLASSES = 1, 2  # the first word of a key, which is 0 in an empty slot


@inline
def _class_of(bits: int, f: Layout) -> int:
    """Twice the class, and 1 for a negative sign."""
    x = unpack(bits, f)
    top = x.exponent + 63 - leading_zeros(x.significand)
    is_odd = x.significand & -x.significand == shift_out_left(1, -x.exponent)
    if x.nan:
        kind = _SIGNALLING_NAN if x.signals else _QUIET_NAN
    elif x.infinite | (x.significand == 0):
        kind = _INFINITY if x.infinite else _ZERO
    else:
        kind = _BELOW_ONE if top < 0 else (_ODD if top else _ONE) if is_odd else _ABOVE_ONE
    return kind << 1 | x.negative


@inline
def _key(a: int, b: int, f: Layout, is_binary: bool) -> tuple[int, int, int]:
    """The operands. But a special case of two depends only on their classes, apart from a NaN's payload.

    The one exception, `hypot` of a number and a zero, is settled before it could come here.
    """
    of_a, of_b = _class_of(a, f), _class_of(b, f)
    is_special = (a == f.option) & (f.option != 0) | (min(of_a, of_b) >> 1 < _BELOW_ONE)
    return (_OF_CLASSES, of_a, of_b) if is_special & is_binary else (_OF_OPERANDS, a, b)


@inline
def _slot(kind: int, a: int, b: int) -> int:
    """Each pair of classes has a slot of its own. Operands share the slots before those, by a hash."""
    if kind == _OF_CLASSES:
        return (1 << _HASH_BITS) + a * _SIGNED_CLASSES + b
    mixed = wrapping_mul(a, _MIXER)
    return shift_right(wrapping_mul(mixed ^ shift_right(mixed, 32) ^ b, _MIXER), 64 - _HASH_BITS)


@compiled
def _recall(a: Words, b: Words, f: Layout, is_binary: bool, table: Words, rows: Words, missing: Words) -> int:
    """Settle the cases that the table has. Of each other, write its index, slot and key. Returns how many."""
    count = 0
    for i in range(len(a)):
        if rows[0, i] != UNSETTLED:
            continue
        key = _key(a[i], b[i], f, is_binary)
        slot = _slot(*key)
        if (table[slot, 0], table[slot, 1], table[slot, 2]) == key:
            for row in range(_ANSWER_WORDS):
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
        self._table = np.zeros((_SLOTS, _KEY_WORDS + _ANSWER_WORDS), np.int64)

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
            rows[:_ANSWER_WORDS, where] = answers.T
            # Of several cases for one slot, NumPy does not promise to store one whole.
            slots, firsts = np.unique(slots, return_index=True)
            self._table[slots] = np.hstack([keys, answers])[firsts]
        return count
