"""The exact decimal digits of a binary number.

The number is a word times 2^k, or times 5^k × 10^-k. A table has every eighth of those powers in limbs of
eight decimal digits, so one pass of long multiplication gives the digits, with no long division.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from floatoracle.kernels.jit import inline
from floatoracle.kernels.text.digits import ZEROS_AFTER, Bytes, Digits, load_word, store_word, trimmed

Powers = NDArray[np.int32]

_LIMB = 10**8
_LEAST_ROW, _LAST_ROW = -144, 128  # eighths of the least and the greatest exponent
_WORD_LIMBS = 3
_MOST_LIMBS = 101 + _WORD_LIMBS  # of 5^1152 times a word
_STOP = 8 + 8 * _MOST_LIMBS
EXPANSION_BYTES = _STOP + ZEROS_AFTER  # at the front of the work buffer


@cache
def decimal_powers() -> Powers:
    """A row for each power: the count of its limbs, and then the limbs, lowest first."""
    table = np.zeros((_LAST_ROW - _LEAST_ROW + 1, 1 + _MOST_LIMBS), np.int32)
    for row, eighth in zip(table, range(_LEAST_ROW, _LAST_ROW + 1), strict=True):
        power, limbs = (5 if eighth < 0 else 2) ** abs(8 * eighth), []
        while power:
            power, limb = divmod(power, _LIMB)
            limbs.append(limb)
        row[: 1 + len(limbs)] = len(limbs), *limbs
    return table


@inline
def _divided(dividend: int, divisor: int) -> tuple[int, int]:
    """`divmod` of words that are not negative, without the steps that a negative one needs."""
    quotient: int = np.int64(np.uint64(dividend) // np.uint64(divisor))  # type: ignore[assignment]
    return quotient, dividend - quotient * divisor


@inline
def _spread(fours: int) -> int:
    """Two fields of four digits as eight bytes. Each step halves every field, and divides by multiplying."""
    hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F
    pairs = hundreds | ((fours - 100 * hundreds) << 16)
    tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F
    return tens | ((pairs - 10 * tens) << 8)


@inline
def expand(significand: int, exponent: int, wanted: int, powers: Powers, buffer: Bytes) -> Digits:
    """The digits of `significand × 2^exponent`, for a significand from 1 to 2^55.

    The first `wanted` digits are right, and others follow them only if they do in the exact value.
    """
    row = (exponent >> 3) - _LEAST_ROW
    length = powers[row, 0]
    rest, low = _divided(significand << (exponent & 7), _LIMB)
    high, middle = _divided(rest, _LIMB)
    skipped = max(length - (wanted >> 3) - _WORD_LIMBS - 2, 0)
    while True:
        start, carry, previous, earlier, guard = _STOP, 0, 0, 0, 0
        for index in range(skipped, length + _WORD_LIMBS):
            factor = powers[row, 1 + index]
            carry, limb = _divided(low * factor + middle * previous + high * earlier + carry, _LIMB)
            previous, earlier = factor, previous
            guard = limb if index == skipped + 2 else guard
            start -= 8
            upper, lower = _divided(limb, 10_000)
            store_word(buffer, start, upper | (lower << 32))
        # The skipped limbs would add less than the word, so under 1,000 to the third limb. If that is not
        # zero and cannot carry, the limbs above it are right, and it stands for all that is below.
        if not skipped or 0 < guard < _LIMB - 1000:
            for index in range((_STOP - start) >> 3):  # apart from the carries, so that it vectorises
                store_word(buffer, start + 8 * index, _spread(load_word(buffer, start + 8 * index)))
            top = 8 * (length + _WORD_LIMBS + min(exponent >> 3, 0)) - 1
            return trimmed(buffer, start, _STOP, top)
        skipped = 0
